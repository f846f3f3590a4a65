import Type from 'typebox';
import type { Engine } from '../../access/engine.ts';
import { key } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { PagedEnvelope, pagingFields, readPaging, wrapPage } from '../../platform/http/envelope.ts';
import { OneOf, Uuid } from '../../platform/http/schemas.ts';
import { Item } from './item-schemas.ts';
import { listItems } from './items.ts';
import { VaultPath, vaultMeta } from './vault-schemas.ts';
import { viewedVault } from './vaults.ts';

const Filter = (description: string) => Type.Optional(Type.String({ maxLength: 1000, description }));

const ItemQuery = Type.Object({
  ...pagingFields,
  q: Filter('Part of the title or the abstract, in any case'),
  author: Filter('One whole author'),
  type: Filter('A publication_type'),
  doi: Filter('A DOI, in any case'),
  year: Type.Optional(Type.Integer({ minimum: -9999, maximum: 9999 })),
  tag: Type.Optional(Uuid()),
  tag_id: Type.Optional(Uuid({ description: 'Another name for tag' })),
  sort: Type.Optional(OneOf(['created_at', 'updated_at', 'year', 'title'])),
  order: Filter('asc; anything else is descending'),
});

export function itemRoutes(app: App, engine: Engine): void {
  app.get('/api/v1/vaults/:vaultId/items', {
    config: { access: key('vaults:read', viewedVault) },
    schema: {
      operationId: 'listItems',
      tags: ['Vault items'],
      summary: "List a vault's items",
      params: VaultPath,
      querystring: ItemQuery,
      response: { 200: PagedEnvelope(Item, vaultMeta) },
    },
    async handler(request) {
      const open = viewedVault.of(request);
      const page = await listItems(engine.db, open, request.query, readPaging(request.query));
      return wrapPage(request, page, { vault_id: open.vault.id });
    },
  });
}
