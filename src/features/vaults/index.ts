import type { Engine } from '../../access/engine.ts';
import type { App } from '../../platform/http/app.ts';
import { exportRoutes } from './export-routes.ts';
import { importRoutes } from './import-routes.ts';
import { itemRoutes } from './item-routes.ts';
import { vaultListRoutes } from './vault-routes.ts';

export { listVaults } from './vaults.ts';

export async function vaultRoutes(app: App, engine: Engine): Promise<void> {
  vaultListRoutes(app, engine);
  itemRoutes(app, engine);
  exportRoutes(app, engine);
  // In a scope of their own, because they read bodies that are not JSON.
  await app.register((scope) => importRoutes(scope.withTypeProvider(), engine));
}
