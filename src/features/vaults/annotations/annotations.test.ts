import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { ok, outcome, tally } from '../../../../test/support/client.ts';
import { keysteadForFile } from '../../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const user = await (await keystead.project()).user();

test('tags form a tree whose depths follow moves and deletions', async () => {
  const { key, path, add } = await user.vault();
  const tree = async () =>
    (await key.get(`${path}/tags`)).body.data.map(({ name, depth, parent_id }) => [name, depth, parent_id]);
  const c = await add('tags', { name: ' c ' });
  const b = await add('tags', { name: 'B', parent_id: c.id });
  const a = await add('tags', { name: 'a', parent_id: b.id });
  expect(await tree()).toEqual([
    ['a', 2, b.id],
    ['B', 1, c.id],
    ['c', 0, null],
  ]);
  expect(outcome(await key.post(`${path}/tags`, { name: 'c' }))).toBe('409 conflict');

  await ok(key.patch(`${path}/tags/${b.id}`, { parent_id: null }));
  expect(await tree()).toEqual([
    ['a', 1, b.id],
    ['B', 0, null],
    ['c', 0, null],
  ]);
  await ok(key.patch(`${path}/tags/${b.id}`, { parent_id: c.id }));
  for (const id of [b.id, b.id]) expect((await key.delete(`${path}/tags/${id}`)).body.data).toEqual({ id });
  expect(await tree()).toEqual([
    ['a', 1, c.id],
    ['c', 0, null],
  ]);
  expect(outcome(await key.patch(`${path}/tags/${b.id}`, { parent_id: a.id }))).toBe('404 tag_not_found');
});

test('a tag cannot be its own ancestor, even in a race, nor reach into another vault', async () => {
  const [{ key, path, add, item }, foreign] = [
    await user.vault(),
    await (await user.vault()).add('tags', { name: 'Foreign' }),
  ];
  const [a, b] = [await add('tags', { name: 'a' }), await add('tags', { name: 'b' })];
  const move = (tag, parent) => key.patch(`${path}/tags/${tag.id}`, { parent_id: parent.id });
  expect((await move(a, a)).body.error.message).toContain('its own ancestor');
  expect(tally(await Promise.all([move(a, b), move(b, a)]))).toEqual({ 200: 1, '400 invalid_body': 1 });
  expect(outcome(await move(a, foreign))).toBe('400 invalid_body');
  expect(outcome(await move(foreign, a))).toBe('404 tag_not_found');
  expect(
    outcome(await key.post(`${path}/tags/attach`, { item_id: (await item()).id, tag_ids: [foreign.id] })),
  ).toBe('400 invalid_tag_ids');
});

test('attaching and detaching can be repeated', async () => {
  const { key, path, add, item } = await user.vault();
  const [{ id }, tag] = [await item(), await add('tags', { name: 'a' })];
  const body = { item_id: id, tag_ids: [tag.id] };
  for (const [verb, links] of [
    ['attach', [{ vault_publication_id: id, tag_id: tag.id, publication_id: null }]],
    ['detach', []],
  ]) {
    for (const _ of [1, 2]) expect(await add(`tags/${verb}`, body)).toEqual(body);
    expect((await key.get(path)).body.data.publication_tags).toMatchObject(links);
    expect(outcome(await key.post(`${path}/tags/${verb}`, { ...body, item_id: randomUUID() }))).toBe(
      '404 item_not_found',
    );
  }
});

test('two items have one relation each way, which goes with either of them', async () => {
  const [{ key, path, add, item }, other] = [await user.vault(), await user.vault()];
  const [a, b] = [await item(), await item()];
  const relate = (from, to, relation_type?) =>
    key.post(`${path}/relations`, { publication_id: from.id, related_publication_id: to.id, relation_type });
  const { data: relation } = await ok(relate(a, b));
  expect(relation).toMatchObject({ relation_type: 'related', created_by: user.id });
  expect(outcome(await relate(a, b, 'cites'))).toBe('409 conflict');
  expect(outcome(await relate(a, a))).toBe('400 invalid_body');
  expect(outcome(await relate(a, await other.item()))).toBe('404 item_not_found');
  expect((await relate(b, a, 'likes')).body.error).toMatchObject({
    code: 'invalid_relation_type',
    details: { allowed: expect.arrayContaining(['cites']) },
  });
  const { data: back } = await ok(relate(b, a));

  await ok(key.patch(`${path}/relations/${relation.id}`, { relation_type: 'cites' }));
  expect((await key.get(`${path}/relations?type=cites`)).body.data).toMatchObject([{ id: relation.id }]);
  expect(outcome(await other.key.delete(`${other.path}/relations/${back.id}`))).toBe(
    '404 relation_not_found',
  );
  await ok(key.delete(`${path}/relations/${back.id}`));
  const { created_at } = await add('tags', { name: 'a' });
  expect((await key.get(`${path}/stats`)).body.data).toMatchObject({
    item_count: 2,
    tag_count: 1,
    relation_count: 1,
    last_updated: created_at,
  });
  await ok(key.delete(`${path}/items/${b.id}`));
  expect((await key.get(`${path}/relations`)).body.data).toEqual([]);
});
