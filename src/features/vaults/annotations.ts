import { sql } from 'kysely';
import type { Database } from '../../platform/database/connection.ts';
import type { ItemTag, Relation, Tag } from './vault-schemas.ts';
import type { OpenVault } from './vaults.ts';

/** What a vault holds besides its items. */
export interface Annotations {
  tags: Tag[];
  publication_tags: ItemTag[];
  publication_relations: Relation[];
}

/** Tags and relations come oldest first. */
export async function readAnnotations(db: Database, { vault }: OpenVault): Promise<Annotations> {
  return {
    tags: await db
      .selectFrom('vault_tags')
      .selectAll()
      .where('vault_id', '=', vault.id)
      .orderBy('created_at')
      .execute(),
    publication_tags: await db
      .selectFrom('vault_item_tags')
      .select(['id', 'item_id as vault_publication_id', 'tag_id', sql<null>`null`.as('publication_id')])
      .where('vault_id', '=', vault.id)
      .execute(),
    publication_relations: await db
      .selectFrom('vault_relations')
      .selectAll()
      .where('vault_id', '=', vault.id)
      .orderBy('created_at')
      .execute(),
  };
}
