-- A third-party app. Its id is its OAuth client id; one without a secret is a public client.
create table keystead.apps (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null references keystead.projects on delete cascade,
  name text not null,
  secret_hash bytea,
  redirect_uris text[] not null,
  scopes text[] not null,
  requests_per_minute integer not null,
  created_at timestamptz(3) not null
);
create index on keystead.apps (project_id);

-- A user's grant to an app is a key of theirs. Its secret is the access token, and changes with each refresh.
alter table keystead.api_keys
  add app_id uuid references keystead.apps on delete set null,
  add secret_expires_at timestamptz(3);
create index on keystead.api_keys (app_id) where app_id is not null;

-- What an app trades for an access token, once. A used one is kept until it expires, so that its reuse is noticed.
create table keystead.app_vouchers (
  hash bytea primary key,
  key_id uuid not null references keystead.api_keys on delete cascade,
  kind text not null check (kind in ('code', 'refresh')),
  redirect_uri text,
  code_challenge text,
  expires_at timestamptz(3) not null,
  used_at timestamptz(3),
  check (kind = 'refresh' or (redirect_uri is not null and code_challenge is not null))
);
create index on keystead.app_vouchers (key_id);
