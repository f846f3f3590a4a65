create table keystead.webhooks (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null references keystead.projects on delete cascade,
  url text not null,
  events text[] not null,
  enabled boolean not null default true,
  sealed_secret bytea not null,
  created_at timestamptz(3) not null
);
create index on keystead.webhooks (project_id);

create table keystead.webhook_deliveries (
  id uuid primary key default gen_random_uuid(),
  serial bigint generated always as identity,
  webhook_id uuid not null references keystead.webhooks on delete cascade,
  event text not null,
  -- Text, so that every attempt signs the same bytes.
  body text not null,
  status text not null default 'pending' check (status in ('pending', 'delivered', 'failed')),
  attempts jsonb not null default '[]',
  next_attempt_at timestamptz(3),
  created_at timestamptz(3) not null
);
create index on keystead.webhook_deliveries (webhook_id, serial);
create index on keystead.webhook_deliveries (created_at);
