import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { inParallel, outcome } from '../../../test/support/client.ts';
import { keysteadForFile, keysteadForTest } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const project = await keystead.project();

async function audit(user, query) {
  return (await user.get(`/api/v1/audit?${new URLSearchParams(query)}`)).body;
}

test('a request leaves one row that says who, what, from where and with what result', async () => {
  const user = await project.user();
  const vault = await user.vault();
  const key = await user.key(['vaults:read']);
  const reply = await key.get(`${vault.path}/items?q=private`, { 'user-agent': 'sync/1.0' });
  const { data } = await audit(user, { api_key_id: key.id });
  expect(data).toMatchObject([
    {
      owner_user_id: user.id,
      vault_id: vault.id,
      request_id: reply.body.meta.request_id,
      method: 'GET',
      path: `${vault.path}/items`,
      response_status: 200,
      ip_address: '127.0.0.1',
      caller_ip: '127.0.0.1',
      user_agent: 'sync/1.0',
      duration_ms: expect.any(Number),
      latency: data[0].duration_ms,
    },
  ]);
});

test("a key's whole life is there, refusals included, and a refusal is no use of the key", async () => {
  const user = await project.user();
  const key = await user.key(['vaults:read']);
  await key.post('/api/v1/vaults', { name: 'x' });
  await key.get('/api/v1/keys');
  await user.delete(`/api/v1/keys/${key.id}`);
  await key.get('/api/v1/vaults');
  const { data } = await audit(user, {});
  expect(data.map((row) => row.action ?? row.error_code)).toEqual([
    'revoked_api_key',
    'key.revoked',
    'refhub_api_key_not_supported',
    'missing_scope',
    'key.created',
    'user.login',
    'user.created',
  ]);
  expect(data[1]).toMatchObject({ entity_id: key.id, actor: `user:${user.id}` });
  expect((await user.get('/api/v1/keys')).body.data[0].last_used_at).toBeNull();
});

test('300 parallel requests leave 300 rows, which page without overlap', async () => {
  const user = await project.user();
  const key = await user.key();
  await inParallel(300, () => key.get('/api/access/self'));
  const pages = await inParallel(3, (n) => audit(user, { api_key_id: key.id, page: n + 1, per_page: 500 }));
  expect(pages[2].meta).toMatchObject({ total: 300, page: 3, per_page: 100 });
  expect(new Set(pages.flatMap(({ data }) => data.map(({ id }) => id))).size).toBe(300);
  expect((await user.get('/api/v1/keys')).body.data[0].last_used_at).toEqual(expect.any(String));
});

test('rows are filtered by vault, status and time, with both ends included', async () => {
  const user = await project.user();
  const vault = await user.vault();
  keystead.travel(10);
  await vault.key.get(`${vault.path}/export?format=doc`);
  keystead.travel(10);
  await vault.key.get(vault.path);
  const statuses = async (query) => (await audit(user, query)).data.map((row) => row.response_status);
  const [{ created_at: time }] = (await audit(user, { status: 400 })).data;

  expect(await statuses({ vault_id: vault.id })).toEqual([200, 400, 201]);
  expect(await statuses({ since: time })).toEqual([200, 400]);
  expect(await statuses({ since: time, until: time })).toEqual([400]);
  expect(outcome(await user.get('/api/v1/audit?since=yesterday'))).toBe('400 invalid_query');
});

test("no filter shows a user somebody else's rows, or the operator another project's", async () => {
  const key = await (await project.user()).key();
  await key.get('/api/v1/vaults');
  const other = await keystead.project();
  const total = async (caller, path) => (await caller.get(`${path}?api_key_id=${key.id}`)).body.meta.total;
  expect(await total(await project.user({ role: 'admin' }), '/api/v1/audit')).toBe(0);
  expect(await total(keystead.operator, `${other.admin}/audit`)).toBe(0);
  expect(await total(keystead.operator, `${project.admin}/audit`)).toBe(1);
  expect(await total(keystead.operator, '/api/admin/audit')).toBe(1);
});

test('a key is not created or revoked if that cannot be recorded', async () => {
  const user = await project.user();
  const key = await user.key();
  await keystead.sql(
    'alter table keystead.audit_log add constraint full_disk check (action is null) not valid',
  );
  const created = await user.post('/api/v1/keys', { label: 'x', scopes: ['vaults:read'] });
  const revoked = await user.delete(`/api/v1/keys/${key.id}`);
  await keystead.sql('alter table keystead.audit_log drop constraint full_disk');
  expect([created.status, revoked.status]).toEqual([500, 500]);
  expect((await user.get('/api/v1/keys')).body.data).toMatchObject([{ id: key.id, revoked_at: null }]);
});

test('REFHUB_API_AUDIT_DISABLED leaves out requests, but not what happens to keys', async () => {
  const quiet = await keysteadForTest({ REFHUB_API_AUDIT_DISABLED: 'true' });
  const user = await (await quiet.project()).user();
  await (await user.key()).get('/api/v1/vaults');
  expect((await audit(user, {})).data.map(({ action }) => action)).toEqual([
    'key.created',
    'user.login',
    'user.created',
  ]);
});

test.each([
  ['', [89]],
  ['30', []],
  ['0', [89, 91]],
])('with a retention of "%s" days, pruning keeps rows of these ages: %j', async (days, kept) => {
  const { runJob, sql } = await keysteadForTest({ KEYSTEAD_AUDIT_RETENTION_DAYS: days });
  await sql(`
    insert into keystead.audit_log (created_at, id, request_id, method, path, duration_ms)
    select now() - age * interval '1 day', gen_random_uuid(), gen_random_uuid(), 'OLD', '/', age
      from unnest('{89,91}'::int[]) age, generate_series(1, 6000)`);
  await runJob('prune');
  const left = await sql(
    `select duration_ms as age, count(*)::int from keystead.audit_log where method = 'OLD' group by 1 order by 1`,
  );
  expect(left).toEqual(kept.map((age) => ({ age, count: 6000 })));
});

test('pipelined requests whose client leaves at once each leave a row', async () => {
  const user = await project.user();
  const key = await user.key();
  const request = `POST /api/v1/vaults HTTP/1.1\r\nHost: x\r\nX-API-Key: ${key.secret}\r\nContent-Length: 12\r\n\r\n{"name":"a"}`;
  const socket = connect(new URL(keystead.url).port, '127.0.0.1').on('error', () => undefined);
  socket.write(request.repeat(5), () => socket.destroy());
  await expect
    .poll(async () => (await user.get(`/api/v1/audit?api_key_id=${key.id}`)).body.meta.total)
    .toBe(5);
});
