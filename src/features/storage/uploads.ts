import type { Multipart } from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { bodyTooLarge } from '../../access/guard.ts';
import type { Blob } from '../../platform/blobs/store.ts';
import { AppError, invalidField, messageOf, refuse } from '../../platform/errors.ts';
import { received } from '../../platform/http/streams.ts';
import { validator } from '../../platform/http/validation.ts';
import type { Caller } from './buckets.ts';
import { type Destination, saveObject, sizeCheckFor } from './objects.ts';
import { BucketName, ObjectKey, type StoredObject } from './schemas.ts';

const fields = { bucket: BucketName, key: ObjectKey };

export const uploadForm = {
  content: {
    'multipart/form-data': {
      schema: Type.Object({ ...fields, file: Type.String({ contentMediaType: 'application/octet-stream' }) }),
    },
  },
};

const checkSoFar = validator(Type.Partial(Type.Object(fields)));

async function* partsOf(request: FastifyRequest): AsyncGenerator<Multipart> {
  if (!request.isMultipart())
    refuse('invalid_body', 'The body must be multipart/form-data, with file, bucket and key');
  try {
    yield* request.parts({
      limits: { files: 1, parts: 20, fieldSize: 4096, fileSize: Number.MAX_SAFE_INTEGER },
    });
  } catch (error) {
    throw new AppError('invalid_body', `The form must be well formed and hold one file: ${messageOf(error)}`);
  }
}

/** Streams the file to a new blob, whichever field comes first, and then makes it the object. */
export function receiveUpload(
  engine: Engine,
  request: FastifyRequest,
  caller: Caller,
): Promise<StoredObject> {
  return engine.blobs.withNewBlobs(async (addBlob) => {
    const known: Partial<Destination> = {};
    let blob: Blob | undefined;
    for await (const part of partsOf(request)) {
      if (part.type === 'file') {
        // The form's reader may fail the stream while we are not yet reading it.
        part.file.on('error', () => undefined);
        if (part.fieldname !== 'file')
          throw invalidField('file', 'must be the name of the part that holds the file');
        known.mimeType = /^[\w.+-]{1,100}\/[\w.+-]{1,100}$/.test(part.mimetype)
          ? part.mimetype.toLowerCase()
          : 'application/octet-stream';
        const checkSize = await sizeCheckFor(engine.db, caller, known);
        blob = await addBlob(
          received(part.file, (size) => {
            if (size > request.routeOptions.bodyLimit) throw bodyTooLarge(request);
            checkSize(size);
          }),
        );
      } else if (part.fieldname === 'bucket' || part.fieldname === 'key') {
        known[part.fieldname] = String(part.value);
        const refusal = checkSoFar(known);
        if (refusal) throw refusal;
      }
    }
    const [{ bucket, key, mimeType }, file] = [known, blob];
    if (!file || !mimeType) throw invalidField('file', 'is required, as a file');
    if (bucket === undefined || key === undefined)
      throw invalidField(bucket ? 'key' : 'bucket', 'is required');
    return transact(engine, request, (change) => saveObject(change, caller, { bucket, key, mimeType }, file));
  });
}
