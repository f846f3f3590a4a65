import { sql } from 'kysely';
import type { Change } from '../../access/actions.ts';
import type { Member } from '../../access/principal.ts';
import type { Blob } from '../../platform/blobs/store.ts';
import { sha256 } from '../../platform/crypto.ts';
import { captionColumns, initialReview } from './editing.ts';
import { averageColor, type Image, RENDITION_SIDES, render } from './images.ts';
import { openPicture, type SeenPicture } from './pictures.ts';
import type { Caption } from './schemas.ts';
import { requestDescriptor } from './similarity.ts';
import { checkRoom, lockSpace } from './spaces.ts';
import type { StoredPicture } from './tables.ts';

/** What a picture shows, as opposed to where it is and what it is called. */
export type Content = Pick<
  StoredPicture,
  | 'sha256'
  | 'size'
  | 'width'
  | 'height'
  | 'extension'
  | 'color'
  | 'blob_id'
  | 'thumbnail_blob_id'
  | 'preview_blob_id'
>;

export interface Material {
  original: Buffer;
  image: Image;
  /** The blob that already holds the original. */
  blobId?: string | undefined;
  /** The client's own, which are encoded again. */
  thumbnail?: Buffer | undefined;
  preview?: Buffer | undefined;
}

/** Makes the renditions and stores what is new. The whole original is decoded, so a damaged one is refused. */
export async function prepareContent(
  addBlob: (bytes: Buffer) => Promise<Blob>,
  material: Material,
): Promise<Content> {
  const { original, image } = material;
  const ownPreview = await render('The picture', original, RENDITION_SIDES.preview);
  const preview = material.preview
    ? await render('The preview', material.preview, RENDITION_SIDES.preview)
    : ownPreview;
  const thumbnail = await render(
    'The thumbnail',
    material.thumbnail ?? ownPreview,
    RENDITION_SIDES.thumbnail,
  );
  return {
    ...image,
    sha256: sha256(original).toString('hex'),
    size: original.length,
    color: await averageColor(ownPreview),
    blob_id: material.blobId ?? (await addBlob(original)).id,
    thumbnail_blob_id: (await addBlob(thumbnail)).id,
    preview_blob_id: (await addBlob(preview)).id,
  };
}

/** Makes additions of the same bytes take turns, so that they end up sharing one blob. */
export async function lockContent({ db }: Change, { projectId }: Member, hash: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext(${projectId}), hashtext(${hash}))`.execute(db);
}

export async function addPicture(
  change: Change,
  member: Member,
  spaceId: string | null,
  content: Content,
  caption: Caption,
): Promise<SeenPicture> {
  const { db, now } = change;
  const { sha256: hash, size, width, height, extension, color, thumbnail_blob_id, preview_blob_id } = content;
  await lockContent(change, member, hash);
  if (spaceId) checkRoom(await lockSpace(change, { id: spaceId, member, needed: 'picture:upload' }), size);
  const twin = await db
    .selectFrom('pictures')
    .select('blob_id')
    .where((eb) => eb.and({ project_id: member.projectId, sha256: hash }))
    .limit(1)
    // Keeps a purge from taking the blob's last reference before ours is there.
    .forKeyShare()
    .executeTakeFirst();
  const { id } = await db
    .insertInto('pictures')
    .values({
      ...captionColumns(hash, caption),
      ...{ sha256: hash, size, width, height, extension, color, thumbnail_blob_id, preview_blob_id },
      project_id: member.projectId,
      user_id: member.userId,
      space_id: spaceId,
      blob_id: twin?.blob_id ?? content.blob_id,
      review_status: initialReview(member),
      created_at: now,
      edited_at: now,
      updated_at: now,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  await requestDescriptor(db, id);
  return openPicture(db, member, id, 'picture:view');
}
