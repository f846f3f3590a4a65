import type { StoredItem } from '../item-schemas.ts';
import { isVerbatimField, SAME_NAME_FIELDS, yearIn } from './fields.ts';
import { textToTex, textToVerbatim } from './text-to-tex.ts';

function asciiWord(text: string | undefined): string {
  return (text ?? '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

function preferredKey({ bibtex_key, authors, year, title }: StoredItem): string {
  const stored = bibtex_key?.replace(/[\s\p{Cc},{}()"#%'=\\~@]/gu, '');
  if (stored) return stored;
  const familyName = authors[0]?.split(',')[0]?.trim().split(/\s+/).at(-1);
  return `${asciiWord(familyName)}${year ?? 'nd'}${title.split(/\s+/).map(asciiWord).find(Boolean) ?? ''}`;
}

function mustStayWhole(name: string, { literal_names }: StoredItem): boolean {
  return /(^|\s)and(\s|$)|,.*,.*,|,\s*$/is.test(name) || literal_names.includes(name);
}

function fieldsOf(item: StoredItem): Map<string, string> {
  // An import resolves TeX groups, so the braces that are left in an imported item were escaped ones.
  const tex = (text: string): string => textToTex(text, item.import_digest !== null);
  const people = (names: string[]): string =>
    names.map((name) => (mustStayWhole(name, item) ? `{${tex(name)}}` : tex(name))).join(' and ');
  const { year: yearAsImported, date } = item.extra_fields;
  const isYearUnchanged = yearAsImported && (yearIn(yearAsImported) ?? yearIn(date)) === item.year;

  const fields = new Map([
    ['title', tex(item.title)],
    ['author', people(item.authors)],
    ['editor', people(item.editor)],
    ['year', isYearUnchanged ? tex(yearAsImported) : String(item.year ?? '')],
    ['number', tex(item.issue ?? item.number ?? '')],
    ['pages', tex(item.pages?.replace(/-{2,}/g, '–') ?? '').replace(/(?<![-–])–(?![-–])/g, '--')],
    ...SAME_NAME_FIELDS.map((name): [string, string] => [name, tex(item[name] ?? '')]),
    ['doi', textToVerbatim(item.doi ?? '')],
    ['url', textToVerbatim(item.url ?? '')],
    ['keywords', item.keywords.map((word) => (/[,;]/.test(word) ? `{${tex(word)}}` : tex(word))).join(', ')],
  ]);
  for (const [stored, value] of Object.entries(item.extra_fields)) {
    const name = stored.replace(/[^\w+:.-]/g, '_').replace(/^(?=\d)/, '_');
    if (!fields.has(name)) fields.set(name, isVerbatimField(name) ? textToVerbatim(value) : tex(value));
  }
  return fields;
}

/** Makes the writer for one file, in which it keeps citation keys unique the way BibTeX compares them. */
export function bibtexWriter(): (item: StoredItem) => string {
  const uses = new Map<string, number>();
  const uniqueKey = (wanted: string): string => {
    let key = wanted;
    let copy = uses.get(wanted.toLowerCase()) ?? 1;
    while (uses.has(key.toLowerCase())) key = `${wanted}-${++copy}`;
    uses.set(key.toLowerCase(), 1).set(wanted.toLowerCase(), copy);
    return key;
  };

  return (item) => {
    const type = item.publication_type.toLowerCase().replace(/[^a-z0-9_-]/g, '');
    const isEntryType = /^[a-z].{0,63}$/.test(type) && !/^(comment|string|preamble)$/.test(type);
    const lines = [...fieldsOf(item)]
      .filter(([, value]) => value)
      .map(([name, value]) => `  ${name} = {${value}}`);
    return `@${isEntryType ? type : 'misc'}{${uniqueKey(preferredKey(item))},\n${lines.join(',\n')}\n}\n`;
  };
}
