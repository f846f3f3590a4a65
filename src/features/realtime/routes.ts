import Type from 'typebox';
import { WebSocketServer } from 'ws';
import type { Engine } from '../../access/engine.ts';
import { anyone } from '../../access/rules.ts';
import { refuse } from '../../platform/errors.ts';
import type { App } from '../../platform/http/app.ts';
import { isUuid } from '../../platform/http/formats.ts';
import { ProjectPath } from '../projects/index.ts';
import { type Connection, TIMING, type Timing } from './connection.ts';
import { Hub } from './hub.ts';

const SERVER_OPTIONS = { noServer: true, maxPayload: 16 * 1024, closeTimeout: 2000 };
const MAX_SOCKETS_SIGNING_IN = 1000;
const GOING_AWAY = 1001;

export async function realtimeRoutes(app: App, engine: Engine, timing: Timing = TIMING): Promise<void> {
  const hub = new Hub(engine, timing);
  const sockets = new WebSocketServer(SERVER_OPTIONS);
  const signingIn = new Set<Connection>();
  app.addHook('onReady', () => hub.start());
  app.addHook('preClose', async () => {
    sockets.close();
    for (const socket of sockets.clients) socket.close(GOING_AWAY);
    await hub.stop();
  });

  app.server.on('upgrade', (request, stream, head) => {
    const projectId = /^\/realtime\/v1\/([^/?]+)\/?(\?|$)/.exec(request.url ?? '')?.[1] ?? '';
    if (!isUuid(projectId)) {
      stream
        .on('error', () => undefined)
        .end('HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n', () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const connection = hub.accept(socket, projectId.toLowerCase());
      socket
        .once('close', () => signingIn.delete(connection))
        .once('message', () => signingIn.delete(connection));
      // The one that has been silent longest makes room, so that idle strangers cannot keep users out.
      const [oldest] = signingIn.add(connection);
      if (!oldest || signingIn.size <= MAX_SOCKETS_SIGNING_IN) return;
      signingIn.delete(oldest);
      oldest.refuse('Too many connections are waiting to sign in');
    });
  });

  app.get('/realtime/v1/:projectId', {
    config: { access: anyone() },
    schema: {
      operationId: 'openRealtime',
      tags: ['Realtime'],
      summary: 'A WebSocket of changes; its first message must carry an access token',
      params: ProjectPath,
      response: { 101: Type.Null({ description: 'The socket is open' }) },
    },
    handler: () => refuse('upgrade_required'),
  });
}
