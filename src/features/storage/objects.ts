import { type Generated, sql } from 'kysely';
import { type Change, recordAction } from '../../access/actions.ts';
import type { Blob } from '../../platform/blobs/store.ts';
import type { Database } from '../../platform/database/connection.ts';
import { startingWith } from '../../platform/database/patterns.ts';
import { refuse } from '../../platform/errors.ts';
import { type Caller, lockStorage, openBucket } from './buckets.ts';
import type { Bucket, Listing, StoredObject } from './schemas.ts';

declare module '../../platform/database/connection.ts' {
  interface Tables {
    objects: {
      id: Generated<string>;
      bucket_id: string;
      key: string;
      blob_id: string;
      size: number;
      sha256: string;
      mime_type: string;
      created_at: Date;
      updated_at: Date;
    };
  }
}

/** Where an upload is to go, and as what. */
export interface Destination {
  bucket: string;
  key: string;
  mimeType: string;
}

function selectObjects(db: Database, bucket: Bucket) {
  return db
    .selectFrom('objects')
    .select([
      'id',
      'key',
      'sha256',
      'mime_type as mimeType',
      'bucket_id as bucketId',
      'created_at as createdAt',
      'updated_at as updatedAt',
    ])
    .select(sql<number>`size::float8`.as('size'))
    .where('bucket_id', '=', bucket.id);
}

export function findObject(
  db: Database,
  bucket: Bucket,
  key: string,
): Promise<(StoredObject & { blobName: string }) | undefined> {
  return selectObjects(db, bucket)
    .select(sql<string>`(select name from keystead.blobs where id = blob_id)`.as('blobName'))
    .where('key', '=', key)
    .executeTakeFirst();
}

/** In the order of their keys' bytes. */
export function listObjects(
  db: Database,
  bucket: Bucket,
  { prefix, limit, offset }: Listing,
): Promise<StoredObject[]> {
  return selectObjects(db, bucket)
    .where('key', 'like', startingWith(prefix ?? ''))
    .orderBy('key')
    .limit(Math.min(limit ?? 100, 1000))
    .offset(offset ?? 0)
    .execute();
}

export async function countObjects(db: Database, bucket: Bucket, { prefix }: Listing): Promise<number> {
  if (!prefix) return bucket._count.objects;
  const { total } = await selectObjects(db, bucket)
    .where('key', 'like', startingWith(prefix))
    .clearSelect()
    .select((eb) => eb.fn.countAll<string>().as('total'))
    .executeTakeFirstOrThrow();
  return Number(total);
}

function checkType({ allowedMimeTypes: allowed }: Bucket, mimeType: string): void {
  const patterns = allowed?.toLowerCase().split(/\s*,\s*/) ?? ['*/*'];
  if (patterns.some((pattern) => ['*/*', mimeType, `${mimeType.split('/')[0]}/*`].includes(pattern))) return;
  refuse('unsupported_media_type', `The bucket takes ${allowed}, and not ${mimeType}`);
}

/**
 * Returns a check of an upload's size, with as much as is known of where it goes: a form may send the file first.
 * Only the check under the storage lock is final.
 */
export async function sizeCheckFor(
  db: Database,
  caller: Caller,
  { bucket: name, key, mimeType }: Partial<Destination>,
): Promise<(size: number) => void> {
  const bucket = name === undefined ? undefined : await openBucket(db, caller, name);
  if (bucket && mimeType) checkType(bucket, mimeType);
  const { rows } = await sql<{ quota: number | null; used: number }>`
    select storage_quota_bytes::float8 as quota,
           (select coalesce(sum(total_bytes), 0)::float8 from keystead.buckets where project_id = projects.id) as used
      from keystead.projects where id = ${caller.projectId}`.execute(db);
  const { quota = null, used = 0 } = rows[0] ?? {};
  const replaced = bucket && key !== undefined ? ((await findObject(db, bucket, key))?.size ?? 0) : used;
  return (size) => {
    if (bucket?.maxFileSize && size > bucket.maxFileSize) {
      refuse(
        'request_too_large',
        `The file is larger than the bucket's maxFileSize of ${bucket.maxFileSize} bytes`,
      );
    }
    if (quota !== null && size > replaced && used - replaced + size > quota) {
      refuse('quota_exceeded', `The file does not fit in the project's storage quota of ${quota} bytes`);
    }
  };
}

async function account(
  change: Change,
  caller: Caller,
  bucket: Bucket,
  key: string,
  objects: number,
  bytes: number,
): Promise<void> {
  await change.db
    .updateTable('buckets')
    .set({ object_count: sql`object_count + ${objects}`, total_bytes: sql`total_bytes + ${bytes}` })
    .where('id', '=', bucket.id)
    .execute();
  // A key's request has its own audit row.
  if (!change.cause.actor?.startsWith('operator:')) return;
  const action = objects < 0 ? 'bucket.object_deleted' : 'bucket.object_saved';
  await recordAction(change, {
    action,
    projectId: caller.projectId,
    entityId: bucket.name,
    details: { key },
  });
}

/** The old object stays whole until this commits. */
export async function saveObject(
  change: Change,
  caller: Caller,
  destination: Destination,
  { id, size, sha256 }: Blob,
): Promise<StoredObject> {
  const { db, now } = change;
  const { key, mimeType } = destination;
  await lockStorage(change, caller);
  (await sizeCheckFor(db, caller, destination))(size);
  const bucket = await openBucket(db, caller, destination.bucket);
  const old = await findObject(db, bucket, key);
  const content = { blob_id: id, size, sha256, mime_type: mimeType, updated_at: now };
  await db
    .insertInto('objects')
    .values({ ...content, bucket_id: bucket.id, key, created_at: now })
    .onConflict((conflict) => conflict.columns(['bucket_id', 'key']).doUpdateSet(content))
    .execute();
  await account(change, caller, bucket, key, old ? 0 : 1, size - (old?.size ?? 0));
  return (await findObject(db, bucket, key)) ?? refuse('file_not_found');
}

export async function deleteObject(change: Change, caller: Caller, name: string, key: string): Promise<void> {
  await lockStorage(change, caller);
  const bucket = await openBucket(change.db, caller, name);
  const { id, size } = (await findObject(change.db, bucket, key)) ?? refuse('file_not_found');
  await change.db.deleteFrom('objects').where('id', '=', id).execute();
  await account(change, caller, bucket, key, -1, -size);
}
