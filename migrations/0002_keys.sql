-- A key belongs to a user, to a team, or (with neither) to its project.
create table keystead.api_keys (
  id uuid primary key default gen_random_uuid(),
  serial bigint generated always as identity unique,
  project_id uuid not null references keystead.projects on delete cascade,
  user_id uuid,
  team_id uuid,
  created_by uuid,
  format text not null,
  prefix text not null,
  hash bytea not null unique,
  name text not null,
  description text,
  scopes text[] not null,
  -- {"vault": [ids], "table": [names], "bucket": [names]}. Not foreign keys: deleting a resource must never widen a key.
  resources jsonb not null default '{}',
  ip_allowlist text[] not null default '{}',
  allowed_origins text[] not null default '{}',
  rate_limit integer check (rate_limit > 0),
  rate_window_seconds integer check (rate_window_seconds > 0),
  expires_at timestamptz(3),
  revoked_at timestamptz(3),
  rotated_at timestamptz(3),
  rotated_from uuid unique references keystead.api_keys on delete set null,
  created_at timestamptz(3) not null,
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade,
  foreign key (project_id, team_id) references keystead.teams (project_id, id) on delete cascade,
  foreign key (project_id, created_by) references keystead.users (project_id, id) deferrable initially deferred,
  check (user_id is null or team_id is null),
  check ((rate_limit is null) = (rate_window_seconds is null))
);
create index on keystead.api_keys (project_id, serial);
create index on keystead.api_keys (user_id, serial) where user_id is not null;
create index on keystead.api_keys (team_id, serial) where team_id is not null;
create index on keystead.api_keys (project_id) where format = 'publishable';

-- Apart from api_keys, so that batched counter writes never wait for, or delay, a revocation.
create table keystead.key_usage (
  key_id uuid not null references keystead.api_keys on delete cascade,
  day date not null,
  admitted bigint not null,
  refused bigint not null,
  -- Of the admitted, those that ended in a 4xx or 5xx.
  failed bigint not null,
  last_used_at timestamptz(3),
  last_used_ip text,
  primary key (key_id, day)
) with (fillfactor = 70);

-- The scopes that a project defines for its own APIs.
create table keystead.project_scopes (
  project_id uuid not null references keystead.projects on delete cascade,
  name text not null,
  holder text not null check (holder in ('project', 'admin', 'team', 'user')),
  label text not null,
  description text not null,
  constraint project_scopes_name_unique primary key (project_id, name)
);

-- A key's lookup goes by the version of its project's row, so that must change with the scopes.
create function keystead.touch_project() returns trigger language plpgsql as $$
begin
  update keystead.projects set name = name where id in (new.project_id, old.project_id);
  return null;
end $$;
create trigger touch_project after insert or update or delete on keystead.project_scopes
  for each row execute function keystead.touch_project();

-- No foreign keys: the trail outlives what it describes.
create table keystead.audit_log (
  created_at timestamptz(3) not null,
  id uuid not null,
  project_id uuid,
  api_key_id uuid,
  owner_user_id uuid,
  vault_id uuid,
  request_id uuid not null,
  response_status smallint,
  duration_ms integer,
  method text not null,
  path text not null,
  ip_address text,
  user_agent text,
  error_code text,
  action text,
  actor text,
  entity_type text,
  entity_id text,
  details jsonb,
  primary key (created_at, id)
);
create index on keystead.audit_log (project_id, created_at, id);
create index on keystead.audit_log (api_key_id, created_at, id) where api_key_id is not null;
create index on keystead.audit_log (owner_user_id, created_at, id) where owner_user_id is not null;
create index on keystead.audit_log (vault_id, created_at, id) where vault_id is not null;
-- Requests have neither, so these two cost them nothing.
create index on keystead.audit_log (entity_id, created_at, id) where entity_id is not null;
create index on keystead.audit_log (action, created_at, id) where action is not null;
