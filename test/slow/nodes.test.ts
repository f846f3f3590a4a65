import { execFileSync } from 'node:child_process';
import { afterAll, test as base, expect } from 'vitest';
import { projectActor } from '../support/actors.ts';
import { bearer, inParallel, ok, outcome, tally } from '../support/client.ts';
import { query } from '../support/databases.ts';
import { s3ForFile } from '../support/file-stores.ts';
import { ADMIN_TOKEN, keysteadForTest, testEnvironment } from '../support/keystead.ts';
import { loopbackServer } from '../support/loopback.ts';
import { FINALIZE, photo, stage } from '../support/photos.ts';
import { serve } from '../support/processes.ts';
import { startPgBouncer, startRedis, startSystemPostgres } from '../support/services.ts';
import { subscriber } from '../support/sockets.ts';

// Two server processes on one Debian PostgreSQL, one Redis and one S3. The second goes through PgBouncer.

const s3 = await s3ForFile();
const endings = [];
const until = (end) => endings.unshift(end);
afterAll(async () => {
  for (const end of endings) await end();
});

async function startNodes(context) {
  const postgres = await startSystemPostgres(context, { until });
  const [redis, bouncer] = [
    await startRedis(context, { until }),
    await startPgBouncer(context, postgres.port, { until }),
  ];
  const DATABASE_URL = await postgres.newDatabase('shared');
  const shared = {
    ...s3.settings,
    REDIS_URL: redis.url,
    KEYSTEAD_OUTBOUND_ALLOW: '127.0.0.1',
    KEYSTEAD_LOG_LEVEL: 'warn',
    KEYSTEAD_STATEMENT_TIMEOUT_MS: '1500',
  };
  const urls = [DATABASE_URL, DATABASE_URL.replace(postgres.port, bouncer.port)];
  const servers = await Promise.all(
    urls.map(async (url) => serve({ env: await testEnvironment({ ...shared, DATABASE_URL: url }), until })),
  );
  const [one, other] = servers.map(({ url }) => url);
  const operator = bearer(one, ADMIN_TOKEN);
  const sql = (text) => query(DATABASE_URL, text);
  return {
    postgres,
    servers,
    one,
    other,
    operator,
    sql,
    DATABASE_URL,
    project: await projectActor(one, operator, {}),
  };
}

let started = null;
const test = base.extend({
  async nodes({ skip }, use) {
    started ??= await startNodes({ skip });
    await use(started);
  },
});

test('nodes that start together migrate once, as a role that is no superuser', async ({
  nodes: { servers, sql },
}) => {
  expect(servers.filter(({ printed }) => printed('Project id'))).toHaveLength(1);
  expect(await sql('select rolsuper from pg_roles where rolname = current_user')).toEqual([
    { rolsuper: false },
  ]);
  expect(await sql('select count(distinct applied_at)::int from keystead.migrations')).toEqual([
    { count: 1 },
  ]);
});

test('a revocation, a ban and a logout on one node hold on the next request to the other', async ({
  nodes,
}) => {
  const { project, operator, other } = nodes;
  const user = await project.user();
  const [revoked, kept] = [await user.key(), await user.key()];
  const onOther = async (secret, path = '/api/access/self') => outcome(await bearer(other, secret).get(path));

  expect(await onOther(revoked.secret)).toBe('200');
  await ok(user.post(`/api/v1/keys/${revoked.id}/revoke`));
  expect(await onOther(revoked.secret)).toBe('401 revoked_api_key');
  expect(await onOther(user.token, '/api/v1/keys')).toBe('200');
  await ok(user.post(`${project.api}/logout`));
  expect(await onOther(user.token, '/api/v1/keys')).toBe('401 invalid_bearer_token');
  expect(await onOther(kept.secret)).toBe('200');
  await ok(operator.patch(`${project.admin}/users/${user.id}`, { banned: true }));
  expect(await onOther(kept.secret)).toBe('401 invalid_api_key');
});

test('a rate limit holds across the nodes', async ({ nodes: { project, one, other } }) => {
  const { secret } = await project.key({
    scopes: ['db:read'],
    rate_limit: { limit: 50, window_seconds: 600 },
  });
  const replies = await inParallel(200, (index) =>
    bearer(index % 2 ? one : other, secret).get('/api/access/self'),
  );
  expect(tally(replies)).toEqual({ 200: 50, '429 rate_limit_exceeded': 150 });
});

test('each webhook is delivered once, and a recurring job is queued once', async ({ nodes }) => {
  const { project, operator, one, other, sql } = nodes;
  const receiver = await loopbackServer();
  until(receiver.close);
  await ok(operator.post(`${project.admin}/webhooks`, { url: receiver.url, events: ['key.created'] }));
  await inParallel(20, (index) =>
    ok(
      bearer(index % 2 ? one : other, ADMIN_TOKEN).post(`${project.admin}/keys`, {
        label: 'k',
        scopes: ['db:read'],
      }),
    ),
  );
  await sql(`
    create table public.queued (id bigint);
    create function public.note() returns trigger language plpgsql as $$
      begin insert into public.queued values (new.id); return new; end $$;
    create trigger note before insert on keystead_jobs._private_jobs for each row when (new.key = 'prune') execute function public.note();
    update keystead.job_schedule set due_at = now() where name = 'prune'`);
  await expect.poll(() => sql('select from public.queued')).not.toEqual([]);
  await expect.poll(() => sql('select from keystead_jobs.jobs')).toEqual([]);
  expect(receiver.requests).toHaveLength(20);
  expect(await sql('select from public.queued')).toHaveLength(1);
});

test('a change on one node reaches a socket on the other', async ({ nodes: { project, other } }) => {
  await project.table('notes', { body: 'text' }, { realtime: true });
  const socket = await subscriber(other, project.id, await project.user(), ['notes']);
  await ok(project.db('create', { table: 'notes', data: { body: 'hello' } }));
  expect(await socket.next()).toMatchObject({ type: 'mutation', event: 'INSERT' });
});

test('an upload begun on one node finishes on the other', async ({ nodes: { project, other } }) => {
  const [key, bytes] = [await (await project.user()).pictureKey(), await photo()];
  const { body } = await stage(key, bytes);
  const { data } = await ok(bearer(other, key.secret).post(FINALIZE, body));
  expect((await key.get(`/api/picture/${data.id}/file/original`)).bytes).toEqual(bytes);
});

test("a statement's time limit holds through PgBouncer", async ({ nodes: { project, other, sql } }) => {
  await sql(`create view ${project.schema}.slow as select pg_sleep(30)::text as nothing`);
  const reply = await bearer(other, project.databaseKey.secret).post(`${project.api}/db/read`, {
    table: 'slow',
  });
  expect(outcome(reply)).toBe('400 statement_timeout');
});

test('a copy made with pg_dump opens with the same secret, keys and rows', async ({ nodes }) => {
  const { postgres, project, DATABASE_URL } = nodes;
  const vault = await (await project.user()).vault();
  await vault.item({ title: 'Moved house' });
  const target = await postgres.newDatabase('moved');
  const dump = execFileSync(`${postgres.bin}/pg_dump`, ['--no-owner', '--no-privileges', DATABASE_URL]);
  execFileSync(`${postgres.bin}/psql`, ['--single-transaction', '-v', 'ON_ERROR_STOP=1', target], {
    input: dump,
  });
  const moved = await keysteadForTest({ DATABASE_URL: target });
  expect((await ok(moved.as(vault.key.secret).get(`${vault.path}/search?q=house`))).data).toHaveLength(1);
});
