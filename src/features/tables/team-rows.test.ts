import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { expect, test, vi } from 'vitest';
import { inParallel, ok, outcome } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const { sql } = keystead;
const project = await keystead.project();
const { schema } = project;

await project.table('countries', { name: 'text' }, { shared: true });
await project.table('salaries', { name: 'text' });
await project.table(
  'clients',
  { name: { type: 'text', nullable: false, unique: true } },
  { team_scoped: true },
);
await project.table(
  'tasks',
  {
    title: { type: 'text', nullable: false },
    due: { type: 'date', nullable: false },
    done: { type: 'boolean', nullable: false, default: false },
    client_id: { type: 'bigint', references: 'clients' },
    country_id: { type: 'bigint', references: 'countries' },
    updated_at: 'timestamptz',
  },
  { team_scoped: true },
);
for (const table of ['countries', 'salaries'])
  await ok(project.db('create', { table, data: { name: `of ${table}` } }));

const TASK = { title: 'Survey', due: '2030-01-31' };

async function newTeam(on = project) {
  const user = await on.user();
  const team = await user.team();
  const key = await team.key();
  return { user, team, key, add: (table, data) => ok(key.post(`/api/v1/${table}`, data)) };
}

test('a key sets the team and the creator, whatever the body says, and a row that was read can be sent back', async () => {
  const { user, team, key, add } = await newTeam();
  const client = await add('clients', { name: 'Harbour Trust' });
  const forged = { id: 999, team_id: randomUUID(), created_by: randomUUID() };
  const { status, body: row } = await key.post('/api/v1/tasks', {
    ...TASK,
    ...forged,
    client_id: client.id,
    country_id: 1,
  });
  expect(status).toBe(201);
  expect(row).toMatchObject({
    ...TASK,
    team_id: team.id,
    created_by: user.id,
    done: false,
    client_name: 'Harbour Trust',
    country_name: 'of countries',
  });
  expect((await key.get('/api/v1/tasks')).body).toEqual([row]);

  const path = `/api/v1/tasks/${row.id}`;
  const changed = await ok(key.patch(path, { ...row, ...forged, done: true }));
  expect(changed).toEqual({ ...row, done: true, updated_at: expect.any(String) });
  expect([await ok(key.get(path)), await ok(key.delete(path))]).toEqual([changed, changed]);
  expect((await key.get(path)).body).toEqual({ error: 'No such row', code: 'row_not_found' });
});

test('missing and unknown columns are named', async () => {
  const { key } = await newTeam();
  expect((await key.post('/api/v1/tasks', {})).body.error).toBe('Required columns are missing: title, due');
  expect((await key.post('/api/v1/tasks', { ...TASK, colour: 'red' })).body.error).toBe(
    'tasks has no column "colour"',
  );
});

test('a list is newest first and stable, of 50 rows by default and 100 at most, with the total', async () => {
  const { team, key } = await newTeam();
  await sql(
    `insert into ${schema}.clients (team_id, name) select $1, n::text from generate_series(1, 130) n`,
    [team.id],
  );
  const names = async (query) =>
    (await ok(key.get(`/api/v1/clients?${query}`))).map(({ name }) => Number(name));
  expect([...(await names('limit=500')), ...(await names('offset=100'))]).toEqual(
    Array.from({ length: 130 }, (_, n) => 130 - n),
  );
  expect(await key.get('/api/v1/clients')).toMatchObject({
    body: { length: 50 },
    headers: { 'x-total-count': '130' },
  });
  expect(outcome(await key.get('/api/v1/clients?limit=-1'))).toBe('400 invalid_query');
});

test("another team's row does not exist, and its unique values are free", async () => {
  const [ours, theirs] = [await newTeam(), await newTeam()];
  const row = await theirs.add('clients', { name: 'Same' });
  await ours.add('clients', { name: 'Same' });
  for (const method of ['GET', 'PATCH', 'DELETE']) {
    for (const id of [row.id, 'abc', '9'.repeat(19), '9'.repeat(40)]) {
      expect(
        outcome(
          await ours.key.send(
            method,
            `/api/v1/clients/${id}`,
            method === 'PATCH' ? { name: 'x' } : undefined,
          ),
        ),
      ).toBe('404 row_not_found');
    }
  }
  expect((await theirs.key.get('/api/v1/clients')).body).toEqual([row]);
  expect(outcome(await ours.key.post('/api/v1/clients', { name: 'Same' }))).toBe('409 conflict');
});

test("another team's row cannot be referred to, and is answered like none", async () => {
  const [ours, theirs] = [await newTeam(), await newTeam()];
  const [foreign, task] = [await theirs.add('clients', { name: 'Secret' }), await ours.add('tasks', TASK)];
  for (const client_id of [foreign.id, 999_999]) {
    for (const reply of [
      await ours.key.post('/api/v1/tasks', { ...TASK, client_id }),
      await ours.key.patch(`/api/v1/tasks/${task.id}`, { client_id }),
    ]) {
      expect(reply.body).toEqual({
        code: 'invalid_reference',
        error: 'client_id refers to a row that does not exist',
      });
    }
  }
  expect((await ours.key.get('/api/v1/tasks')).body).toEqual([task]);
  await sql(`update ${schema}.tasks set client_id = $1 where id = $2`, [foreign.id, task.id]);
  expect((await ours.key.get('/api/v1/tasks')).text).not.toContain('Secret');
});

test('a table from plain SQL works too, but cannot reach into one that is not shared', async () => {
  const { key, team, add } = await newTeam();
  await sql(`create table ${schema}.notes (
    id uuid primary key default gen_random_uuid(), team_id uuid not null references keystead.teams on delete cascade,
    salary_id bigint references ${schema}.salaries, user_id uuid references keystead.users)`);
  await sql(`comment on table ${schema}.salaries is 'Ask ops@shared.example.test'`);
  const note = await add('notes', {});
  expect(await ok(key.get(`/api/v1/notes/${note.id}`))).toEqual({
    id: note.id,
    team_id: team.id,
    salary_id: null,
    user_id: null,
  });
  for (const data of [{ salary_id: 1 }, { user_id: key.created_by }]) {
    expect(outcome(await key.post('/api/v1/notes', data))).toBe('400 invalid_reference');
  }
  await sql(`comment on table ${schema}.salaries is '@shared'`);
  expect((await add('notes', { salary_id: 1 })).salary_name).toBe('of salaries');
});

test("tables without teams, Keystead's own and another project's are not there", async () => {
  const [{ key }, outsider] = [await newTeam(), await newTeam(await keystead.project())];
  for (const table of ['countries', 'api_keys', 'users', 'pg_class'])
    expect(outcome(await key.get(`/api/v1/${table}`))).toBe('404 table_not_found');
  expect(outcome(await outsider.key.get('/api/v1/tasks'))).toBe('404 table_not_found');
});

test('a read-only or restricted key is held to that, in the names of references too', async () => {
  const { team, add } = await newTeam();
  await add('tasks', { ...TASK, client_id: (await add('clients', { name: 'Hidden' })).id });
  const key = await team.key({ scopes: ['tables:read'], tables: ['tasks'] });
  expect((await key.get('/api/v1/tasks')).text).not.toContain('Hidden');
  expect(outcome(await key.get('/api/v1/clients'))).toBe('403 table_not_allowed');
  expect(outcome(await key.post('/api/v1/tasks', TASK))).toBe('403 missing_scope');
});

test('a page from a table of 1,000,000 rows takes two statements, which use an index', async () => {
  const { team, key } = await newTeam();
  await project.table(
    'events',
    { client_id: { type: 'bigint', references: 'clients' } },
    { team_scoped: true },
  );
  await inParallel(2, () =>
    sql(
      `insert into ${schema}.events (team_id)
       select case when n < 10000 then $1 else lpad((n / 10000)::text, 32, '0')::uuid end from generate_series(0, 499999) n`,
      [team.id],
    ),
  );
  await sql(`analyze ${schema}.events`);

  const spy = vi.spyOn(pg.Client.prototype, 'query');
  const reply = await key.get('/api/v1/events');
  const statements = spy.mock.calls
    .map(([query, values]) => [query.text ?? query, query.values ?? values])
    .filter(([text]) => text.includes('"events"'));
  spy.mockRestore();
  expect([reply.body.length, reply.headers['x-total-count'], statements.length]).toEqual([50, '20000', 2]);
  for (const [text, values] of statements) {
    const plan = JSON.stringify(await sql(`explain ${text}`, values));
    expect(plan).toContain('events_team_id_created_at_id_idx');
    expect(plan).not.toMatch(/Seq Scan on events|Sort/);
  }
});
