import { refuse } from '../../../platform/errors.ts';
import type { NewItem, Reference } from '../items/schemas.ts';
import {
  addBrokenEntry,
  addEntry,
  type Bibliography,
  isInBook,
  issuerField,
  yearIn,
} from './bibliography.ts';
import { citationKeys, keyFromId } from './citation-keys.ts';
import { bareDoi } from './doi.ts';
import { mustStayWhole, splitName } from './names.ts';

/** RIS types with their publication types. Each way, the first match counts. */
const TYPES = [
  ['JOUR', 'article'],
  ['EJOUR', 'article'],
  ['JFULL', 'article'],
  ['MGZN', 'article'],
  ['NEWS', 'article'],
  ['BOOK', 'book'],
  ['EBOOK', 'book'],
  ['EDBOOK', 'book'],
  ['BOOK', 'proceedings'],
  ['BOOK', 'collection'],
  ['CHAP', 'incollection'],
  ['ECHAP', 'incollection'],
  ['CHAP', 'inbook'],
  ['CPAPER', 'inproceedings'],
  ['CONF', 'inproceedings'],
  ['CPAPER', 'conference'],
  ['THES', 'thesis'],
  ['THES', 'phdthesis'],
  ['THES', 'mastersthesis'],
  ['RPRT', 'techreport'],
  ['RPRT', 'report'],
  ['PAMP', 'booklet'],
  ['UNPB', 'unpublished'],
  ['ELEC', 'online'],
  ['DATA', 'dataset'],
  ['COMP', 'software'],
  ['PAT', 'patent'],
  ['GEN', 'misc'],
] as const;

const PLAIN_TAGS = { T3: 'series', VL: 'volume', ET: 'edition', M3: 'type', C7: 'eid', UR: 'url' } as const;
/** Tags that are kept as extra fields under their BibTeX names. Any other is kept as `ris-<tag>`. */
const EXTRA_TAGS: Record<string, string> = { N1: 'note', CY: 'address', LA: 'language', ST: 'shorttitle' };

type Fields = [tag: string, value: string][];

function toItem(record: Fields): NewItem {
  let left = record.filter(([, value]) => value);
  const takeAll = (...tags: string[]): string[] => {
    const values = left.filter(([tag]) => tags.includes(tag)).map(([, value]) => value);
    left = left.filter(([tag]) => !tags.includes(tag));
    return values;
  };
  const take = (...tags: string[]): string | null => {
    const index = tags.map((wanted) => left.findIndex(([tag]) => tag === wanted)).find((found) => found >= 0);
    return index === undefined ? null : (left.splice(index, 1)[0]?.[1].replace(/\s+/g, ' ') ?? null);
  };
  const takeLines = (...tags: string[]): string[] => takeAll(...tags).flatMap((value) => value.split('\n'));
  const literal_names: string[] = [];
  const people = (...tags: string[]): string[] =>
    takeLines(...tags).map((name) => {
      // A closing comma marks an organisation.
      if (name.endsWith(',')) literal_names.push(name.slice(0, -1));
      return name.replace(/,$/, '').replace(/^([^,]+), *([^,]+), *([^,]+)$/, '$1, $3, $2');
    });

  const risType = take('TY')?.toUpperCase();
  const publication_type = TYPES.find(([type]) => type === risType)?.[1] ?? 'misc';
  const date = take('PY', 'Y1') ?? left.find(([tag]) => tag === 'DA')?.[1];
  const [issue, serialNumber] = [take('IS'), take('SN')];
  const item: NewItem = {
    publication_type,
    bibtex_key: keyFromId(take('ID')),
    title: take('TI', 'T1', 'CT') ?? (publication_type === 'book' ? take('BT') : null) ?? 'Untitled',
    authors: people('AU', 'A1'),
    editor: people('ED', 'A2'),
    literal_names,
    keywords: takeLines('KW'),
    year: yearIn(date),
    [isInBook(publication_type) ? 'booktitle' : 'journal']: take('T2', 'BT', 'JF', 'JO', 'JA', 'J2'),
    [issuerField(publication_type)]: take('PB'),
    [/^\d{4}-?\d{3}[\dx]\b/i.test(serialNumber ?? '') ? 'issn' : 'isbn']: serialNumber,
    issue,
    number: issue,
    pages: [take('SP'), take('EP')].filter(Boolean).join('–') || null,
    doi: bareDoi(take('DO') ?? '') || null,
    abstract: take('AB', 'N2'),
  };
  for (const [tag, field] of Object.entries(PLAIN_TAGS)) item[field] = take(tag);
  const extra = new Map<string, string>();
  for (const [tag, value] of left) {
    const name = EXTRA_TAGS[tag] ?? `ris-${tag.toLowerCase()}`;
    extra.set(name, [extra.get(name), value].filter(Boolean).join('\n'));
  }
  return { ...item, extra_fields: Object.fromEntries(extra) };
}

export function readRis(text: string): Bibliography {
  const bibliography: Bibliography = { items: [], errors: [], warnings: [] };
  let record: { line: number; fields: Fields } | undefined;
  const finish = (isClosed: boolean): void => {
    if (!record) return;
    const { line, fields } = record;
    record = undefined;
    const item = toItem(fields);
    const key = item.bibtex_key ?? null;
    if (fields[0]?.[0] !== 'TY')
      addBrokenEntry(bibliography, { key, line, message: 'The record does not start with TY' });
    else {
      addEntry(bibliography, item, line);
      if (!isClosed)
        bibliography.warnings.push({
          key,
          line,
          message: 'The record does not end with ER, so it may be cut short',
        });
    }
  };

  for (const [index, line] of text.split('\n').entries()) {
    // Word processors change the dash, and people drop one of the spaces around it.
    const [, name, value = ''] =
      /^([a-z][a-z\d])\s{1,4}[-–—](?:\s(.*))?$/is.exec(line.trim()) ??
      /^([A-Z][A-Z\d])(?: {2}[-–—]|-(?= ))(.*)$/s.exec(line) ??
      [];
    // "to - be" in a wrapped abstract is no tag: those in lower case need their two spaces.
    const tag =
      name && (name === name.toUpperCase() || /^\s*..\s\s/.test(line)) ? name.toUpperCase() : undefined;
    const last = record?.fields.at(-1);
    if (tag === 'ER' || tag === 'TY') finish(tag === 'ER');
    if (tag && tag !== 'ER') {
      record ??= { line: index + 1, fields: [] };
      record.fields.push([tag, value.trim().replace(/\s+/g, ' ')]);
    } else if (!tag && last && line.trim()) {
      if (!(last[1] && /^(TY|ID|PY)$/.test(last[0]))) last[1] = `${last[1]}\n${line.trim()}`.trimStart();
      else {
        record?.fields.push(['N1', line.trim()]);
        bibliography.warnings.push({
          key: null,
          line: index + 1,
          message: 'The line has no tag, and was kept as a note',
        });
      }
    }
  }
  finish(false);
  return bibliography.items.length > 0 ? bibliography : refuse('invalid_ris');
}

function risName(name: string, item: Reference): string {
  if (mustStayWhole(name, item)) return `${name},`;
  const { family, given, suffix } = splitName(name);
  return [family, given, suffix].filter(Boolean).join(', ');
}

function extraFields({ extra_fields }: Reference): Fields {
  return Object.entries(extra_fields).flatMap(([name, value]): Fields => {
    const tag =
      Object.keys(EXTRA_TAGS).find((known) => EXTRA_TAGS[known] === name) ??
      /^ris-(?!ty|er)([a-z][a-z\d])$/.exec(name)?.[1];
    return tag ? value.split('\n').map((line) => [tag.toUpperCase(), line]) : [];
  });
}

/** Makes the writer for one file. */
export function risWriter(): (item: Reference) => string {
  const keyOf = citationKeys();
  return (item) => {
    const [, firstPage = item.pages, lastPage] = /^([^-–]+)[-–]+([^-–]+)$/.exec(item.pages ?? '') ?? [];
    const fields = [
      ['TY', TYPES.find(([, type]) => type === item.publication_type)?.[0] ?? 'GEN'],
      ['ID', keyOf(item)],
      ['TI', item.title],
      ...item.authors.map((name) => ['AU', risName(name, item)]),
      ...item.editor.map((name) => ['A2', risName(name, item)]),
      ['PY', item.year?.toString()],
      [
        'T2',
        isInBook(item.publication_type) ? (item.booktitle ?? item.journal) : (item.journal ?? item.booktitle),
      ],
      ['IS', item.issue ?? item.number],
      ['SP', firstPage],
      ['EP', lastPage],
      ['PB', item[issuerField(item.publication_type)] ?? item.publisher ?? item.organization],
      ['SN', item.isbn ?? item.issn],
      ['DO', item.doi],
      ...Object.entries(PLAIN_TAGS).map(([tag, field]) => [tag, item[field]]),
      ['AB', item.abstract],
      ...item.keywords.map((keyword) => ['KW', keyword]),
      ...extraFields(item),
    ];
    // On one line each, so that no text can pass for a tag.
    const lines = fields.flatMap(([tag, value]) =>
      value?.trim() ? `${tag}  - ${value.trim().replace(/[\s\u0085]+/g, ' ')}\r\n` : [],
    );
    return `${lines.join('')}ER  - \r\n`;
  };
}
