import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { transact } from '../src/access/actions.ts';
import { mintKey } from '../src/access/key-store.ts';
import { builtInScopes } from '../src/access/scopes.ts';
import { errorEnvelopes } from '../src/platform/http/surfaces.ts';
import { validator } from '../src/platform/http/validation.ts';
import { keysteadForFile } from './support/keystead.ts';

// Walks the server's own route table, so a new route is tested without being named here.

const keystead = await keysteadForFile();
const [project, otherProject] = [await keystead.project(), await keystead.project()];
const [admin, outsider] = [await project.user({ role: 'admin' }), await otherProject.user({ role: 'admin' })];
const [team] = await keystead.sql(
  `insert into keystead.teams (project_id, name) values ($1, 'Team') returning id`,
  [project.id],
);

async function keyWithAllBut(lacking, projectId, owner, holders) {
  const scopes = builtInScopes
    .filter(({ name, holder }) => holders.includes(holder) && name !== lacking)
    .map(({ name }) => name);
  const key = { projectId, owner, scopes, format: 'vault', name: 'walker' };
  return keystead.as((await transact(keystead.engine, 'test', (change) => mintKey(change, key))).secret);
}

/** A key of each kind of owner, with every scope that the owner can hold but one. */
function keysWithout(scope?) {
  return Promise.all([
    keyWithAllBut(scope, project.id, { type: 'user', id: admin.id }, ['user', 'admin']),
    keyWithAllBut(scope, project.id, { type: 'team', id: team.id }, ['team']),
    keyWithAllBut(scope, project.id, { type: 'project', id: project.id }, ['project']),
  ]);
}

const callersByKind = { key: await keysWithout(), user: [admin], operator: [keystead.operator] };

const routes = keystead.routes
  .filter(({ method }) => method !== 'HEAD')
  .map(({ method, url, config }) => ({ name: `${method} ${url}`, method, url, ...config }));

async function statusFor(caller, { method, url, surface }) {
  const path = url.replace(':projectId', project.id).replace(/:\w+/g, randomUUID());
  const reply = await caller.send(method, path, method === 'GET' ? undefined : {});
  expect(validator(errorEnvelopes[surface].schema)(reply.body), reply.text).toBeUndefined();
  return reply.status;
}

test('these routes, and no others, are open to everybody', () => {
  const open = routes.filter(({ access }) => access.accepts.length === 0).map(({ name }) => name);
  expect(open.sort()).toEqual([
    'GET /healthz',
    'GET /openapi.json',
    'GET /readyz',
    'OPTIONS *',
    'POST /api/admin/login',
  ]);
});

test('only operators reach /api/admin, and no key reaches a route about keys', () => {
  for (const { name, url, access } of routes) {
    if (url.startsWith('/api/admin/') && url !== '/api/admin/login') {
      expect(access.accepts, name).toEqual(['operator']);
    }
    if (/keys(\/|$)/.test(url)) expect(access.accepts, name).not.toContain('key');
  }
});

describe.each(routes.filter(({ access }) => access.accepts.length > 0))('$name', (route) => {
  const { accepts, scope } = route.access;

  test('refuses no credential, and made-up ones', async () => {
    const forgeries = ['nonsense', `sk_${'0'.repeat(64)}`, `${admin.token.slice(0, -4)}AAAA`];
    for (const caller of [keystead.stranger, ...forgeries.map(keystead.as)]) {
      expect(await statusFor(caller, route)).toBe(401);
    }
  });

  test('refuses the wrong kinds of credential', async () => {
    for (const [kind, callers] of Object.entries(callersByKind)) {
      if (accepts.includes(kind)) continue;
      for (const caller of callers) expect(await statusFor(caller, route), kind).toBe(401);
    }
  });

  if (scope) {
    test(`refuses keys that hold everything but ${scope}`, async () => {
      for (const key of await keysWithout(scope)) expect(await statusFor(key, route)).toBe(403);
    });
  }

  if (route.url.includes(':projectId')) {
    test("refuses another project's credentials", async () => {
      for (const caller of [otherProject.authKey, otherProject.databaseKey, outsider]) {
        expect(await statusFor(caller, route)).toBe(401);
      }
    });
  }
});
