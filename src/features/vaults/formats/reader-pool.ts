import { createRequire } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { AppError, codeOf } from '../../../platform/errors.ts';
import type { Bibliography, ImportedItem } from './bibliography.ts';
import type { Source, WorkerReply } from './worker.ts';

const THREADS = 2;
const MAX_PENDING_FILES = 32;
const TIME_LIMIT_SECONDS = 120;

/** Reads bibliographies in worker threads, so that a large file holds up no other request. */
export class FileReaders {
  #pending = 0;
  readonly #pool = new Piscina<Source, WorkerReply>({
    filename: createRequire(import.meta.url).resolve('#bibliography-worker'),
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: 30_000,
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });

  async read(source: Source): Promise<Bibliography> {
    if (this.#pending >= MAX_PENDING_FILES) {
      throw new AppError('service_unavailable', 'Too many imports are waiting', { retryAfterSeconds: 5 });
    }
    const signal = AbortSignal.timeout(TIME_LIMIT_SECONDS * 1000);
    this.#pending += 1;
    try {
      const reply = await this.#pool.run(source, { signal });
      if ('refusal' in reply) throw new AppError(reply.refusal.code, reply.refusal.message);
      const items: ImportedItem[] = [];
      for (const slice of reply.slices) items.push(...JSON.parse(await nextTurn(slice)));
      return { items, errors: reply.errors, warnings: reply.warnings };
    } catch (error) {
      if (!signal.aborted && codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new AppError(
        'request_too_large',
        `The file could not be read in ${TIME_LIMIT_SECONDS} s and 1 GiB: import it in parts`,
      );
    } finally {
      this.#pending -= 1;
    }
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
