interface Batch<Row> {
  ids: Set<string>;
  rows: Promise<Map<string, Row>>;
}

/**
 * Lets the requests that are waiting share one query, without caching anything.
 *
 * Invariant: a caller only joins a batch whose query has not started. Its answer therefore reflects
 * every change that was committed before it asked, on whichever node.
 */
export class SharedLookup<Row> {
  readonly #query: (ids: string[]) => Promise<Map<string, Row>>;
  #waiting: Batch<Row> | undefined;
  #running: Promise<unknown> = Promise.resolve();

  constructor(query: (ids: string[]) => Promise<Map<string, Row>>) {
    this.#query = query;
  }

  async find(id: string): Promise<Row | undefined> {
    this.#waiting ??= this.#nextBatch();
    const batch = this.#waiting;
    batch.ids.add(id);
    return (await batch.rows).get(id);
  }

  #nextBatch(): Batch<Row> {
    const ids = new Set<string>();
    const rows = this.#running
      // Requests that arrive in the same turn of the event loop get to join.
      .then(() => new Promise(setImmediate))
      .then(() => {
        this.#waiting = undefined;
        return this.#query([...ids]);
      });
    this.#running = rows.catch(() => undefined);
    return { ids, rows };
  }
}
