import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Change } from '../../access/actions.ts';
import type { Database } from '../../platform/database/connection.ts';
import { fetchPage, type Page, type PageRequest } from '../../platform/database/pages.ts';
import { containing } from '../../platform/database/patterns.ts';
import { AppError } from '../../platform/errors.ts';
import { Item, type NewItem, type StoredItem } from './item-schemas.ts';
import { type OpenVault, touchVault } from './vaults.ts';

/** Rows per statement: few enough that encoding them does not hold up other requests. */
const BATCH_ROWS = 500;

const INSERTED_COLUMNS = [...Object.keys(Item.properties), 'literal_names', 'import_digest']
  .filter((name) => name !== 'tag_ids')
  .map((name) => sql.id(name));

export interface ItemQuery {
  q?: string;
  author?: string;
  year?: number;
  type?: string;
  tag?: string;
  tag_id?: string;
  doi?: string;
  sort?: 'created_at' | 'updated_at' | 'year' | 'title';
  order?: string;
}

function selectItems(db: Database, { vault }: OpenVault) {
  return db
    .selectFrom('vault_items')
    .selectAll()
    .select(
      sql<
        string[]
      >`array(select tag_id from keystead.vault_item_tags where item_id = vault_items.id order by 1)`.as(
        'tag_ids',
      ),
    )
    .where('vault_id', '=', vault.id);
}

export function listItems(
  db: Database,
  open: OpenVault,
  query: ItemQuery,
  page: PageRequest,
): Promise<Page<Item>> {
  const { q, author, year, type, doi, tag = query.tag_id, sort = 'created_at' } = query;
  let items = selectItems(db, open);
  if (q)
    items = items.where((eb) =>
      eb.or([eb('title', 'ilike', containing(q)), eb('abstract', 'ilike', containing(q))]),
    );
  if (author) items = items.where(sql<boolean>`${author} = any(authors)`);
  if (year !== undefined) items = items.where('year', '=', year);
  if (type) items = items.where('publication_type', '=', type);
  if (doi) items = items.where(sql<boolean>`lower(doi) = lower(${doi})`);
  if (tag)
    items = items.where(
      'id',
      'in',
      db.selectFrom('vault_item_tags').select('item_id').where('tag_id', '=', tag),
    );

  const direction = query.order === 'asc' ? 'asc' : 'desc';
  if (sort === 'year') items = items.orderBy(sql`year is null`);
  const ordered = items
    .orderBy(sort === 'title' ? sql`lower(title)` : sort, direction)
    .orderBy('serial', direction);
  return fetchPage(ordered, page);
}

/** All of a vault's items, oldest first, a batch at a time. No connection is held between batches. */
export async function* itemBatches(db: Database, open: OpenVault): AsyncGenerator<StoredItem[]> {
  const ordered = selectItems(db, open).orderBy('created_at').orderBy('serial').limit(BATCH_ROWS);
  let batch = await ordered.execute();
  for (let last = batch.at(-1); last; last = batch.at(-1)) {
    yield batch;
    batch = await ordered
      .where(sql<boolean>`(created_at, serial) > (${last.created_at}, ${last.serial})`)
      .execute();
  }
}

async function checkTags(db: Database, { vault }: OpenVault, tagIds: string[]): Promise<void> {
  const tags = await db
    .selectFrom('vault_tags')
    .select('id')
    .where('vault_id', '=', vault.id)
    .where(sql<boolean>`id = any(${tagIds})`)
    .execute();
  const unknown = tagIds.filter((id) => !tags.some((tag) => tag.id === id));
  if (unknown.length > 0) throw new AppError('invalid_tag_ids', undefined, { details: { tag_ids: unknown } });
}

/** Adds items, in order, each with the given tags. The caller holds the vault's lock. */
export async function addItems(
  change: Change,
  open: OpenVault,
  items: NewItem[],
  tags: string[],
): Promise<Item[]> {
  const { db, now } = change;
  const tagIds = [...new Set(tags.map((id) => id.toLowerCase()))].sort();
  await checkTags(db, open, tagIds);
  const defaults = {
    publication_type: 'article',
    authors: [],
    editor: [],
    keywords: [],
    literal_names: [],
    extra_fields: {},
  };
  const fixed = {
    vault_id: open.vault.id,
    created_by: open.member.userId,
    version: 1,
    created_at: now,
    updated_at: now,
  };

  const added: Item[] = [];
  for (let start = 0; start < items.length; start += BATCH_ROWS) {
    const batch = items.slice(start, start + BATCH_ROWS).map((item) => ({
      ...defaults,
      ...item,
      ...fixed,
      id: randomUUID(),
      original_publication_id: randomUUID(),
    }));
    const { rows } = await sql<Item>`
      with added as (
        insert into keystead.vault_items (${sql.join(INSERTED_COLUMNS)})
        select ${sql.join(INSERTED_COLUMNS)}
          from json_populate_recordset(null::keystead.vault_items, ${JSON.stringify(batch)})
        returning *
      ), tagged as (
        insert into keystead.vault_item_tags (vault_id, item_id, tag_id)
        select vault_id, id, unnest(${tagIds}::uuid[]) from added
      )
      select *, ${tagIds}::uuid[] as tag_ids from added order by serial`.execute(db);
    added.push(...rows);
  }
  if (added.length > 0) await touchVault(change, open);
  return added;
}
