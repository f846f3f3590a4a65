import type { Platform } from '../platform/platform.ts';
import { hashKey } from './key-formats.ts';
import type { RateLimit } from './limiter.ts';
import type { KeyPrincipal, Owner, Restriction, UserRole } from './principal.ts';
import { scopesFor } from './scopes.ts';
import { SharedLookup } from './shared-lookup.ts';

/** A stored key with its owner's state, as of the request that presented it. */
export interface FoundKey {
  principal: KeyPrincipal;
  isRevoked: boolean;
  isOwnerActive: boolean;
  ipAllowlist: string[];
  rateLimit: RateLimit | null;
}

interface Row {
  hash: string;
  id: string;
  project_id: string;
  user_id: string | null;
  team_id: string | null;
  scopes: string[];
  resources: Restriction;
  ip_allowlist: string[];
  rate_limit: number | null;
  rate_window_seconds: number;
  expires_at: Date | null;
  is_revoked: boolean;
  role: UserRole;
  is_owner_active: boolean;
}

const FIND_KEYS = `
  select encode(k.hash, 'hex') as hash, k.id, k.project_id, k.user_id, k.team_id, k.scopes, k.resources,
         k.ip_allowlist, k.rate_limit, k.rate_window_seconds, k.expires_at,
         k.revoked_at is not null as is_revoked,
         u.role, u.banned_at is null and u.deleted_at is null as is_owner_active
    from keystead.api_keys k
    left join keystead.users u on u.id = k.user_id
   where k.hash = any($1::bytea[])`;

function ownerOf(row: Row): Owner {
  if (row.user_id) return { type: 'user', id: row.user_id, role: row.role };
  return row.team_id ? { type: 'team', id: row.team_id } : { type: 'project', id: row.project_id };
}

function toFoundKey(row: Row): FoundKey {
  const owner = ownerOf(row);
  const holdable = scopesFor(owner);
  return {
    principal: {
      kind: 'key',
      keyId: row.id,
      projectId: row.project_id,
      owner,
      scopes: row.scopes.filter((scope) => holdable.some(({ name }) => name === scope)),
      restriction: row.resources,
      expiresAt: row.expires_at,
    },
    isRevoked: row.is_revoked,
    isOwnerActive: row.is_owner_active,
    ipAllowlist: row.ip_allowlist,
    rateLimit: row.rate_limit ? { limit: row.rate_limit, windowSeconds: row.rate_window_seconds } : null,
  };
}

export type FindKey = (secret: string) => Promise<FoundKey | undefined>;

export function createKeyLookup({ pool, keyring }: Platform): FindKey {
  const lookup = new SharedLookup(async (hashes) => {
    const values = [hashes.map((hash) => `\\x${hash}`)];
    const { rows } = await pool.query<Row>({ name: 'find-keys', text: FIND_KEYS, values });
    return new Map(rows.map((row) => [row.hash, toFoundKey(row)]));
  });
  return (secret) => lookup.find(hashKey(secret, keyring.pepper).toString('hex'));
}
