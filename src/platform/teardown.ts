/** Steps that undo a start-up. They run once, last added first, and all of them even when one fails. */
export class Teardown {
  readonly #steps: (() => unknown)[] = [];
  #finished: Promise<void> | undefined;

  add(step: () => unknown): void {
    this.#steps.unshift(step);
  }

  run(): Promise<void> {
    this.#finished ??= this.#runSteps();
    return this.#finished;
  }

  async #runSteps(): Promise<void> {
    const failures: unknown[] = [];
    for (const step of this.#steps) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }
}

/** Runs a start-up. If it fails half-way, what it had opened is closed again. */
export async function withTeardown<T>(start: (teardown: Teardown) => Promise<T>): Promise<T> {
  const teardown = new Teardown();
  try {
    return await start(teardown);
  } catch (error) {
    // The reason the start failed matters more than any trouble in undoing it.
    await teardown.run().catch(() => undefined);
    throw error;
  }
}
