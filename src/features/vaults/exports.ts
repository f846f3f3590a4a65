import type { Platform } from '../../platform/platform.ts';
import { readAnnotations } from './annotations.ts';
import { bibtexWriter } from './bibtex/write.ts';
import { Item } from './item-schemas.ts';
import { itemBatches } from './items.ts';
import { Vault } from './vault-schemas.ts';
import type { OpenVault } from './vaults.ts';

interface ExportFormat {
  extension: string;
  contentType: string;
  /** Yields the file in pieces, so that memory does not grow with the vault. */
  write(platform: Platform, open: OpenVault): AsyncGenerator<string>;
}

/** JSON of just the fields that a schema makes public. */
function publicJson(schema: { properties: object }, record: object): string {
  return JSON.stringify(
    Object.fromEntries(Object.entries(record).filter(([name]) => name in schema.properties)),
  );
}

export const exportFormats: Record<'json' | 'bibtex', ExportFormat> = {
  json: {
    extension: 'json',
    contentType: 'application/json; charset=utf-8',
    async *write({ db, clock }, open) {
      yield `{"vault":${publicJson(Vault, open.vault)},"exported_at":${JSON.stringify(clock())},"publications":[`;
      let separator = '';
      for await (const items of itemBatches(db, open)) {
        yield separator + items.map((item) => publicJson(Item, item)).join(',');
        separator = ',';
      }
      yield `],${JSON.stringify(await readAnnotations(db, open)).slice(1)}`;
    },
  },
  bibtex: {
    extension: 'bib',
    contentType: 'text/plain; charset=utf-8',
    async *write({ db }, open) {
      const writeEntry = bibtexWriter();
      let separator = '';
      for await (const items of itemBatches(db, open)) {
        yield separator + items.map(writeEntry).join('\n');
        separator = '\n';
      }
    },
  },
};
