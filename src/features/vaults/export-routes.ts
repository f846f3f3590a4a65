import { Readable } from 'node:stream';
import Type from 'typebox';
import type { Engine } from '../../access/engine.ts';
import { key } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { JsonObject, OneOf } from '../../platform/http/schemas.ts';
import { exportFormats } from './exports.ts';
import { VaultPath } from './vault-schemas.ts';
import { viewedVault } from './vaults.ts';

const VaultFile = Type.Unsafe<Readable>({
  description: 'The vault as a file, without an envelope',
  content: { 'application/json': { schema: JsonObject }, 'text/plain': { schema: Type.String() } },
});

export function exportRoutes(app: App, engine: Engine): void {
  app.get('/api/v1/vaults/:vaultId/export', {
    config: { access: key('vaults:export', viewedVault) },
    schema: {
      operationId: 'exportVault',
      tags: ['Vaults'],
      summary: 'Download a vault as JSON or BibTeX',
      params: VaultPath,
      querystring: Type.Object({
        format: Type.Optional(OneOf(['json', 'bibtex'], { 'x-error': 'unsupported_format' })),
      }),
      response: { 200: VaultFile },
    },
    async handler(request, reply) {
      const open = viewedVault.of(request);
      const { contentType, extension, write } = exportFormats[request.query.format ?? 'json'];
      return reply
        .type(contentType)
        .header('content-disposition', `attachment; filename="vault-${open.vault.id}.${extension}"`)
        .header('x-refhub-request-id', request.id)
        .send(Readable.from(write(engine, open), { objectMode: false }));
    },
  });
}
