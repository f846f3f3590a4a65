import { parse, serialize } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';

export function readCookie(request: FastifyRequest, name: string): string | undefined {
  return parse(request.headers.cookie ?? '')[name] || undefined;
}

/**
 * Sets a cookie that scripts cannot read, for the paths under `url`. It is Secure if `url` is HTTPS, or if
 * asked. With no seconds to live, it is cleared.
 */
export function setCookie(
  reply: FastifyReply,
  name: string,
  value: string,
  { url, seconds, isSecure }: { url: string; seconds: number; isSecure?: boolean },
): void {
  const { pathname: path, protocol } = new URL(url);
  const secure = isSecure ?? protocol === 'https:';
  reply.header(
    'set-cookie',
    serialize(name, value, { path, secure, maxAge: seconds, httpOnly: true, sameSite: 'lax' }),
  );
}
