import { type RawBuilder, type Selectable, sql } from 'kysely';
import type { Change } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { generateKey, hashKey } from '../../access/key-formats.ts';
import { lockKey, mintKey, revokeKey, revokeLockedKey } from '../../access/key-lifecycle.ts';
import { isActiveAt, type KeyRecord, selectKeys, statusOf } from '../../access/key-store.ts';
import type { Member } from '../../access/principal.ts';
import { randomHex, sha256 } from '../../platform/crypto.ts';
import type { Tables } from '../../platform/database/connection.ts';
import type { Expiry } from '../../platform/database/pruning.ts';
import { refuse } from '../../platform/errors.ts';
import type { Connection, Tokens } from './schemas.ts';

// A grant is a key of the user's, so the guard, the limits and the audit log treat it like every other.

declare module '../../platform/database/connection.ts' {
  interface Tables {
    app_vouchers: {
      hash: Buffer;
      key_id: string;
      kind: 'code' | 'refresh';
      redirect_uri: string | null;
      code_challenge: string | null;
      expires_at: Date;
      used_at: Date | null;
    };
  }
}

const CODE_SECONDS = 120;
const ACCESS_SECONDS = 3600;
/** A grant ends when it has not been refreshed for this long. */
const IDLE_SECONDS = 90 * 86_400;

type Voucher = Selectable<Tables['app_vouchers']>;
type Grantee = Pick<Selectable<Tables['apps']>, 'id' | 'project_id' | 'name' | 'requests_per_minute'>;

export const voucherExpiry: Expiry = { table: 'app_vouchers', where: (now) => sql`expires_at < ${now}` };

function after({ now }: Change, seconds: number): Date {
  return new Date(now.getTime() + seconds * 1000);
}

/** Returns the authorization code. The key's first secret is thrown away, so nothing works until the code is traded. */
export async function openGrant(
  change: Change,
  app: Grantee,
  { userId }: Member,
  scopes: string[],
  binding: Pick<Voucher, 'redirect_uri' | 'code_challenge'>,
): Promise<string> {
  const expires_at = after(change, CODE_SECONDS);
  const { record } = await mintKey(change, {
    projectId: app.project_id,
    owner: { type: 'user', id: userId },
    createdBy: userId,
    format: 'app',
    appId: app.id,
    name: app.name,
    scopes,
    expiresAt: expires_at,
    rateLimit: { limit: app.requests_per_minute, windowSeconds: 60 },
  });
  const code = randomHex(32);
  await change.db
    .insertInto('app_vouchers')
    .values({ ...binding, hash: sha256(code), key_id: record.id, kind: 'code', expires_at })
    .execute();
  return code;
}

/** The app's live grant that a code or a refresh token is for, locked. One that comes twice ends its grant. */
export async function presentVoucher(
  change: Change,
  app: Grantee,
  kind: Voucher['kind'],
  text: string,
): Promise<{ voucher: Voucher; grant: KeyRecord } | undefined> {
  const { db, now } = change;
  const query = db
    .selectFrom('app_vouchers')
    .innerJoin('api_keys', 'api_keys.id', 'key_id')
    .innerJoin('users', 'users.id', 'api_keys.user_id')
    .selectAll('app_vouchers')
    .where((eb) => eb.and({ 'app_vouchers.hash': sha256(text), kind, app_id: app.id, banned_at: null }))
    .where('app_vouchers.expires_at', '>', now);
  const found = await query.executeTakeFirst();
  if (!found) return undefined;
  const grant = await lockKey(change, { projectId: app.project_id }, found.key_id);
  // Read again under the lock, so that of two parallel uses one is seen to be the second.
  const voucher = await query.executeTakeFirst();
  if (voucher?.used_at) await revokeLockedKey(change, grant);
  return voucher && !voucher.used_at && statusOf(grant, now) === 'active' ? { voucher, grant } : undefined;
}

export async function spendVoucher({ db, now }: Change, text: string): Promise<void> {
  await db.updateTable('app_vouchers').set({ used_at: now }).where('hash', '=', sha256(text)).execute();
}

/** Takes a locked grant. Its earlier access token ends. */
export async function issueTokens(change: Change, grant: KeyRecord): Promise<Tokens> {
  const { db, engine } = change;
  const [{ secret, prefix }, refresh_token] = [generateKey('app'), randomHex(32)];
  const expires_at = after(change, IDLE_SECONDS);
  await db
    .updateTable('api_keys')
    .set({
      prefix,
      hash: hashKey(secret, engine.keyring.pepper),
      secret_expires_at: after(change, ACCESS_SECONDS),
      expires_at,
    })
    .where('id', '=', grant.id)
    .execute();
  await db
    .insertInto('app_vouchers')
    .values({ hash: sha256(refresh_token), key_id: grant.id, kind: 'refresh', expires_at })
    .execute();
  return {
    access_token: secret,
    token_type: 'Bearer',
    expires_in: ACCESS_SECONDS,
    refresh_token,
    scope: grant.scopes.join(' '),
  };
}

/** `which` is a condition on `api_keys`. Owners are locked in one order, so two calls cannot deadlock. */
export async function revokeGrants(
  change: Change,
  app: Pick<Grantee, 'id' | 'project_id'>,
  which: RawBuilder<unknown>,
): Promise<number> {
  const set = { projectId: app.project_id };
  const grants = await selectKeys(change.db, set)
    .where('app_id', '=', app.id)
    .where(isActiveAt(change.now))
    .where(sql<boolean>`(${which})`)
    .clearOrderBy()
    .orderBy('user_id')
    .execute();
  for (const { id } of grants) await revokeKey(change, set, id);
  return grants.length;
}

/** Takes an access token or a refresh token. One that is unknown, or another app's, changes nothing. */
export async function revokeByToken(change: Change, app: Grantee, token: string): Promise<void> {
  const hash = sha256(token);
  await revokeGrants(
    change,
    app,
    sql`hash = ${hash} or id = (select key_id from keystead.app_vouchers where hash = ${hash})`,
  );
}

/** The apps that a user has live grants to, each with all its grants taken together. */
export async function listConnections(engine: Engine, { projectId, userId }: Member): Promise<Connection[]> {
  await engine.audit.flush();
  const grants = selectKeys(engine.db, { projectId, owner: { type: 'user', id: userId }, withGrants: true })
    .select('app_id')
    .where('app_id', 'is not', null)
    .where(isActiveAt(engine.clock()));
  const { rows } = await sql<Connection>`
    select app_id as id, min(name) as name, array_remove(array_agg(distinct scope), null) as scopes,
           min(created_at) as connected_at, max(last_used_at) as last_used_at
      from ${grants.as('grants')} left join unnest(scopes) scope on true
     group by app_id
     order by connected_at desc`.execute(engine.db);
  return rows;
}

export async function disconnect(
  change: Change,
  { projectId, userId }: Member,
  appId: string,
): Promise<void> {
  const count = await revokeGrants(change, { id: appId, project_id: projectId }, sql`user_id = ${userId}`);
  if (count === 0) refuse('app_not_found');
}
