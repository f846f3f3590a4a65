import Type, { type Static } from 'typebox';
import { JsonObject, Nullable } from '../../../platform/http/schemas.ts';
import { integerOf, listOf, objectOf, textOf } from '../formats/unchecked.ts';

const Text = Nullable(Type.String());

export const Paper = Type.Object({
  paper_id: Text,
  external_ids: JsonObject,
  title: Text,
  abstract: Text,
  year: Nullable(Type.Integer()),
  venue: Text,
  url: Text,
  citation_count: Nullable(Type.Integer()),
  open_access_pdf_url: Text,
  authors: Type.Array(Type.Object({ author_id: Text, name: Text })),
});
export type Paper = Static<typeof Paper>;

/** Dotted forms such as `authors.name` are refused by some endpoints. */
export const PAPER_FIELDS =
  'paperId,externalIds,url,title,abstract,year,venue,citationCount,openAccessPdf,authors';

/** Takes Semantic Scholar's papers. A reference that it could not match has a title but no id. */
export function toPapers(values: unknown): Paper[] {
  return listOf(values)
    .map(objectOf)
    .filter(({ paperId, title }) => paperId || title)
    .map((paper) => ({
      paper_id: textOf(paper.paperId),
      external_ids: objectOf(paper.externalIds),
      title: textOf(paper.title),
      abstract: textOf(paper.abstract),
      year: integerOf(paper.year),
      venue: textOf(paper.venue),
      url: textOf(paper.url),
      citation_count: integerOf(paper.citationCount),
      open_access_pdf_url: textOf(objectOf(paper.openAccessPdf).url),
      authors: listOf(paper.authors)
        .map(objectOf)
        .map(({ authorId, name }) => ({ author_id: textOf(authorId), name: textOf(name) })),
    }));
}

export const DoiMetadata = Type.Object({
  title: Type.String(),
  authors: Type.Array(Type.String()),
  year: Nullable(Type.Integer()),
  journal: Text,
  doi: Type.String(),
  url: Type.String(),
  abstract: Text,
  type: Type.String(),
});
export type DoiMetadata = Static<typeof DoiMetadata>;

const TYPES = {
  JournalArticle: 'article',
  Conference: 'inproceedings',
  Book: 'book',
  BookSection: 'incollection',
};

export function toDoiMetadata(value: unknown, doi: string): DoiMetadata | null {
  const [paper] = toPapers(value);
  if (!paper?.title) return null;
  const types = listOf(objectOf(value).publicationTypes);
  return {
    title: paper.title,
    authors: paper.authors.flatMap(({ name }) => name ?? []),
    year: paper.year,
    journal: paper.venue,
    doi,
    url: `https://doi.org/${encodeURI(doi)}`,
    abstract: paper.abstract,
    // Conference papers are often marked as journal articles too.
    type: Object.entries(TYPES).findLast(([name]) => types.includes(name))?.[1] ?? 'article',
  };
}
