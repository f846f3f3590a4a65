import { randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { afterAll, expect, test } from 'vitest';
import { newEmail } from '../../../test/support/actors.ts';
import { inParallel, ok, outcome } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';
import { loopbackServer } from '../../../test/support/loopback.ts';

const keystead = await keysteadForFile({ KEYSTEAD_OUTBOUND_ALLOW: '127.0.0.1' });
const { operator } = keystead;
const project = await keystead.project();

const SECRET = 'the legacy secret that signs every kind of token';
const pair = await generateKeyPair('ES256');
const supabase = await loopbackServer(async ({ path }) =>
  path === '/auth/v1/.well-known/jwks.json'
    ? { json: { keys: [{ ...(await exportJWK(pair.publicKey)), kid: 'new' }] } }
    : { status: 502 },
);
afterAll(() => supabase.close());
const issuer = `${supabase.url}/auth/v1`;
const trusted = await operator.put(`${project.admin}/issuer`, {
  issuer,
  secret: SECRET,
  jwks_url: `${issuer}/.well-known/jwks.json`,
});

async function caller(claims = {}, key = pair.privateKey) {
  const usual = {
    iss: issuer,
    aud: 'authenticated',
    role: 'authenticated',
    sub: randomUUID(),
    exp: Date.now() / 1000 + 3600,
    is_anonymous: false,
  };
  const header = Buffer.isBuffer(key) ? { alg: 'HS256' } : { alg: 'ES256', kid: 'new' };
  return keystead.as(await new SignJWT({ ...usual, ...claims }).setProtectedHeader(header).sign(key));
}

const profile = (user) => user.get(`${project.api}/user`);

test('the settings never show the secret, and an issuer belongs to one project', async () => {
  expect(trusted.body.data).toEqual({
    issuer,
    audience: 'authenticated',
    jwks_url: expect.any(String),
    has_secret: true,
  });
  const other = await keystead.project();
  expect(outcome(await operator.put(`${other.admin}/issuer`, { issuer }))).toBe('409 conflict');
  expect(outcome(await (await caller()).get(`${other.api}/user`))).toBe('401 invalid_bearer_token');
});

test('its user is one user, by either signature and in parallel, and can make keys until banned', async () => {
  const sub = randomUUID();
  const callers = [await caller({ sub }), await caller({ sub, aud: ['authenticated'] }, Buffer.from(SECRET))];
  const ids = await inParallel(10, async (n) => (await ok(profile(callers[n % 2]))).id);
  expect(new Set(ids).size).toBe(1);
  const { secret } = await ok(callers[0].post('/api/v1/keys', { label: 'bot', scopes: ['vaults:read'] }));
  expect(outcome(await keystead.as(secret).get('/api/v1/vaults'))).toBe('200');
  await ok(operator.patch(`${project.admin}/users/${ids[0]}`, { banned: true }));
  expect((await profile(callers[1])).status).toBe(401);
});

test.each([
  ['the anon key', { iss: 'supabase', role: 'anon', sub: undefined, aud: undefined }],
  ['the role anon', { role: 'anon' }],
  ['the role service_role', { role: 'service_role' }],
  ['no role', { role: undefined }],
  ['an anonymous visitor', { is_anonymous: true }],
  ['another audience', { aud: 'other' }],
  ['no subject', { sub: undefined }],
  ['NUL in the subject', { sub: 'a\0b' }],
  ['no expiry', { exp: undefined }],
  ['an expired token', { exp: 1000 }],
  ['our own issuer name', { iss: 'keystead' }],
])('%s is no user', async (_, claims) => {
  expect(outcome(await profile(await caller(claims, Buffer.from(SECRET))))).toBe('401 invalid_bearer_token');
});

test('a token signed with another key is no user', async () => {
  for (const key of [Buffer.alloc(32), (await generateKeyPair('ES256')).privateKey]) {
    expect((await profile(await caller({}, key))).status).toBe(401);
  }
});

test("a claimed address neither opens a local account nor counts as the claimant's", async () => {
  const local = await project.user();
  const claimant = await caller({
    email: local.email,
    sub: local.id,
    user_metadata: { email_verified: true },
  });
  expect(await ok(profile(claimant))).toMatchObject({
    id: expect.not.stringContaining(local.id),
    email: local.email,
    confirmed_at: null,
  });

  await ok(claimant.post(`${project.api}/user/email`));
  const [{ token, link }] = await project.mailTo(local.email);
  expect(link).toBeUndefined();
  expect(outcome(await claimant.post(`${project.api}/user/email/confirm`, { token }))).toBe('409 conflict');
});

test('the address counts once they send back the mailed code themselves', async () => {
  const email = newEmail();
  const [user, team] = [await caller({ email }), await (await project.user()).team()];
  await ok(user.post(`${project.api}/user/email`));
  await expect(team.add({ email })).rejects.toThrow('user_not_found');
  const [{ token }] = await project.mailTo(email);
  expect(outcome(await (await caller()).post(`${project.api}/user/email/confirm`, { token }))).toBe(
    '400 invalid_token',
  );
  const { id } = await ok(user.post(`${project.api}/user/email/confirm`, { token }));
  expect((await team.add({ email })).user_id).toBe(id);
});

test('keys that cannot be fetched are a 503, and an issuer that is no longer trusted a 401', async () => {
  const own = await keystead.project();
  const iss = `${supabase.url}/down`;
  await ok(operator.put(`${own.admin}/issuer`, { issuer: iss }));
  const user = await caller({ iss });
  expect(outcome(await user.get('/api/v1/keys'))).toBe('503 service_unavailable');
  await ok(operator.delete(`${own.admin}/issuer`));
  expect(outcome(await user.get('/api/v1/keys'))).toBe('401 invalid_bearer_token');
});
