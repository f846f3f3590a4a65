import Type from 'typebox';
import { anyKey, keyOf } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { Envelope, wrap } from '../../platform/http/envelope.ts';
import { Nullable, Time, Uuid } from '../../platform/http/schemas.ts';
import { KeyOwner } from './schemas.ts';

const tags = ['Access'];

const Self = Type.Object({
  key_id: Uuid(),
  project_id: Uuid(),
  owner: KeyOwner,
  scopes: Type.Array(Type.String(), { description: "The key's scopes that its owner may still hold" }),
  expires_at: Nullable(Time),
});

export function accessRoutes(app: App): void {
  app.get('/api/access/self', {
    config: { access: anyKey() },
    schema: {
      operationId: 'describeSelf',
      tags,
      summary: 'Describe the calling key',
      response: { 200: Envelope(Self) },
    },
    handler(request) {
      const { keyId, projectId, owner, scopes, expiresAt } = keyOf(request);
      return wrap(request, { key_id: keyId, project_id: projectId, owner, scopes, expires_at: expiresAt });
    },
  });
}
