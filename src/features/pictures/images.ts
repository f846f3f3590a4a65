import type { Sharp } from 'sharp';
import { AppError, invalidField, messageOf } from '../../platform/errors.ts';

export const MAX_PICTURE_BYTES = 10 * 1024 * 1024;
const MAX_PIXELS = 50_000_000;

export const EXTENSIONS = ['jpg', 'jpeg', 'png', 'webp', 'gif'];

export const RENDITION_SIDES = { thumbnail: 256, preview: 1600 };

/** Over the first bytes, in hex. Nothing else reaches the decoder, which would also read SVG, TIFF and more. */
const signatures = {
  jpg: /^ffd8ff/,
  png: /^89504e470d0a1a0a/,
  gif: /^474946383[79]61/,
  webp: /^52494646.{8}57454250/,
};

export interface Image {
  extension: string;
  /** As it is shown, after its EXIF rotation. */
  width: number;
  height: number;
}

export function mimeTypeOf(extension: string): string {
  return `image/${extension === 'jpg' ? 'jpeg' : extension}`;
}

/** Reads "JPG", ".png" and the like. */
export function readExtension(field: string, text: string): string {
  const extension = text.trim().replace(/^\./, '').toLowerCase();
  if (!EXTENSIONS.includes(extension)) throw invalidField(field, `must be one of: ${EXTENSIONS.join(', ')}`);
  return extension;
}

/** Decodes upright. `what` names the bytes in a refusal. */
export async function decode<T>(
  what: string,
  bytes: Buffer,
  work: (image: Sharp, extension: string) => Promise<T>,
): Promise<T> {
  if (bytes.length > MAX_PICTURE_BYTES) throw invalidField(what, `is larger than ${MAX_PICTURE_BYTES} bytes`);
  const [extension] =
    Object.entries(signatures).find(([, start]) => start.test(bytes.toString('hex', 0, 12))) ?? [];
  if (!extension) throw invalidField(what, 'is not a JPEG, PNG, WebP or GIF picture');
  // Loaded on first use, for a quick start.
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  return work(
    sharp(bytes, { limitInputPixels: MAX_PIXELS, autoOrient: true, failOn: 'truncated' }),
    extension,
  ).catch((error: unknown) => {
    if (error instanceof AppError) throw error;
    const reason = messageOf(error).split('\n')[0] ?? '';
    throw invalidField(
      what,
      reason.includes('pixel limit') ? `has more than ${MAX_PIXELS} pixels` : `is damaged: ${reason}`,
    );
  });
}

export function inspect(what: string, bytes: Buffer): Promise<Image> {
  return decode(what, bytes, async (image, extension) => ({
    extension,
    ...(await image.metadata()).autoOrient,
  }));
}

/** A WebP that fits in a square, without the metadata of its source. */
export function render(what: string, bytes: Buffer, side: number): Promise<Buffer> {
  return decode(what, bytes, (image) =>
    image.resize(side, side, { fit: 'inside', withoutEnlargement: true }).webp({ effort: 2 }).toBuffer(),
  );
}

/** The red, green and blue of a picture squeezed into a square, over white. */
export function shrink(bytes: Buffer, side: number): Promise<Buffer> {
  return decode('The picture', bytes, (image) =>
    image
      .flatten({ background: 'white' })
      .resize(side, side, { fit: 'fill' })
      .toColourspace('srgb')
      .raw()
      .toBuffer(),
  );
}

export async function averageColor(bytes: Buffer): Promise<string> {
  const pixels = await shrink(bytes, 16);
  const sums = [0, 1, 2].map((channel) =>
    pixels.reduce((sum, value, at) => (at % 3 === channel ? sum + value : sum), 0),
  );
  return `0x${Buffer.from(sums.map((sum) => Math.round(sum / 256))).toString('hex')}`;
}
