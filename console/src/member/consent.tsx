import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { api, type Input, useReply } from '../api.ts';
import { EntryCard } from '../entry/card.tsx';
import { perform } from '../kit/action.tsx';
import { Loaded } from '../kit/boundary.tsx';
import { Form } from '../kit/form.tsx';
import { useSession } from './session.ts';

export function Consent(): ReactNode {
  const { user, project } = useSession();
  const query = Object.fromEntries(useSearchParams()[0]) as Input<'getConsent'>['query'];
  async function answer(granted: string[]): Promise<void> {
    location.assign((await api.giveConsent({ body: { ...query, granted } })).data.redirect_to);
  }
  return (
    <Loaded query={useReply('getConsent', { query })}>
      {({ data: { name, scopes } }) => (
        <EntryCard title={`Let ${name} use your account?`}>
          <Text size="sm">
            It will act as {user.email} in {project.name}, until you disconnect it under Account. You will be
            sent to <b>{new URL(query.redirect_uri).host || name}</b>.
          </Text>
          <Form<{ granted: string[] }>
            action="Allow"
            initial={{ granted: scopes.map((scope) => scope.name) }}
            fields={[
              {
                name: 'granted',
                label: scopes.length > 0 ? 'It may' : 'You hold none of the rights that it asks for.',
                type: 'checks',
                choices: scopes.map(({ name: value, label, description }) => ({ value, label, description })),
              },
            ]}
            submit={({ granted }) => answer(granted)}
            onCancel={() => perform(() => answer([]))}
          />
        </EntryCard>
      )}
    </Loaded>
  );
}
