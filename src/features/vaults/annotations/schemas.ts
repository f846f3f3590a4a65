import Type, { type Static } from 'typebox';
import { Maybe, Name, Nullable, OneOf, Time, Uuid } from '../../../platform/http/schemas.ts';

export const Tag = Type.Object(
  {
    id: Uuid(),
    vault_id: Uuid(),
    name: Type.String(),
    color: Nullable(Type.String()),
    parent_id: Nullable(Uuid()),
    depth: Type.Integer(),
    created_at: Time,
    updated_at: Time,
  },
  { title: 'Tag' },
);
export type Tag = Static<typeof Tag>;

export const NewTag = Type.Object({
  name: Name(255),
  color: Maybe(Type.String({ format: 'color' })),
  parent_id: Maybe(Uuid()),
});
export type NewTag = Static<typeof NewTag>;

export const ItemTag = Type.Object({
  id: Uuid(),
  vault_publication_id: Uuid({ description: "The item's id" }),
  tag_id: Uuid(),
  publication_id: Type.Null(),
});
export type ItemTag = Static<typeof ItemTag>;

export const RelationType = OneOf(['cites', 'extends', 'builds_on', 'contradicts', 'reviews', 'related'], {
  'x-error': 'invalid_relation_type',
});

export const Relation = Type.Object(
  {
    id: Uuid(),
    vault_id: Uuid(),
    publication_id: Uuid(),
    related_publication_id: Uuid(),
    relation_type: RelationType,
    created_by: Nullable(Uuid()),
    created_at: Time,
    updated_at: Time,
  },
  { title: 'Relation' },
);
export type Relation = Static<typeof Relation>;

export const NewRelation = Type.Object({
  publication_id: Uuid(),
  related_publication_id: Uuid(),
  relation_type: Maybe(RelationType),
});
export type NewRelation = Static<typeof NewRelation>;
