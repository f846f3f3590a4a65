import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { extract, pack } from 'tar-stream';
import { codeOf, SetupError } from '../errors.ts';

// A backup is a gzipped tar file of a data directory, with a manifest as its first entry.

export const MANIFEST = 'keystead-backup.json';

export interface Manifest {
  format: number;
  /** The release that wrote it. */
  keystead: string;
  /** The number of the last migration. */
  schema: number;
  postgres: number;
  created_at: string;
  /** False when the files are in S3. */
  has_files: boolean;
}

export const ENTRY_NAME = /^(secret|postgres-password|(postgres|files)(\/(?!\.\.?(\/|$))[\w.-]+)*)\/?$/;

export class ArchiveWriter {
  readonly #pack = pack();
  readonly #written: Promise<void>;

  constructor(path: string) {
    this.#written = pipeline(
      this.#pack,
      createGzip({ level: 1 }),
      createWriteStream(path, { mode: 0o600, flush: true }),
    );
    // Whoever adds the next entry hears of a failure.
    this.#written.catch(() => undefined);
  }

  async #add(name: string, size: number, bytes: AsyncIterable<Buffer> | Buffer[]): Promise<void> {
    try {
      await pipeline(bytes, this.#pack.entry({ name, size, mode: 0o600 }));
    } catch (error) {
      this.#pack.destroy(error as Error);
      // If the file could not be written, this throws the reason.
      await this.#written;
    }
  }

  addText(name: string, text: string): Promise<void> {
    return this.#add(name, Buffer.byteLength(text), [Buffer.from(text)]);
  }

  async addDirectory(name: string): Promise<void> {
    if (this.#pack.destroyed) await this.#written;
    this.#pack.entry({ name, type: 'directory', mode: 0o700 });
  }

  /**
   * Returns the size, or undefined if the file is gone. One that changes meanwhile is cut or padded to the size
   * that it had, as PostgreSQL's own backups do: replaying the log repairs it.
   */
  async addFile(name: string, path: string): Promise<number | undefined> {
    const file = await open(path).catch((error: unknown) =>
      codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error),
    );
    if (!file) return undefined;
    try {
      const { size } = await file.stat();
      async function* chunks(): AsyncGenerator<Buffer> {
        for (let position = 0; position < size; position += 2 ** 20) {
          const chunk = Buffer.alloc(Math.min(2 ** 20, size - position));
          await file?.read(chunk, 0, chunk.length, position);
          yield chunk;
        }
      }
      await this.#add(name, size, chunks());
      return size;
    } finally {
      await file.close();
    }
  }

  finish(): Promise<void> {
    this.#pack.finalize();
    return this.#written;
  }

  abandon(): void {
    this.#pack.destroy();
  }
}

/** Unpacks into an empty directory. It resolves only if gzip's checksum and length hold for the whole file. */
export async function unpackArchive(
  path: string,
  directory: string,
  { onManifest, onBytes }: { onManifest(manifest: Manifest): void; onBytes(count: number): void },
): Promise<void> {
  const entries = extract();
  const reading = pipeline(
    createReadStream(path).on('data', ({ length }) => onBytes(length)),
    createGunzip(),
    entries,
  );
  async function write(): Promise<void> {
    let hasManifest = false;
    for await (const entry of entries) {
      const { name, type, size = 0 } = entry.header;
      if (!hasManifest) {
        if (name !== MANIFEST || size > 65_536) break;
        const chunks: Buffer[] = [];
        for await (const chunk of entry) chunks.push(chunk as Buffer);
        onManifest(JSON.parse(Buffer.concat(chunks).toString()));
        hasManifest = true;
        continue;
      }
      if (!ENTRY_NAME.test(name) || (type !== 'file' && type !== 'directory')) {
        throw new SetupError(
          `The archive holds ${JSON.stringify(name.slice(0, 200))}, which no backup does.`,
        );
      }
      const target = join(directory, name);
      await mkdir(type === 'file' ? dirname(target) : target, { recursive: true, mode: 0o700 });
      if (type === 'file') await pipeline(entry, createWriteStream(target, { mode: 0o600, flush: true }));
      else entry.resume();
    }
    if (!hasManifest) throw new SetupError(`${path} is not a Keystead backup.`);
  }
  const [written, read] = await Promise.allSettled([write(), reading]);
  for (const result of [written, read]) if (result.status === 'rejected') throw result.reason;
}
