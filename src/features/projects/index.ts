export { standingOfOrigin } from './origins.ts';
export { createProject } from './projects.ts';
export { ADMIN_PROJECT, ProjectPath, projectInPath, projectRoutes } from './routes.ts';
export type { Project } from './schemas.ts';
