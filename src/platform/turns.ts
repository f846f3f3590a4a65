import pLimit, { type LimitFunction } from 'p-limit';

/** Lets a few calls for each name run at a time. The others wait here, where they hold no database connection. */
export class Turns {
  readonly #atATime: number;
  readonly #queues = new Map<string, { inTurn: LimitFunction; calls: number }>();

  constructor(atATime: number) {
    this.#atATime = atATime;
  }

  async take<T>(name: string, work: () => Promise<T>): Promise<T> {
    const queue = this.#queues.get(name) ?? { inTurn: pLimit(this.#atATime), calls: 0 };
    this.#queues.set(name, queue);
    queue.calls += 1;
    try {
      return await queue.inTurn(work);
    } finally {
      queue.calls -= 1;
      if (queue.calls === 0) this.#queues.delete(name);
    }
  }
}
