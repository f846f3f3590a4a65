-- Writes to a vault take turns on its row, and each stamps what it changes with a later time than the one
-- before. So times are in commit order, which is what the change feed goes by.

create extension if not exists pg_trgm with schema keystead;

create table keystead.vaults (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null,
  user_id uuid not null,
  name text not null,
  description text,
  color text not null default '#6366f1',
  category text,
  abstract text,
  visibility text not null default 'private' check (visibility in ('private', 'protected', 'public')),
  public_slug text,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade,
  unique (project_id, id),
  constraint vaults_slug_unique unique (project_id, public_slug),
  check (visibility <> 'public' or public_slug is not null)
);
create index on keystead.vaults (user_id);

create table keystead.vault_shares (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null,
  vault_id uuid not null,
  user_id uuid,
  email text not null,
  name text,
  role text not null check (role in ('viewer', 'editor')),
  -- Set, in place of user_id, until the invitation is accepted.
  invitation_hash bytea unique,
  invitation_expires_at timestamptz(3),
  created_at timestamptz(3) not null,
  check ((user_id is null) = (invitation_hash is not null)),
  foreign key (project_id, vault_id) references keystead.vaults (project_id, id) on delete cascade,
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade,
  unique (vault_id, email),
  unique (user_id, vault_id)
);

create table keystead.vault_items (
  id uuid primary key default gen_random_uuid(),
  -- Orders the items of one batch, which share their created_at.
  serial bigint generated always as identity,
  vault_id uuid not null references keystead.vaults on delete cascade,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  -- Folded by the server, so that a search does not depend on the database's locale. These come early in the
  -- row, because a search must step over every column before them.
  search_text text collate "C" not null,
  author_text text collate "C" not null,
  original_publication_id uuid not null default gen_random_uuid(),
  created_by uuid references keystead.users deferrable initially deferred,
  version integer not null default 1,
  publication_type text not null default 'article',
  title text not null check (title <> ''),
  year integer,
  authors text[] not null default '{}',
  editor text[] not null default '{}',
  keywords text[] not null default '{}',
  journal text,
  volume text,
  issue text,
  pages text,
  doi text,
  url text,
  abstract text,
  pdf_url text,
  bibtex_key text,
  notes text,
  booktitle text,
  chapter text,
  edition text,
  howpublished text,
  institution text,
  number text,
  organization text,
  publisher text,
  school text,
  series text,
  type text,
  eid text,
  isbn text,
  issn text,
  reading_state text not null check (reading_state in ('unread', 'skimmed', 'read')),
  important boolean not null,
  -- Imported fields that have no column, kept for export.
  extra_fields jsonb not null default '{}',
  -- Authors and editors that are organisations, which BibTeX must not split into given and family names.
  literal_names text[] not null default '{}',
  -- Recognises an imported entry that has no citation key when it is imported again.
  import_digest text,
  doi_key text collate "C",
  unique (vault_id, id)
-- Rows stay uncompressed for as long as they fit a page, because a search reads the text of many.
) with (toast_tuple_target = 8160);
create index on keystead.vault_items (vault_id, created_at, serial) include (id);
create index on keystead.vault_items (vault_id, updated_at, id);
create index on keystead.vault_items (vault_id, year desc nulls last, serial desc);
create index on keystead.vault_items (vault_id, left(search_text, 60), serial);
create index on keystead.vault_items (vault_id, doi_key) where doi_key is not null;
create index on keystead.vault_items (vault_id, bibtex_key) where bibtex_key is not null;

-- The extension may have been installed before, in any schema.
do $$ begin
  execute format(
    'create index item_search on keystead.vault_items using gin (search_text %s.gin_trgm_ops)',
    (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm'));
end $$;

create table keystead.vault_tags (
  id uuid primary key default gen_random_uuid(),
  vault_id uuid not null references keystead.vaults on delete cascade,
  name text not null,
  color text,
  parent_id uuid,
  depth integer not null default 0,
  created_at timestamptz(3) not null default now(),
  updated_at timestamptz(3) not null default now(),
  unique (vault_id, id),
  constraint vault_tags_name_unique unique (vault_id, name),
  foreign key (vault_id, parent_id) references keystead.vault_tags (vault_id, id)
);

create table keystead.vault_item_tags (
  id uuid primary key default gen_random_uuid(),
  vault_id uuid not null,
  item_id uuid not null,
  tag_id uuid not null,
  unique (item_id, tag_id),
  foreign key (vault_id, item_id) references keystead.vault_items (vault_id, id) on delete cascade,
  foreign key (vault_id, tag_id) references keystead.vault_tags (vault_id, id) on delete cascade
);
create index on keystead.vault_item_tags (vault_id, tag_id, item_id);

create table keystead.vault_relations (
  id uuid primary key default gen_random_uuid(),
  vault_id uuid not null,
  publication_id uuid not null,
  related_publication_id uuid not null,
  relation_type text not null default 'related'
    check (relation_type in ('cites', 'extends', 'builds_on', 'contradicts', 'reviews', 'related')),
  created_by uuid references keystead.users deferrable initially deferred,
  created_at timestamptz(3) not null default now(),
  updated_at timestamptz(3) not null default now(),
  constraint vault_relations_pair_unique unique (publication_id, related_publication_id),
  check (publication_id <> related_publication_id),
  foreign key (vault_id, publication_id) references keystead.vault_items (vault_id, id) on delete cascade,
  foreign key (vault_id, related_publication_id) references keystead.vault_items (vault_id, id) on delete cascade
);
create index on keystead.vault_relations (vault_id, related_publication_id);
create index on keystead.vault_relations (vault_id, updated_at, id);

create table keystead.vault_deletions (
  vault_id uuid not null references keystead.vaults on delete cascade,
  id uuid not null,
  type text not null check (type in ('item', 'tag', 'relation')),
  deleted_at timestamptz(3) not null,
  primary key (vault_id, deleted_at, id)
);

create table keystead.vault_upserts (
  vault_id uuid not null references keystead.vaults on delete cascade,
  user_id uuid not null references keystead.users on delete cascade,
  idempotency_key text not null,
  request_id uuid not null,
  result json not null,
  expires_at timestamptz(3) not null,
  primary key (vault_id, user_id, idempotency_key)
);

create table keystead.drive_links (
  user_id uuid primary key references keystead.users on delete cascade,
  sealed_refresh_token bytea not null,
  email text,
  folder_id text,
  last_error text,
  linked_at timestamptz(3) not null,
  checked_at timestamptz(3)
);
