// LIKE patterns in which a user's `%`, `_` and `\` are text.

export function startingWith(text: string): string {
  return `${text.replace(/[\\%_]/g, '\\$&')}%`;
}

export function containing(text: string): string {
  return `%${startingWith(text)}`;
}
