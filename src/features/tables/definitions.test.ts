import { expect, test } from 'vitest';
import { inParallel, ok, outcome, tally } from '../../../test/support/client.ts';
import { query } from '../../../test/support/databases.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';
import { runCommand } from '../../../test/support/processes.ts';

const keystead = await keysteadForFile();
const { operator } = keystead;
const project = await keystead.project();
const tables = `${project.admin}/tables`;
await project.table('plain', {});

const insert = async (table, data) => (await ok(project.db('create', { table, data }))).data.rows[0];

test('a new table has its own columns around the given ones, and defaults are values, not SQL', async () => {
  const { data } = await project.table('orders', {
    note: { type: 'text', default: "it's \\ now(); --" },
    total: { type: 'NUMERIC(10, 2)', nullable: false, default: 0, unique: true },
    tags: { type: 'text[]', default: ['a"b'] },
    placed: { type: 'timestamp with time zone', default: 'now()' },
    parent_id: { type: 'bigint', references: 'orders', on_delete: 'cascade' },
  });
  expect(data).toMatchObject({
    name: 'orders',
    schema: project.schema,
    team_scoped: false,
    realtime: false,
    primary_key: ['id'],
  });
  expect(data.columns).toMatchObject([
    { name: 'id', is_generated: true },
    { name: 'note', nullable: true },
    { name: 'total', type: 'numeric(10,2)', nullable: false, unique: true },
    { name: 'tags', type: 'text[]' },
    { name: 'placed' },
    { name: 'parent_id', references: 'orders' },
    { name: 'created_at' },
  ]);
  expect(await insert('orders', {})).toMatchObject({
    note: "it's \\ now(); --",
    total: 0,
    tags: ['a"b'],
    placed: expect.stringMatching(/^20/),
  });
  expect((await ok(operator.get(tables))).data).toContainEqual(data);
});

test.each([
  [{ name: 'a b' }, 'name must be letters'],
  [{ name: 'api_keys' }, 'name cannot be api_keys'],
  [{ name: 'vaults', team_scoped: true }, 'name cannot be vaults'],
  [{ columns: [{ name: 'id', type: 'text' }] }, 'columns[0] cannot be id'],
  [{ columns: [{ name: 'team_id', type: 'uuid' }] }, 'team_scoped'],
  [{ columns: [{ name: 'a', type: 'text); drop table plain; --' }] }, 'The type of a must be one of'],
  [{ columns: [{ name: 'a', type: 'varchar(0)' }] }, 'at least 1'],
  [{ columns: [{ name: 'a', type: 'integer', default: 'pg_sleep(1)' }] }, 'invalid input syntax'],
  [{ columns: [{ name: 'a', type: 'bigint', references: 'users' }] }, 'no table of this project'],
  [{ columns: [{ name: 'a', type: 'text', references: 'plain' }] }, 'cannot be implemented'],
  [
    { columns: [{ name: 'a', type: 'bigint', references: 'plain' }], team_scoped: true },
    'team tables and shared ones only',
  ],
])('a table with %j is refused, and nothing of it stays', async (fields, reason) => {
  const reply = await operator.post(tables, { name: 'refused', columns: [], ...fields });
  expect([reply.status, reply.body.error.message]).toEqual([400, expect.stringContaining(reason)]);
  expect(outcome(await operator.get(`${tables}/refused`))).toBe('404 table_not_found');
});

test('of parallel creations of a table, one wins', async () => {
  expect(tally(await inParallel(4, () => operator.post(tables, { name: 'raced', columns: [] })))).toEqual({
    201: 1,
    '409 conflict': 3,
  });
});

test('columns are added, changed and dropped, but never at the cost of a value', async () => {
  await project.table('stock', { amount: 'numeric' }, { team_scoped: false });
  const row = await insert('stock', { amount: 1.5 });
  const columns = `${tables}/stock/columns`;
  expect((await operator.post(columns, { name: 'note', type: 'text' })).status).toBe(201);
  expect(outcome(await operator.patch(`${columns}/amount`, { type: 'integer' }))).toBe('409 conflict');
  expect(outcome(await operator.patch(`${columns}/note`, { nullable: false }))).toBe('400 invalid_value');
  expect(outcome(await operator.delete(`${columns}/id`))).toBe('400 invalid_body');

  await ok(
    operator.patch(`${columns}/amount`, {
      name: 'weight',
      type: 'numeric(4,1)',
      default: 2,
      unique: true,
      nullable: false,
    }),
  );
  await ok(operator.delete(`${columns}/note`));
  await insert('stock', {});
  expect(outcome(await project.db('create', { table: 'stock', data: {} }))).toBe('409 conflict');
  await ok(operator.patch(`${columns}/weight`, { unique: false }));
  await insert('stock', {});
  const { rows } = (await ok(project.db('read', { table: 'stock' }))).data;
  expect(rows).toMatchObject([{ created_at: row.created_at, weight: 1.5 }, { weight: 2 }, { weight: 2 }]);
});

test("a table that is referred to is not dropped, and a project's tables go with the project only", async () => {
  const own = await keystead.project();
  await own.table('parents', {});
  await own.table('children', { parent_id: { type: 'bigint', references: 'parents' } });
  expect(outcome(await operator.delete(`${own.admin}/tables/parents`))).toBe('409 conflict');
  expect(outcome(await operator.delete(`${tables}/children`))).toBe('404 table_not_found');
  await ok(operator.delete(own.admin));
  expect(await keystead.sql('select from pg_namespace where nspname = $1', [own.schema])).toEqual([]);
});

test("keystead db url prints a URL that starts in the project's schema", async () => {
  const { stdout } = await runCommand(['db', 'url', project.id], { env: keystead.environment }).finished;
  await query(stdout.trim(), 'create table by_hand as select 42 as answer');
  expect((await ok(project.db('read', { table: 'by_hand' }))).data.rows).toEqual([{ answer: 42 }]);
});
