import Type, { type Static } from 'typebox';
import type { Change } from '../../access/actions.ts';
import { lockKey, type MintedKey, mintKey, revokeLockedKey, rotateKey } from '../../access/key-lifecycle.ts';
import type { KeyRecord } from '../../access/key-store.ts';
import type { OwnerId } from '../../access/principal.ts';
import { refuse } from '../../platform/errors.ts';
import { Maybe } from '../../platform/http/schemas.ts';
import {
  KeyExpiry,
  KeyLabel,
  ResourceNames,
  readExpiry,
  readTerms,
  ScopeList,
  termFields,
} from '../keys/index.ts';
import { lockTeam, type OpenTeam, requirePermission } from './teams.ts';

export const NewTeamKey = Type.Object({
  name: KeyLabel,
  scopes: Maybe(ScopeList),
  expires_at: KeyExpiry,
  tables: ResourceNames,
  ...termFields,
});

export function keysOfTeam({ id, member }: OpenTeam): { projectId: string; owner: OwnerId } {
  return { projectId: member.projectId, owner: { type: 'team', id } };
}

export async function createTeamKey(
  change: Change,
  open: OpenTeam,
  fields: Static<typeof NewTeamKey>,
): Promise<MintedKey> {
  return mintKey(change, {
    ...keysOfTeam(await lockTeam(change, open)),
    ...readTerms(fields),
    createdBy: open.member.userId,
    format: 'team',
    name: fields.name,
    scopes: fields.scopes ?? ['tables:read', 'tables:write'],
    restriction: { table: fields.tables ?? undefined },
    expiresAt: readExpiry(fields),
  });
}

export async function revokeTeamKey(change: Change, open: OpenTeam, id: string): Promise<KeyRecord> {
  const key = await lockKey(change, keysOfTeam(await lockTeam(change, open)), id);
  return key.revoked_at ? refuse('api_key_already_revoked') : revokeLockedKey(change, key);
}

export async function rotateTeamKey(
  change: Change,
  open: OpenTeam,
  id: string,
  graceSeconds: number,
): Promise<MintedKey> {
  const team = await lockTeam(change, open);
  requirePermission(team, 'api_keys.revoke');
  return rotateKey(change, keysOfTeam(team), id, { graceSeconds, by: team.member.userId });
}
