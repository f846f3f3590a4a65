export * from './client.ts';
export { KeysteadError } from './errors.ts';
export type * from './generated.ts';
export * from './key-checks.ts';
export * from './paging.ts';
export * from './pictures.ts';
export * from './realtime.ts';
export * from './user-tokens.ts';
export * from './webhooks.ts';
