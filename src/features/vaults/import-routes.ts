import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { key } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { Envelope, wrap } from '../../platform/http/envelope.ts';
import { Nullable } from '../../platform/http/schemas.ts';
import { BibtexReaders } from './bibtex/reader-pool.ts';
import { importItems } from './imports.ts';
import { Item } from './item-schemas.ts';
import { acceptUploads, MAX_UPLOAD_BYTES, readUpload, uploadBody } from './uploads.ts';
import { VaultPath, vaultMeta } from './vault-schemas.ts';
import { editedVault } from './vaults.ts';

const place = { key: Nullable(Type.String()), line: Type.Integer() };

const ImportReport = Type.Object({
  created: Type.Array(Item),
  skipped: Type.Array(Type.String(), { description: 'Citation keys that the vault already had' }),
  errors: Type.Array(Type.Object({ ...place, title: Nullable(Type.String()), error: Type.String() })),
  warnings: Type.Array(Type.Object({ ...place, message: Type.String() })),
});

export async function importRoutes(app: App, engine: Engine): Promise<void> {
  const readers = new BibtexReaders();
  app.addHook('onClose', () => readers.close());
  await acceptUploads(app);

  app.post('/api/v1/vaults/:vaultId/import/bibtex', {
    config: { access: key('vaults:write', editedVault) },
    bodyLimit: MAX_UPLOAD_BYTES,
    schema: {
      operationId: 'importBibtex',
      tags: ['Vault items'],
      summary: 'Import a BibTeX file',
      params: VaultPath,
      querystring: Type.Object({
        charset: Type.Optional(
          Type.String({ maxLength: 40, description: 'The encoding of a file that is not Unicode' }),
        ),
      }),
      documentedBody: uploadBody,
      response: { 201: Envelope(ImportReport, vaultMeta) },
    },
    async handler(request, reply) {
      const open = editedVault.of(request);
      const { content, charset, tagIds } = await readUpload(request);
      const { items, errors, warnings } = await readers.read({
        content,
        charset: request.query.charset ?? charset,
      });
      const imported = await transact(engine, request, (change) => importItems(change, open, items, tagIds));
      const broken = errors.map(({ key, line, message }) => ({
        key,
        line,
        title: key,
        error: `Line ${line}: ${message}`,
      }));
      return reply
        .code(201)
        .send(wrap(request, { ...imported, errors: broken, warnings }, { vault_id: open.vault.id }));
    },
  });
}
