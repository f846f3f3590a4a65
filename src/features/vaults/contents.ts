import { sql } from 'kysely';
import Type, { type Static } from 'typebox';
import type { Database } from '../../platform/database/connection.ts';
import { LongList } from '../../platform/http/json-stream.ts';
import { Time, Uuid } from '../../platform/http/schemas.ts';
import { SLICE_ROWS } from '../../platform/slices.ts';
import { selectRelations } from './annotations/relations.ts';
import { ItemTag, Relation, Tag } from './annotations/schemas.ts';
import { selectTags } from './annotations/tags.ts';
import { itemBatches } from './items/items.ts';
import { Item } from './items/schemas.ts';
import type { OpenVault } from './vaults.ts';

export const Contents = Type.Object({
  publications: Type.Array(Item),
  tags: Type.Array(Tag),
  publication_tags: Type.Array(ItemTag),
  publication_relations: Type.Array(Relation),
});

async function* linkBatches(db: Database, { vault }: OpenVault): AsyncGenerator<ItemTag[]> {
  const ordered = db
    .selectFrom('vault_item_tags')
    .select(['id', 'item_id as vault_publication_id', 'tag_id', sql<null>`null`.as('publication_id')])
    .where('vault_id', '=', vault.id)
    .orderBy('tag_id')
    .orderBy('item_id')
    .limit(SLICE_ROWS * 8);
  let batch = await ordered.execute();
  for (let last = batch.at(-1); last; last = batch.at(-1)) {
    yield batch;
    batch = await ordered
      .where(sql<boolean>`(tag_id, item_id) > (${last.tag_id}, ${last.vault_publication_id})`)
      .execute();
  }
}

/** All that a vault holds, oldest first, for `jsonPieces`. */
export async function readContents(
  db: Database,
  open: OpenVault,
): Promise<Record<keyof typeof Contents.properties, object>> {
  return {
    publications: new LongList(Item, itemBatches(db, open)),
    tags: await selectTags(db, open).orderBy('created_at').execute(),
    publication_tags: new LongList(ItemTag, linkBatches(db, open)),
    publication_relations: await selectRelations(db, open).execute(),
  };
}

export const Stats = Type.Object({
  vault_id: Uuid(),
  item_count: Type.Integer(),
  tag_count: Type.Integer(),
  relation_count: Type.Integer(),
  last_updated: Time,
});

export async function readStats(db: Database, { vault }: OpenVault): Promise<Static<typeof Stats>> {
  const count = (table: string) =>
    sql<number>`(select count(*)::int from ${sql.id('keystead', table)} where vault_id = ${vault.id})`;
  const counts = await db
    .selectNoFrom([
      count('vault_items').as('item_count'),
      count('vault_tags').as('tag_count'),
      count('vault_relations').as('relation_count'),
    ])
    .executeTakeFirstOrThrow();
  return { ...counts, vault_id: vault.id, last_updated: vault.updated_at };
}
