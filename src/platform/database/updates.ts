import { AppError } from '../errors.ts';

/** The names of the values that a partial update sets. An update that sets none is refused. */
export function changedFields(values: Record<string, unknown>): string[] {
  const fields = Object.keys(values).filter((field) => values[field] !== undefined);
  if (fields.length === 0) {
    throw new AppError(
      'invalid_body',
      `The body must hold at least one of: ${Object.keys(values).join(', ')}`,
    );
  }
  return fields;
}
