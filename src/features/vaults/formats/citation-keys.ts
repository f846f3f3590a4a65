import { MAX_KEY_LENGTH, type Reference } from '../items/schemas.ts';

function asciiWord(text: string | undefined): string {
  return (text ?? '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '')
    .slice(0, 100);
}

function preferredKey({ bibtex_key, authors, year, title }: Reference): string {
  const stored = bibtex_key?.replace(/[\s\p{Cc},{}()"#%'=\\~@]/gu, '');
  if (stored) return stored;
  const familyName = authors[0]?.split(',')[0]?.trim().split(/\s+/).at(-1);
  return `${asciiWord(familyName)}${year ?? 'nd'}${title.split(/\s+/).map(asciiWord).find(Boolean) ?? ''}`;
}

/** Hands out the citation keys of one file, unique the way BibTeX compares them. */
export function citationKeys(): (item: Reference) => string {
  const uses = new Map<string, number>();
  return (item) => {
    const wanted = preferredKey(item);
    let key = wanted;
    let copy = uses.get(wanted.toLowerCase()) ?? 1;
    while (uses.has(key.toLowerCase())) key = `${wanted}-${++copy}`;
    uses.set(key.toLowerCase(), 1).set(wanted.toLowerCase(), copy);
    return key;
  };
}

/** Reference managers number their records or give them URLs. Such an id would clash between files, so it is no key. */
export function keyFromId(id: string | null): string | null {
  return id && id.length <= MAX_KEY_LENGTH && !/^((item|ref|rn)-?)?\d+$|^https?:|\s/i.test(id) ? id : null;
}
