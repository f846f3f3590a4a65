import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/**
 * An HTTP server on loopback that keeps the requests it got. `answer` takes one of them and the raw response;
 * what it returns, if anything, is sent as `{status?, headers?, json?, body?}`. The caller closes it.
 */
export async function loopbackServer(answer = (_request, _response) => ({ json: {} })) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    const url = new URL(incoming.url, `http://${headers.host}`);
    const bytes = await buffer(incoming).catch(() => Buffer.alloc(0));
    const request = { method, headers, url, path: url.pathname, bytes, text: bytes.toString() };
    requests.push(request);
    const reply = await answer(request, response);
    if (!reply) return;
    const type = 'json' in reply ? { 'content-type': 'application/json' } : {};
    response.writeHead(reply.status ?? 200, { ...type, ...reply.headers });
    response.end('json' in reply ? JSON.stringify(reply.json) : reply.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    requests,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** A port that was free a moment ago. */
export async function freePort() {
  const server = await loopbackServer();
  await server.close();
  return server.port;
}
