import Type, { type Static } from 'typebox';
import { JsonObject, Maybe } from '../../platform/http/schemas.ts';
import { columnOf, quote, type Table } from './catalogue.ts';
import { conditionOf, Ordering, orderOf, requiredConditionOf } from './filters.ts';
import { type Queryable, Statement } from './statement.ts';

// The four operations of /db. Each returns the JSON text of the reply's `data`.

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 1000;
const MAX_RETURNED_ROWS = 10_000;

const table = Type.String({ maxLength: 200 });
const Count = Maybe(Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER }));

export const Creation = Type.Object({ table, data: JsonObject });
export const Update = Type.Object({ table, data: JsonObject, where: JsonObject });
export const Deletion = Type.Object({ table, where: JsonObject });
export const Reading = Type.Object({
  table,
  select: Type.Optional(
    Type.Unsafe<string[] | '*' | null>({
      type: ['array', 'string', 'null'],
      items: Type.String(),
      pattern: '^\\*$',
    }),
  ),
  where: Maybe(JsonObject),
  orderBy: Type.Optional(
    Type.Unsafe<Static<typeof Ordering> | Static<typeof Ordering>[] | null>({
      ...Ordering,
      type: ['object', 'array', 'null'],
      items: Ordering,
      maxItems: 32,
    }),
  ),
  limit: Count,
  offset: Count,
  total: Type.Optional(Type.Boolean({ description: 'Also count the matching rows of all pages' })),
});

export async function createRow(
  db: Queryable,
  target: Table,
  { data }: Static<typeof Creation>,
): Promise<string> {
  const statement = new Statement(target);
  const { json } = await statement.rows(db, `${statement.insert(data)} returning *`, 1);
  return `{"rows":[${json}]}`;
}

export async function readRows(db: Queryable, target: Table, query: Static<typeof Reading>): Promise<string> {
  const where = query.where ?? {};
  const names = [...new Set(query.select ?? [])];
  const columns = names
    .filter((name) => name !== '*')
    .map((name) => `t.${quote(columnOf(target, name).name)}`);
  const statement = new Statement(target);
  const text = `
    select ${names.length === 0 || names.includes('*') ? 't.*' : columns} from ${statement.target}
     where ${conditionOf(statement, where)} ${orderOf(target, [query.orderBy ?? []].flat())}`;
  const json = await statement.page(
    db,
    text,
    Math.min(query.limit ?? DEFAULT_LIMIT, MAX_LIMIT),
    query.offset ?? 0,
  );

  const counting = new Statement(target);
  const total = query.total ? `,"total":${await counting.count(db, conditionOf(counting, where))}` : '';
  return `{"rows":[${json}],"count":${json.length}${total}}`;
}

export async function updateRows(
  db: Queryable,
  target: Table,
  { data, where }: Static<typeof Update>,
): Promise<string> {
  const statement = new Statement(target);
  const text = `${statement.update(data)} where ${requiredConditionOf(statement, where)} returning *`;
  const { json, count } = await statement.rows(db, text, MAX_RETURNED_ROWS);
  return `{"updated":${count},"rows":[${json}]}`;
}

export async function deleteRows(
  db: Queryable,
  target: Table,
  { where }: Static<typeof Deletion>,
): Promise<string> {
  const statement = new Statement(target);
  const text = `delete from ${statement.target} where ${requiredConditionOf(statement, where)} returning *`;
  const { json, count } = await statement.rows(db, text, MAX_RETURNED_ROWS);
  return `{"deleted":${count},"rows":[${json}]}`;
}
