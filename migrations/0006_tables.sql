-- Each project's tables live in a schema of its own.
do $$
declare
  project uuid;
begin
  for project in select id from keystead.projects loop
    execute format('create schema %I', 'project_' || replace(project::text, '-', ''));
  end loop;
end $$;

-- The trigger of a realtime table. Its arguments name the primary key's columns.
-- A notification must stay under 8,000 bytes or the write fails, and identical ones merge; hence left() and the time.
create function keystead.announce_change() returns trigger language plpgsql as $$
declare
  before jsonb := case when tg_op in ('UPDATE', 'DELETE') then to_jsonb(old) end;
  after jsonb := case when tg_op in ('UPDATE', 'INSERT') then to_jsonb(new) end;
  changed jsonb := coalesce(after, before);
begin
  perform pg_notify('keystead_realtime', json_strip_nulls(json_build_object(
    'project', substring(tg_table_schema from 9)::uuid,
    'table', coalesce((select relname from pg_class where oid = pg_partition_root(tg_relid)), tg_table_name),
    'operation', tg_op,
    'id', left((select string_agg(changed ->> name, ',') from unnest(tg_argv) name), 1000),
    'team', case when changed ? 'team_id' then left(coalesce(changed ->> 'team_id', ''), 36) end,
    'formerTeam', case when before -> 'team_id' <> after -> 'team_id' then left(before ->> 'team_id', 36) end,
    'timestamp', to_char(clock_timestamp() at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')
  ))::text);
  return null;
end $$;
