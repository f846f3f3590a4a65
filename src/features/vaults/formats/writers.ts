import type { Reference } from '../items/schemas.ts';
import { bibtexWriter } from './bibtex/write.ts';
import { cslWriter } from './csl.ts';
import { risWriter } from './ris.ts';

export const FORMAT_NAMES = ['bibtex', 'ris', 'csl-json'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export interface ExportFile {
  extension: string;
  contentType: string;
  /** The file in pieces, so that memory does not grow with it. */
  pieces: AsyncIterable<string>;
}

const TEXT = 'text/plain; charset=utf-8';

const formats = {
  bibtex: { extension: 'bib', contentType: TEXT, writer: bibtexWriter, frame: ['', '\n', ''] },
  ris: {
    extension: 'ris',
    contentType: 'application/x-research-info-systems; charset=utf-8',
    writer: risWriter,
    frame: ['', '\r\n', ''],
  },
  'csl-json': {
    extension: 'csl.json',
    contentType: 'application/vnd.citationstyles.csl+json; charset=utf-8',
    writer: cslWriter,
    frame: ['[\n', ',\n', '\n]\n'],
  },
} as const;

export function writeBibliography(format: FormatName, batches: AsyncIterable<Reference[]>): ExportFile {
  const { extension, contentType, writer, frame } = formats[format];
  const [opening, between, closing] = frame;
  async function* pieces(): AsyncGenerator<string> {
    const write = writer();
    let separator = '';
    yield opening;
    for await (const items of batches) {
      yield separator + items.map(write).join(between);
      separator = between;
    }
    yield closing;
  }
  return { extension, contentType, pieces: pieces() };
}
