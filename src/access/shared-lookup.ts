interface Batch<Row> {
  ids: Set<string>;
  rows: Promise<Map<string, Row>>;
  settle(outcome: Promise<Map<string, Row>>): void;
}

function newBatch<Row>(): Batch<Row> {
  let settle!: Batch<Row>['settle'];
  const rows = new Promise<Map<string, Row>>((resolve) => {
    settle = resolve;
  });
  return { ids: new Set(), rows, settle };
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
  #isBusy = false;

  constructor(query: (ids: string[]) => Promise<Map<string, Row>>) {
    this.#query = query;
  }

  find(id: string): Promise<Row | undefined> {
    // Requests that arrive in the same turn of the event loop get to join.
    if (!this.#isBusy) setImmediate(() => this.#runNext());
    this.#isBusy = true;
    this.#waiting ??= newBatch();
    this.#waiting.ids.add(id);
    return this.#waiting.rows.then((rows) => rows.get(id));
  }

  #runNext(): void {
    const batch = this.#waiting;
    this.#waiting = undefined;
    this.#isBusy = batch !== undefined;
    if (!batch) return;
    const outcome = this.#query([...batch.ids]);
    const goOn = (): void => {
      // The next query leaves before these callers are woken, so that the database works while they are answered.
      this.#runNext();
      setImmediate(batch.settle, outcome);
    };
    outcome.then(goOn, goOn);
  }
}
