import { type SelectQueryBuilder, sql } from 'kysely';

export interface PageRequest {
  /** Counted from 1. */
  page: number;
  size: number;
}

export interface Page<Row> extends PageRequest {
  rows: Row[];
  total: number;
}

/** One page of an ordered query, with the number of rows in all its pages. */
export async function fetchPage<Schema, Table extends keyof Schema, Row>(
  query: SelectQueryBuilder<Schema, Table, Row>,
  { page, size }: PageRequest,
): Promise<Page<Row>> {
  const [rows, count] = await Promise.all([
    query
      .limit(size)
      .offset((page - 1) * size)
      .execute(),
    query
      .clearSelect()
      .clearOrderBy()
      .select(sql`count(*)`.as('total'))
      .$castTo<{ total: string }>()
      .execute(),
  ]);
  return { rows: rows as Row[], total: Number(count[0]?.total), page, size };
}

export function mapPage<Row, Mapped>(page: Page<Row>, map: (row: Row) => Mapped): Page<Mapped> {
  return { ...page, rows: page.rows.map(map) };
}
