-- Every stored file has a row here, made before its first byte is written. A file is never changed or renamed.
create table keystead.blobs (
  id bigint generated always as identity primary key,
  name text not null unique,
  ref_count integer not null default 0 check (ref_count >= 0),
  discard_after timestamptz not null,
  -- Set before its bytes are deleted. The check is why clean-up cannot race with a new reference.
  is_doomed boolean not null default false,
  check (not is_doomed or ref_count = 0)
);
create index on keystead.blobs (discard_after) where ref_count = 0;

-- For each table that refers to blobs, with the names of the columns that do. It also sees cascading deletes.
create function keystead.count_blob_references() returns trigger language plpgsql as $$
declare
  change record;
begin
  for change in
    select id::bigint, sum(step) as step
      from unnest(tg_argv) name,
           lateral (values (to_jsonb(new) ->> name, 1), (to_jsonb(old) ->> name, -1)) reference (id, step)
     where id is not null
     group by 1 having sum(step) <> 0 order by 1
  loop
    update keystead.blobs set ref_count = ref_count + change.step, discard_after = now() where id = change.id;
  end loop;
  return null;
end $$;

create table keystead.buckets (
  id uuid primary key default gen_random_uuid(),
  project_id uuid not null references keystead.projects on delete cascade,
  name text not null,
  is_public boolean not null,
  max_file_size bigint not null,
  allowed_mime_types text,
  -- Kept by whoever changes the bucket's objects, under the project's storage lock.
  object_count bigint not null default 0,
  total_bytes bigint not null default 0,
  created_at timestamptz(3) not null,
  constraint buckets_name_unique unique (project_id, name)
);

create table keystead.objects (
  id uuid primary key default gen_random_uuid(),
  bucket_id uuid not null references keystead.buckets on delete cascade,
  key text collate "C" not null,
  blob_id bigint not null references keystead.blobs,
  size bigint not null,
  sha256 text not null,
  mime_type text not null,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  unique (bucket_id, key)
);
create index on keystead.objects (blob_id);
create trigger count_blobs after insert or delete or update of blob_id on keystead.objects
  for each row execute function keystead.count_blob_references('blob_id');

create table keystead.vault_pdfs (
  id uuid primary key,
  item_id uuid not null references keystead.vault_items on delete cascade,
  blob_id bigint not null references keystead.blobs,
  size integer not null,
  sha256 text not null,
  -- Set while the upload waits to be completed.
  expires_at timestamptz(3)
);
create index on keystead.vault_pdfs (item_id);
create index on keystead.vault_pdfs (blob_id);
create unique index on keystead.vault_pdfs (item_id) where expires_at is null;
create trigger count_blobs after insert or update of blob_id or delete on keystead.vault_pdfs
  for each row execute function keystead.count_blob_references('blob_id');
