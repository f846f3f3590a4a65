import {
  BLANK_REFERENCE,
  isInBook,
  issuerField,
  itemFromCsl,
  type Reference,
  yearIn,
} from '../../vaults/index.ts';

// A bibliography's entry is its own fields over those of its item, or else of its CSL data.

export const ENTRY_TYPES = ['archival', 'book', 'article', 'chapter', 'thesis', 'website', 'other'] as const;

const PUBLICATION_TYPES: Record<string, string> = {
  book: 'book',
  article: 'article',
  chapter: 'incollection',
  thesis: 'thesis',
  website: 'online',
};

/** The entry's fields that exports know as extra fields. */
const EXTRA_FIELDS = {
  accessed_date: 'urldate',
  archive_name: 'csl-archive',
  archive_location: 'csl-archive-place',
  collection_title: 'csl-archive_collection',
};

type Entry = Record<string, unknown>;

function baseOf(item: Reference | undefined, { csl_data }: Entry): Reference | undefined {
  return item ?? (csl_data ? { ...BLANK_REFERENCE, ...itemFromCsl(csl_data as Entry) } : undefined);
}

function entryTypeOf({ publication_type }: Reference): string {
  if (isInBook(publication_type)) return 'chapter';
  return (
    Object.entries(PUBLICATION_TYPES).find(([, type]) => publication_type.endsWith(type))?.[0] ?? 'other'
  );
}

/** The fields that an entry leaves to its item. */
export function entryFieldsOf(item: Reference | undefined, entry: Entry): Entry {
  const base = baseOf(item, entry);
  const inherited = base && {
    entry_type: entryTypeOf(base),
    title: base.title,
    authors: base.authors.join('; ') || null,
    date: base.year?.toString() ?? null,
    publisher: base[issuerField(base.publication_type)],
    container_title: base.journal ?? base.booktitle,
    volume: base.volume,
    issue: base.issue,
    pages: base.pages,
    doi: base.doi,
    url: base.url,
  };
  return Object.fromEntries(
    Object.entries(inherited ?? { entry_type: 'archival' }).filter(([name]) => entry[name] === null),
  );
}

export function entryToReference(item: Reference | undefined, entry: Entry): Reference {
  const own = (name: string): string | undefined => (entry[name] === null ? undefined : String(entry[name]));
  const base = baseOf(item, entry) ?? {
    ...BLANK_REFERENCE,
    title: 'Unavailable item',
    publication_type: 'misc',
  };
  const publication_type = own('entry_type')
    ? (PUBLICATION_TYPES[own('entry_type') ?? ''] ?? 'misc')
    : base.publication_type;
  const date = own('date');
  const shelfMark = [own('box') && `Box ${own('box')}`, own('folder') && `Folder ${own('folder')}`]
    .filter(Boolean)
    .join(', ');
  const location = [own('archive_name'), own('archive_location'), own('collection_title'), shelfMark]
    .filter(Boolean)
    .join(', ');
  const defined = <Fields extends object>(fields: Fields) =>
    Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

  return {
    ...base,
    ...defined({
      publication_type,
      title: own('title'),
      authors: own('authors')
        // "and" parts people only after a "Family, Given", so that an organisation's name stays whole.
        ?.split(/\s*;\s*|(?<=,[^;,]{1,100})\s+and\s+/)
        .filter(Boolean),
      year: date && yearIn(date),
      [issuerField(publication_type)]: own('publisher'),
      [isInBook(publication_type) ? 'booktitle' : 'journal']: own('container_title'),
      ...Object.fromEntries(['volume', 'issue', 'pages', 'doi', 'url'].map((name) => [name, own(name)])),
    }),
    extra_fields: {
      ...base.extra_fields,
      ...defined({
        ...Object.fromEntries(Object.entries(EXTRA_FIELDS).map(([field, name]) => [name, own(field)])),
        'csl-archive_location': shelfMark || undefined,
        // Every format has a note, and most styles print it.
        note: location || undefined,
        year: date && date !== String(yearIn(date)) ? date : undefined,
      }),
    },
  };
}
