import type { Change } from '../../access/actions.ts';
import { type KeySet, type MintedKey, mintKey } from '../../access/key-store.ts';
import type { Member, Restriction } from '../../access/principal.ts';
import type { Database } from '../../platform/database/connection.ts';
import { AppError } from '../../platform/errors.ts';
import { listVaults } from '../vaults/index.ts';
import type { NewPersonalKey } from './schemas.ts';

export function keysOf({ projectId, userId }: Member): Required<KeySet> {
  return { projectId, owner: { type: 'user', id: userId } };
}

async function restrictToVaults(db: Database, member: Member, requested: string[]): Promise<Restriction> {
  if (requested.length === 0) return {};
  const ids = [...new Set(requested.map((id) => id.toLowerCase()))];
  const reachable = await listVaults(db, { ...member, restriction: { vault: ids } });
  const refused = ids.filter((id) => !reachable.some((vault) => vault.id === id));
  if (refused.length > 0) {
    throw new AppError(
      'invalid_vault_ids',
      'vault_ids names a vault that is neither yours nor shared with you',
      {
        status: 403,
        details: { vault_ids: refused },
      },
    );
  }
  return { vault: ids };
}

export async function createPersonalKey(
  change: Change,
  member: Member,
  fields: NewPersonalKey,
): Promise<MintedKey> {
  const { rate_limit: rate } = fields;
  return mintKey(change, {
    ...keysOf(member),
    createdBy: member.userId,
    format: 'vault',
    name: fields.label,
    description: fields.description,
    scopes: fields.scopes,
    restriction: await restrictToVaults(change.db, member, fields.vault_ids ?? []),
    ipAllowlist: fields.ip_allowlist,
    rateLimit: rate && { limit: rate.limit, windowSeconds: rate.window_seconds },
    expiresAt: fields.expires_at ? new Date(fields.expires_at) : null,
  });
}
