import type { Database } from '../../platform/database/connection.ts';
import { refuse } from '../../platform/errors.ts';
import { findItems, type StoredItem, visibleVaultIds } from '../vaults/index.ts';
import type { Workspace } from './researchers.ts';

/** The vaults whose items make up the catalogue for this request. */
export function catalogueVaults(db: Database, { member, mayReadVaults }: Workspace): Promise<string[]> {
  return visibleVaultIds(db, member, mayReadVaults);
}

/** Those of the items that are in the catalogue, by id. */
export async function lookUpObjects(
  db: Database,
  workspace: Workspace,
  ids: string[],
): Promise<Map<string, StoredItem>> {
  const items = ids.length > 0 ? await findItems(db, await catalogueVaults(db, workspace), ids) : [];
  return new Map(items.map((item) => [item.id, item]));
}

export async function checkObject(db: Database, workspace: Workspace, id: string): Promise<void> {
  if ((await lookUpObjects(db, workspace, [id])).size === 0)
    refuse('record_not_found', 'object_id names no item of the catalogue');
}
