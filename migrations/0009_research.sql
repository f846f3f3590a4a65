-- An object_id names a vault item. It is no foreign key, and nothing of the item is copied: what a researcher
-- wrote outlives the item, and the item's details show only while they may see it.

create table keystead.research_projects (
  id bigint generated always as identity primary key,
  researcher_id integer not null references keystead.researchers on delete cascade,
  title text not null,
  description text,
  project_type text not null default 'personal',
  status text not null default 'planning',
  visibility text not null default 'private',
  institution text,
  start_date date,
  expected_end_date date,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  constraint research_projects_dates check (expected_end_date >= start_date)
);
create index on keystead.research_projects (researcher_id);

create table keystead.research_collaborators (
  research_project_id bigint not null references keystead.research_projects on delete cascade,
  researcher_id integer not null references keystead.researchers on delete cascade,
  role text not null check (role in ('editor', 'contributor', 'viewer')),
  created_at timestamptz(3) not null,
  constraint research_collaborators_unique primary key (research_project_id, researcher_id)
);
create index on keystead.research_collaborators (researcher_id);

create table keystead.research_collections (
  id bigint generated always as identity primary key,
  researcher_id integer not null references keystead.researchers on delete cascade,
  name text not null,
  description text,
  is_public boolean not null default false,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null
);
create index on keystead.research_collections (researcher_id);

create table keystead.research_collection_items (
  id bigint generated always as identity primary key,
  parent_id bigint not null references keystead.research_collections on delete cascade,
  object_id uuid not null,
  notes text,
  sort_order integer not null default 0,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  constraint research_collection_items_unique unique (parent_id, object_id)
);

create table keystead.research_searches (
  id bigint generated always as identity primary key,
  researcher_id integer not null references keystead.researchers on delete cascade,
  name text not null,
  description text,
  search_query text not null,
  -- The query as a LIKE pattern for vault_items.search_text.
  pattern text collate "C" not null,
  search_type text not null default 'informationobject',
  alert_enabled boolean not null default false,
  alert_frequency text not null default 'weekly',
  last_run_at timestamptz(3),
  last_alert_at timestamptz(3),
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null
);
create index on keystead.research_searches (researcher_id);

create table keystead.research_annotations (
  id bigint generated always as identity primary key,
  researcher_id integer not null references keystead.researchers on delete cascade,
  object_id uuid,
  annotation_type text not null default 'note',
  title text,
  content text,
  tags text,
  is_private boolean not null default true,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null
);
create index on keystead.research_annotations (researcher_id);

create table keystead.research_bibliographies (
  id bigint generated always as identity primary key,
  researcher_id integer not null references keystead.researchers on delete cascade,
  name text not null,
  description text,
  citation_style text not null default 'chicago',
  is_public boolean not null default false,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null
);
create index on keystead.research_bibliographies (researcher_id);

create table keystead.research_entries (
  id bigint generated always as identity primary key,
  parent_id bigint not null references keystead.research_bibliographies on delete cascade,
  object_id uuid,
  entry_type text,
  sort_order integer not null default 0,
  title text,
  authors text,
  date text,
  publisher text,
  container_title text,
  volume text,
  issue text,
  pages text,
  doi text,
  url text,
  accessed_date date,
  archive_name text,
  archive_location text,
  collection_title text,
  box text,
  folder text,
  notes text,
  csl_data jsonb,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  constraint research_entries_subject check (num_nonnulls(object_id, title, csl_data) > 0)
);
create index on keystead.research_entries (parent_id);

create table keystead.reading_rooms (
  id integer generated always as identity primary key,
  project_id uuid not null references keystead.projects on delete cascade,
  name text not null,
  code text,
  location text,
  description text,
  capacity integer not null default 10,
  opening_time time(0) not null default '09:00',
  closing_time time(0) not null default '17:00',
  days_open text not null default 'Mon,Tue,Wed,Thu,Fri',
  advance_booking_days integer not null default 14,
  max_booking_hours integer not null default 4,
  cancellation_hours integer not null default 24,
  time_zone text not null default 'UTC',
  is_active boolean not null default true,
  unique (project_id, id),
  constraint reading_rooms_hours check (opening_time < closing_time)
);

create table keystead.bookings (
  id integer generated always as identity primary key,
  project_id uuid not null,
  researcher_id integer not null,
  reading_room_id integer not null,
  starts_at timestamptz(3) not null,
  ends_at timestamptz(3) not null,
  status text not null check (status in ('pending', 'confirmed', 'cancelled', 'completed', 'no_show')),
  purpose text,
  notes text,
  checked_in_at timestamptz(3),
  checked_out_at timestamptz(3),
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  check (starts_at < ends_at),
  foreign key (project_id, researcher_id) references keystead.researchers (project_id, id) on delete cascade,
  foreign key (project_id, reading_room_id) references keystead.reading_rooms (project_id, id)
    deferrable initially deferred
);
create index on keystead.bookings (reading_room_id, ends_at);
create index on keystead.bookings (researcher_id, ends_at);
create index on keystead.bookings (project_id, starts_at);
