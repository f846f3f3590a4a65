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
  created_at timestamptz(3) not null default now(),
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
  -- Imported fields that have no column, kept for export.
  extra_fields jsonb not null default '{}',
  -- Authors and editors that are organisations, which BibTeX must not split into given and family names.
  literal_names text[] not null default '{}',
  -- Recognises an imported entry that has no citation key when it is imported again.
  import_digest text,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  unique (vault_id, id)
);
create index on keystead.vault_items (vault_id, created_at, serial);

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
  unique (vault_id, name),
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
create index on keystead.vault_item_tags (vault_id, tag_id);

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
  unique (publication_id, related_publication_id),
  check (publication_id <> related_publication_id),
  foreign key (vault_id, publication_id) references keystead.vault_items (vault_id, id) on delete cascade,
  foreign key (vault_id, related_publication_id) references keystead.vault_items (vault_id, id) on delete cascade
);
create index on keystead.vault_relations (vault_id, related_publication_id);
