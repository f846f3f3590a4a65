import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { ok, outcome } from '../../../test/support/client.ts';
import { keysteadForFile } from '../../../test/support/keystead.ts';

const keystead = await keysteadForFile();
const { operator } = keystead;

test('a new project comes with two keys, which are shown once', async () => {
  const { status, body } = await operator.post('/api/admin/projects', {
    name: 'Lab',
    url: 'https://lab.example.test/',
  });
  expect(status).toBe(201);
  const { auth_api_key, api_key, ...project } = body.data;
  expect(project).toMatchObject({
    url: 'https://lab.example.test',
    database_enabled: true,
    realtime_enabled: true,
  });
  const scopesOf = async (key) => (await keystead.as(key).get('/api/access/self')).body.data.scopes;
  expect(await scopesOf(auth_api_key)).toEqual(['auth:signin']);
  expect(await scopesOf(api_key)).toEqual([
    'db:read',
    'db:write',
    'storage:read',
    'storage:write',
    'keys:verify',
  ]);

  expect((await operator.get(`/api/admin/projects/${project.id}`)).body.data).toEqual(project);
  expect((await operator.get('/api/admin/projects')).body.data).toContainEqual(project);
});

test('a change touches only the fields that were sent', async () => {
  const project = await keystead.project({ url: 'https://lab.example.test' });
  const changes = { url: null, realtime_enabled: false, storage_quota_bytes: 5_000_000_000 };
  const { body } = await operator.patch(project.admin, changes);
  expect(body.data).toMatchObject({ name: 'Test project', database_enabled: true, ...changes });
});

test.each([{}, { name: '' }, { url: 'javascript:alert(1)' }, { storage_quota_bytes: -1 }])(
  'the change %j is refused',
  async (changes) => {
    expect(outcome(await operator.patch((await keystead.project()).admin, changes))).toBe('400 invalid_body');
  },
);

test.each([randomUUID(), 'seven'])('the project %s is not found', async (id) => {
  expect(outcome(await operator.get(`/api/admin/projects/${id}/users`))).toBe('404 project_not_found');
});

test("deleting a project ends its credentials and keeps its audit trail, and others' data", async () => {
  const [project, other] = [await keystead.project(), await keystead.project()];
  const user = await project.user();
  const [vault, kept] = [await user.vault(), await (await other.user()).vault()];
  await ok(vault.key.post(`${vault.path}/import/bibtex`, '@misc{a, title = {A}}'));
  expect((await operator.delete(project.admin)).body.data).toEqual({ id: project.id });

  expect(outcome(await vault.key.get(vault.path))).toBe('401 invalid_api_key');
  expect(outcome(await user.get('/api/v1/keys'))).toBe('401 invalid_bearer_token');
  expect(outcome(await kept.key.get(kept.path))).toBe('200');
  const { body } = await operator.get(`/api/admin/audit?entity_id=${project.id}`);
  expect(body.data.map(({ action }) => action)).toEqual(['project.deleted', 'project.created']);
});
