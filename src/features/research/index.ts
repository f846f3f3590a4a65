import type { Engine } from '../../access/engine.ts';
import type { App } from '../../platform/http/app.ts';
import { adminResearcherRoutes } from './admin-routes.ts';
import { researchKeyRoutes } from './key-routes.ts';

export { forgetResearcher } from './researchers.ts';

export function researchRoutes(app: App, engine: Engine): void {
  adminResearcherRoutes(app, engine);
  researchKeyRoutes(app, engine);
}
