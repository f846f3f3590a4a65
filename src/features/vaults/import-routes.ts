import Type from 'typebox';
import type { Engine } from '../../access/engine.ts';
import { key } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { LongList, Streamed, sendJsonStream } from '../../platform/http/json-stream.ts';
import { Nullable } from '../../platform/http/schemas.ts';
import { inSlices } from '../../platform/slices.ts';
import { editVault } from './edits.ts';
import { FileReaders } from './formats/reader-pool.ts';
import { importItems } from './imports.ts';
import { Item } from './items/schemas.ts';
import { acceptUploads, MAX_UPLOAD_BYTES, readUpload, uploadBody } from './uploads.ts';
import { InVault, inVault, VAULT, VaultPath } from './vault-schemas.ts';
import { editedVault } from './vaults.ts';

const place = {
  key: Nullable(Type.String()),
  line: Type.Integer({ description: "In CSL-JSON, the entry's number" }),
};

const ImportReport = Type.Object({
  created: Type.Array(Item),
  skipped: Type.Array(Type.String(), { description: 'Citation keys that the vault already had' }),
  errors: Type.Array(Type.Object({ ...place, title: Nullable(Type.String()), error: Type.String() })),
  warnings: Type.Array(Type.Object({ ...place, message: Type.String() })),
});

const imports = [
  { format: 'bibtex', operationId: 'importBibtex', name: 'BibTeX', unit: 'Line' },
  { format: 'ris', operationId: 'importRis', name: 'RIS', unit: 'Line' },
  { format: 'csl-json', operationId: 'importCslJson', name: 'CSL-JSON', unit: 'Entry' },
] as const;

export async function importRoutes(app: App, engine: Engine): Promise<void> {
  const readers = new FileReaders();
  app.addHook('onClose', () => readers.close());
  await acceptUploads(app);

  for (const { format, operationId, name, unit } of imports) {
    app.post(`${VAULT}/import/${format}`, {
      config: { access: key('vaults:write', editedVault) },
      bodyLimit: MAX_UPLOAD_BYTES,
      schema: {
        operationId,
        tags: ['Vault imports'],
        summary: `Import a ${name} file`,
        params: VaultPath,
        querystring: Type.Object({
          charset: Type.Optional(
            Type.String({ maxLength: 40, description: 'The encoding of a file that is not Unicode' }),
          ),
        }),
        documentedBody: uploadBody,
        response: { 201: Streamed(InVault(ImportReport)) },
      },
      async handler(request, reply) {
        const { content, charset, tagIds } = await readUpload(request, format);
        const file = await readers.read({ format, content, charset: request.query.charset ?? charset });
        const { created, skipped, warnings } = await editVault(engine, request, editedVault, (edit) =>
          importItems(edit, file.items, tagIds),
        );
        const report = {
          created: new LongList(Item, inSlices(created)),
          skipped,
          errors: file.errors.map(({ key, line, message }) => ({
            key,
            line,
            title: key,
            error: `${unit} ${line}: ${message}`,
          })),
          warnings: [...file.warnings, ...warnings],
        };
        return sendJsonStream(reply.code(201), inVault(request, report));
      },
    });
  }
}
