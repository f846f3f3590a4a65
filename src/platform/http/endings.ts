import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';

const queuedOn = new WeakMap<Socket, Set<() => void>>();

function queueOf(socket: Socket): Set<() => void> {
  const known = queuedOn.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queuedOn.set(socket, queue);
  socket.once('close', () => {
    for (const end of queue) end();
  });
  return queue;
}

/** Calls `listener` exactly once, when the reply has been sent or its client has left. */
export function whenEnded(reply: FastifyReply, listener: () => void): void {
  const { socket } = reply.request.raw;
  if (reply.raw.closed || socket.destroyed) listener();
  else if (reply.raw.socket) reply.raw.on('close', listener);
  else {
    // The reply to a pipelined request never closes if the connection ends before its turn.
    const queue = queueOf(socket);
    const end = (): void => {
      if (queue.delete(end)) listener();
    };
    queue.add(end);
    reply.raw.on('close', end);
  }
}
