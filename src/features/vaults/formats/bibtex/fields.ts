/** The item fields that BibTeX knows by the same name and holds as TeX text, in the order of an export. */
export const SAME_NAME_FIELDS = [
  'journal',
  'booktitle',
  'series',
  'edition',
  'volume',
  'chapter',
  'eid',
  'type',
  'publisher',
  'institution',
  'organization',
  'school',
  'howpublished',
  'isbn',
  'issn',
  'abstract',
] as const;

/** Whether a field without a column holds a path, a link or an id, in which TeX means nothing. */
export function isVerbatimField(name: string): boolean {
  return /^(doi|files?|pdf|eprint|ids|crossref|xref|verb[abc])(-\d+)?$|url|link/.test(name);
}
