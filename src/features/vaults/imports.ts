import type { Change } from '../../access/actions.ts';
import type { ImportedItem, Item } from './item-schemas.ts';
import { addItems } from './items.ts';
import { lockVault, type OpenVault } from './vaults.ts';

function identityOf(key: string | null, digest: string | null): string {
  return `${digest} ${key ?? ''}`;
}

/**
 * Adds the entries that the vault does not have yet, and names the others. An entry is known by its citation key
 * or, lacking one, by its content. Different entries of one file that share a key are all added.
 */
export async function importItems(
  change: Change,
  open: OpenVault,
  entries: ImportedItem[],
  tagIds: string[],
): Promise<{ created: Item[]; skipped: string[] }> {
  await lockVault(change, open);
  const present = await change.db
    .selectFrom('vault_items')
    .select(['bibtex_key', 'import_digest'])
    .where('vault_id', '=', open.vault.id)
    .execute();
  const keys = new Set(present.flatMap(({ bibtex_key }) => bibtex_key ?? []));
  const stored = new Set(
    present.map(({ bibtex_key, import_digest }) => identityOf(bibtex_key, import_digest)),
  );
  const seen = new Set<string>();

  const fresh: ImportedItem[] = [];
  const skipped: string[] = [];
  for (const entry of entries) {
    const { bibtex_key: key = null, import_digest: digest, title } = entry;
    // An export makes up a key for an item without one, and numbers the items that share one.
    const isStored = [null, key?.replace(/-\d+$/, '') ?? null].some((former) =>
      stored.has(identityOf(former, digest)),
    );
    if (keys.has(key ?? '') || isStored || seen.has(identityOf(key, digest))) skipped.push(key ?? title);
    else fresh.push(entry);
    seen.add(identityOf(key, digest));
  }
  return { created: await addItems(change, open, fresh, tagIds), skipped };
}
