import { createHash } from 'node:crypto';
import sharp from 'sharp';
import { ok } from './client.ts';

/** A picture of coloured discs that is always the same for one seed. Finish it with `.jpeg()` or the like. */
export function drawing(seed, width = 320, height = 240) {
  const random = createHash('sha512').update(String(seed)).digest();
  const discs = Array.from({ length: 10 }, (_, n) => {
    const [x, y, radius] = random.subarray(n * 6);
    return `<circle cx="${x}" cy="${y}" r="${20 + radius / 5}" fill="#${random.toString('hex', n * 6 + 3, n * 6 + 6)}"/>`;
  });
  const svg = `<svg width="${width}" height="${height}" viewBox="0 0 255 255" preserveAspectRatio="none"><rect width="255" height="255" fill="#789"/>${discs}</svg>`;
  return sharp(Buffer.from(svg));
}

export function photo(seed = Math.random()) {
  return drawing(seed).jpeg().toBuffer();
}

export const CHECK = '/api/picture/upload/r2/check';
export const FINALIZE = '/api/picture/upload/r2/finalize';

export function describeFile(bytes, fields = {}) {
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  return { sha256, size: bytes.length, ext: 'jpg', contentType: 'image/jpeg', ...fields };
}

export async function put(url, body) {
  const reply = await fetch(url, { method: 'PUT', body });
  await reply.arrayBuffer();
  return reply.status;
}

/** Stage 1 and the PUT. Returns the check's reply and the body for stage 2. */
export async function stage(caller, bytes, fields = {}) {
  const file = describeFile(bytes, fields);
  const { data: checked } = await ok(caller.post(CHECK, file));
  if (checked.putUrl) await put(checked.putUrl, bytes);
  return { checked, body: { ...file, stagingKey: checked.stagingKey } };
}

export async function uploadPicture(caller, bytes, fields = {}) {
  return (await ok(caller.post(FINALIZE, (await stage(caller, bytes, fields)).body))).data;
}
