import type { Generated } from 'kysely';
import type { Relation, Tag } from './annotations/schemas.ts';
import type { StoredItem, Upserted } from './items/schemas.ts';
import type { SearchColumns } from './items/search-text.ts';
import type { Deletion, Share, Vault } from './vault-schemas.ts';

type WithNewId<Row> = Omit<Row, 'id'> & { id: Generated<string> };

declare module '../../platform/database/connection.ts' {
  interface Tables {
    vaults: WithNewId<Vault> & { project_id: string };
    vault_shares: WithNewId<
      Pick<Share, 'vault_id' | 'email' | 'name' | 'role' | 'invitation_expires_at' | 'created_at'>
    > & {
      project_id: string;
      user_id: string | null;
      invitation_hash: Buffer | null;
    };
    vault_items: Omit<StoredItem, 'tag_ids'> & SearchColumns & { serial: string };
    vault_tags: WithNewId<Tag>;
    vault_item_tags: WithNewId<{ vault_id: string; item_id: string; tag_id: string }>;
    vault_relations: WithNewId<Relation>;
    vault_deletions: Deletion & { vault_id: string };
    vault_upserts: {
      vault_id: string;
      user_id: string;
      idempotency_key: string;
      request_id: string;
      result: Upserted;
      expires_at: Date;
    };
    vault_pdfs: {
      id: string;
      item_id: string;
      blob_id: string;
      size: number;
      sha256: string;
      expires_at: Date | null;
    };
    drive_links: {
      user_id: string;
      sealed_refresh_token: Buffer;
      email: string | null;
      folder_id: string | null;
      last_error: string | null;
      linked_at: Date;
      checked_at: Date | null;
    };
  }
}
