export { deliveryExpiry, queueWebhooks } from './deliveries.ts';
export { webhookRoutes } from './routes.ts';
export { webhookDelivery } from './sending.ts';
