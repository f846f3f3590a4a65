import { type Generated, sql } from 'kysely';
import { type Change, recordAction } from '../../access/actions.ts';
import { mintKey } from '../../access/key-lifecycle.ts';
import type { Database } from '../../platform/database/connection.ts';
import { fetchPage, type Page, type PageRequest } from '../../platform/database/pages.ts';
import { changedFields } from '../../platform/database/updates.ts';
import { refuse } from '../../platform/errors.ts';
import { normalizeBaseUrl, normalizeOrigins } from '../../platform/urls.ts';
import type { NewProject, Project, ProjectChanges } from './schemas.ts';

declare module '../../platform/database/connection.ts' {
  interface Tables {
    projects: {
      id: Generated<string>;
      name: string;
      url: string | null;
      cors_origins: Generated<string[]>;
      database_enabled: Generated<boolean>;
      realtime_enabled: Generated<boolean>;
      storage_quota_bytes: number | null;
      created_at: Date;
    };
  }
}

function selectProjects(db: Database) {
  return db
    .selectFrom('projects')
    .select(['id', 'name', 'url', 'cors_origins', 'database_enabled', 'realtime_enabled', 'created_at'])
    .select(sql<number | null>`storage_quota_bytes::float8`.as('storage_quota_bytes'));
}

export async function readProject(db: Database, id: string): Promise<Project> {
  return (await selectProjects(db).where('id', '=', id).executeTakeFirst()) ?? refuse('project_not_found');
}

export function listProjects(db: Database, page: PageRequest): Promise<Page<Project>> {
  return fetchPage(selectProjects(db).orderBy('created_at').orderBy('id'), page);
}

/** Creates a project with its Auth API key and its Database API key. */
export async function createProject(
  change: Change,
  { name, url }: NewProject,
): Promise<Project & { auth_api_key: string; api_key: string }> {
  const { id } = await change.db
    .insertInto('projects')
    .values({ name: name.trim(), url: url && normalizeBaseUrl(url), created_at: change.now })
    .returning('id')
    .executeTakeFirstOrThrow();
  await recordAction(change, { action: 'project.created', projectId: id, entityId: id });

  const mint = async (keyName: string, scopes: string[]): Promise<string> => {
    const owner = { type: 'project', id } as const;
    return (await mintKey(change, { projectId: id, owner, format: 'project', name: keyName, scopes })).secret;
  };
  return {
    ...(await readProject(change.db, id)),
    auth_api_key: await mint('Auth API key', ['auth:signin']),
    api_key: await mint('Database API key', [
      'db:read',
      'db:write',
      'storage:read',
      'storage:write',
      'keys:verify',
    ]),
  };
}

export async function updateProject(
  change: Change,
  { id }: Project,
  changes: ProjectChanges,
): Promise<Project> {
  const values = {
    name: changes.name?.trim(),
    url: changes.url && normalizeBaseUrl(changes.url),
    cors_origins: changes.cors_origins && normalizeOrigins(changes.cors_origins),
    database_enabled: changes.database_enabled,
    realtime_enabled: changes.realtime_enabled,
    storage_quota_bytes: changes.storage_quota_bytes,
  };
  const fields = changedFields(values);
  await change.db.updateTable('projects').set(values).where('id', '=', id).execute();
  await recordAction(change, { action: 'project.updated', projectId: id, entityId: id, details: { fields } });
  return readProject(change.db, id);
}

/** Everything in the project goes with it, but for its audit trail. */
export async function deleteProject(change: Change, { id, name }: Project): Promise<void> {
  await change.db.deleteFrom('projects').where('id', '=', id).execute();
  await recordAction(change, { action: 'project.deleted', projectId: id, entityId: id, details: { name } });
}
