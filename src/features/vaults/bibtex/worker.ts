import { AppError, type ErrorCode } from '../../../platform/errors.ts';
import { decodeTextFile, normalizeText } from '../../../platform/text-files.ts';
import { type Bibliography, readBibtex } from './read.ts';

export interface BibtexSource {
  content: string | Uint8Array;
  /** The encoding that the client stated, if any. */
  charset?: string | undefined;
}

/** An error's class does not survive the trip between threads, so refusals travel as values. */
export type WorkerReply = { bibliography: Bibliography } | { refusal: { code: ErrorCode; message: string } };

function read({ content, charset }: BibtexSource): Bibliography {
  if (typeof content === 'string') return readBibtex(normalizeText(content));

  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const inHeader = /^% ?Encoding: ?([\w-]+)/im.exec(bytes.toString('latin1', 0, 256))?.[1];
  const { text, assumedEncoding } = decodeTextFile(bytes, charset ?? inHeader);
  const bibliography = readBibtex(text);
  if (assumedEncoding) {
    const message = `The file is not UTF-8, so it was read as ${assumedEncoding}. If it is in another encoding, name that in ?charset=`;
    bibliography.warnings.unshift({ key: null, line: 1, message });
  }
  return bibliography;
}

export default function readInWorker(source: BibtexSource): WorkerReply {
  try {
    return { bibliography: read(source) };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    return { refusal: { code: error.code, message: error.message } };
  }
}
