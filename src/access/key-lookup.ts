import { LOOKUP_LIMIT } from '../platform/database/connection.ts';
import type { Platform } from '../platform/platform.ts';
import { hashKey } from './key-formats.ts';
import { isResearchKey, type KeyStatus, type StoredKey, statusOf } from './key-store.ts';
import type { RateLimit } from './limiter.ts';
import { USER_STANDING, type UserStanding, userAsOwner } from './owners.ts';
import type { KeyPrincipal, Owner } from './principal.ts';
import { isResearchScope, type Scope, scopesFor } from './scopes.ts';
import { SharedLookup } from './shared-lookup.ts';

/** A stored key with its owner's state, as of the request that presented it. */
export interface FoundKey {
  principal: KeyPrincipal;
  status: KeyStatus;
  isOwnerActive: boolean;
  isResearchKey: boolean;
  ipAllowlist: string[];
  allowedOrigins: string[];
  rateLimit: RateLimit | null;
}

interface Row extends Omit<StoredKey, 'hash'>, UserStanding {
  hash: string;
  database_enabled: boolean;
  project_scopes: Pick<Scope, 'name' | 'holder'>[] | null;
}

const FIND_KEYS = `
  select encode(k.hash, 'hex') as hash, k.id, k.project_id, k.user_id, k.team_id, k.format, k.scopes,
         k.resources, k.ip_allowlist, k.allowed_origins, k.rate_limit, k.rate_window_seconds,
         least(k.expires_at, k.secret_expires_at) as expires_at,
         k.revoked_at, k.rotated_at, k.created_by, p.database_enabled, ${USER_STANDING},
         (select json_agg(json_build_object('name', s.name, 'holder', s.holder))
            from keystead.project_scopes s
           where s.project_id = k.project_id and s.name = any(k.scopes)) as project_scopes
    from keystead.api_keys k
    join keystead.projects p on p.id = k.project_id
    left join keystead.users u on u.id = k.user_id
    left join keystead.researchers r on r.user_id = k.user_id
   where k.hash = any($1::bytea[])`;

function ownerOf(row: Row, now: Date): Owner {
  if (row.user_id) return userAsOwner(row.user_id, row, now);
  return row.team_id ? { type: 'team', id: row.team_id } : { type: 'project', id: row.project_id };
}

function toFoundKey(row: Row, now: Date): FoundKey {
  const owner = ownerOf(row, now);
  const holdable = scopesFor(owner, row.project_scopes ?? []);
  const isForResearchOnly = isResearchKey(row) && row.scopes.every(isResearchScope);
  const { rate_limit: limit, rate_window_seconds: windowSeconds } = row;
  return {
    principal: {
      kind: 'key',
      keyId: row.id,
      projectId: row.project_id,
      owner,
      scopes: row.scopes.filter((scope) => holdable.some(({ name }) => name === scope)),
      restriction: row.resources,
      expiresAt: row.expires_at,
      isPublishable: row.format === 'publishable',
      createdBy: row.created_by,
      isDatabaseEnabled: row.database_enabled,
    },
    status: statusOf(row, now),
    isOwnerActive: row.is_active && (!isForResearchOnly || (owner.type === 'user' && owner.isResearcher)),
    isResearchKey: isResearchKey(row),
    ipAllowlist: row.ip_allowlist,
    allowedOrigins: row.allowed_origins,
    rateLimit: limit && windowSeconds ? { limit, windowSeconds } : null,
  };
}

export type FindKey = (secret: string) => Promise<FoundKey | undefined>;

export function createKeyLookup({ pool, keyring, clock }: Platform): FindKey {
  const lookup = new SharedLookup(async (hashes) => {
    const values = [hashes.map((hash) => `\\x${hash}`)];
    const { rows } = await pool.query<Row>({ ...LOOKUP_LIMIT, name: 'find-keys', text: FIND_KEYS, values });
    const now = clock();
    return new Map(rows.map((row) => [row.hash, toFoundKey(row, now)]));
  });
  return (secret) => lookup.find(hashKey(secret, keyring.pepper).toString('hex'));
}
