import { conflictOn, type Database } from '../../../platform/database/connection.ts';
import { invalidField, refuse } from '../../../platform/errors.ts';
import { type Edit, markChanged, recordDeletions } from '../edits.ts';
import { readItem } from '../items/items.ts';
import type { OpenVault } from '../vaults.ts';
import type { NewRelation, Relation } from './schemas.ts';

/** Oldest first. */
export function selectRelations(db: Database, { vault }: OpenVault) {
  return db.selectFrom('vault_relations').selectAll().where('vault_id', '=', vault.id).orderBy('created_at');
}

export async function createRelation(edit: Edit, fields: NewRelation): Promise<Relation> {
  const { db, vault, member, at } = edit;
  if (fields.publication_id.toLowerCase() === fields.related_publication_id.toLowerCase()) {
    throw invalidField('related_publication_id', 'must differ from publication_id');
  }
  const from = await readItem(db, edit, fields.publication_id);
  const to = await readItem(db, edit, fields.related_publication_id);
  markChanged(edit);
  return db
    .insertInto('vault_relations')
    .values({
      vault_id: vault.id,
      publication_id: from.id,
      related_publication_id: to.id,
      relation_type: fields.relation_type ?? 'related',
      created_by: member.userId,
      created_at: at,
      updated_at: at,
    })
    .returningAll()
    .executeTakeFirstOrThrow()
    .catch(
      conflictOn('vault_relations_pair_unique', 'These two items are already related in this direction'),
    );
}

export async function retypeRelation(
  edit: Edit,
  id: string,
  relation_type: Relation['relation_type'],
): Promise<Relation> {
  const relation = await edit.db
    .updateTable('vault_relations')
    .set({ relation_type, updated_at: edit.at })
    .where((eb) => eb.and({ id, vault_id: edit.vault.id }))
    .returningAll()
    .executeTakeFirst();
  markChanged(edit);
  return relation ?? refuse('relation_not_found');
}

export async function deleteRelation(edit: Edit, id: string): Promise<void> {
  const deleted = await edit.db
    .deleteFrom('vault_relations')
    .where((eb) => eb.and({ id, vault_id: edit.vault.id }))
    .returning('id')
    .execute();
  if (deleted.length === 0) refuse('relation_not_found');
  await recordDeletions(edit, 'relation', deleted);
}
