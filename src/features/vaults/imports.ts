import type { Database } from '../../platform/database/connection.ts';
import { AppError } from '../../platform/errors.ts';
import { inSlices } from '../../platform/slices.ts';
import type { Edit } from './edits.ts';
import type { ImportedItem, Problem } from './formats/bibliography.ts';
import { doiKey } from './formats/doi.ts';
import { checkTags, draftItem, saveItems, saveManyItems, selectItems } from './items/items.ts';
import type { NewItem, StoredItem } from './items/schemas.ts';
import { fold } from './items/search-text.ts';
import type { OpenVault } from './vaults.ts';

export interface Imported {
  created: StoredItem[];
  skipped: string[];
  warnings: Problem[];
}

function identityOf(key: string | null, digest: string | null): string {
  return `${digest} ${key ?? ''}`;
}

async function readPresent({
  db,
  vault,
}: Edit): Promise<{ titles: Map<string, string>; identities: Set<string> }> {
  const rows = await db
    .selectFrom('vault_items')
    .select(['bibtex_key', 'import_digest', 'title'])
    .where('vault_id', '=', vault.id)
    .execute();
  const [titles, identities] = [new Map<string, string>(), new Set<string>()];
  for await (const slice of inSlices(rows)) {
    for (const { bibtex_key, import_digest, title } of slice) {
      if (bibtex_key) titles.set(bibtex_key, title);
      identities.add(identityOf(bibtex_key, import_digest));
    }
  }
  return { titles, identities };
}

/**
 * Adds the entries that the vault does not have yet, and names the others. An entry is known by its citation key
 * or, lacking one, by its content. Different entries of one file that share a key are all added.
 */
export async function importItems(edit: Edit, entries: ImportedItem[], tagIds: string[]): Promise<Imported> {
  await checkTags(edit, tagIds);
  const { titles, identities } = await readPresent(edit);
  const seen = new Set<string>();
  const result: Imported = { created: [], skipped: [], warnings: [] };
  for await (const slice of inSlices(entries)) {
    for (const { line, ...entry } of slice) {
      const { bibtex_key: key = null, import_digest: digest, title } = entry;
      // An export makes up a key for an item without one, and numbers the items that share one.
      const isStored = [key, null, key?.replace(/-\d+$/, '') ?? null].some((former) =>
        identities.has(identityOf(former, digest)),
      );
      const keyHolder = titles.get(key ?? '');
      if (keyHolder || isStored || seen.has(identityOf(key, digest))) result.skipped.push(key ?? title);
      else result.created.push(draftItem(edit, entry, tagIds));
      if (keyHolder && !isStored && fold(keyHolder) !== fold(title)) {
        const message = `Skipped, because the vault has this key for another title: "${keyHolder.slice(0, 200)}"`;
        result.warnings.push({ key, line, message });
      }
      seen.add(identityOf(key, digest));
    }
  }
  await saveManyItems(edit, result.created);
  return result;
}

export async function refuseKnownDoi(db: Database, open: OpenVault, doi: string): Promise<void> {
  const item = await selectItems(db, open).where('doi_key', '=', doiKey(doi)).limit(1).executeTakeFirst();
  if (!item) return;
  throw new AppError('conflict', `The vault has this DOI already, in "${item.title.slice(0, 200)}"`, {
    details: { item_id: item.id },
  });
}

export async function importItem(edit: Edit, fields: NewItem, tagIds: string[]): Promise<StoredItem> {
  const item = draftItem(edit, fields, tagIds);
  await saveItems(edit, [item]);
  return item;
}
