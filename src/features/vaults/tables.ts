import type { Generated } from 'kysely';
import type { StoredItem } from './item-schemas.ts';
import type { Relation, Tag, Vault } from './vault-schemas.ts';

declare module '../../platform/database/connection.ts' {
  interface Tables {
    vaults: Omit<Vault, 'id' | 'color'> & {
      id: Generated<string>;
      color: Generated<string>;
      project_id: string;
    };
    vault_shares: { vault_id: string; user_id: string | null; role: 'viewer' | 'editor' };
    vault_items: Omit<StoredItem, 'tag_ids'>;
    vault_tags: Tag;
    vault_item_tags: { id: Generated<string>; vault_id: string; item_id: string; tag_id: string };
    vault_relations: Relation;
  }
}
