import { expect, test } from 'vitest';
import { SharedLookup } from './shared-lookup.ts';

/** A lookup whose queries end when the test says so. */
function heldLookup() {
  const queries = [];
  const lookup = new SharedLookup(
    (ids) => new Promise((resolve, reject) => queries.push({ ids, resolve, reject })),
  );
  const started = async (count) => {
    await expect.poll(() => queries.length).toBe(count);
    return queries.at(-1);
  };
  return { lookup, started };
}

test('callers that are waiting share one query', async () => {
  const { lookup, started } = heldLookup();
  const answers = Promise.all(['a', 'b', 'a'].map((id) => lookup.find(id)));
  const query = await started(1);
  expect(query.ids).toEqual(['a', 'b']);
  query.resolve(new Map([['a', 1]]));
  expect(await answers).toEqual([1, undefined, 1]);
});

test('a caller never gets the answer of a query that began before it asked', async () => {
  const { lookup, started } = heldLookup();
  const early = lookup.find('key');
  const first = await started(1);
  const late = lookup.find('key');
  first.resolve(new Map([['key', 'active']]));
  (await started(2)).resolve(new Map([['key', 'revoked']]));
  expect([await early, await late]).toEqual(['active', 'revoked']);
});

test('a failed query fails its own callers only', async () => {
  const { lookup, started } = heldLookup();
  const failed = lookup.find('key').catch((error) => error.message);
  const first = await started(1);
  const later = lookup.find('key');
  first.reject(new Error('away'));
  (await started(2)).resolve(new Map([['key', 'found']]));
  expect([await failed, await later]).toEqual(['away', 'found']);
});
