import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inParallel } from '../../test/support/client.ts';
import { createDatabase, query } from '../../test/support/databases.ts';
import { keysteadForTest, startKeystead } from '../../test/support/keystead.ts';
import { temporaryDirectory } from '../../test/support/processes.ts';
import { migrate } from '../platform/database/migrate.ts';

async function usedDatabase(overrides?) {
  const keystead = await startKeystead(overrides);
  await keystead.stop();
  return keystead.environment;
}

test('nodes that start together migrate once, and one of them makes the first project', async () => {
  const DATABASE_URL = await createDatabase();
  const nodes = await inParallel(3, () => keysteadForTest({ DATABASE_URL }));
  const firsts = nodes.flatMap((node) => node.firstCredentials ?? []);
  expect(firsts).toHaveLength(1);
  expect(nodes.flatMap(({ logs }) => logs).filter((line) => line.includes('database migrated'))).toHaveLength(
    1,
  );
  for (const node of nodes)
    expect((await node.as(firsts[0].starterKey).get('/api/v1/vaults')).status).toBe(200);
});

test('a database from a newer release is refused, and no row of it changes', async () => {
  const environment = await usedDatabase();
  const run = (text) => query(environment.DATABASE_URL, text);
  await run(`insert into keystead.migrations values (9999, 'future.sql', 'x')`);
  const contents = `select schema_to_xml('keystead', true, false, '')::text`;
  const before = await run(contents);
  await expect(startKeystead(environment)).rejects.toThrow(/written by a newer Keystead/);
  expect(await run(contents)).toEqual(before);
});

test('a failing migration leaves nothing behind, and an edited one is refused', async () => {
  const { engine, sql } = await keysteadForTest();
  const directory = temporaryDirectory();
  cpSync('migrations', directory, { recursive: true });
  const [{ next }] = await sql(`select to_char(max(version) + 1, 'FM0000') as next from keystead.migrations`);
  writeFileSync(join(directory, `${next}_bad.sql`), 'create table keystead.half (); select 1 / 0;');
  await expect(migrate(engine.pool, engine.log, directory)).rejects.toThrow(/unchanged: division by zero/);
  expect(await sql(`select to_regclass('keystead.half') as half`)).toEqual([{ half: null }]);

  writeFileSync(join(directory, '0001_tenants.sql'), 'select 1;');
  await expect(migrate(engine.pool, engine.log, directory)).rejects.toThrow(/0001_tenants.sql differs/);
});

test('a wrong secret or a changed pepper stops the start, and the right ones still open it', async () => {
  const environment = await usedDatabase({ REFHUB_API_KEY_PEPPER: 'first' });
  for (const [name, value] of [
    ['KEYSTEAD_SECRET', 'x'.repeat(32)],
    ['REFHUB_API_KEY_PEPPER', 'second'],
    ['REFHUB_API_KEY_PEPPER', ''],
  ]) {
    await expect(startKeystead({ ...environment, [name]: value })).rejects.toThrow(name);
  }
  expect((await (await keysteadForTest(environment)).stranger.get('/readyz')).status).toBe(200);
});

test('a database that refuses the login is reported without the password', async () => {
  const DATABASE_URL = (await createDatabase()).replace(/:\w+@/, ':not-the-password@');
  const error = await startKeystead({ DATABASE_URL }).catch((thrown) => thrown);
  expect(error.message).toMatch(/^Cannot connect to PostgreSQL \(check DATABASE_URL\)/);
  expect(error.message).not.toContain('not-the-password');
});
