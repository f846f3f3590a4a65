import type { FastifyReply, FastifyRequest } from 'fastify';
import { AppError, refuse } from '../platform/errors.ts';
import type { App } from '../platform/http/app.ts';
import { isUuid } from '../platform/http/formats.ts';
import { admitConsole } from './console-sessions.ts';
import { type Credentials, readCredentials } from './credentials.ts';
import type { Engine } from './engine.ts';
import { judgeKey } from './key-admission.ts';
import { isKey } from './key-formats.ts';
import type { FoundKey } from './key-lookup.ts';
import { annotate, type KeyTrail, startKeyTrail } from './key-trail.ts';
import type { Quota } from './limiter.ts';
import { verifyOperatorToken } from './operator-tokens.ts';
import type { Principal } from './principal.ts';
import { type Access, memberOf, pathParameter } from './rules.ts';

/** A request on its way through the guard. */
interface Visit {
  request: FastifyRequest;
  reply: FastifyReply;
  access: Access;
  credentials: Credentials;
}

function sendQuota(reply: FastifyReply, { limit, remaining, resetSeconds }: Quota): void {
  reply
    .header('x-ratelimit-limit', limit)
    .header('x-ratelimit-remaining', remaining)
    .header('x-ratelimit-reset', resetSeconds);
}

/** From here on, whatever becomes of the request is audited under the key. */
function beginTrail(engine: Engine, { request, reply }: Visit, key: FoundKey): KeyTrail {
  request.keyTrail = startKeyTrail(engine, key.principal, reply);
  const vaultId = pathParameter(request, 'vaultId');
  if (vaultId && isUuid(vaultId)) annotate(request, { vault_id: vaultId });
  return request.keyTrail;
}

/** For a request that is about to be refused for another reason. */
async function recognizeKey(engine: Engine, visit: Visit): Promise<void> {
  const secret = visit.credentials.key;
  const key = secret !== undefined && isKey(secret) ? await engine.findKey(secret) : undefined;
  if (key) beginTrail(engine, visit, key);
}

async function admitKey(engine: Engine, visit: Visit): Promise<Principal> {
  const { request, reply, access, credentials } = visit;
  const secret = credentials.preferred ?? refuse('missing_api_key');
  const demand = access.demand?.(request);
  if (!isKey(secret)) refuse('invalid_api_key_format');
  const key = (await engine.findKey(secret)) ?? refuse('invalid_api_key');
  const trail = beginTrail(engine, visit, key);
  const { refusal, quota } = await judgeKey(engine, key, {
    projectId: demand ? demand.projectId : pathParameter(request, 'projectId'),
    allOf: demand?.allOf,
    oneOf: access.scopes,
    address: trail.row.ip_address,
    origin: request.headers.origin,
  });
  if (quota) sendQuota(reply, quota);
  if (refusal) throw refusal;
  trail.wasAdmitted = true;
  return key.principal;
}

async function refuseKey(engine: Engine, visit: Visit): Promise<never> {
  await recognizeKey(engine, visit);
  refuse('refhub_api_key_not_supported');
}

function isInOwnProject(request: FastifyRequest, principal: Principal): boolean {
  if (principal.kind === 'operator') return true;
  return (pathParameter(request, 'projectId') ?? principal.projectId) === principal.projectId;
}

async function admitUser(engine: Engine, visit: Visit): Promise<Principal> {
  const { request, access, credentials } = visit;
  if (credentials.key && !access.accepts.includes('key')) return refuseKey(engine, visit);
  const user = await engine.findUser(credentials.bearer ?? refuse('missing_bearer_token'));
  return user && isInOwnProject(request, user) ? user : refuse('invalid_bearer_token');
}

async function admitOperator(engine: Engine, visit: Visit): Promise<Principal> {
  const { bearer, key } = visit.credentials;
  // The token is tried first, because a random KEYSTEAD_ADMIN_TOKEN can have the shape of a team key.
  const operator = bearer ? await verifyOperatorToken(engine, bearer) : undefined;
  if (operator) return operator;
  if (key) return refuseKey(engine, visit);
  refuse(bearer ? 'invalid_bearer_token' : 'missing_bearer_token');
}

function admitBearer(engine: Engine, visit: Visit): Promise<Principal> {
  const { accepts } = visit.access;
  const { preferred, key } = visit.credentials;
  if (accepts.includes('operator')) return admitOperator(engine, visit);
  const isKeyRequest = accepts.includes('key') && (!accepts.includes('user') || preferred === key);
  return isKeyRequest ? admitKey(engine, visit) : admitUser(engine, visit);
}

async function admitByCookie(engine: Engine, visit: Visit): Promise<Principal> {
  const principal = await admitConsole(engine, visit.request, visit.access);
  if (!principal) return admitBearer(engine, visit);
  return isInOwnProject(visit.request, principal) ? principal : refuse('invalid_session');
}

export function bodyTooLarge(request: FastifyRequest): AppError {
  const { bodyLimit, config } = request.routeOptions;
  return new AppError(
    config.tooLarge ?? 'request_too_large',
    `The body is larger than the limit of ${bodyLimit} bytes`,
    {
      details: { max_bytes: bodyLimit },
    },
  );
}

/** Applies a declaration to a request, and throws the refusal if there is one. */
export async function enforce(engine: Engine, access: Access, reply: FastifyReply): Promise<void> {
  const { request } = reply;
  const visit = { request, reply, access, credentials: readCredentials(request) };
  // An announced size is refused before anything else; an unannounced one, when the body is read.
  const size = request.headers['content-length'];
  if (size !== undefined && Number(size) > request.routeOptions.bodyLimit) {
    await recognizeKey(engine, visit);
    throw bodyTooLarge(request);
  }
  if (access.isWaived && (await access.isWaived(request, engine))) return;
  const admit = visit.credentials.preferred === undefined ? admitByCookie : admitBearer;
  if (access.accepts.length > 0) request.principal = await admit(engine, visit);
  if (access.isForAdmins && memberOf(request).role !== 'admin')
    refuse('permission_denied', 'Only a project admin may do this');
  if (access.resource) request.openedResource = await access.resource.open(request, engine);
}

/** Guards every route added after it. A route that declares no access stops the boot. */
export function installGuard(app: App, engine: Engine): void {
  app.decorateRequest('principal', null);
  app.decorateRequest('keyTrail', null);
  app.decorateRequest('openedResource', null);

  app.addHook('onRoute', ({ method, url, config }) => {
    if (!config?.access) throw new Error(`${method} ${url} must declare who may call it, in config.access`);
  });
  app.addHook('onRequest', (request, reply) => {
    const { access } = request.routeOptions.config;
    if (!access) throw new Error(`${request.routeOptions.url} was added before the guard`);
    return enforce(engine, access, reply);
  });
}
