import type { ReactNode } from 'react';
import { api, type Body, type Tag, useReply } from '../../api.ts';
import { Action } from '../../kit/action.tsx';
import { openForm } from '../../kit/dialogs.tsx';
import { DataTable, rowsOf } from '../../kit/lists.tsx';
import { Section } from '../../kit/page.tsx';

export function Tags({ vaultId, mayEdit }: { vaultId: string; mayEdit: boolean }): ReactNode {
  const all = useReply('listTags', { vaultId }).data?.data ?? [];
  function edit(tag?: Tag): void {
    const choices = all
      .filter(({ id }) => id !== tag?.id)
      .map(({ id, name }) => ({ value: id, label: name }));
    openForm<Body<'createTag'>>(tag ? 'Edit tag' : 'New tag', {
      initial: tag,
      fields: [
        { name: 'name', isRequired: true },
        { name: 'parent_id', label: 'Under', choices, placeholder: 'No other tag' },
      ],
      submit: (body) =>
        tag ? api.updateTag({ vaultId, tagId: tag.id, body }) : api.createTag({ vaultId, body }),
    });
  }
  const actions = (tag: Tag): ReactNode => (
    <>
      <Action run={() => edit(tag)}>Edit</Action>
      <Action
        ask={`"${tag.name}" will be taken off all items.`}
        run={() => api.deleteTag({ vaultId, tagId: tag.id })}
      >
        Delete
      </Action>
    </>
  );
  return (
    <Section
      title="Tags"
      description="Put them on an item when you edit it."
      actions={
        mayEdit && (
          <Action look="plain" run={edit}>
            New tag
          </Action>
        )
      }
    >
      <DataTable<Tag>
        label="Tags"
        id={['tags', vaultId]}
        load={() => api.listTags({ vaultId }).then(rowsOf)}
        empty="No tags yet."
        columns={[
          ['Name', (tag) => tag.name],
          ['Under', (tag) => all.find(({ id }) => id === tag.parent_id)?.name],
        ]}
        actions={mayEdit ? actions : undefined}
      />
    </Section>
  );
}
