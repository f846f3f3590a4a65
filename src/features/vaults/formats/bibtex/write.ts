import type { Reference } from '../../items/schemas.ts';
import { yearIn } from '../bibliography.ts';
import { citationKeys } from '../citation-keys.ts';
import { mustStayWhole } from '../names.ts';
import { isVerbatimField, SAME_NAME_FIELDS } from './fields.ts';
import { textToTex, textToVerbatim } from './text-to-tex.ts';

function fieldsOf(item: Reference): Map<string, string> {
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

/** Makes the writer for one file. */
export function bibtexWriter(): (item: Reference) => string {
  const keyOf = citationKeys();
  return (item) => {
    const type = item.publication_type.toLowerCase().replace(/[^a-z0-9_-]/g, '');
    const isEntryType = /^[a-z].{0,63}$/.test(type) && !/^(comment|string|preamble)$/.test(type);
    const lines = [...fieldsOf(item)]
      .filter(([, value]) => value)
      .map(([name, value]) => `  ${name} = {${value}}`);
    return `@${isEntryType ? type : 'misc'}{${keyOf(item)},\n${lines.join(',\n')}\n}\n`;
  };
}
