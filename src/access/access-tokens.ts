import { createSecretKey, type KeyObject, randomUUID } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import type { Platform } from '../platform/platform.ts';
import type { UserPrincipal, UserRole } from './principal.ts';
import { SharedLookup } from './shared-lookup.ts';

export const ACCESS_TOKEN_SECONDS = 900;

const ISSUER = 'keystead';

interface LoginRow {
  id: string;
  user_id: string;
  project_id: string;
  role: UserRole;
}

const FIND_LOGINS = `
  select l.id, l.user_id, u.project_id, u.role
    from keystead.logins l
    join keystead.users u on u.id = l.user_id
   where l.id = any($1::uuid[]) and u.banned_at is null and u.deleted_at is null`;

/** Users' short-lived JWTs. A signature is not enough: each use also reads the login and its user. */
export class AccessTokens {
  readonly #platform: Platform;
  readonly #key: KeyObject;
  readonly #logins: SharedLookup<LoginRow>;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#key = createSecretKey(platform.keyring.signing);
    this.#logins = new SharedLookup(async (ids) => {
      const { rows } = await platform.pool.query<LoginRow>({
        name: 'find-logins',
        text: FIND_LOGINS,
        values: [ids],
      });
      return new Map(rows.map((row) => [row.id, row]));
    });
  }

  issue(user: { id: string; project_id: string; email: string | null }, loginId: string): Promise<string> {
    const now = Math.floor(this.#platform.clock().getTime() / 1000);
    return new SignJWT({ sid: loginId, email: user.email })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuer(ISSUER)
      .setAudience(user.project_id)
      .setSubject(user.id)
      .setJti(randomUUID())
      .setIssuedAt(now)
      .setExpirationTime(now + ACCESS_TOKEN_SECONDS)
      .sign(this.#key);
  }

  async verify(token: string): Promise<UserPrincipal | undefined> {
    const options = { algorithms: ['HS256'], issuer: ISSUER, currentDate: this.#platform.clock() };
    const verified = await jwtVerify<{ sid: string }>(token, this.#key, options).catch((error: unknown) => {
      if (!(error instanceof errors.JOSEError)) throw error;
    });
    const login = verified ? await this.#logins.find(verified.payload.sid) : undefined;
    return login && { kind: 'user', projectId: login.project_id, userId: login.user_id, role: login.role };
  }
}
