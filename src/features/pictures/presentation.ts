import type { FastifyRequest } from 'fastify';
import type { Engine } from '../../access/engine.ts';
import { memberOf, pathSerial } from '../../access/rules.ts';
import type { Database } from '../../platform/database/connection.ts';
import { refuse } from '../../platform/errors.ts';
import type { Download } from '../../platform/http/downloads.ts';
import { isSigned, signQuery } from '../../platform/signed-urls.ts';
import { mimeTypeOf } from './images.ts';
import { permissionsOf, requireReading } from './permissions.ts';
import { openPicture, type SeenPicture } from './pictures.ts';
import type { Picture } from './schemas.ts';
import { REVIEW, type StoredPicture } from './tables.ts';

export const VARIANTS = ['original', 'preview', 'thumbnail'] as const;

function isPublished({ space_id, review_status, trashed_at }: StoredPicture): boolean {
  return space_id === null && review_status === REVIEW.approved && trashed_at === null;
}

export function toPicture(engine: Engine, row: SeenPicture, withPermissions: boolean = false): Picture {
  // Ids can be guessed, so even the gallery's URLs carry a signature, which only the project's users are given.
  const query = isPublished(row) ? `?${signQuery(engine, ['picture', row.id])}` : '';
  const urlOf = (variant: (typeof VARIANTS)[number]): string =>
    `${engine.publicUrl()}/api/picture/${row.id}/file/${variant}${query}`;
  return {
    id: row.id,
    userId: row.uploader_id,
    spaceId: row.space_id,
    blobId: row.blob_id,
    url: urlOf('preview'),
    thumbnailUrl: urlOf('thumbnail'),
    originalUrl: urlOf('original'),
    name: row.name,
    introduction: row.introduction,
    category: row.category,
    tags: row.tags,
    picSize: row.size,
    picWidth: row.width,
    picHeight: row.height,
    picScale: Math.round((row.width / row.height) * 100) / 100,
    picFormat: row.extension,
    picColor: row.color,
    reviewStatus: row.review_status,
    reviewMessage: row.role === 'viewer' ? null : row.review_message,
    createTime: row.created_at,
    editTime: row.edited_at,
    updateTime: row.updated_at,
    trashTime: row.trashed_at,
    user: {
      id: row.uploader_id,
      // Not the address, which the whole gallery would see.
      userAccount: `user${row.uploader_id}`,
      userName: row.uploader_name,
      userAvatar: null,
      userProfile: null,
      userRole: row.uploader_role,
      createTime: row.uploader_since,
      updateTime: row.uploader_since,
    },
    permissionList: withPermissions ? permissionsOf(row.role) : [],
  };
}

function findInPath(db: Database, request: FastifyRequest): Promise<StoredPicture | undefined> {
  return db
    .selectFrom('pictures')
    .selectAll()
    .where('id', '=', pathSerial(request, 'pictureId', 'picture_not_found'))
    .executeTakeFirst();
}

export async function isPublishedLink(request: FastifyRequest, engine: Engine): Promise<boolean> {
  const { pictureId } = request.params as { pictureId: string };
  const picture = isSigned(engine, ['picture', pictureId], request.query)
    ? await findInPath(engine.db, request)
    : undefined;
  return picture !== undefined && isPublished(picture);
}

export async function downloadOf(
  { db }: Engine,
  request: FastifyRequest,
  variant: (typeof VARIANTS)[number],
): Promise<Download> {
  const { principal } = request;
  const picture = (await findInPath(db, request)) ?? refuse('picture_not_found');
  if (principal) {
    requireReading(request, await openPicture(db, memberOf(request), picture.id, 'picture:view'));
  }
  const isOriginal = variant === 'original';
  const id = isOriginal ? picture.blob_id : picture[`${variant}_blob_id`];
  const blob =
    (await db.selectFrom('blobs').select('name').where('id', '=', id).executeTakeFirst()) ??
    refuse('picture_not_found');
  return {
    blobName: blob.name,
    size: isOriginal ? picture.size : undefined,
    mimeType: mimeTypeOf(isOriginal ? picture.extension : 'webp'),
    version: `${picture.sha256}-${id}`,
    cacheControl: principal ? 'private, no-cache' : 'public, max-age=3600',
  };
}
