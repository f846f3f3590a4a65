import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';

/** Creates a directory and its missing parents with `mode`. Directories that exist are left as they are. */
export function createDirectories(path: string, mode: number): void {
  if (existsSync(path)) return;
  createDirectories(dirname(path), mode);
  // The umask narrows mkdir's mode, but not chmod's.
  if (mkdirSync(path, { mode, recursive: true })) chmodSync(path, mode);
}

/** A rename that survives a power cut. */
export function renameDurably(from: string, to: string): void {
  renameSync(from, to);
  const directory = openSync(dirname(to), 'r');
  fsyncSync(directory);
  closeSync(directory);
}

/** Writes a file that only its owner can read, whole or not at all. */
export function writePrivateFile(path: string, content: string): void {
  writeFileSync(`${path}.new`, content, { mode: 0o600, flush: true });
  renameDurably(`${path}.new`, path);
}
