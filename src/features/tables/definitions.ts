import { CompiledQuery } from 'kysely';
import pg from 'pg';
import { type Change, type Reaction, recordAction } from '../../access/actions.ts';
import { followResource } from '../../access/key-store.ts';
import { changedFields } from '../../platform/database/updates.ts';
import { invalidField, refuse } from '../../platform/errors.ts';
import { VAULT_API_WORDS } from '../../platform/http/surfaces.ts';
import {
  type Catalogue,
  columnOf,
  isTeamTable,
  primaryKeyOf,
  qualified,
  quote,
  REALTIME_TRIGGER,
  SHARED_MARK,
  schemaOf,
  type Table,
  tableOf,
} from './catalogue.ts';
import { defaultOf, readType } from './column-types.ts';
import {
  type ColumnChanges,
  constraintOn,
  type NewColumn,
  type NewTable,
  type TableChanges,
} from './definition-schemas.ts';
import { explainFailure } from './failures.ts';
import { comparable } from './filters.ts';

const MAX_TABLES_PER_PROJECT = 500;

/** Realtime has a channel of this name for keys. */
export const KEYS_CHANNEL_TABLE = 'api_keys';

/** A project's schema, while an operator changes it. */
export interface Workbench {
  change: Change;
  projectId: string;
  catalogue: Catalogue;
}

/** As much of a table as is known while it is being created. */
interface Outline {
  schema: string;
  name: string;
  isTeamScoped: boolean;
  comment?: string;
}

/** Requests queue behind DDL that waits for a lock, so it waits briefly. */
async function run({ db }: Change, ...statements: string[]): Promise<unknown[]> {
  let rows: unknown[] = [];
  for (const text of [
    `set local lock_timeout = '5s'`,
    `set local statement_timeout = '5min'`,
    `set local timezone = 'UTC'`,
    ...statements,
  ]) {
    ({ rows } = await db
      .executeQuery(CompiledQuery.raw(text))
      .catch((error: unknown) => Promise.reject(explainFailure(error))));
  }
  return rows;
}

function record(
  { change, projectId }: Workbench,
  action: string,
  table: string,
  details?: Record<string, unknown>,
): Promise<void> {
  return recordAction(change, { action, projectId, entityId: table, details });
}

function outlineOf(table: Table): Outline {
  return { ...table, isTeamScoped: isTeamTable(table) };
}

function checkName(name: string, isTeamScoped: boolean): void {
  if (name === KEYS_CHANNEL_TABLE || (isTeamScoped && VAULT_API_WORDS.includes(name))) {
    throw invalidField('name', `cannot be ${name}, which Keystead's own routes use`);
  }
}

function uniqueness(table: Outline, column: string): string {
  return `add unique (${table.isTeamScoped ? 'team_id, ' : ''}${quote(column)})`;
}

function reference(
  { catalogue }: Workbench,
  table: Outline,
  { name, references, on_delete }: NewColumn,
): string {
  if (!references) return '';
  const target = references === table.name ? undefined : catalogue.get(references);
  if (references !== table.name && !target)
    throw invalidField(name, `refers to "${references}", which is no table of this project`);
  if (target && table.isTeamScoped && !isTeamTable(target) && !target.shared) {
    throw invalidField(
      name,
      `cannot refer to ${references}: a team table may refer to team tables and shared ones only`,
    );
  }
  return `references ${qualified({ ...table, name: references })} on delete ${on_delete ?? 'no action'}`;
}

function addingColumn(bench: Workbench, table: Outline, column: NewColumn): string[] {
  const { name, nullable = true } = column;
  if (name === 'team_id') throw invalidField(name, 'is what makes a team table: create one with team_scoped');
  const type = readType(name, column.type);
  const fallback = column.default === undefined ? '' : `default ${defaultOf(name, type, column.default)}`;
  const alter = `alter table ${qualified(table)}`;
  return [
    `${alter} add ${quote(name)} ${type.type} ${nullable ? '' : 'not null'} ${fallback} ${reference(bench, table, column)}`,
    ...(column.unique ? [`${alter} ${uniqueness(table, name)}`] : []),
    ...(column.references ? [`create index on ${qualified(table)} (${quote(name)})`] : []),
  ];
}

function settingFlags(table: Outline, primaryKey: string[], { shared, realtime }: TableChanges): string[] {
  const words = (table.comment ?? '').split(/(\s+)/).filter((word) => word !== SHARED_MARK);
  const comment = `${words.join('')} ${shared ? SHARED_MARK : ''}`.trim();
  const on = `on ${qualified(table)}`;
  const announce = `execute function keystead.announce_change(${primaryKey.map(pg.escapeLiteral)})`;
  const triggers = [
    [REALTIME_TRIGGER, `after insert or update or delete ${on} for each row ${announce}`],
    [`${REALTIME_TRIGGER}_truncate`, `after truncate ${on} ${announce}`],
  ];
  return [
    ...(shared === undefined ? [] : [`comment on table ${qualified(table)} is ${pg.escapeLiteral(comment)}`]),
    ...(realtime === undefined ? [] : triggers).map(([name, event]) =>
      realtime ? `create or replace trigger ${name} ${event}` : `drop trigger if exists ${name} ${on}`,
    ),
  ];
}

export async function createTable(bench: Workbench, fields: NewTable): Promise<void> {
  const { name, columns, team_scoped: isTeamScoped = false } = fields;
  const table = { schema: schemaOf(bench.projectId), name, isTeamScoped };
  checkName(name, isTeamScoped);
  if (bench.catalogue.size >= MAX_TABLES_PER_PROJECT)
    refuse('conflict', `A project may have ${MAX_TABLES_PER_PROJECT} tables`);
  const taken = ['id', 'created_at', ...(isTeamScoped ? ['team_id', 'created_by'] : [])];
  for (const [place, column] of columns.entries()) {
    if (taken.includes(column.name))
      throw invalidField(`columns[${place}]`, `cannot be ${column.name}: the table has that already`);
    taken.push(column.name);
  }
  const alter = `alter table ${qualified(table)}`;
  await run(
    bench.change,
    `create table ${qualified(table)} (id bigint generated always as identity primary key)`,
    ...(isTeamScoped ? [`${alter} add team_id uuid not null, add created_by uuid`] : []),
    ...columns.flatMap((column) => addingColumn(bench, table, column)),
    `${alter} add created_at timestamptz not null default now()`,
    ...(isTeamScoped ? [`create index on ${qualified(table)} (team_id, created_at, id)`] : []),
    ...settingFlags(table, ['id'], fields),
  );
  await record(bench, 'table.created', name);
}

export async function alterTable(bench: Workbench, name: string, changes: TableChanges): Promise<void> {
  const table = tableOf(bench.catalogue, name);
  const { name: renamed = name, shared, realtime } = changes;
  const fields = changedFields({ name: changes.name, shared, realtime });
  await run(
    bench.change,
    ...settingFlags(outlineOf(table), primaryKeyOf(table), {
      realtime,
      shared: shared === table.shared ? undefined : shared,
    }),
  );
  if (renamed !== name) {
    checkName(renamed, isTeamTable(table));
    await run(bench.change, `alter table ${qualified(table)} rename to ${quote(renamed)}`);
    await followResource(bench.change.db, bench.projectId, 'table', name, renamed);
  }
  await record(bench, 'table.updated', name, { fields, name: changes.name, shared, realtime });
}

export async function dropTable(bench: Workbench, name: string): Promise<void> {
  await run(bench.change, `drop table ${qualified(tableOf(bench.catalogue, name))}`);
  await followResource(bench.change.db, bench.projectId, 'table', name, null);
  await record(bench, 'table.dropped', name);
}

export async function addColumn(bench: Workbench, name: string, column: NewColumn): Promise<void> {
  await run(bench.change, ...addingColumn(bench, outlineOf(tableOf(bench.catalogue, name)), column));
  await record(bench, 'table.column_added', name, { column: column.name });
}

/** Without `team_id`, a team's rows would reach everybody through realtime. */
function checkChangeable(table: Table, column: string): void {
  columnOf(table, column);
  if (column === 'team_id' || primaryKeyOf(table).includes(column)) {
    throw invalidField(column, 'identifies the rows or their team, and can only be changed in SQL');
  }
}

export async function alterColumn(
  bench: Workbench,
  tableName: string,
  name: string,
  changes: ColumnChanges,
): Promise<void> {
  const table = tableOf(bench.catalogue, tableName);
  checkChangeable(table, name);
  const { name: renamed = name, nullable, unique } = changes;
  const fields = changedFields({
    name: changes.name,
    type: changes.type,
    nullable,
    default: changes.default,
    unique,
  });
  if (renamed === 'team_id') throw invalidField('name', 'cannot be team_id');
  const column = columnOf(table, name);
  const type = changes.type === undefined ? column : readType(name, changes.type);
  const [alter, own] = [`alter table ${qualified(table)}`, quote(name)];

  if (type !== column) {
    const restored = `t.${own}::${type.type}::${column.type.replace(/^json(?!b)/, 'jsonb')}`;
    const altered = await run(
      bench.change,
      `lock ${qualified(table)}`,
      `select from ${qualified(table)} t where ${restored} is distinct from ${comparable(column)} limit 1`,
    );
    if (altered.length > 0)
      refuse('conflict', `Some values of ${name} would be rounded or cut as ${changes.type}`);
  }
  const constraint = constraintOn(table, 'u', name);
  const steps = [
    changes.default !== undefined && `alter ${own} drop default`,
    type !== column && `alter ${own} type ${type.type} using ${own}::${type.type}`,
    changes.default !== undefined && `alter ${own} set default ${defaultOf(name, type, changes.default)}`,
    nullable !== undefined && `alter ${own} ${nullable ? 'drop' : 'set'} not null`,
    unique && !constraint && uniqueness(outlineOf(table), name),
    unique === false && constraint && `drop constraint ${quote(constraint.name)}`,
    renamed !== name && `rename ${own} to ${quote(renamed)}`,
  ];
  await run(bench.change, ...steps.flatMap((step) => (step ? `${alter} ${step}` : [])));
  await record(bench, 'table.column_updated', tableName, { column: name, fields });
}

export async function dropColumn(bench: Workbench, tableName: string, name: string): Promise<void> {
  const table = tableOf(bench.catalogue, tableName);
  checkChangeable(table, name);
  await run(bench.change, `alter table ${qualified(table)} drop ${quote(name)}`);
  await record(bench, 'table.column_dropped', tableName, { column: name });
}

/** A project's schema comes and goes with it. */
export const keepProjectSchema: Reaction = async (change, { action, entityId }) => {
  if (action === 'project.created') await run(change, `create schema ${schemaOf(entityId)}`);
  if (action === 'project.deleted') await run(change, `drop schema if exists ${schemaOf(entityId)} cascade`);
};
