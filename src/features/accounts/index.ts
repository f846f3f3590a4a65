import type { Engine } from '../../access/engine.ts';
import type { App } from '../../platform/http/app.ts';
import { adminUserRoutes } from './admin-routes.ts';
import { loginRoutes } from './login-routes.ts';

export { createUser } from './users.ts';

export function accountRoutes(app: App, engine: Engine): void {
  loginRoutes(app, engine);
  adminUserRoutes(app, engine);
}
