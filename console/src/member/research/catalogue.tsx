import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Reply } from '../../api.ts';
import { Action, announce } from '../../kit/action.tsx';
import { openForm } from '../../kit/dialogs.tsx';
import { DataTable, type ListSource, rowsOf, useSearch } from '../../kit/lists.tsx';
import { Citation } from '../vaults/citation.tsx';

type Found = Reply<'searchCatalogue'>['data'][number];

async function openKeep({ id: object_id, title }: Found): Promise<void> {
  const [sets, lists] = await Promise.all([
    api.listCollections({ query: { limit: 100 } }),
    api.listBibliographies(),
  ]);
  const choices = [
    ...sets.data.map(({ id, name }) => ({ value: `set ${id}`, label: `Evidence set: ${name}` })),
    ...lists.data.map(({ id, name }) => ({ value: `list ${id}`, label: `Bibliography: ${name}` })),
    { value: 'note', label: 'My annotations' },
  ];
  openForm<{ place: string; notes?: string }>(title, {
    action: 'Add',
    initial: { place: choices[0]?.value },
    fields: [
      { name: 'place', label: 'Add to', choices },
      { name: 'notes', alias: 'content', type: 'textarea' },
    ],
    async submit({ place, notes }) {
      const [kind, id] = [place.split(' ')[0], Number(place.split(' ')[1])];
      if (kind === 'set') await api.createCollectionItem({ id, body: { object_id, notes } });
      else if (kind === 'list') await api.createBibliographyEntry({ id, body: { object_id, notes } });
      else await api.createAnnotation({ body: { object_id, content: notes } });
      announce('Added.');
    },
  });
}

export function Results(source: ListSource<Found>): ReactNode {
  return (
    <DataTable<Found>
      {...source}
      label="Results"
      empty="Nothing was found. The catalogue holds the project's public vaults, and your own."
      columns={[
        ['Title', (item) => <Citation item={item} />],
        ['Year', (item) => item.year],
      ]}
      actions={(item) => <Action run={() => openKeep(item)}>Add to…</Action>}
    />
  );
}

export function Catalogue(): ReactNode {
  const [q, search] = useSearch('Search the catalogue');
  return (
    <Stack gap="sm">
      {search}
      <Results
        id={['catalogue', q]}
        load={({ limit, offset }) => api.searchCatalogue({ query: { q, limit, offset } }).then(rowsOf)}
      />
    </Stack>
  );
}
