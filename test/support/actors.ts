import { randomBytes } from 'node:crypto';
import { bearer, ok } from './client.ts';

// Projects, users and keys, made through the API. Each is also a client that calls with its own credential.

export const PASSWORD = 'correct horse battery';
export const VAULT_SCOPES = ['vaults:read', 'vaults:write', 'vaults:export', 'vaults:admin'];

export function newEmail() {
  return `user-${randomBytes(5).toString('hex')}@example.test`;
}

export function keyActor(url, secret, fields = {}) {
  return { ...fields, ...bearer(url, secret), secret };
}

export function userActor(url, login) {
  const api = bearer(url, login.access_token);
  const user = {
    ...api,
    id: login.user.id,
    email: login.user.email,
    token: login.access_token,
    refreshToken: login.refresh_token,
    async key(scopes = VAULT_SCOPES, fields = {}) {
      const { data, secret } = await ok(api.post('/api/v1/keys', { label: 'test', scopes, ...fields }));
      return keyActor(url, secret, data);
    },
    /** A vault with its `path`, and a `key` that may do anything to it. */
    async vault(fields = {}) {
      const key = await user.key();
      const { data } = await ok(key.post('/api/v1/vaults', { name: 'Reading list', ...fields }));
      return { ...data, key, path: `/api/v1/vaults/${data.id}` };
    },
  };
  return user;
}

export async function projectActor(url, operator, fields) {
  const { data } = await ok(operator.post('/api/admin/projects', { name: 'Test project', ...fields }));
  const project = {
    id: data.id,
    /** Where the operator's routes for it start. */
    admin: `/api/admin/projects/${data.id}`,
    /** Where its own API starts. */
    api: `/api/v1/${data.id}`,
    authKey: keyActor(url, data.auth_api_key),
    databaseKey: keyActor(url, data.api_key),
    async login(email, password = PASSWORD) {
      return userActor(url, await ok(project.authKey.post(`${project.api}/login`, { email, password })));
    },
    async user({ email = newEmail(), ...rest } = {}) {
      await ok(operator.post(`${project.admin}/users`, { email, password: PASSWORD, ...rest }));
      return project.login(email);
    },
  };
  return project;
}
