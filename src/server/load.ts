import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyRequest } from 'fastify';
import type { Engine } from '../access/engine.ts';
import { addressOf } from '../access/request-facts.ts';
import { networkOf } from '../platform/addresses.ts';
import { AppError } from '../platform/errors.ts';
import type { App } from '../platform/http/app.ts';
import { whenEnded } from '../platform/http/endings.ts';

// Keeps the memory of running requests bounded: each is weighed, and one that does not fit is refused at once.

const MiB = 1024 * 1024;
const REQUEST_BYTES = 64 * 1024;
/** A route that takes more than this streams its body, and holds only a few chunks. */
const LARGEST_BUFFERED_BODY = 32 * MiB;
const STREAM_BYTES = 4 * MiB;
/** Of the budget. Callers without a credential have a share of their own, so they cannot crowd out the rest. */
const STRANGERS_SHARE = 1 / 8;
/** Of the strangers' share, for those at one address. */
const ADDRESS_SHARE = 1 / 4;

const BODY_PERIOD_MS = 20_000;
const MIN_BYTES_PER_PERIOD = 10 * 1024;

/** How the body that a connection is receiving comes along. */
interface Progress {
  message: IncomingMessage | undefined;
  checkedAt: number;
  bytesRead: number;
}

function weightOf({ headers, routeOptions: { bodyLimit } }: FastifyRequest): number {
  const size = headers['transfer-encoding'] ? bodyLimit : Number(headers['content-length'] ?? 0);
  return REQUEST_BYTES + (bodyLimit > LARGEST_BUFFERED_BODY ? Math.min(size, STREAM_BYTES) : size);
}

/** It weighs a request after the guard, and before its body is read. */
export function installLoadLimits(app: App, { settings, clock }: Engine): void {
  const known = { used: 0, limit: settings.requestMemoryMiB * MiB };
  const strangers = { used: 0, limit: known.limit * STRANGERS_SHARE };
  // By connection: a map that every request entered and left would keep them all alive into the old heap.
  const connections = new Map<Socket, Progress>();
  app.server.on('connection', (socket: Socket) => {
    connections.set(socket, { message: undefined, checkedAt: 0, bytesRead: 0 });
    socket.once('close', () => connections.delete(socket));
  });
  const usedByAddress = new Map<string, number>();
  let unsentBytes = 0;

  app.addHook('preParsing', (request, reply, payload, done) => {
    const { principal, routeOptions } = request;
    // Health checks and metrics are most needed under load.
    if (routeOptions.config.isVital) return done(null, payload);
    // The large bodies that need no credential have a signed URL.
    const share = principal || routeOptions.bodyLimit > MiB ? known : strangers;
    const weight = weightOf(request);
    const address = share === strangers ? networkOf(addressOf(request)) : '';
    const usedThere = usedByAddress.get(address) ?? 0;
    const isFull = share.used > 0 && share.used + weight + (share === known ? unsentBytes : 0) > share.limit;
    if (isFull || (usedThere > 0 && usedThere + weight > share.limit * ADDRESS_SHARE)) {
      return done(new AppError('overloaded', undefined, { retryAfterSeconds: 1 }));
    }
    const charge = (bytes: number): void => {
      share.used += bytes;
      if (!address) return;
      const used = (usedByAddress.get(address) ?? 0) + bytes;
      if (used > 0) usedByAddress.set(address, used);
      else usedByAddress.delete(address);
    };
    charge(weight);
    const progress = weight > REQUEST_BYTES && connections.get(request.raw.socket);
    if (progress) Object.assign(progress, { message: request.raw, checkedAt: 0 });
    whenEnded(reply, () => charge(-weight));
    done(null, payload);
  });

  const sweep = setInterval(() => {
    const now = clock().getTime();
    unsentBytes = 0;
    for (const [socket, progress] of connections) {
      const { message } = progress;
      unsentBytes += socket.writableLength;
      if (message?.complete) progress.message = undefined;
      if (!message || message.complete || now - progress.checkedAt < BODY_PERIOD_MS) continue;
      // With unread bytes waiting, it is we who are slow.
      const isTrickling =
        socket.bytesRead - progress.bytesRead < MIN_BYTES_PER_PERIOD && message.readableLength === 0;
      if (progress.checkedAt > 0 && isTrickling) socket.destroy();
      progress.checkedAt = now;
      progress.bytesRead = socket.bytesRead;
    }
  }, 250).unref();
  app.addHook('onClose', async () => clearInterval(sweep));
}
