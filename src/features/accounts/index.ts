import type { Engine } from '../../access/engine.ts';
import type { App } from '../../platform/http/app.ts';
import { adminUserRoutes } from './admin-routes.ts';
import { loginRoutes } from './login-routes.ts';

export { UserPath } from './admin-routes.ts';
export { createUser, findUserByEmail, lockUser, readUser, type User } from './users.ts';

export function accountRoutes(app: App, engine: Engine): void {
  loginRoutes(app, engine);
  adminUserRoutes(app, engine);
}
