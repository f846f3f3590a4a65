import { sql } from 'kysely';
import type { Change } from '../../access/actions.ts';
import type { ImportedItem, Item } from './item-schemas.ts';
import { addItems } from './items.ts';
import { lockVault, type OpenVault } from './vaults.ts';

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
    .select(sql<string | null>`coalesce(bibtex_key, import_digest)`.as('identity'))
    .where('vault_id', '=', open.vault.id)
    .execute();
  const known = new Set(present.map(({ identity }) => identity));

  const fresh: ImportedItem[] = [];
  const skipped: string[] = [];
  for (const entry of entries) {
    const { bibtex_key, import_digest, title } = entry;
    if (known.has(bibtex_key ?? import_digest) || known.has(import_digest)) skipped.push(bibtex_key ?? title);
    else fresh.push(entry);
    known.add(import_digest);
  }
  return { created: await addItems(change, open, fresh, tagIds), skipped };
}
