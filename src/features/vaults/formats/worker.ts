import { AppError, type ErrorCode } from '../../../platform/errors.ts';
import { inSlices } from '../../../platform/slices.ts';
import { decodeTextFile, normalizeText } from '../../../platform/text-files.ts';
import type { Bibliography } from './bibliography.ts';
import { readBibtex } from './bibtex/read.ts';
import { readCsl } from './csl.ts';
import { readRis } from './ris.ts';
import type { FormatName } from './writers.ts';

export interface Source {
  format: FormatName;
  content: string | Uint8Array;
  /** The encoding that the client stated, if any. */
  charset?: string | undefined;
}

/**
 * An error's class does not survive the trip between threads, so refusals travel as values. Items travel as
 * slices of JSON, which the main thread can unpack between other work.
 */
export type WorkerReply =
  (Omit<Bibliography, 'items'> & { slices: string[] }) | { refusal: { code: ErrorCode; message: string } };

const readers: Record<FormatName, (text: string) => Bibliography> = {
  bibtex: readBibtex,
  ris: readRis,
  'csl-json': readCsl,
};

function read({ format, content, charset }: Source): Bibliography {
  if (typeof content === 'string') return readers[format](normalizeText(content));

  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const inHeader = /^% ?Encoding: ?([\w-]+)/im.exec(bytes.toString('latin1', 0, 256))?.[1];
  const { text, assumedEncoding } = decodeTextFile(bytes, charset ?? inHeader);
  const bibliography = readers[format](text);
  if (assumedEncoding) {
    const message = `The file is not UTF-8, so it was read as ${assumedEncoding}. If it is in another encoding, name that in ?charset=`;
    bibliography.warnings.unshift({ key: null, line: 1, message });
  }
  return bibliography;
}

export default async function readInWorker(source: Source): Promise<WorkerReply> {
  try {
    const { items, errors, warnings } = read(source);
    const slices: string[] = [];
    for await (const slice of inSlices(items)) slices.push(JSON.stringify(slice));
    return { slices, errors, warnings };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    return { refusal: { code: error.code, message: error.message } };
  }
}
