-- Times are kept to the millisecond, so that what the API shows is what comparisons see.

create table keystead.instance (
  singleton boolean primary key default true check (singleton),
  sealed_root_key bytea not null,
  -- Under the new secret, while a rotation is under way or was cut short.
  next_sealed_root_key bytea,
  pepper_fingerprint bytea not null,
  first_start_at timestamptz(3)
);

create table keystead.operators (
  id uuid primary key default gen_random_uuid(),
  email text not null unique,
  password_hash text not null,
  created_at timestamptz(3) not null default now()
);

create table keystead.operator_sessions (
  token_hash bytea primary key,
  operator_id uuid not null references keystead.operators on delete cascade,
  expires_at timestamptz(3) not null
);
create index on keystead.operator_sessions (operator_id);

create table keystead.projects (
  id uuid primary key default gen_random_uuid(),
  name text not null,
  url text,
  cors_origins text[] not null default '{}',
  database_enabled boolean not null default true,
  realtime_enabled boolean not null default true,
  storage_quota_bytes bigint check (storage_quota_bytes >= 0),
  created_at timestamptz(3) not null default now()
);

-- Rows that belong to a user reference (project_id, id), so none can cross projects.
-- A deleted user stays as a tombstone, without an address or a password.
create table keystead.users (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null references keystead.projects on delete cascade,
  email text,
  name text,
  password_hash text,
  role text not null default 'user' check (role in ('user', 'admin')),
  confirmed_at timestamptz(3),
  banned_at timestamptz(3),
  deleted_at timestamptz(3),
  created_at timestamptz(3) not null default now(),
  unique (project_id, id),
  constraint users_email_unique unique (project_id, email),
  check (deleted_at is null or (email is null and password_hash is null))
);

-- One sign-in. Every access and refresh token belongs to one, and ends with it.
create table keystead.logins (
  id uuid primary key default gen_random_uuid(),
  user_id uuid not null references keystead.users on delete cascade,
  created_at timestamptz(3) not null default now()
);
create index on keystead.logins (user_id);

create table keystead.refresh_tokens (
  token_hash bytea primary key,
  login_id uuid not null references keystead.logins on delete cascade,
  expires_at timestamptz(3) not null
);
create index on keystead.refresh_tokens (login_id);

create table keystead.teams (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null references keystead.projects on delete cascade,
  name text not null,
  created_at timestamptz(3) not null default now(),
  unique (project_id, id)
);

create table keystead.team_members (
  project_id uuid not null,
  team_id uuid not null,
  user_id uuid not null,
  role text not null check (role in ('owner', 'admin', 'member')),
  created_at timestamptz(3) not null,
  constraint team_members_unique primary key (team_id, user_id),
  foreign key (project_id, team_id) references keystead.teams (project_id, id) on delete cascade,
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade
);
create index on keystead.team_members (user_id);

create table keystead.researchers (
  id integer generated always as identity primary key,
  project_id uuid not null,
  user_id uuid not null unique,
  first_name text not null,
  last_name text not null,
  affiliation_type text not null default 'independent',
  institution text,
  department text,
  position text,
  orcid_id text,
  status text not null check (status in ('pending', 'approved', 'suspended', 'expired', 'rejected')),
  status_reason text,
  -- An actor, as the audit log writes them.
  approved_by text,
  approved_at timestamptz(3),
  -- The last moment of the approval's last day.
  expires_at timestamptz(3),
  created_at timestamptz(3) not null,
  unique (project_id, id),
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade
);

-- When each recurring job is next due. The node that moves the time on is the one that queues the job.
create table keystead.job_schedule (
  name text primary key,
  due_at timestamptz(3) not null
);
