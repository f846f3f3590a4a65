import { existsSync, readFileSync } from 'node:fs';

const SAMPLES = new URL('../../../shared/samples/', import.meta.url);

/** A real file from outside the repository. Without it, the test is reported as skipped, with the reason. */
export function sampleFor({ skip }, name) {
  const file = new URL(name, SAMPLES);
  if (existsSync(file)) return readFileSync(file);
  const reason = `the sample ${name} is absent from ../shared/samples`;
  console.warn(`Skipped: ${reason}`);
  return skip(reason);
}
