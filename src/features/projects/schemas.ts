import Type, { type Static } from 'typebox';
import { Maybe, Name, Nullable, Origins, Time, Uuid } from '../../platform/http/schemas.ts';

const ProjectName = Name(200);
const AppUrl = Type.String({
  format: 'base-url',
  maxLength: 2000,
  description: "Where the project's own app runs",
});

export const Project = Type.Object({
  id: Uuid(),
  name: Type.String(),
  url: Nullable(Type.String()),
  cors_origins: Type.Array(Type.String()),
  database_enabled: Type.Boolean(),
  realtime_enabled: Type.Boolean(),
  storage_quota_bytes: Nullable(Type.Number()),
  created_at: Time,
});
export type Project = Static<typeof Project>;

export const NewProject = Type.Object({ name: ProjectName, url: Maybe(AppUrl) });
export type NewProject = Static<typeof NewProject>;

export const ProjectChanges = Type.Object({
  name: Type.Optional(ProjectName),
  url: Maybe(AppUrl),
  cors_origins: Type.Optional(Origins),
  database_enabled: Type.Optional(Type.Boolean()),
  realtime_enabled: Type.Optional(Type.Boolean()),
  storage_quota_bytes: Maybe(Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER })),
});
export type ProjectChanges = Static<typeof ProjectChanges>;
