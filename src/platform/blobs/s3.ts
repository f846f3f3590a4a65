import { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  NoSuchKey,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { Settings } from '../settings.ts';
import type { Backend } from './backend.ts';

export function s3Backend({
  bucket,
  endpoint,
  region,
  accessKeyId,
  secretAccessKey,
  forcePathStyle,
}: Settings['s3']): Backend {
  // The SDK's version is pinned to one that supports Node 20, so its warning would only break the JSON log.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const client = new S3Client({
    endpoint,
    region: region ?? (endpoint?.endsWith('.r2.cloudflarestorage.com') ? 'auto' : 'us-east-1'),
    forcePathStyle: forcePathStyle ?? endpoint !== undefined,
    credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
    // Otherwise a presigned PUT carries the checksum of an empty body, and real uploads fail.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: {
      connectionTimeout: 10_000,
      socketTimeout: 120_000,
      httpAgent: { maxSockets: 1000 },
      httpsAgent: { maxSockets: 1000 },
    },
  });
  const place = (name: string) => ({ Bucket: bucket, Key: name });

  return {
    async write(name, bytes) {
      const params = { ...place(name), Body: Readable.from(bytes, { objectMode: false }) };
      // One part of 5 MiB at a time keeps an upload's memory small.
      await new Upload({ client, params, queueSize: 1 }).done();
    },

    async read(name, range) {
      try {
        const Range = range && `bytes=${range.start}-${range.end}`;
        return (await client.send(new GetObjectCommand({ ...place(name), Range }))).Body as Readable;
      } catch (error) {
        if (error instanceof NoSuchKey) return undefined;
        throw error;
      }
    },

    async delete(name) {
      await client.send(new DeleteObjectCommand(place(name)));
    },

    presignPut: (name, seconds, size) =>
      getSignedUrl(client, new PutObjectCommand({ ...place(name), ContentLength: size }), {
        expiresIn: seconds,
      }),

    close: () => client.destroy(),
  };
}
