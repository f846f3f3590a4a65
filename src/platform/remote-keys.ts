import { createRemoteJWKSet, customFetch, type JWTVerifyGetKey } from 'jose';
import { type Outbound, OutboundError } from './outbound.ts';

/** Another service's signing keys, fetched through the outbound client and kept for ten minutes. */
export function remoteKeys(outbound: Outbound, url: string, isTrusted: boolean): JWTVerifyGetKey {
  return createRemoteJWKSet(new URL(url), {
    async [customFetch]() {
      const { status, body } = await outbound.request(url, { isTrusted, timeoutMs: 5000 });
      if (status !== 200) throw new OutboundError('unreachable', `The key set answered ${status}`);
      return new Response(body);
    },
  });
}
