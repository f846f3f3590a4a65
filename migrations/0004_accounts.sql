alter table keystead.projects
  add signup_enabled boolean not null default true,
  add sealed_smtp bytea;

alter table keystead.users
  add provider text not null default 'email',
  -- What an outside issuer says their address is. It is shown, and never matched against.
  add claimed_email text;

alter table keystead.logins
  -- Access tokens name the generation they were issued in. Raising it ends them, and not the refresh token.
  add generation integer not null default 0,
  add refreshed_at timestamptz(3) not null default now();

-- A used token is kept until it expires, so that its reuse is noticed.
alter table keystead.refresh_tokens
  add used_at timestamptz(3),
  add reusable_until timestamptz(3);

create table keystead.one_time_tokens (
  token_hash bytea primary key,
  user_id uuid not null references keystead.users on delete cascade,
  purpose text not null,
  -- The address that it was sent to.
  email text not null,
  redirect_to text,
  expires_at timestamptz(3) not null,
  used_at timestamptz(3)
);
create index on keystead.one_time_tokens (user_id);

-- Who a user is elsewhere. The issuer is google, github, or the URL of a trusted issuer.
create table keystead.identities (
  project_id uuid not null,
  issuer text not null,
  subject text not null,
  user_id uuid not null,
  primary key (project_id, issuer, subject),
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade
);
create index on keystead.identities (user_id);

create table keystead.login_providers (
  project_id uuid not null references keystead.projects on delete cascade,
  provider text not null,
  client_id text not null,
  sealed_secret bytea not null,
  primary key (project_id, provider)
);

create table keystead.trusted_issuers (
  project_id uuid primary key references keystead.projects on delete cascade,
  issuer text not null constraint trusted_issuers_issuer_unique unique,
  audience text not null,
  jwks_url text,
  sealed_secret bytea,
  check (jwks_url is not null or sealed_secret is not null)
);

-- Mail that is not sent yet. Its text holds live links, so it is encrypted.
create table keystead.mail (
  id uuid primary key default gen_random_uuid(),
  serial bigint generated always as identity,
  project_id uuid not null references keystead.projects on delete cascade,
  recipient text not null,
  subject text not null,
  sealed_text bytea not null,
  status text not null check (status in ('held', 'queued', 'failed')),
  error text,
  created_at timestamptz(3) not null,
  expires_at timestamptz(3) not null
);
create index on keystead.mail (project_id, serial);
