import { describe, expect, test } from 'vitest';
import { newEmail } from '../../../test/support/actors.ts';
import { ok, outcome } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const { operator } = keystead;
const [project, otherProject] = [await keystead.project(), await keystead.project()];

async function fullTeam() {
  const [owner, admin, member] = [
    await project.user({ name: 'Team Owner' }),
    await project.user(),
    await project.user(),
  ];
  const team = await owner.team();
  await team.add(member, 'member');
  await team.add(admin, 'admin');
  return { team, owner, admin, member };
}

async function roles(team) {
  const { data } = await ok(operator.get(`${project.admin}/teams/${team.id}/members`));
  return Object.fromEntries(data.map(({ user_id, role }) => [user_id, role]));
}

test('whoever creates a team owns it, and members see it with what their role allows', async () => {
  const [owner, member] = [await project.user(), await project.user()];
  const created = await owner.post('/api/teams', { name: ' Lab ' });
  expect(created).toMatchObject({ status: 201, body: { name: 'Lab', role: 'owner' } });
  const added = await owner.post(`/api/teams/${created.body.id}/members`, {
    email: member.email.toUpperCase(),
  });
  expect(added).toMatchObject({
    status: 201,
    body: { user_id: member.id, email: member.email, role: 'member' },
  });
  expect((await member.get('/api/teams')).body).toEqual([
    { ...created.body, role: 'member', permissions: ['team.view'] },
  ]);
  expect((await ok(operator.get(`${project.admin}/teams`))).data).toContainEqual(
    expect.objectContaining({ name: 'Lab' }),
  );
});

test.each([
  ['GET', '', 'member'],
  ['PATCH', '', 'admin'],
  ['DELETE', '', 'owner'],
  ['GET', '/members', 'member'],
  ['POST', '/members', 'admin'],
  ['PATCH', '/members/USER', 'admin'],
  ['DELETE', '/members/USER', 'admin'],
  ['GET', '/api-keys', 'admin'],
  ['POST', '/api-keys', 'admin'],
  ['GET', '/api-keys/available-scopes', 'admin'],
  ['PATCH', '/api-keys/KEY', 'admin'],
  ['PATCH', '/api-keys/KEY/terms', 'admin'],
  ['POST', '/api-keys/KEY/rotate', 'admin'],
  ['GET', '/api-keys/KEY/usage', 'admin'],
  ['GET', '/api-keys/KEY/audit', 'admin'],
])('%s /api/teams/:teamId%s needs at least the role %s', async (method, tail, least) => {
  const { team, ...people } = await fullTeam();
  const [target, newcomer] = [await project.user(), await project.user({ role: 'admin' })];
  await team.add(target, 'member');
  const path = team.path + tail.replace('USER', target.id).replace('KEY', (await team.key()).id);
  const body = method === 'GET' ? undefined : { name: 'x', email: newcomer.email, role: 'admin' };
  const attempt = async (caller) => outcome(await caller.send(method, path, body));

  for (const outsider of [newcomer, await otherProject.user()])
    expect(await attempt(outsider)).toBe('404 team_not_found');
  const ranks = ['member', 'admin', 'owner'];
  for (const role of ranks.slice(0, ranks.indexOf(least)))
    expect(await attempt(people[role])).toBe('403 permission_denied');
  expect(await attempt(people[least])).toMatch(/^20[01]$/);
});

describe('members', () => {
  test("are the project's own users, once each", async () => {
    const { team, owner, member } = await fullTeam();
    const add = async (email) => outcome(await owner.post(`${team.path}/members`, { email }));
    expect(await add(member.email)).toBe('409 conflict');
    expect(await add(newEmail())).toBe('404 user_not_found');
    expect(await add((await otherProject.user()).email)).toBe('404 user_not_found');
  });

  test('only an owner makes, changes or removes an owner', async () => {
    const { team, owner, admin } = await fullTeam();
    for (const reply of [
      await admin.patch(`${team.path}/members/${admin.id}`, { role: 'owner' }),
      await admin.post(`${team.path}/members`, { email: (await project.user()).email, role: 'owner' }),
      await admin.patch(`${team.path}/members/${owner.id}`, { role: 'member' }),
      await admin.delete(`${team.path}/members/${owner.id}`),
    ]) {
      expect(outcome(reply)).toBe('403 permission_denied');
    }
  });

  test('anybody may leave but the last owner, who may not step down either', async () => {
    const { team, owner, member } = await fullTeam();
    expect(outcome(await member.delete(`${team.path}/members/${member.id}`))).toBe('200');
    expect(outcome(await member.get(team.path))).toBe('404 team_not_found');
    expect(outcome(await owner.delete(`${team.path}/members/${owner.id}`))).toBe('409 last_owner');
    expect(outcome(await owner.patch(`${team.path}/members/${owner.id}`, { role: 'admin' }))).toBe(
      '409 last_owner',
    );
  });

  test.each([
    ['leave', (team, self) => self.delete(`${team.path}/members/${self.id}`)],
    [
      'demote each other',
      (team, self, peer) => self.patch(`${team.path}/members/${peer.id}`, { role: 'member' }),
    ],
  ])('when two owners %s at once, one stays owner', async (_, act) => {
    const [first, second] = [await project.user(), await project.user()];
    for (let round = 0; round < 8; round++) {
      const team = await first.team();
      await team.add(second, 'owner');
      await Promise.all([act(team, first, second), act(team, second, first)]);
      expect(Object.values(await roles(team)).filter((role) => role === 'owner')).toHaveLength(1);
    }
  });

  test("a deleted owner's team and its keys go on, under an admin, then a member, then whom the operator adds", async () => {
    const { team, owner, admin, member } = await fullTeam();
    const key = await team.key();
    const remove = (user) => ok(operator.delete(`${project.admin}/users/${user.id}`));
    await remove(owner);
    expect(await roles(team)).toEqual({ [admin.id]: 'owner', [member.id]: 'member' });
    await remove(admin);
    expect(await roles(team)).toEqual({ [member.id]: 'owner' });
    await remove(member);
    const heir = await project.user();
    const body = { email: heir.email, role: 'owner' };
    expect(outcome(await operator.post(`${otherProject.admin}/teams/${team.id}/members`, body))).toBe(
      '404 team_not_found',
    );
    await ok(operator.post(`${project.admin}/teams/${team.id}/members`, body));
    expect((await ok(heir.get(team.path))).role).toBe('owner');
    expect(outcome(await key.get('/api/access/self'))).toBe('200');
  });
});

describe('team keys', () => {
  test("are shown once, then listed newest first with their creator's name", async () => {
    const { team, owner, admin } = await fullTeam();
    const older = await ok(
      admin.post(`${team.path}/api-keys`, { name: 'older', scopes: ['tables:read'], tables: ['tasks'] }),
    );
    const { status, body } = await owner.post(`${team.path}/api-keys`, { name: 'n8n' });
    const { key, ...row } = body;
    expect([status, Buffer.from(key, 'base64url').length]).toEqual([201, 32]);
    expect(row).toMatchObject({
      team_id: team.id,
      name: 'n8n',
      key_prefix: key.slice(0, 8),
      scopes: ['tables:read', 'tables:write'],
      created_by: owner.id,
      creator_name: 'Team Owner',
      last_used_at: null,
      expires_at: null,
      revoked_at: null,
    });
    const list = await admin.get(`${team.path}/api-keys`);
    expect(list.body).toEqual([
      row,
      expect.objectContaining({ id: older.id, creator_name: admin.email, tables: ['tasks'] }),
    ]);
    expect(list.text).not.toContain('hash');
    expect((await ok(keystead.as(key).get('/api/access/self'))).data.owner).toEqual({
      type: 'team',
      id: team.id,
    });
    expect((await admin.get(`${team.path}/api-keys/${row.id}/audit`)).body).toMatchObject([
      { path: '/api/access/self' },
    ]);
    expect((await ok(owner.get('/api/v1/keys'))).data).toEqual([]);
  });

  test.each([
    { name: ' ' },
    { scopes: ['vaults:read'] },
    { scopes: ['db:read'] },
    { expires_at: '2001-01-01T00:00:00Z' },
  ])('are refused with %j', async (fields) => {
    const { team, owner } = await fullTeam();
    const reply = await owner.post(`${team.path}/api-keys`, { name: 'x', ...fields });
    expect([reply.status, reply.body.error]).toEqual([400, expect.stringContaining(Object.keys(fields)[0])]);
  });

  test('are revoked once, and only through their own team', async () => {
    const { team, owner } = await fullTeam();
    const [key, otherTeam] = [await team.key(), await owner.team()];
    for (const [method, tail] of [
      ['PATCH', ''],
      ['POST', '/rotate'],
      ['GET', '/usage'],
      ['GET', '/audit'],
    ]) {
      expect(outcome(await owner.send(method, `${otherTeam.path}/api-keys/${key.id}${tail}`))).toBe(
        '404 api_key_not_found',
      );
    }
    expect((await owner.patch(`${team.path}/api-keys/${key.id}`)).body).toMatchObject({ status: 'revoked' });
    expect(outcome(await owner.patch(`${team.path}/api-keys/${key.id}`))).toBe('400 api_key_already_revoked');
  });

  test('are not revoked by an attempt to edit them, which has its own route', async () => {
    const { team, owner } = await fullTeam();
    const path = `${team.path}/api-keys/${(await team.key()).id}`;
    const terms = { ip_allowlist: ['10.0.0.0/8'] };
    expect((await owner.patch(path, terms)).body.error).toContain('ip_allowlist is changed at …/terms');
    expect((await owner.patch(`${path}/terms`, terms)).body).toMatchObject({ ...terms, status: 'active' });
  });

  test('end with their team', async () => {
    const { team, owner } = await fullTeam();
    const key = await team.key();
    await ok(owner.delete(team.path));
    expect(outcome(await key.get('/api/access/self'))).toBe('401 invalid_api_key');
  });
});
