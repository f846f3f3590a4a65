#!/usr/bin/env node
// Uploads a folder of photos with a picture:upload key. Photos that Keystead already has are not sent again.
//
//   KEYSTEAD_URL=http://127.0.0.1:3000 KEYSTEAD_KEY=iph_live_… node upload-photos.mjs <folder> [space id]
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { createClient, uploadPicture } from 'keystead/client';

const { KEYSTEAD_URL = 'http://127.0.0.1:3000', KEYSTEAD_KEY } = process.env;
const [folder, spaceId = null] = process.argv.slice(2);
if (!folder || !KEYSTEAD_KEY) {
  console.error('Usage: KEYSTEAD_KEY=… node upload-photos.mjs <folder> [space id]');
  process.exit(2);
}

const keystead = createClient({ url: KEYSTEAD_URL, auth: KEYSTEAD_KEY });

/** Returns how many bytes it sent. */
async function upload(path) {
  let sent = 0;
  const put = (url, request) => {
    sent = request.body.size;
    return fetch(url, request);
  };
  await uploadPicture(keystead, new File([await readFile(path)], basename(path)), {
    spaceId,
    skipsKnown: true,
    fetch: put,
  });
  return sent;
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
