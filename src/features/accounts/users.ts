import type { Generated, Selectable } from 'kysely';
import { type Change, recordAction } from '../../access/actions.ts';
import { revokeKeysOf } from '../../access/key-lifecycle.ts';
import { normalizeEmail } from '../../access/passwords.ts';
import type { UserRole } from '../../access/principal.ts';
import { conflictOn, type Database, type Tables } from '../../platform/database/connection.ts';
import { fetchPage, type Page, type PageRequest } from '../../platform/database/pages.ts';
import { containing } from '../../platform/database/patterns.ts';
import { changedFields } from '../../platform/database/updates.ts';
import { refuse } from '../../platform/errors.ts';

declare module '../../platform/database/connection.ts' {
  interface Tables {
    users: {
      id: Generated<string>;
      project_id: string;
      email: string | null;
      name: string | null;
      password_hash: string | null;
      role: Generated<UserRole>;
      confirmed_at: Date | null;
      banned_at: Date | null;
      deleted_at: Date | null;
      created_at: Date;
    };
  }
}

export type User = Selectable<Tables['users']>;

export interface NewUser {
  email: string;
  passwordHash: string;
  name?: string | null | undefined;
  role?: UserRole | undefined;
}

export interface UserChanges {
  name?: string | null | undefined;
  role?: UserRole | undefined;
  banned?: boolean | undefined;
  passwordHash?: string | undefined;
}

/** The project's users, without the tombstones of deleted ones. */
function selectUsers(db: Database, projectId: string) {
  return db
    .selectFrom('users')
    .selectAll()
    .where('project_id', '=', projectId)
    .where('deleted_at', 'is', null);
}

export async function readUser(db: Database, projectId: string, id: string): Promise<User> {
  return (
    (await selectUsers(db, projectId).where('id', '=', id).executeTakeFirst()) ?? refuse('user_not_found')
  );
}

/** Reads a user and holds the row until the change commits. */
export async function lockUser({ db }: Change, projectId: string, id: string): Promise<User> {
  const user = await selectUsers(db, projectId).where('id', '=', id).forNoKeyUpdate().executeTakeFirst();
  return user ?? refuse('user_not_found');
}

export function findUserByEmail(db: Database, projectId: string, email: string): Promise<User | undefined> {
  return selectUsers(db, projectId).where('email', '=', normalizeEmail(email)).executeTakeFirst();
}

export function listUsers(
  db: Database,
  projectId: string,
  search: string | undefined,
  page: PageRequest,
): Promise<Page<User>> {
  let users = selectUsers(db, projectId).orderBy('created_at', 'desc').orderBy('id');
  if (search) {
    const pattern = containing(search.trim());
    users = users.where((eb) => eb.or([eb('email', 'ilike', pattern), eb('name', 'ilike', pattern)]));
  }
  return fetchPage(users, page);
}

function recordUserAction(
  change: Change,
  action: string,
  user: User,
  details?: Record<string, unknown>,
): Promise<void> {
  return recordAction(change, { action, projectId: user.project_id, entityId: user.id, details });
}

/** Creates a user whose address counts as confirmed. */
export async function createUser(change: Change, projectId: string, fields: NewUser): Promise<User> {
  const user = await change.db
    .insertInto('users')
    .values({
      project_id: projectId,
      email: normalizeEmail(fields.email),
      name: fields.name?.trim(),
      password_hash: fields.passwordHash,
      role: fields.role,
      confirmed_at: change.now,
      created_at: change.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow()
    .catch(conflictOn('users_email_unique', 'email already belongs to a user of this project'));
  await recordUserAction(change, 'user.created', user, { role: user.role });
  return user;
}

/** Every access and refresh token of the user stops working. */
export async function endLogins({ db }: Change, userId: string): Promise<void> {
  await db.deleteFrom('logins').where('user_id', '=', userId).execute();
}

/** A ban or a new password ends the user's logins. A ban suspends their keys; lifting it restores them. */
export async function updateUser(change: Change, user: User, changes: UserChanges): Promise<User> {
  const { name, role, banned, passwordHash } = changes;
  const fields = changedFields({ name, role, banned, password: passwordHash });
  const updated = await change.db
    .updateTable('users')
    .set({
      name: name === null ? null : name?.trim(),
      role,
      password_hash: passwordHash,
      banned_at: (banned ?? user.banned_at) ? (user.banned_at ?? change.now) : null,
    })
    .where('id', '=', user.id)
    .returningAll()
    .executeTakeFirstOrThrow();
  if (banned || passwordHash) await endLogins(change, user.id);
  await recordUserAction(change, 'user.updated', user, { fields, role, banned });
  return updated;
}

/** Leaves a tombstone, so that what the user shared with others stays. The address becomes free again. */
export async function deleteUser(change: Change, user: User): Promise<void> {
  await change.db
    .updateTable('users')
    .set({ email: null, name: null, password_hash: null, deleted_at: change.now })
    .where('id', '=', user.id)
    .execute();
  await endLogins(change, user.id);
  await revokeKeysOf(change, user.project_id, { type: 'user', id: user.id });
  await recordUserAction(change, 'user.deleted', user);
}
