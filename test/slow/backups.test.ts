import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { ArchiveWriter, MANIFEST } from '../../src/platform/backups/archive.ts';
import { BACKUP_LOCK } from '../../src/platform/blobs/store.ts';
import { changeSecret } from '../../src/platform/keyring.ts';
import { bearer, ok, outcome } from '../support/client.ts';
import { s3ForFile } from '../support/file-stores.ts';
import { ADMIN_TOKEN, keysteadForTest, startKeystead } from '../support/keystead.ts';
import { photo, uploadPicture } from '../support/photos.ts';
import { embeddedSql, runCommand, serve, temporaryDirectory } from '../support/processes.ts';
import { startWriters } from '../support/writers.ts';

const s3 = await s3ForFile();
const env = { KEYSTEAD_ADMIN_TOKEN: ADMIN_TOKEN, KEYSTEAD_LOG_LEVEL: 'warn' };
const run = (args, options) => runCommand(args, options).finished;

test('a backup taken under writes, after a rotation of the secret, restores whole', {
  timeout: 180_000,
}, async () => {
  const [cwd, elsewhere] = [temporaryDirectory(), temporaryDirectory()];
  const archive = join(cwd, 'backup.tar.gz');
  const server = await serve({ cwd, env });
  const secret = () => readFileSync(join(cwd, 'keystead-data/secret'), 'utf8');
  const first = secret();
  expect((await run(['secret', 'rotate'], { cwd })).code).toBe(0);
  expect(secret()).not.toBe(first);

  const writers = await startWriters(server.url);
  await writers.progress();
  mkdirSync(join(cwd, 'keystead-data/files/lost+found'));
  const command = runCommand(['backup', archive], { cwd });
  await expect.poll(() => command.output.stderr, { timeout: 60_000 }).toContain('Reading the database');
  const before = writers.snapshot();
  expect(await command.finished).toMatchObject({ code: 0, stdout: expect.stringContaining('Wrote') });
  await writers.stop();
  expect(statSync(archive).mode & 0o777).toBe(0o600);
  expect((await run(['restore', archive], { cwd })).stderr).toContain('holds data, which was not touched');
  const interrupted = runCommand(['backup', 'second'], { cwd });
  await expect.poll(() => interrupted.output.stderr, { interval: 5, timeout: 60_000 }).toContain('Reading');
  expect((await interrupted.stop()).stderr).toContain('Interrupted');
  expect(readdirSync(cwd).sort()).toEqual(['backup.tar.gz', 'keystead-data']);
  await server.stop();

  const bytes = readFileSync(archive);
  writeFileSync(
    join(cwd, 'damaged'),
    Buffer.concat([bytes.subarray(0, -6), Buffer.from([~bytes.at(-6)]), bytes.subarray(-5)]),
  );
  expect(await run(['restore', join(cwd, 'damaged')], { cwd: elsewhere })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is damaged'),
  });
  expect(readdirSync(join(elsewhere, 'keystead-data'))).toEqual(['lock']);
  expect(await run(['restore', archive], { cwd: elsewhere })).toMatchObject({ code: 0 });
  const restored = await serve({ cwd: elsewhere, env });
  await writers.verify(restored.url, embeddedSql(elsewhere), before);
  expect(outcome(await bearer(restored.url, server.printed('Starter key')).get('/api/v1/vaults'))).toBe(
    '200',
  );
});

test.for([
  [{ schema: 9999 }, 'secret', 'a newer Keystead'],
  [{}, 'files/../../escaped', 'which no backup does'],
  [{}, 'secret', 'is incomplete'],
])('an archive with %j and %s is refused: %s', async ([fields, name, reason]) => {
  const cwd = temporaryDirectory();
  const archive = new ArchiveWriter(join(cwd, 'archive'));
  await archive.addText(MANIFEST, JSON.stringify({ format: 1, schema: 1, postgres: 18, ...fields }));
  await archive.addText(name, 'text');
  await archive.finish();
  expect(await run(['restore', 'archive'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(reason),
  });
  expect(readdirSync(join(cwd, 'keystead-data'))).toEqual(['lock']);
});

test('a backup in a directory without a database creates none', async () => {
  const cwd = temporaryDirectory();
  expect((await run(['backup', 'archive'], { cwd })).stderr).toContain('There is no database');
  expect(existsSync(join(cwd, 'keystead-data'))).toBe(false);
});

test('no file is cleaned up while a backup runs', async () => {
  const { engine, runJob, sql } = await keysteadForTest();
  await engine.blobs.reserve(['staging/abandoned'], 0);
  const backup = new pg.Client(engine.connection);
  await backup.connect();
  onTestFinished(() => backup.end());
  await backup.query('select pg_advisory_lock($1)', [BACKUP_LOCK]);
  await runJob('sweep_blobs');
  expect(await sql('select is_doomed from keystead.blobs')).toEqual([{ is_doomed: false }]);
  await backup.query('select pg_advisory_unlock_all()');
  await runJob('sweep_blobs');
  expect(await sql('select from keystead.blobs')).toEqual([]);
});

test('a rotation that is cut short leaves both secrets working, and a whole one only the new', async () => {
  const { engine, environment, firstCredentials } = await keysteadForTest();
  const next = 'the-next-secret-of-the-test-instance';
  const startsWith = async (KEYSTEAD_SECRET) => {
    const node = await startKeystead({ ...environment, KEYSTEAD_SECRET });
    return outcome(await node.as(firstCredentials.starterKey).get('/api/v1/vaults').finally(node.stop));
  };
  const crash = () => {
    throw new Error('cut short');
  };
  await expect(changeSecret(engine, next, crash)).rejects.toThrow('cut short');
  expect([await startsWith(environment.KEYSTEAD_SECRET), await startsWith(next)]).toEqual(['200', '200']);
  expect((await run(['secret', 'rotate', '--stdin'], { env: environment, input: `${next}\r\n` })).code).toBe(
    0,
  );
  expect(await startsWith(next)).toBe('200');
  await expect(startsWith(environment.KEYSTEAD_SECRET)).rejects.toThrow('KEYSTEAD_SECRET');
});

test('files move from disk to S3, and a second run copies only what is new', async () => {
  const onDisk = await keysteadForTest();
  const [key, bytes] = [await (await (await onDisk.project()).user()).pictureKey(), await photo()];
  const { id } = await uploadPicture(key, bytes);
  const settings = { ...onDisk.environment, ...s3.settings };
  expect((await run(['files', 'to-s3'], { env: settings })).stdout).toContain('3 copied, 0 already there');
  await uploadPicture(key, await photo());
  expect((await run(['files', 'to-s3'], { env: settings })).stdout).toContain('3 copied, 3 already there');
  const onS3 = await keysteadForTest({ DATABASE_URL: settings.DATABASE_URL, ...s3.settings });
  await ok(onS3.stranger.get('/readyz'));
  expect((await onS3.as(key.secret).get(`/api/picture/${id}/file/original`)).bytes).toEqual(bytes);
});
