export { notifySockets } from './notices.ts';
export { realtimeRoutes } from './routes.ts';
