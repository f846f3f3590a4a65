import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Static } from 'typebox';
import type { Engine } from '../../access/engine.ts';
import type { RateLimit } from '../../access/limiter.ts';
import type { Member } from '../../access/principal.ts';
import type { Tables } from '../../platform/database/connection.ts';
import type { Expiry } from '../../platform/database/pruning.ts';
import { invalidField } from '../../platform/errors.ts';
import { signQuery } from '../../platform/signed-urls.ts';
import { EXTENSIONS, MAX_PICTURE_BYTES, readExtension } from './images.ts';
import { findVisibleTwin } from './pictures.ts';
import type { Check, Checked } from './schemas.ts';
import { checkRoom, openSpace } from './spaces.ts';

const PUT_SECONDS = 900;
const FINALIZE_SECONDS = 3600;
/** Past the end of any PUT that began in time. */
const STAGED_SECONDS = 7 * 3600;
const CHECKS_PER_USER: RateLimit = { limit: 5000, windowSeconds: 3600 };

export const STAGING_PATH = '/api/picture/upload/staging';

export type Upload = Selectable<Tables['picture_uploads']>;

export const uploadExpiry: Expiry = { table: 'picture_uploads', where: (now) => sql`expires_at < ${now}` };

export function stagingKeysOf({
  id,
  extension,
}: Pick<Upload, 'id' | 'extension'>): Record<'stagingKey' | 'thumbKey' | 'previewKey', string> {
  return {
    stagingKey: `staging/${id}.${extension}`,
    thumbKey: `staging/${id}-thumb`,
    previewKey: `staging/${id}-preview`,
  };
}

export function newUpload(
  { userId }: Member,
  sha256: string,
  extension: Upload['extension'],
  now: Date,
): Omit<Upload, 'picture_id' | 'request_digest'> {
  return {
    id: randomUUID(),
    user_id: userId,
    sha256,
    extension,
    expires_at: new Date(now.getTime() + FINALIZE_SECONDS * 1000),
  };
}

/** On disk, Keystead signs the URL and takes the PUT itself. */
async function putUrlFor(engine: Engine, name: string, size?: number): Promise<string> {
  const direct = await engine.blobs.backend.presignPut?.(name, PUT_SECONDS, size);
  const max = size ?? MAX_PICTURE_BYTES;
  const query = signQuery(
    engine,
    ['staging', name, max],
    new Date(engine.clock().getTime() + PUT_SECONDS * 1000),
  );
  return direct ?? `${engine.publicUrl()}${STAGING_PATH}/${name.split('/')[1]}?max=${max}&${query}`;
}

export async function checkUpload(
  engine: Engine,
  member: Member,
  fields: Check,
): Promise<Static<typeof Checked>> {
  const { db, blobs, clock } = engine;
  const { size, spaceId } = fields;
  const [sha256, extension] = [fields.sha256.toLowerCase(), readExtension('ext', fields.ext)];
  const types = EXTENSIONS.map((name) => `image/${name}`);
  if (!types.includes(fields.contentType.toLowerCase()))
    throw invalidField('contentType', `must be one of: ${types.join(', ')}`);
  await engine.limiter.admit(
    `picture-check:${member.userId}`,
    CHECKS_PER_USER,
    'Too many uploads were begun',
  );
  const twin = await findVisibleTwin(db, member, sha256);
  if (spaceId != null) checkRoom(await openSpace(db, member, spaceId, 'picture:upload'), twin?.size ?? size);

  const upload = newUpload(member, sha256, extension, clock());
  const { stagingKey, thumbKey, previewKey } = stagingKeysOf(upload);
  await blobs.reserve([stagingKey, thumbKey, previewKey], STAGED_SECONDS);
  await db.insertInto('picture_uploads').values(upload).execute();
  return {
    duplicate: twin !== undefined,
    blobId: twin?.blob_id ?? null,
    stagingKey: twin ? null : stagingKey,
    putUrl: twin ? null : await putUrlFor(engine, stagingKey, size),
    thumb: { stagingKey: thumbKey, putUrl: await putUrlFor(engine, thumbKey) },
    preview: { stagingKey: previewKey, putUrl: await putUrlFor(engine, previewKey) },
  };
}
