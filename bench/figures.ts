export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((one, other) => one - other);
  return sorted[Math.min(Math.floor(sorted.length * share), sorted.length - 1)];
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Makes `count` calls, one after another. */
export async function latencies(
  count: number,
  call: (index: number) => Promise<unknown>,
): Promise<{ p50: number; p95: number }> {
  const times: number[] = [];
  for (let index = 0; index < count; index++) times.push(await millisecondsOf(() => call(index)));
  return { p50: rounded(percentile(times, 0.5)), p95: rounded(percentile(times, 0.95)) };
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Calls `probe` again and again for as long as `work` lasts. */
export async function during(
  work: () => Promise<unknown>,
  probe: () => Promise<number>,
): Promise<{ ms: number; probes: number[] }> {
  const probes: number[] = [];
  let isOver = false;
  const probing = (async () => {
    while (!isOver) probes.push(await probe());
  })();
  const ms = await millisecondsOf(work).finally(() => {
    isOver = true;
  });
  await probing;
  return { ms, probes };
}
