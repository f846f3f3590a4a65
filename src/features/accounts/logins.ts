import type { Generated } from 'kysely';
import { ACCESS_TOKEN_SECONDS } from '../../access/access-tokens.ts';
import type { Change } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { normalizeEmail } from '../../access/passwords.ts';
import { randomHex, sha256 } from '../../platform/crypto.ts';
import { refuse } from '../../platform/errors.ts';
import { findUserByEmail, lockUser, type User } from './users.ts';

declare module '../../platform/database/connection.ts' {
  interface Tables {
    logins: { id: Generated<string>; user_id: string; created_at: Date };
    refresh_tokens: { token_hash: Buffer; login_id: string; expires_at: Date };
  }
}

const REFRESH_TOKEN_SECONDS = 30 * 86_400;

export interface Tokens {
  access_token: string;
  refresh_token: string;
  token_type: 'bearer';
  expires_in: number;
}

/** An unknown address and a wrong password get the same reply, in the same time. */
export async function authenticate(
  engine: Engine,
  projectId: string,
  email: string,
  password: string,
): Promise<User> {
  const user = await findUserByEmail(engine.db, projectId, email);
  await engine.passwords.check(`${projectId}:${normalizeEmail(email)}`, password, user?.password_hash);
  return user ?? refuse('invalid_credentials');
}

/** `checked` is the user as read when their password was checked. */
export async function startLogin(change: Change, checked: User): Promise<Tokens> {
  const { db, now, engine } = change;
  // Under the lock, a ban or a new password either shows here or ends this login afterwards.
  const user = await lockUser(change, checked.project_id, checked.id);
  if (user.password_hash !== checked.password_hash) refuse('invalid_credentials');
  if (user.banned_at) refuse('user_banned');
  if (!user.confirmed_at) refuse('email_not_confirmed');

  const login = await db
    .insertInto('logins')
    .values({ user_id: user.id, created_at: now })
    .returning('id')
    .executeTakeFirstOrThrow();
  const refreshToken = randomHex(32);
  const expiry = new Date(now.getTime() + REFRESH_TOKEN_SECONDS * 1000);
  await db
    .insertInto('refresh_tokens')
    .values({ token_hash: sha256(refreshToken), login_id: login.id, expires_at: expiry })
    .execute();
  return {
    access_token: await engine.accessTokens.issue(user, login.id),
    refresh_token: refreshToken,
    token_type: 'bearer',
    expires_in: ACCESS_TOKEN_SECONDS,
  };
}
