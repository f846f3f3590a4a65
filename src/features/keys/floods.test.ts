import { randomBytes, randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { inParallel, ok, tally } from '../../../test/support/client.ts';
import { keysteadForFile, keysteadForTest } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const { engine, operator, sql } = keystead;
const project = await keystead.project();

function addRows(key, count, wasAdmitted) {
  const row = {
    created_at: new Date(),
    request_id: randomUUID(),
    method: 'GET',
    path: '/',
    api_key_id: key.id,
  };
  for (let n = 0; n < count; n++) engine.audit.add({ ...row }, wasAdmitted);
}

async function auditMeta(query = '') {
  return (await ok(operator.get(`/api/admin/audit?${query}`))).meta;
}

test('a flood of unknown keys writes no audit row and a bounded log, which says what it left out', async () => {
  const { total } = await auditMeta();
  const guess = () => keystead.as(`sk_${randomBytes(32).toString('hex')}`).get('/api/access/self');
  expect(tally(await inParallel(400, guess))).toEqual({ '401 invalid_api_key': 400 });
  expect((await auditMeta()).total).toBe(total);

  await expect.poll(() => keystead.logs.join()).toContain('unlogged_refusals');
  const lines = keystead.logs.map((line) => JSON.parse(line));
  const logged = lines.filter(({ status }) => status === 401).length;
  // The flood may span two minutes.
  expect(logged).toBeLessThanOrEqual(240);
  expect(lines.reduce((sum, line) => sum + (line.unlogged_refusals ?? 0), logged)).toBe(400);
});

test("past 5,000 an hour, a key's refusals are counted but get no row", async () => {
  const key = await project.key({ scopes: ['db:read'] });
  addRows(key, 5200, false);
  expect((await auditMeta(`api_key_id=${key.id}`)).total).toBe(5000);
  expect(await sql('select refused::int from keystead.key_usage where key_id = $1', [key.id])).toEqual([
    { refused: 5200 },
  ]);
});

test('rows that do not fit in the buffer are counted and reported, and usage stays exact', async () => {
  const key = await project.key({ scopes: ['db:read'] });
  await engine.audit.flush();
  addRows(key, 50_007, true);
  expect(await auditMeta(`api_key_id=${key.id}&exact_total=true`)).toMatchObject({
    total: 50_000,
    dropped_rows: 7,
  });
  expect(keystead.logs.join()).toContain('"dropped":7');
  expect((await ok(operator.get(`${project.admin}/keys/${key.id}`))).data.total_requests).toBe(50_007);
});

test('a long log is counted 10,000 rows ahead, and whole when asked', async () => {
  const long = await keysteadForTest();
  const { id, admin } = await long.project();
  await long.sql(
    `insert into keystead.audit_log (created_at, id, project_id, request_id, method, path, response_status)
     select now(), gen_random_uuid(), $1, gen_random_uuid(), 'GET', '/', 418 from generate_series(1, 10100)`,
    [id],
  );
  const total = async (query) =>
    (await long.operator.get(`${admin}/audit?status=418&${query}`)).body.meta.total;
  expect([await total(''), await total('page=2'), await total('exact_total=true')]).toEqual([
    10_000, 10_025, 10_100,
  ]);
});

test("a client's text stays text in its audit row", async () => {
  const key = await project.key({ scopes: ['db:read'] });
  const agents = ['\\N', 'a\tb\\', '\\.', 'é\\x00'];
  for (const agent of agents) await ok(key.get('/api/access/self', { 'user-agent': agent }));
  const { data } = await ok(operator.get(`${project.admin}/audit?api_key_id=${key.id}`));
  expect(data.map(({ user_agent }) => user_agent)).toEqual(agents.toReversed());
});

test('the counts of a key that is locked are kept for the next write', async () => {
  const key = await project.key({ scopes: ['db:read'] });
  const locker = await engine.pool.connect();
  await locker.query(`begin; select from keystead.api_keys where id = '${key.id}' for update`);
  for (let count = 0; count < 2; count++)
    await ok(key.get('/api/access/self')).then(() => engine.audit.flush());
  await locker.query('rollback');
  locker.release();
  expect((await ok(operator.get(`${project.admin}/keys/${key.id}`))).data.total_requests).toBe(2);
});
