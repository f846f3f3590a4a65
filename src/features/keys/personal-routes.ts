import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { revokeKey, selectKeys } from '../../access/key-store.ts';
import { memberOf, signedIn } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { Envelope, wrap } from '../../platform/http/envelope.ts';
import { PathId } from '../../platform/http/schemas.ts';
import { createPersonalKey, keysOf } from './personal-keys.ts';
import { Key, NewPersonalKey, toKey } from './schemas.ts';

const tags = ['Keys'];
const config = { access: signedIn() };

const KeyPath = Type.Object({ keyId: PathId('api_key_not_found') });
const CreatedKey = Type.Object({
  ...Envelope(Key).properties,
  secret: Type.String({ description: 'Shown this once' }),
});

export function personalKeyRoutes(app: App, engine: Engine): void {
  app.get('/api/v1/keys', {
    config,
    schema: {
      operationId: 'listKeys',
      tags,
      summary: 'List your keys, newest first',
      response: { 200: Envelope(Type.Array(Key)) },
    },
    async handler(request) {
      await engine.audit.flush();
      const keys = await selectKeys(engine.db, keysOf(memberOf(request))).execute();
      return wrap(request, keys.map(toKey));
    },
  });

  app.post('/api/v1/keys', {
    config,
    schema: {
      operationId: 'createKey',
      tags,
      summary: 'Create a key',
      body: NewPersonalKey,
      response: { 201: CreatedKey },
    },
    async handler(request, reply) {
      const { record, secret } = await transact(engine, request, (change) =>
        createPersonalKey(change, memberOf(request), request.body),
      );
      return reply.code(201).send({ ...wrap(request, toKey(record)), secret });
    },
  });

  for (const [method, url, operationId] of [
    ['POST', '/api/v1/keys/:keyId/revoke', 'revokeKey'],
    ['DELETE', '/api/v1/keys/:keyId', 'deleteKey'],
  ] as const) {
    app.route({
      method,
      url,
      config,
      schema: {
        operationId,
        tags,
        summary: 'Revoke a key; its record stays',
        params: KeyPath,
        response: { 200: Envelope(Key) },
      },
      async handler(request) {
        const keys = keysOf(memberOf(request));
        const key = await transact(engine, request, (change) =>
          revokeKey(change, keys, request.params.keyId),
        );
        return wrap(request, toKey(key));
      },
    });
  }
}
