import { sql } from 'kysely';
import type { Change } from '../../access/actions.ts';
import { type Member, permits } from '../../access/principal.ts';
import { memberOf, pathId, Resource } from '../../access/rules.ts';
import { randomHex } from '../../platform/crypto.ts';
import { conflictOn, type Database } from '../../platform/database/connection.ts';
import { refuse } from '../../platform/errors.ts';
import type { ListedVault, NewVault, Permission, Vault } from './vault-schemas.ts';

const RANK: Record<Permission, number> = { viewer: 1, editor: 2, owner: 3 };

/** Proof that a member passed the checks on a vault. Whatever touches a vault's contents takes one, not an id. */
export interface OpenVault {
  vault: Vault;
  permission: Permission;
  member: Member;
}

/** The project's vaults, each with what the member is to it by ownership or by a share. */
function selectVaults(db: Database, { projectId, userId }: Member) {
  return db
    .selectFrom('vaults')
    .leftJoin('vault_shares as share', (join) =>
      join.onRef('share.vault_id', '=', 'vaults.id').on('share.user_id', '=', userId),
    )
    .selectAll('vaults')
    .select(
      sql<Permission | null>`case when vaults.user_id = ${userId} then 'owner' else share.role end`.as(
        'permission',
      ),
    )
    .where('vaults.project_id', '=', projectId);
}

async function openVault(db: Database, member: Member, id: string, needed: Permission): Promise<OpenVault> {
  if (!permits(member.restriction, 'vault', id)) refuse('vault_not_allowed');
  const found = await selectVaults(db, member).where('vaults.id', '=', id).executeTakeFirst();
  const { permission: granted, ...vault } = found ?? refuse('vault_not_found');
  const permission = granted ?? (vault.visibility === 'public' ? 'viewer' : null);
  if (!permission || RANK[permission] < RANK[needed]) {
    refuse('insufficient_vault_access', `This needs ${needed} access to the vault`);
  }
  return { vault, permission, member };
}

function vaultInPath(needed: Permission): Resource<OpenVault> {
  return new Resource((request, { db }) =>
    openVault(db, memberOf(request), pathId(request, 'vaultId', 'vault_not_found'), needed),
  );
}

export const viewedVault = vaultInPath('viewer');
export const editedVault = vaultInPath('editor');

/** The member's own vaults, latest change first, then those shared with them. */
export function listVaults(db: Database, member: Member): Promise<ListedVault[]> {
  const { userId, restriction } = member;
  const reachable = db
    .selectFrom('vaults')
    .select('id')
    .where('user_id', '=', userId)
    .union(db.selectFrom('vault_shares').select('vault_id as id').where('user_id', '=', userId));
  return selectVaults(db, member)
    .select(
      sql<number>`(select count(*)::int from keystead.vault_items where vault_id = vaults.id)`.as(
        'item_count',
      ),
    )
    .where('vaults.id', 'in', reachable)
    .$if(restriction.vault !== undefined, (query) =>
      query.where(sql<boolean>`vaults.id = any(${restriction.vault})`),
    )
    .orderBy(sql`vaults.user_id = ${userId}`, 'desc')
    .orderBy('vaults.updated_at', 'desc')
    .orderBy('vaults.id')
    .$narrowType<{ permission: Permission }>()
    .execute();
}

function slugFor({ name, visibility, public_slug }: NewVault): string | null {
  if (visibility === 'protected') return public_slug ?? null;
  if (visibility !== 'public') return null;
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .slice(0, 80)
      .match(/[a-z0-9]+/g) ?? [];
  return public_slug ?? [...words, randomHex(4)].join('-');
}

export async function createVault({ db, now }: Change, member: Member, fields: NewVault): Promise<Vault> {
  if (member.restriction.vault)
    refuse('vault_not_allowed', 'A key that is restricted to vaults cannot create one');
  return db
    .insertInto('vaults')
    .values({
      project_id: member.projectId,
      user_id: member.userId,
      name: fields.name.trim(),
      description: fields.description,
      color: fields.color ?? undefined,
      category: fields.category,
      abstract: fields.abstract,
      visibility: fields.visibility ?? 'private',
      public_slug: slugFor(fields),
      created_at: now,
      updated_at: now,
    })
    .returningAll()
    .executeTakeFirstOrThrow()
    .catch(conflictOn('vaults_slug_unique', 'public_slug is taken by another vault'));
}

/** Holds the vault's row until the change commits, so that writes to one vault take turns. */
export async function lockVault({ db }: Change, { vault }: OpenVault): Promise<void> {
  const held = await db
    .selectFrom('vaults')
    .select('id')
    .where('id', '=', vault.id)
    .forNoKeyUpdate()
    .executeTakeFirst();
  if (!held) refuse('vault_not_found');
}

export async function touchVault({ db, now }: Change, { vault }: OpenVault): Promise<void> {
  await db
    .updateTable('vaults')
    .set({ updated_at: sql`greatest(updated_at, ${now})` })
    .where('id', '=', vault.id)
    .execute();
}
