/** A LIKE pattern that finds `text` anywhere, with its `%`, `_` and `\` taken as text. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}
