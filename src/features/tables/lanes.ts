import pg from 'pg';
import { runPrepared } from '../../platform/database/connection.ts';
import type { Queryable } from './statement.ts';
import type { Parameter } from './values.ts';

const MAX_BATCH = 16;
/** A lane takes several statements at once only while they go this quickly, since a slow one delays those after it. */
const QUICK_MS_EACH = 10;

interface Waiting {
  name: string | undefined;
  text: string;
  values: Parameter[];
  settle(outcome: ReturnType<Queryable['query']>): void;
}

interface Queue {
  waiting: Waiting[];
  lanes: number;
}

/** A bad value or a broken constraint leaves the connection as good as it was. */
function isRefusal(error: unknown): boolean {
  return error instanceof pg.DatabaseError && /^2[23]/.test(error.code ?? '');
}

/**
 * Runs each project's statements on a few connections at most. When statements queue, a connection takes several
 * in one write, which saves most of their cost. Each is still a transaction of its own.
 */
export class Lanes {
  readonly #pool: pg.Pool;
  readonly #perProject: number;
  readonly #queues = new Map<string, Queue>();
  readonly #prepared = new WeakMap<pg.PoolClient, Set<string>>();

  /** The pool's connections must be in pipeline mode. */
  constructor(pool: pg.Pool, perProject: number) {
    this.#pool = pool;
    this.#perProject = perProject;
  }

  run(
    project: string,
    name: string | undefined,
    text: string,
    values: Parameter[],
  ): ReturnType<Queryable['query']> {
    const queue = this.#queues.get(project) ?? { waiting: [], lanes: 0 };
    this.#queues.set(project, queue);
    return new Promise((settle) => {
      queue.waiting.push({ name, text, values, settle });
      if (queue.lanes < this.#perProject) void this.#drive(project, queue);
    });
  }

  async #drive(project: string, queue: Queue): Promise<void> {
    queue.lanes += 1;
    for (let isQuick = false; queue.waiting.length > 0; ) {
      const batch: Waiting[] = queue.waiting.splice(
        0,
        isQuick ? Math.min(Math.ceil(queue.waiting.length / 2), MAX_BATCH) : 1,
      );
      const startedAt = performance.now();
      await this.#send(batch);
      isQuick = performance.now() - startedAt < QUICK_MS_EACH * batch.length;
    }
    queue.lanes -= 1;
    if (queue.lanes === 0) this.#queues.delete(project);
  }

  async #send(batch: Waiting[]): Promise<void> {
    let client: pg.PoolClient;
    try {
      client = await this.#pool.connect();
    } catch (error) {
      for (const { settle } of batch) settle(Promise.reject(error));
      return;
    }
    const prepared = this.#prepared.get(client) ?? new Set();
    this.#prepared.set(client, prepared);
    const preparing = new Set<string | undefined>();
    let isBroken = false;

    const { stream } = client.connection;
    stream.cork();
    const outcomes = batch.map(({ name, text, values, settle }) => {
      // Preparing may fail, so until it has succeeded no other statement counts on it.
      const usedName = prepared.has(name ?? '') || !preparing.has(name) ? name : undefined;
      preparing.add(name);
      const outcome = runPrepared(client, usedName, text, values);
      settle(outcome);
      return outcome.then(
        () => usedName && prepared.add(usedName),
        (error: unknown) => (isBroken ||= !isRefusal(error)),
      );
    });
    stream.uncork();
    await Promise.all(outcomes);
    client.release(isBroken);
  }
}
