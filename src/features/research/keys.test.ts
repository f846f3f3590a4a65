import { expect, test } from 'vitest';
import { inParallel, ok, outcome, tally } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const { operator } = keystead;
const project = await keystead.project();
const KEYS = '/api/research/keys';

const decide = (user, body) => operator.put(`${project.admin}/researchers/${user.id}`, body);
const pass = async (key, scope) =>
  outcome(await key.get(`/api/access/gate?project=${project.id}&scope=${scope}`));

test('an approval gives a profile that lasts a year, and is listed by status', async () => {
  const own = await keystead.project();
  const user = await own.user({ name: 'Given Family Name' });
  const { data } = await ok(operator.put(`${own.admin}/researchers/${user.id}`, { status: 'approved' }));
  expect(data).toMatchObject({
    id: expect.any(Number),
    first_name: 'Given',
    last_name: 'Family Name',
    email: user.email,
    status: 'approved',
  });
  expect(Number(data.expires_at.slice(0, 4))).toBe(Number(data.approved_at.slice(0, 4)) + 1);
  const listed = async (status) =>
    (await ok(operator.get(`${own.admin}/researchers?status=${status}`))).meta.total;
  expect([await listed('approved'), await listed('expired')]).toEqual([1, 0]);
  keystead.travel(368 * 86_400);
  expect([await listed('approved'), await listed('expired')]).toEqual([0, 1]);
  expect(outcome(await decide(user, { status: 'approved' }))).toBe('404 user_not_found');
});

test.each([
  [['read'], ['read', 'search']],
  [['write'], ['write', 'create', 'update']],
  [['search'], ['search']],
  [
    ['read', 'write', 'search'],
    ['read', 'search', 'write', 'create', 'update'],
  ],
  [[], []],
  [undefined, ['read', 'search']],
])('the permissions %j give the scopes %j', async (permissions, scopes) => {
  const user = await project.researcher();
  const { status, body } = await user.post(KEYS, { name: 'Thesis script', permissions });
  const { key, ...row } = body;
  expect([status, key]).toEqual([201, expect.stringMatching(/^rk_[0-9a-f]{64}$/)]);
  expect(row).toMatchObject({
    id: expect.any(Number),
    prefix: key.slice(0, 8),
    scopes,
    rate_limit: { limit: 1000, window_seconds: 3600 },
  });
  await user.key(['vaults:read']);
  expect((await user.get(KEYS)).body).toEqual({ data: [row] });
  expect((await ok(keystead.as(key).get('/api/access/self'))).data.scopes).toEqual(
    scopes.map((scope) => `research:${scope}`),
  );
});

test.each([
  { name: '' },
  { name: 'n'.repeat(101) },
  { permissions: ['delete'] },
  { expires_at: '2001-01-01' },
  { expires_at: '1/2/2099' },
])('a key with %j is refused', async (fields) => {
  const { body } = await (await project.researcher()).post(KEYS, { name: 'x', ...fields });
  expect(body).toEqual({
    success: false,
    error: 'Bad Request',
    message: expect.stringContaining(Object.keys(fields)[0]),
  });
});

test('a key works through the end of its expiry date', async () => {
  const key = await (await project.researcher()).researchKey(['read'], { expires_at: '2099-06-30' });
  expect(key.expires_at).toBe('2099-06-30T23:59:59.999Z');
});

test.each(['POST /revoke', 'DELETE '])('%s revokes your own key only', async (route) => {
  const [method, tail] = route.split(' ');
  const user = await project.researcher();
  const key = await user.researchKey();
  for (const other of [await project.researcher(), await (await keystead.project()).researcher()]) {
    expect(outcome(await other.send(method, `${KEYS}/${key.id}${tail}`))).toBe('404 Not Found');
  }
  expect((await user.send(method, `${KEYS}/${key.id}${tail}`)).body.status).toBe('revoked');
  expect(await pass(key, 'research:read')).toBe('401 revoked_api_key');
});

test.each([undefined, 'pending', 'rejected', 'suspended', 'expired'])(
  'the status %s gets no research key anywhere',
  async (status) => {
    const user = await project.user({ role: 'admin' });
    if (status) await ok(decide(user, { status }));
    expect(outcome(await user.get(KEYS))).toBe('403 Forbidden');
    expect(outcome(await user.post(KEYS, { name: 'x', permissions: [] }))).toBe('403 Forbidden');
    await expect(user.key(['research:read'])).rejects.toThrow('invalid_scopes');
    await expect(user.pictureKey(['research:read'])).rejects.toThrow('40000');
  },
);

test.each([
  ['is withdrawn', (user) => ok(decide(user, { status: 'suspended' }))],
  ['runs out', () => keystead.travel(368 * 86_400)],
])('when the approval %s, research keys stop on the next request, and other scopes go on', async (_, end) => {
  const user = await project.researcher();
  const [key, mixed] = [await user.researchKey(), await user.key(['research:read', 'vaults:read'])];
  const outcomes = async () => [
    await pass(key, 'research:read'),
    await pass(mixed, 'research:read'),
    await pass(mixed, 'vaults:read'),
  ];
  expect(await outcomes()).toEqual(['200', '200', '200']);
  await end(user);
  expect(await outcomes()).toEqual(['401 invalid_api_key', '401 invalid_api_key', '200']);
  await ok(decide(user, { status: 'approved' }));
  expect(await outcomes()).toEqual(['200', '200', '200']);
});

test('1,000 requests in a clock hour is the most, wherever the key was minted and whatever it asks for', async () => {
  keystead.travel(3600 - ((Date.now() / 1000) % 3600) + 600);
  const rate_limit = { limit: 5000, window_seconds: 3600 };
  const key = await (await project.researcher()).key(['research:read'], { rate_limit });
  const replies = [];
  for (let round = 0; round < 21; round++)
    replies.push(...(await inParallel(50, () => key.get('/api/access/self'))));
  expect(tally(replies)).toEqual({ 200: 1000, '429 rate_limit_exceeded': 50 });
  const { headers } = replies.at(-1);
  expect(headers['x-ratelimit-limit']).toBe('1000');
  expect(Number(headers['retry-after'])).toBeLessThanOrEqual(3000);
  keystead.travel(Number(headers['retry-after']));
  expect((await key.get('/api/access/self')).headers['x-ratelimit-remaining']).toBe('999');
});
