import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import type { Engine } from '../../access/engine.ts';
import type { UserPrincipal } from '../../access/principal.ts';
import { Listener } from '../../platform/database/listener.ts';
import { refuse } from '../../platform/errors.ts';
import { readProject } from '../projects/index.ts';
import { Catalogues, KEYS_CHANNEL_TABLE } from '../tables/index.ts';
import { audienceOf } from './audience.ts';
import { Connection, type Timing } from './connection.ts';
import { CHANNEL, type Notice, type Recheck, type RowChange, readNotice } from './notices.ts';

const MAX_SOCKETS_PER_PROJECT = 100;
const MAX_QUEUED_NOTICES = 200_000;
const BATCH_NOTICES = 100;

const RESYNC = JSON.stringify({
  type: 'resync',
  message: 'Changes may have been missed: read your data again',
});

/** This process's sockets, and the one ordered stream of notices that feeds them. */
export class Hub {
  readonly #engine: Engine;
  readonly #timing: Timing;
  readonly #catalogues: Catalogues;
  readonly #listener: Listener;
  readonly #byProject = new Map<string, Set<Connection>>();
  #queue: Notice[] = [];
  #hasGap = false;
  #isDraining = false;

  constructor(engine: Engine, timing: Timing) {
    this.#engine = engine;
    this.#timing = timing;
    this.#catalogues = new Catalogues(engine);
    this.#listener = new Listener(engine, CHANNEL, {
      onPayload: (payload) => this.#receive(readNotice(payload)),
      onGap: () => this.#noteGap(),
    });
  }

  start(): Promise<void> {
    return this.#listener.start();
  }

  async stop(): Promise<void> {
    await this.#listener.stop();
  }

  accept(socket: WebSocket, projectId: string): Connection {
    const peers = this.#byProject.get(projectId) ?? new Set();
    const connection = new Connection(
      socket,
      {
        identify: (token) => this.#identify(projectId, token),
        checkTable: (name) => this.#checkTable(projectId, name),
        claimPlace() {
          if ([...peers].filter(({ user, isOpen }) => user && isOpen).length < MAX_SOCKETS_PER_PROJECT)
            return;
          refuse('rate_limit_exceeded', `A project may have ${MAX_SOCKETS_PER_PROJECT} connections`);
        },
      },
      this.#engine,
      this.#timing,
    );
    this.#byProject.set(projectId, peers.add(connection));
    socket.once('close', () => {
      peers.delete(connection);
      if (peers.size === 0) this.#byProject.delete(projectId);
    });
    return connection;
  }

  async #identify(projectId: string, token: string): Promise<UserPrincipal> {
    const { accessTokens, findUser } = this.#engine;
    const user = (await accessTokens.verify(token, 'ticket')) ?? (await findUser(token));
    if (user?.projectId !== projectId) refuse('invalid_bearer_token');
    const { database_enabled, realtime_enabled } = await readProject(this.#engine, projectId);
    if (!database_enabled || !realtime_enabled)
      refuse('database_disabled', 'Realtime is not enabled for this project');
    return user;
  }

  async #checkTable(projectId: string, name: string): Promise<void> {
    if (name === KEYS_CHANNEL_TABLE || (await this.#catalogues.read(projectId)).get(name)?.realtime) return;
    refuse('table_not_found', `There is no table "${name.slice(0, 100)}" with realtime switched on`);
  }

  #receive(notice: Notice | undefined): void {
    if (!notice || !this.#byProject.has(notice.project)) return;
    if (this.#queue.push(notice) > MAX_QUEUED_NOTICES) this.#noteGap();
    void this.#drain();
  }

  #noteGap(): void {
    this.#queue = [];
    this.#hasGap = true;
    void this.#drain();
  }

  async #drain(): Promise<void> {
    if (this.#isDraining) return;
    this.#isDraining = true;
    while (this.#hasGap || this.#queue.length > 0) {
      await this.#step().catch((err: unknown) => {
        this.#engine.log.warn({ err }, 'realtime changes could not be delivered');
        this.#hasGap = true;
      });
      // Lets the sockets write, so that a burst does not count against clients who are keeping up.
      await nextTurn();
    }
    this.#isDraining = false;
  }

  async #step(): Promise<void> {
    if (this.#hasGap) {
      this.#hasGap = false;
      const everybody = [...this.#byProject.values()].flatMap((peers) => [...peers]);
      for (const connection of everybody) {
        connection.recheck();
        if (connection.user) connection.deliver(RESYNC);
      }
      return;
    }
    // A recheck begins before any later change is handed to a socket.
    const next = this.#queue.slice(0, BATCH_NOTICES).findIndex((notice) => 'recheck' in notice);
    if (next === 0) this.#recheck(this.#queue.shift() as Recheck);
    else await this.#deliver(this.#queue.splice(0, next < 0 ? BATCH_NOTICES : next) as RowChange[]);
  }

  #recheck({ project, user, isLoggedOut, goneTable }: Recheck): void {
    for (const peer of this.#byProject.get(project) ?? []) {
      if (goneTable) peer.dropSubscription(goneTable);
      else if (isLoggedOut && peer.user?.userId === user) peer.refuse('The user has logged out');
      // One that has no user yet may be in the middle of signing in.
      else if (!user || !peer.user || peer.user.userId === user) peer.recheck();
    }
  }

  async #deliver(changes: RowChange[]): Promise<void> {
    const audience = await audienceOf(this.#engine.db, changes);
    for (const change of changes) {
      const { table, id = null, timestamp } = change;
      const texts: Record<string, string> = {};
      for (const connection of this.#byProject.get(change.project) ?? []) {
        const operation =
          connection.user && connection.tables.has(table) && audience(change, connection.user.userId);
        if (!operation) continue;
        const data = { table, operation, id, timestamp };
        texts[operation] ??= JSON.stringify({
          type: 'mutation',
          channel: `table:${table}`,
          event: operation,
          data,
        });
        connection.deliver(texts[operation]);
      }
    }
  }
}
