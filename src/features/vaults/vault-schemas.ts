import Type, { type Static } from 'typebox';
import { Maybe, Name, Nullable, OneOf, PathId, Time, Uuid } from '../../platform/http/schemas.ts';

const Text = Nullable(Type.String());
const Visibility = OneOf(['private', 'protected', 'public']);

export const Permission = OneOf(['viewer', 'editor', 'owner']);
export type Permission = Static<typeof Permission>;

export const VaultPath = Type.Object({ vaultId: PathId('vault_not_found') });

/** What replies about one vault add to `meta`. */
export const vaultMeta = { vault_id: Uuid() };

export const Vault = Type.Object({
  id: Uuid(),
  user_id: Uuid(),
  name: Type.String(),
  description: Text,
  color: Type.String(),
  public_slug: Text,
  category: Text,
  abstract: Text,
  visibility: Visibility,
  created_at: Time,
  updated_at: Time,
});
export type Vault = Static<typeof Vault>;

export const ListedVault = Type.Object({
  ...Vault.properties,
  permission: Permission,
  item_count: Type.Integer(),
});
export type ListedVault = Static<typeof ListedVault>;

export const NewVault = Type.Object({
  name: Name(255),
  description: Maybe(Type.String({ maxLength: 10_000 })),
  color: Maybe(Type.String({ format: 'color' })),
  visibility: Maybe(Visibility),
  public_slug: Maybe(
    Type.String({
      format: 'slug',
      maxLength: 100,
      description: 'Made from the name if a public vault has none',
    }),
  ),
  category: Maybe(Type.String({ maxLength: 255 })),
  abstract: Maybe(Type.String({ maxLength: 50_000 })),
});
export type NewVault = Static<typeof NewVault>;

export const Tag = Type.Object({
  id: Uuid(),
  vault_id: Uuid(),
  name: Type.String(),
  color: Text,
  parent_id: Nullable(Uuid()),
  depth: Type.Integer(),
  created_at: Time,
  updated_at: Time,
});
export type Tag = Static<typeof Tag>;

export const ItemTag = Type.Object({
  id: Uuid(),
  vault_publication_id: Uuid({ description: "The item's id" }),
  tag_id: Uuid(),
  publication_id: Type.Null(),
});
export type ItemTag = Static<typeof ItemTag>;

export const Relation = Type.Object({
  id: Uuid(),
  vault_id: Uuid(),
  publication_id: Uuid(),
  related_publication_id: Uuid(),
  relation_type: OneOf(['cites', 'extends', 'builds_on', 'contradicts', 'reviews', 'related']),
  created_by: Nullable(Uuid()),
  created_at: Time,
  updated_at: Time,
});
export type Relation = Static<typeof Relation>;
