/** An http(s) URL that paths can be appended to, without a trailing slash. Null for anything else. */
export function normalizeBaseUrl(text: string): string | null {
  if (!URL.canParse(text)) return null;
  const url = new URL(text);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) return null;
  return url.origin + url.pathname.replace(/\/+$/, '');
}

/** An origin as browsers send it. Null for anything else, a URL with a path included. */
export function normalizeOrigin(text: string): string | null {
  const url = normalizeBaseUrl(text);
  return url !== null && url === new URL(url).origin && !url.includes('*') ? url : null;
}

/** Takes origins that a schema has checked. */
export function normalizeOrigins(texts: readonly string[]): string[] {
  return [...new Set(texts.flatMap((text) => normalizeOrigin(text) ?? []))];
}

/** How to reach a server that listens on this host and port, from the same machine. */
export function localUrl(host: string, port: number): string {
  const name = { '0.0.0.0': '127.0.0.1', '::': '[::1]' }[host] ?? (host.includes(':') ? `[${host}]` : host);
  return `http://${name}:${port}`;
}
