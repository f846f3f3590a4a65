import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { annotate } from '../../access/key-trail.ts';
import { key, memberOf } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { Envelope, wrap } from '../../platform/http/envelope.ts';
import { readAnnotations } from './annotations.ts';
import { Item } from './item-schemas.ts';
import { itemBatches } from './items.ts';
import {
  ItemTag,
  ListedVault,
  NewVault,
  Permission,
  Relation,
  Tag,
  Vault,
  VaultPath,
  vaultMeta,
} from './vault-schemas.ts';
import { createVault, listVaults, viewedVault } from './vaults.ts';

const tags = ['Vaults'];

const WholeVault = Type.Object({
  vault: Vault,
  permission: Permission,
  publications: Type.Array(Item),
  vault_publications: Type.Array(Item, { description: 'The same as publications' }),
  tags: Type.Array(Tag),
  publication_tags: Type.Array(ItemTag),
  publication_relations: Type.Array(Relation),
});

export function vaultListRoutes(app: App, engine: Engine): void {
  app.get('/api/v1/vaults', {
    config: { access: key('vaults:read') },
    schema: {
      operationId: 'listVaults',
      tags,
      summary: 'List your own vaults, then those shared with you',
      response: { 200: Envelope(Type.Array(ListedVault)) },
    },
    handler: async (request) => wrap(request, await listVaults(engine.db, memberOf(request))),
  });

  app.post('/api/v1/vaults', {
    config: { access: key('vaults:admin') },
    schema: {
      operationId: 'createVault',
      tags,
      summary: 'Create a vault',
      body: NewVault,
      response: { 201: Envelope(Vault) },
    },
    async handler(request, reply) {
      const vault = await transact(engine, request, (change) =>
        createVault(change, memberOf(request), request.body),
      );
      annotate(request, { vault_id: vault.id });
      return reply.code(201).send(wrap(request, vault));
    },
  });

  app.get('/api/v1/vaults/:vaultId', {
    config: { access: key('vaults:read', viewedVault) },
    schema: {
      operationId: 'getVault',
      tags,
      summary: 'Read a vault with all that it holds',
      params: VaultPath,
      response: { 200: Envelope(WholeVault, vaultMeta) },
    },
    async handler(request) {
      const open = viewedVault.of(request);
      const publications: Item[] = [];
      for await (const items of itemBatches(engine.db, open)) publications.push(...items);
      const contents = {
        publications,
        vault_publications: publications,
        ...(await readAnnotations(engine.db, open)),
      };
      return wrap(
        request,
        { vault: open.vault, permission: open.permission, ...contents },
        { vault_id: open.vault.id },
      );
    },
  });
}
