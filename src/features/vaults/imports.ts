import { sql } from 'kysely';
import type { Database } from '../../platform/database/connection.ts';
import { AppError } from '../../platform/errors.ts';
import { inSlices } from '../../platform/slices.ts';
import type { Edit } from './edits.ts';
import type { ImportedItem, Problem } from './formats/bibliography.ts';
import { doiKey } from './formats/doi.ts';
import { splitName } from './formats/names.ts';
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

type Facts = Pick<ImportedItem, 'title' | 'year' | 'doi' | 'url' | 'authors'>;

/** Enough to tell two works apart, and little enough to survive a trip through any format. */
function outlineOf({ title, year, doi, url, authors }: Facts): string {
  const family = splitName(authors?.[0] ?? '').family;
  return [title, year, doiKey(doi ?? null) ?? url, family].map((part) => fold(String(part ?? ''))).join('\n');
}

interface Present {
  byKey: Map<string, Facts>;
  identities: Set<string>;
  /** Of the items that have no key and came from no file. */
  outlines: Set<string>;
}

async function readPresent({ db, vault }: Edit): Promise<Present> {
  const rows = await db
    .selectFrom('vault_items')
    .select([
      'bibtex_key',
      'import_digest',
      'title',
      'year',
      'doi',
      'url',
      sql<string[]>`authors[1:1]`.as('authors'),
    ])
    .where('vault_id', '=', vault.id)
    .execute();
  const present: Present = { byKey: new Map(), identities: new Set(), outlines: new Set() };
  for await (const slice of inSlices(rows)) {
    for (const row of slice) {
      if (row.bibtex_key) present.byKey.set(row.bibtex_key, row);
      else if (!row.import_digest) present.outlines.add(outlineOf(row));
      present.identities.add(identityOf(row.bibtex_key, row.import_digest));
    }
  }
  return present;
}

/**
 * Adds the entries that the vault does not have yet, and names the others. An entry is known by its citation key
 * or, lacking one, by its content. Different entries of one file that share a key are all added.
 */
export async function importItems(edit: Edit, entries: ImportedItem[], tagIds: string[]): Promise<Imported> {
  await checkTags(edit, tagIds);
  const { byKey, identities, outlines } = await readPresent(edit);
  const seen = new Set<string>();
  const result: Imported = { created: [], skipped: [], warnings: [] };
  for await (const slice of inSlices(entries)) {
    for (const { line, ...entry } of slice) {
      const { bibtex_key: key = null, import_digest: digest, title } = entry;
      // An export makes up a key for an item without one, and numbers the items that share one.
      const isStored =
        [key, null, key?.replace(/-\d+$/, '') ?? null].some((former) =>
          identities.has(identityOf(former, digest)),
        ) ||
        (outlines.size > 0 && outlines.has(outlineOf(entry)));
      const keyHolder = byKey.get(key ?? '');
      if (keyHolder || isStored || seen.has(identityOf(key, digest))) result.skipped.push(key ?? title);
      else result.created.push(draftItem(edit, entry, tagIds));
      if (keyHolder && !isStored && outlineOf(keyHolder) !== outlineOf(entry)) {
        const message = `Skipped, because the vault has this key for a work that differs: "${keyHolder.title.slice(0, 200)}"`;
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
