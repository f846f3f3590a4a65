export * from './client.ts';
export { KeysteadError } from './errors.ts';
export type * from './generated.ts';
export { uploadPicture } from './pictures.ts';
export * from './realtime.ts';
