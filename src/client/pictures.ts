import type { Client, ClientOptions, Input } from './client.ts';
import { errorOf } from './errors.ts';
import type { Picture } from './generated.ts';

type Caption = Pick<
  NonNullable<Input<'finalizePicture'>['body']>,
  'spaceId' | 'name' | 'introduction' | 'category' | 'tags'
>;

function toHex(bytes: ArrayBuffer): string {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * Both stages of an upload. Bytes that the project already has are not sent again. The file's name gives its
 * format and, unless the caption has one, the picture's name.
 */
export async function uploadPicture(
  client: Client,
  file: File,
  { fetch: send = fetch, ...caption }: Caption & Pick<ClientOptions, 'fetch'> = {},
): Promise<Picture> {
  const [, stem = file.name, ext = ''] = /^(.*)\.(\w+)$/s.exec(file.name) ?? [];
  const sha256 = toHex(await crypto.subtle.digest('SHA-256', await file.arrayBuffer()));
  const facts = { sha256, size: file.size, ext: ext.toLowerCase(), spaceId: caption.spaceId };
  const contentType = file.type.startsWith('image/') ? file.type : `image/${facts.ext}`;
  const { putUrl, stagingKey } = (await client.checkPicture({ body: { ...facts, contentType } })).data;
  if (putUrl) {
    const response = await send(putUrl, { method: 'PUT', body: file });
    if (!response.ok) throw await errorOf(response);
  }
  const name = [...stem].slice(0, 128).join('');
  return (await client.finalizePicture({ body: { name, ...caption, ...facts, stagingKey } })).data;
}
