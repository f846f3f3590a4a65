-- The picture API's ids are numbers.
alter table keystead.users add serial bigint generated always as identity unique;

create table keystead.spaces (
  id bigint generated always as identity primary key,
  project_id uuid not null,
  user_id uuid not null,
  name text not null,
  type smallint not null check (type in (0, 1)),
  level smallint not null check (level in (0, 1, 2)),
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  unique (project_id, id),
  constraint spaces_one_of_each_type unique (user_id, type),
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade
);

create table keystead.space_members (
  project_id uuid not null,
  space_id bigint not null,
  user_id uuid not null,
  role text not null check (role in ('viewer', 'editor', 'admin')),
  created_at timestamptz(3) not null,
  primary key (space_id, user_id),
  foreign key (project_id, space_id) references keystead.spaces (project_id, id) on delete cascade,
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade
);
create index on keystead.space_members (user_id);

-- Without a space, a picture is in the project's gallery. A project's pictures with one hash share one blob.
create table keystead.pictures (
  id bigint generated always as identity primary key,
  project_id uuid not null,
  user_id uuid not null,
  space_id bigint,
  name text not null,
  introduction text,
  category text not null,
  tags text[] not null,
  sha256 text not null,
  size integer not null,
  width integer not null,
  height integer not null,
  extension text not null,
  color text not null,
  blob_id bigint not null references keystead.blobs,
  thumbnail_blob_id bigint not null references keystead.blobs,
  preview_blob_id bigint not null references keystead.blobs,
  descriptor bytea,
  review_status smallint not null check (review_status in (0, 1, 2)),
  review_message text,
  created_at timestamptz(3) not null,
  edited_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  trashed_at timestamptz(3),
  foreign key (project_id, user_id) references keystead.users (project_id, id) on delete cascade,
  foreign key (project_id, space_id) references keystead.spaces (project_id, id) on delete cascade
);
create index on keystead.pictures (project_id, space_id, id);
create index on keystead.pictures (project_id, sha256);
create index on keystead.pictures (user_id);
create index on keystead.pictures (trashed_at) where trashed_at is not null;
create index on keystead.pictures (blob_id);
create index on keystead.pictures (thumbnail_blob_id);
create index on keystead.pictures (preview_blob_id);
create trigger count_blobs after insert or delete on keystead.pictures
  for each row execute function keystead.count_blob_references('blob_id', 'thumbnail_blob_id', 'preview_blob_id');

-- One call of r2/check. Once it is finalized it names the picture, so that a retry gets the same one.
create table keystead.picture_uploads (
  id uuid primary key,
  user_id uuid not null references keystead.users on delete cascade,
  sha256 text not null,
  extension text not null,
  picture_id bigint,
  request_digest bytea,
  expires_at timestamptz(3) not null
);
create index on keystead.picture_uploads (user_id, sha256);
