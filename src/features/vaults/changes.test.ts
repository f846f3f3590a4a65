import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ok, outcome } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const user = await (await keystead.project()).user();

test('since gives the items changed strictly later, oldest first, and deletions beside them', async () => {
  const { key, path, item } = await user.vault();
  const [old, edited, gone] = [await item(), await item(), await item()];
  const added = await item();
  await ok(key.patch(`${path}/items/${edited.id}`, { year: 2000 }));
  await ok(key.delete(`${path}/items/${gone.id}`));
  expect((await key.get(`${path}/changes?since=${old.updated_at}`)).body).toMatchObject({
    data: [{ id: added.id }, { id: edited.id, year: 2000 }],
    meta: { since: old.updated_at, deleted: [{ type: 'item', id: gone.id }], has_more: false },
  });
  for (const query of ['', 'since=yesterday', 'cursor=x', 'since=2020-01-01&limit=0']) {
    expect(outcome(await key.get(`${path}/changes?${query}`))).toBe('400 invalid_query');
  }
});

test("a cursor misses nothing when a client's or a server's clock is wrong", async () => {
  const { key, path, item } = await user.vault();
  const read = (query) => ok(key.get(`${path}/changes?${query}`));
  const { meta: fromTheFuture } = await read('since=2999-01-01');
  const first = await item();
  const { data, meta } = await read(`cursor=${fromTheFuture.next_cursor}`);
  expect(data).toEqual([first]);
  keystead.travel(-600);
  const second = await item();
  expect((await read(`cursor=${meta.next_cursor}`)).data).toEqual([second]);
});

/** Each write acts on whatever the writers have made so far, which may be gone by then. */
const writes = {
  add: ({ post }, _pick, n) =>
    post('items', { items: [0, 1, 2].map((copy) => ({ title: `${n}.${copy}` })) }, 'item'),
  upsert: ({ post }, _pick, n) =>
    post('items/upsert', { items: [{ title: `${n}`, doi: `10.5555/${n % 3}` }] }),
  edit: ({ send }, pick, n) => send('PATCH', `items/${pick('item')}`, { year: n, tag_ids: [pick('tag')] }),
  remove: ({ send }, pick) => send('DELETE', `items/${pick('item')}`),
  addTag: ({ post }, pick, n) => post('tags', { name: `${n}`, parent_id: n % 2 ? pick('tag') : null }, 'tag'),
  moveTag: ({ send }, pick) => send('PATCH', `tags/${pick('tag')}`, { parent_id: pick('tag', 1) }),
  removeTag: ({ send }, pick) => send('DELETE', `tags/${pick('tag')}`),
  attach: ({ post }, pick) => post('tags/attach', { item_id: pick('item'), tag_ids: [pick('tag')] }),
  detach: ({ post }, pick) => post('tags/detach', { item_id: pick('item'), tag_ids: [pick('tag')] }),
  relate: ({ post }, pick) =>
    post('relations', { publication_id: pick('item'), related_publication_id: pick('item', 1) }, 'relation'),
  retype: ({ send }, pick) => send('PATCH', `relations/${pick('relation')}`, { relation_type: 'cites' }),
  unrelate: ({ send }, pick) => send('DELETE', `relations/${pick('relation')}`),
};

async function runWriters({ key, path }, scripts) {
  const made = { item: [], tag: [], relation: [] };
  const send = (method, tail, body?) => key.send(method, `${path}/${tail}`, body);
  const post = async (tail, body, kind?) => {
    const reply = await send('POST', tail, body);
    if (kind && reply.status === 201) made[kind].push(...[reply.body.data].flat().map(({ id }) => id));
    return reply;
  };
  const run = async (script) => {
    for (const [name, n] of script) {
      const pick = (kind, shift = 0) => made[kind][(n + shift) % made[kind].length];
      expect((await writes[name]({ send, post }, pick, n)).status).toBeLessThan(500);
    }
  };
  await run([
    ['add', 0],
    ['add', 1],
    ['addTag', 0],
    ['addTag', 1],
    ['addTag', 3],
    ['attach', 1],
    ['relate', 0],
    ['relate', 1],
  ]);
  await Promise.all(scripts.map(run));
}

test('a client that follows the cursor during parallel writes ends equal to the vault', async () => {
  const script = fc.array(fc.tuple(fc.constantFrom(...Object.keys(writes)), fc.nat(50)), {
    minLength: 15,
    maxLength: 25,
  });
  const property = fc.asyncProperty(
    fc.tuple(script, script, script),
    fc.integer({ min: 1, max: 6 }),
    async (scripts, limit) => {
      const vault = await user.vault();
      const copy = new Map();
      let isWriting = true;
      const follow = async () => {
        for (let from = 'since=1970-01-01', isLast = false; !isLast; ) {
          const wasWriting = isWriting;
          const { data, meta } = await ok(vault.key.get(`${vault.path}/changes?${from}&limit=${limit}`));
          for (const row of [...data, ...meta.tags, ...meta.relations]) copy.set(row.id, row);
          for (const { id } of meta.deleted) copy.delete(id);
          from = `cursor=${meta.next_cursor}`;
          isLast = !wasWriting && !meta.has_more;
        }
      };
      await Promise.all([
        follow(),
        runWriters(vault, scripts).finally(() => {
          isWriting = false;
        }),
      ]);
      const { publications, tags, publication_relations } = (await ok(vault.key.get(vault.path))).data;
      expect(copy).toEqual(
        new Map([...publications, ...tags, ...publication_relations].map((row) => [row.id, row])),
      );
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 6, endOnFailure: true });
});
