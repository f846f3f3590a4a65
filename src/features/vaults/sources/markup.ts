import { textOf } from '../formats/unchecked.ts';

/** Elements whose ends part words. */
const BLOCK = /^(jats:)?(p|br|div|sec|title|li|list-item|h\d)$/;

/** Plain text from HTML or JATS, without the heading that says "Abstract". */
export async function withoutMarkup(markup: string | null | undefined): Promise<string | null> {
  // Loaded on first use, for a quick start.
  const { Parser } = await import('htmlparser2');
  const pieces: string[] = [];
  const part = (name: string): number => pieces.push(BLOCK.test(name) ? ' ' : '');
  const parser = new Parser({ ontext: (text) => pieces.push(text), onopentagname: part, onclosetag: part });
  parser.end(markup?.replace(/^\s*<(jats:title|h\d)>\s*abstract\s*<\/\1>/i, ''));
  return textOf(pieces.join('').replace(/\s+/g, ' '));
}
