import { type ClientOptions, createClient, type TokenSource } from './client.ts';

export interface UserTokens {
  access_token: string;
  refresh_token: string;
}

export interface UserTokenOptions extends Pick<ClientOptions, 'url' | 'fetch'> {
  projectId: string;
  /** The reply of a login. */
  tokens: UserTokens;
  /** Store them here: each refresh token works once. */
  onRefresh?(tokens: UserTokens): unknown;
}

const MARGIN_MS = 90_000;

function lifetimeMs(token: string): number {
  const { iat, exp } = JSON.parse(
    atob((token.split('.')[1] ?? '').replaceAll('-', '+').replaceAll('_', '/')),
  );
  return (exp - iat) * 1000;
}

/**
 * Keeps a user's access token fresh. Parallel calls share one refresh, because the server takes a second use of
 * a refresh token for theft. For the same reason, give one pair of tokens to one process or tab only.
 */
export function userTokens({ tokens, onRefresh, ...options }: UserTokenOptions): TokenSource {
  const client = createClient(options);
  let current = tokens;
  // Counted from when we got them, so a wrong clock does no harm. Tokens that were older get a 401, and `renew`.
  let receivedAt = Date.now();
  let refreshing: Promise<void> | undefined;

  async function refresh(): Promise<void> {
    current = await client.refresh({ body: { refresh_token: current.refresh_token } });
    receivedAt = Date.now();
    await onRefresh?.(current);
  }

  async function renew(stale: string): Promise<void> {
    if (stale !== current.access_token) return;
    refreshing ??= refresh().finally(() => {
      refreshing = undefined;
    });
    return refreshing;
  }

  return {
    renew,
    async get() {
      if (Date.now() - receivedAt > lifetimeMs(current.access_token) - MARGIN_MS)
        await renew(current.access_token);
      return current.access_token;
    },
  };
}
