import { type Generated, type Selectable, sql } from 'kysely';
import { normalizeRange } from '../platform/addresses.ts';
import type { Database, Tables } from '../platform/database/connection.ts';
import { AppError, invalidField } from '../platform/errors.ts';
import { type Change, recordAction } from './actions.ts';
import { generateKey, hashKey, type KeyFormat } from './key-formats.ts';
import type { RateLimit } from './limiter.ts';
import type { Owner, Restriction } from './principal.ts';
import { scopesFor } from './scopes.ts';

declare module '../platform/database/connection.ts' {
  interface Tables {
    api_keys: {
      id: Generated<string>;
      serial: Generated<string>;
      project_id: string;
      user_id: string | null;
      team_id: string | null;
      created_by: string | null;
      format: KeyFormat;
      prefix: string;
      hash: Buffer;
      name: string;
      description: string | null;
      scopes: string[];
      resources: Restriction;
      ip_allowlist: string[];
      rate_limit: number | null;
      rate_window_seconds: number | null;
      expires_at: Date | null;
      revoked_at: Date | null;
      created_at: Date;
    };
    key_activity: { key_id: string; total_requests: string; last_used_at: Date; last_used_ip: string | null };
  }
}

export const MAX_LIVE_KEYS_PER_OWNER = 1000;

/** A key as its owner may see it: everything but the hash. */
export type KeyRecord = Omit<Selectable<Tables['api_keys']>, 'hash'> & {
  total_requests: number;
  last_used_at: Date | null;
  last_used_ip: string | null;
};

export interface NewKey {
  projectId: string;
  owner: Pick<Owner, 'type' | 'id'>;
  createdBy?: string | undefined;
  format: KeyFormat;
  name: string;
  description?: string | null | undefined;
  scopes: readonly string[];
  restriction?: Restriction;
  ipAllowlist?: readonly string[] | null | undefined;
  rateLimit?: RateLimit | null | undefined;
  expiresAt?: Date | null | undefined;
}

export interface MintedKey {
  record: KeyRecord;
  /** The only copy. */
  secret: string;
}

/** The keys that a caller may see and change. Without an owner, all keys of the project. */
export interface KeySet {
  projectId: string;
  owner?: Pick<Owner, 'type' | 'id'>;
}

/** The keys of a set, newest first. */
export function selectKeys(db: Database, { projectId, owner }: KeySet) {
  return db
    .selectFrom('api_keys')
    .leftJoin('key_activity', 'key_id', 'api_keys.id')
    .select([
      'api_keys.id',
      'serial',
      'project_id',
      'user_id',
      'team_id',
      'created_by',
      'format',
      'prefix',
      'name',
    ])
    .select(['description', 'scopes', 'resources', 'ip_allowlist', 'rate_limit', 'rate_window_seconds'])
    .select(['expires_at', 'revoked_at', 'created_at', 'last_used_at', 'last_used_ip'])
    .select(sql<number>`coalesce(total_requests, 0)::float8`.as('total_requests'))
    .where('project_id', '=', projectId)
    .$if(owner?.type === 'user', (keys) => keys.where('user_id', '=', owner?.id ?? null))
    .$if(owner?.type === 'team', (keys) => keys.where('team_id', '=', owner?.id ?? null))
    .$if(owner?.type === 'project', (keys) => keys.where('user_id', 'is', null).where('team_id', 'is', null))
    .orderBy('serial', 'desc');
}

export async function readKey(db: Database, set: KeySet, id: string): Promise<KeyRecord> {
  const key = await selectKeys(db, set).where('api_keys.id', '=', id).executeTakeFirst();
  if (!key) throw new AppError('api_key_not_found');
  return key;
}

/** Reads the owner and holds their row, so that a ban, a demotion or a second mint cannot slip past. */
async function lockOwner(db: Database, { type, id }: NewKey['owner']): Promise<Owner> {
  if (type !== 'user') {
    await sql`select from ${sql.id('keystead', `${type}s`)} where id = ${id} for no key update`.execute(db);
    return { type, id };
  }
  const user = await db
    .selectFrom('users')
    .select('role')
    .where('id', '=', id)
    .where('banned_at', 'is', null)
    .where('deleted_at', 'is', null)
    .forNoKeyUpdate()
    .executeTakeFirst();
  if (!user) throw new AppError('invalid_bearer_token');
  return { type, id, role: user.role };
}

async function checkNewKey({ db, now }: Change, key: NewKey): Promise<void> {
  const allowed = scopesFor(await lockOwner(db, key.owner)).map(({ name }) => name);
  const refused = key.scopes.findIndex((scope) => !allowed.includes(scope));
  if (refused >= 0) {
    throw new AppError('invalid_scopes', `scopes[${refused}] must be one of: ${allowed.join(', ')}`, {
      details: { field: `scopes[${refused}]`, allowed },
    });
  }
  if (key.expiresAt && key.expiresAt <= now) {
    throw invalidField('expires_at', 'must be in the future', 'invalid_expires_at');
  }
  const surplus = await selectKeys(db, key)
    .where('revoked_at', 'is', null)
    .where((eb) => eb.or([eb('expires_at', 'is', null), eb('expires_at', '>', now)]))
    .offset(MAX_LIVE_KEYS_PER_OWNER - 1)
    .limit(1)
    .executeTakeFirst();
  if (surplus) {
    throw new AppError(
      'conflict',
      `An owner may have ${MAX_LIVE_KEYS_PER_OWNER} live keys: revoke one first`,
    );
  }
}

function recordKeyAction(change: Change, action: string, key: KeyRecord): Promise<void> {
  return recordAction(change, {
    action,
    projectId: key.project_id,
    userId: key.user_id,
    entityId: key.id,
    details: { name: key.name, key_prefix: key.prefix, scopes: key.scopes },
  });
}

export async function mintKey(change: Change, key: NewKey): Promise<MintedKey> {
  await checkNewKey(change, key);
  const { secret, prefix } = generateKey(key.format);
  const { id } = await change.db
    .insertInto('api_keys')
    .values({
      project_id: key.projectId,
      user_id: key.owner.type === 'user' ? key.owner.id : null,
      team_id: key.owner.type === 'team' ? key.owner.id : null,
      created_by: key.createdBy,
      format: key.format,
      prefix,
      hash: hashKey(secret, change.engine.keyring.pepper),
      name: key.name.trim(),
      description: key.description?.trim() || null,
      scopes: [...new Set(key.scopes)],
      resources: key.restriction ?? {},
      ip_allowlist: [...new Set(key.ipAllowlist?.map((range) => normalizeRange(range) ?? range))],
      rate_limit: key.rateLimit?.limit,
      rate_window_seconds: key.rateLimit?.windowSeconds,
      expires_at: key.expiresAt,
      created_at: change.now,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  const record = await readKey(change.db, key, id);
  await recordKeyAction(change, 'key.created', record);
  return { record, secret };
}

/** Revokes the set's keys, or one of them. Returns those that this call revoked. */
export async function revokeKeys(change: Change, set: KeySet, id?: string): Promise<KeyRecord[]> {
  const keys = await selectKeys(change.db, set)
    .where('revoked_at', 'is', null)
    .$if(id !== undefined, (query) => query.where('api_keys.id', '=', id ?? null))
    .modifyEnd(sql`for no key update of api_keys`)
    .execute();
  for (const key of keys) {
    key.revoked_at = change.now;
    await change.db
      .updateTable('api_keys')
      .set({ revoked_at: change.now })
      .where('id', '=', key.id)
      .execute();
    await recordKeyAction(change, 'key.revoked', key);
  }
  return keys;
}

/** Revoking a key again keeps the first time. */
export async function revokeKey(change: Change, set: KeySet, id: string): Promise<KeyRecord> {
  const [revoked] = await revokeKeys(change, set, id);
  return revoked ?? readKey(change.db, set, id);
}
