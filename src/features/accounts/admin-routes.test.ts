import { expect, test } from 'vitest';
import { newEmail, PASSWORD } from '../../../test/support/actors.ts';
import { inParallel, ok, outcome, tally } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const { operator } = keystead;
const project = await keystead.project();
const users = `${project.admin}/users`;

test('a created user is confirmed, and the reply holds no password', async () => {
  const reply = await operator.post(users, { email: ' New@Example.test ', password: PASSWORD });
  expect(reply.status).toBe(201);
  expect(reply.body.data).toMatchObject({
    email: 'new@example.test',
    role: 'user',
    banned: false,
    confirmed_at: expect.any(String),
  });
  expect(reply.text).not.toMatch(/password|\$2/);
});

test('an address belongs to one user of a project, even in a race, and is free in other projects', async () => {
  const body = { email: newEmail(), password: PASSWORD };
  expect(tally(await inParallel(8, () => operator.post(users, body)))).toEqual({ 201: 1, '409 conflict': 7 });
  expect(outcome(await operator.post(`${(await keystead.project()).admin}/users`, body))).toBe('201');
});

test.each([
  [{ password: 'short' }, 'password must be at least 8 characters'],
  [{ password: 'é'.repeat(37) }, 'password must be at most 72 bytes'],
  [{ email: 'a@b.test\nBcc: c@d.test' }, 'email must be an email address'],
  [{ role: 'owner' }, 'role must be one of: user, admin'],
])('%j is refused with the reason', async (fields, reason) => {
  const reply = await operator.post(users, { email: newEmail(), password: PASSWORD, ...fields });
  expect(reply.status).toBe(400);
  expect(reply.body.error.message).toContain(reason);
});

test('a search takes % and _ as text', async () => {
  const own = await keystead.project();
  await own.user({ email: 'a_b@example.test' });
  await own.user({ email: 'axb@example.test', name: '100% Real' });
  const found = async (q) =>
    (await operator.get(`${own.admin}/users?${new URLSearchParams({ q })}`)).body.data.map(
      ({ email }) => email,
    );
  expect(await found('A_B')).toEqual(['a_b@example.test']);
  expect(await found('%')).toEqual(['axb@example.test']);
});

test('a ban stops tokens, keys and logins on the next request; lifting it restores the keys', async () => {
  const user = await project.user();
  const key = await user.key();
  await ok(operator.patch(`${users}/${user.id}`, { banned: true }));
  expect(outcome(await user.get('/api/v1/keys'))).toBe('401 invalid_bearer_token');
  expect(outcome(await key.get('/api/v1/vaults'))).toBe('401 invalid_api_key');
  await expect(project.login(user.email)).rejects.toThrow('user_banned');
  expect((await operator.patch(`${users}/${user.id}`, { name: 'Renamed' })).body.data.banned).toBe(true);

  await ok(operator.patch(`${users}/${user.id}`, { banned: false }));
  expect(outcome(await key.get('/api/v1/vaults'))).toBe('200');
  expect(outcome(await user.get('/api/v1/keys'))).toBe('401 invalid_bearer_token');
});

test("a demotion takes admin:* from the user's keys on the next request", async () => {
  const admin = await project.user({ role: 'admin' });
  const key = await admin.key(['admin:*', 'vaults:read']);
  const scopes = async () => (await key.get('/api/access/self')).body.data.scopes;
  expect(await scopes()).toEqual(['admin:*', 'vaults:read']);
  await ok(operator.patch(`${users}/${admin.id}`, { role: 'user' }));
  expect(await scopes()).toEqual(['vaults:read']);
});

test('a new password ends the logins made with the old one', async () => {
  const user = await project.user();
  await ok(operator.patch(`${users}/${user.id}`, { password: 'another password' }));
  expect(outcome(await user.get('/api/v1/keys'))).toBe('401 invalid_bearer_token');
  expect((await project.login(user.email, 'another password')).id).toBe(user.id);
});

test('deleting a user revokes their keys and frees their address, but leaves what others read', async () => {
  const user = await project.user();
  const vault = await user.vault({ visibility: 'public' });
  expect((await operator.delete(`${users}/${user.id}`)).body.data).toEqual({ id: user.id });
  expect(outcome(await vault.key.get(vault.path))).toBe('401 revoked_api_key');
  expect(outcome(await operator.get(`${users}/${user.id}`))).toBe('404 user_not_found');

  const successor = await (await project.user({ email: user.email })).key();
  expect((await successor.get(vault.path)).body.data.permission).toBe('viewer');
});

test.each(['GET', 'PATCH', 'DELETE'])(
  "%s does not find a user under another project's path",
  async (method) => {
    const { id } = await (await keystead.project()).user();
    const reply = await operator.send(
      method,
      `${users}/${id}`,
      method === 'PATCH' ? { banned: true } : undefined,
    );
    expect(outcome(reply)).toBe('404 user_not_found');
  },
);
