import Type, { type Static } from 'typebox';
import { Nullable, Time, Uuid } from '../../platform/http/schemas.ts';

const Text = Nullable(Type.String());
const Texts = Type.Array(Type.String());

export const Item = Type.Object({
  id: Uuid(),
  vault_id: Uuid(),
  original_publication_id: Uuid(),
  created_by: Nullable(Uuid()),
  version: Type.Integer(),
  publication_type: Type.String(),
  title: Type.String(),
  year: Nullable(Type.Integer()),
  authors: Texts,
  editor: Texts,
  keywords: Texts,
  journal: Text,
  volume: Text,
  issue: Text,
  pages: Text,
  doi: Text,
  url: Text,
  abstract: Text,
  pdf_url: Text,
  bibtex_key: Text,
  notes: Text,
  booktitle: Text,
  chapter: Text,
  edition: Text,
  howpublished: Text,
  institution: Text,
  number: Text,
  organization: Text,
  publisher: Text,
  school: Text,
  series: Text,
  type: Text,
  eid: Text,
  isbn: Text,
  issn: Text,
  extra_fields: Type.Unsafe<Record<string, string>>({
    type: 'object',
    additionalProperties: { type: 'string' },
    description: 'Imported fields that have no place above. They are exported again.',
  }),
  tag_ids: Type.Array(Uuid()),
  created_at: Time,
  updated_at: Time,
});
export type Item = Static<typeof Item>;

/** An item with what only the server sees. */
export interface StoredItem extends Item {
  serial: string;
  literal_names: string[];
  import_digest: string | null;
}

export type NewItem = Partial<StoredItem> & { title: string };

export type ImportedItem = NewItem & { import_digest: string };
