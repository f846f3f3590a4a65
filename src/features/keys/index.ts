import type { Engine } from '../../access/engine.ts';
import type { App } from '../../platform/http/app.ts';
import { accessRoutes } from './access-routes.ts';
import { auditRoutes } from './audit-routes.ts';
import { personalKeyRoutes } from './personal-routes.ts';

export function keyRoutes(app: App, engine: Engine): void {
  personalKeyRoutes(app, engine);
  auditRoutes(app, engine);
  accessRoutes(app);
}
