import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import Type, { type Static } from 'typebox';
import { bodyTooLarge } from '../../access/guard.ts';
import { AppError, codeOf, invalidField, messageOf } from '../../platform/errors.ts';
import type { App } from '../../platform/http/app.ts';
import { looksLikeJson, parseJsonBody } from '../../platform/http/json-body.ts';
import { Maybe } from '../../platform/http/schemas.ts';
import { validator } from '../../platform/http/validation.ts';
import type { FormatName } from './formats/writers.ts';
import { TagIds } from './items/schemas.ts';

export const MAX_UPLOAD_BYTES = 32 * 1024 * 1024;

const JsonUpload = Type.Object({
  content: Maybe(Type.String({ description: "The file's text" })),
  bibtex: Maybe(Type.String({ description: 'Another name for content' })),
  tag_ids: Maybe(TagIds),
});

const BinaryFile = { type: 'string', contentMediaType: 'application/octet-stream' };

/** The three ways to send a file, for the API reference. `readUpload` does the checking. */
export const uploadBody = {
  content: {
    'application/json': { schema: JsonUpload },
    'application/octet-stream': { schema: BinaryFile },
    'multipart/form-data': { schema: { type: 'object', properties: { file: BinaryFile, tag_ids: TagIds } } },
  },
};

export interface Upload {
  content: string | Buffer;
  /** The charset of the Content-Type header. */
  charset?: string | undefined;
  tagIds: string[];
}

const checkJsonUpload = validator(JsonUpload);

/** Lets the routes of this scope take a file as JSON, as a multipart form, or as the body itself. */
export async function acceptUploads(scope: App): Promise<void> {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(
    '*',
    { parseAs: 'buffer' },
    async (_request: FastifyRequest, bytes: Buffer) => bytes,
  );
  await scope.register(multipart, {
    limits: { files: 1, parts: 110, fileSize: MAX_UPLOAD_BYTES, fieldSize: MAX_UPLOAD_BYTES },
  });
}

async function readForm(request: FastifyRequest): Promise<Upload> {
  const files: (string | Buffer)[] = [];
  const tagIds: string[] = [];
  let size = 0;
  try {
    for await (const part of request.parts()) {
      const value = part.type === 'file' ? await part.toBuffer() : String(part.value);
      size += value.length;
      if (size > MAX_UPLOAD_BYTES || (part.type === 'field' && part.valueTruncated))
        throw bodyTooLarge(request);
      if (part.type === 'file' || /^(file|content|bibtex)$/.test(part.fieldname)) files.push(value);
      else if (part.fieldname === 'tag_ids')
        tagIds.push(
          ...String(value)
            .split(/[\s,]+/)
            .filter(Boolean),
        );
    }
  } catch (error) {
    if (error instanceof AppError) throw error;
    if (codeOf(error) === 'FST_REQ_FILE_TOO_LARGE') throw bodyTooLarge(request);
    throw new AppError('invalid_body', `The form must be well formed and hold one file: ${messageOf(error)}`);
  }
  const refusal = checkJsonUpload({ tag_ids: tagIds });
  if (refusal) throw refusal;
  if (files[0] === undefined || files.length > 1) throw invalidField('file', 'must be sent exactly once');
  return { content: files[0], tagIds };
}

/** Whether a body is a JSON object with the file in it. A CSL-JSON file can be a JSON object by itself. */
function isWrapped(body: Buffer, format: FormatName, contentType: string): boolean {
  if (format === 'csl-json')
    return (
      looksLikeJson(body) &&
      /^\uFEFF?\s*\{\s*("(content|tag_ids)"|\})|[^\\]"content"\s*:\s*"\s*[[{]/.test(
        body.toString('utf8', 0, 4096),
      )
    );
  // As on every route, JSON is read as JSON whatever its content type.
  return looksLikeJson(body) || /^application\/json/i.test(contentType);
}

export async function readUpload(request: FastifyRequest, format: FormatName): Promise<Upload> {
  if (request.isMultipart()) return readForm(request);
  let { body } = request;
  if (Buffer.isBuffer(body)) {
    const contentType = request.headers['content-type'] ?? '';
    const charset = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
    if (!isWrapped(body, format, contentType)) return { content: body, charset, tagIds: [] };
    body = parseJsonBody(body);
  }
  const refusal = checkJsonUpload(body);
  if (refusal) throw refusal;
  const { content, bibtex, tag_ids } = body as Static<typeof JsonUpload>;
  const text = content || bibtex;
  if (!text)
    throw invalidField('content', "is required: send the file's text in it, or the file as the body");
  return { content: text, tagIds: tag_ids ?? [] };
}
