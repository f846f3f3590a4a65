import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { VAULT_SCOPES } from '../../../test/support/actors.ts';
import { inParallel, ok, outcome, tally } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const project = await keystead.project();
const ENTRY = '@misc{a, title = {A}}';

test('a vault is created with defaults, listed with its item count, and read whole', async () => {
  const user = await project.user();
  const [changed, idle] = [await user.vault({ name: ' Thesis ' }), await user.vault()];
  expect(changed).toMatchObject({
    user_id: user.id,
    name: 'Thesis',
    color: '#6366f1',
    visibility: 'private',
    public_slug: null,
    description: null,
  });
  const { data } = await ok(changed.key.post(`${changed.path}/import/bibtex`, ENTRY));
  expect((await idle.key.get('/api/v1/vaults')).body.data).toMatchObject([
    { id: changed.id, permission: 'owner', item_count: 1 },
    { id: idle.id, permission: 'owner', item_count: 0 },
  ]);
  expect((await changed.key.get(changed.path)).body).toMatchObject({
    data: {
      vault: { id: changed.id },
      permission: 'owner',
      publications: data.created,
      vault_publications: data.created,
      tags: [],
      publication_tags: [],
      publication_relations: [],
    },
    meta: { vault_id: changed.id },
  });
});

test('a public vault gets a slug from its name, and a slug is taken once, even in a race', async () => {
  const user = await project.user();
  const { public_slug, key } = await user.vault({ name: 'Études & Notes', visibility: 'public' });
  expect(public_slug).toMatch(/^etudes-notes-[0-9a-f]{8}$/);
  const body = { name: 'x', visibility: 'public', public_slug: 'wanted' };
  expect(tally(await inParallel(5, () => key.post('/api/v1/vaults', body)))).toEqual({
    201: 1,
    '409 conflict': 4,
  });
});

describe.each([
  ['GET', '', 'viewer'],
  ['GET', '/items', 'viewer'],
  ['GET', '/export', 'viewer'],
  ['POST', '/import/bibtex', 'editor'],
])('%s /api/v1/vaults/:vaultId%s', (method, tail, needed) => {
  const attempt = async (key, id) =>
    outcome(await key.send(method, `/api/v1/vaults/${id}${tail}`, method === 'GET' ? undefined : ENTRY));
  const denied = '403 insufficient_vault_access';

  test(`needs a ${needed}, which a project admin is not`, async () => {
    const [owner, other] = [await project.user(), await (await project.user({ role: 'admin' })).key()];
    const visit = async (visibility) => attempt(other, (await owner.vault({ visibility })).id);
    expect(await visit('private')).toBe(denied);
    expect(await visit('protected')).toBe(denied);
    expect(await visit('public')).toBe(needed === 'viewer' ? '200' : denied);
  });

  test('does not find a public vault of another project, an unknown id or a malformed one', async () => {
    const foreign = await (await (await keystead.project()).user()).vault({ visibility: 'public' });
    const key = await (await project.user()).key();
    for (const id of [foreign.id, randomUUID(), '7'])
      expect(await attempt(key, id)).toBe('404 vault_not_found');
  });

  test('holds a restricted key to its vaults', async () => {
    const user = await project.user();
    const [allowed, other] = [await user.vault(), await user.vault()];
    const key = await user.key(VAULT_SCOPES, { vault_ids: [allowed.id.toUpperCase()] });
    expect(await attempt(key, allowed.id)).toMatch(/^20[01]$/);
    expect(await attempt(key, other.id)).toBe('403 vault_not_allowed');
  });
});

test('a restricted key lists only its vaults, creates none, and opens nothing once they are gone', async () => {
  const user = await project.user();
  const [allowed, other] = [await user.vault(), await user.vault()];
  const key = await user.key(VAULT_SCOPES, { vault_ids: [allowed.id] });
  expect((await key.get('/api/v1/vaults')).body.data).toMatchObject([{ id: allowed.id }]);
  expect(outcome(await key.post('/api/v1/vaults', { name: 'x' }))).toBe('403 vault_not_allowed');

  await keystead.sql('delete from keystead.vaults where id = $1', [allowed.id]);
  expect((await key.get('/api/v1/vaults')).body.data).toEqual([]);
  expect(outcome(await key.get(other.path))).toBe('403 vault_not_allowed');
});

describe('listing items', async () => {
  const vault = await (await project.user()).vault();
  await ok(
    vault.key.post(
      `${vault.path}/import/bibtex`,
      `@article{a, title = {beta 100\\%}, author = {One, A. and Two, B.}, year = 2001, doi = {10.5555/AB}}
       @book{b, title = {Alpha}, abstract = {About BETA}, year = 1999}
       @book{c, title = {Gamma}}`,
    ),
  );

  test.each([
    ['', 'cba'],
    ['order=asc', 'abc'],
    ['sort=title&order=asc', 'bac'],
    ['sort=year', 'abc'],
    ['q=Beta', 'ba'],
    ['q=%25', 'a'],
    ['q=_', ''],
    ['author=Two, B.', 'a'],
    ['type=book&year=1999', 'b'],
    ['doi=10.5555/ab', 'a'],
    ['per_page=2&page=2', 'a'],
    ['limit=0&page=junk', 'c'],
  ])('?%s gives %s', async (query, keys) => {
    const { body } = await vault.key.get(`${vault.path}/items?${query}`);
    expect(body.data.map(({ bibtex_key }) => bibtex_key).join('')).toBe(keys);
  });

  test.each(['year=soon', 'year=99999999999', 'sort=id', 'tag=7'])(
    '?%s is refused by name',
    async (query) => {
      const { body } = await vault.key.get(`${vault.path}/items?${query}`);
      expect(body.error).toMatchObject({ code: 'invalid_query', details: { field: query.split('=')[0] } });
    },
  );
});
