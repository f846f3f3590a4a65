#!/usr/bin/env node
// Uploads a folder of photos with a picture:upload key. Photos that Keystead already has are not sent again.
//
//   KEYSTEAD_URL=http://127.0.0.1:3000 KEYSTEAD_KEY=iph_live_… node upload-photos.mjs <folder> [space id]
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join, parse } from 'node:path';

const { KEYSTEAD_URL = 'http://127.0.0.1:3000', KEYSTEAD_KEY } = process.env;
const [folder, spaceId = null] = process.argv.slice(2);
if (!folder || !KEYSTEAD_KEY) {
  console.error('Usage: KEYSTEAD_KEY=… node upload-photos.mjs <folder> [space id]');
  process.exit(2);
}

async function call(stage, body) {
  const reply = await fetch(`${KEYSTEAD_URL}/api/picture/upload/r2/${stage}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${KEYSTEAD_KEY}`, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const { code, data, message } = await reply.json();
  if (code !== 0) throw new Error(message);
  return data;
}

/** Returns how many bytes it sent. */
async function upload(path) {
  const bytes = await readFile(path);
  const { name, ext } = parse(path);
  const file = { sha256: createHash('sha256').update(bytes).digest('hex'), size: bytes.length, ext, spaceId };
  const { duplicate, putUrl, stagingKey } = await call('check', {
    ...file,
    contentType: `image/${ext.slice(1)}`,
  });
  if (duplicate) return 0;

  const put = await fetch(putUrl, { method: 'PUT', body: bytes });
  if (!put.ok) throw new Error(`The upload answered ${put.status}`);
  await call('finalize', { ...file, stagingKey, name: name.slice(0, 128) });
  return bytes.length;
}

const totals = { uploaded: 0, known: 0, failed: 0, bytes: 0 };
const photos = (await readdir(folder, { recursive: true })).filter((name) =>
  /\.(jpe?g|png|webp|gif)$/i.test(name),
);
for (const photo of photos.sort()) {
  try {
    const sent = await upload(join(folder, photo));
    totals[sent > 0 ? 'uploaded' : 'known'] += 1;
    totals.bytes += sent;
  } catch (error) {
    console.error(`${photo}: ${error.message}`);
    totals.failed += 1;
    process.exitCode = 1;
  }
}
console.log(
  `${totals.uploaded} uploaded, ${totals.known} already there, ${totals.failed} failed; ${totals.bytes} bytes sent`,
);
