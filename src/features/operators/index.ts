export { saveOperator } from './operators.ts';
export { operatorRoutes } from './routes.ts';
