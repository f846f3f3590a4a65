import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, restartAt } from '../api.ts';
import { Form } from '../kit/form.tsx';
import { type Credentials, EntryCard, emailField, newPasswordField } from './card.tsx';

export function Setup(): ReactNode {
  return (
    <EntryCard title="Create the first operator">
      <Text size="sm" c="dimmed">
        An operator runs this instance: its projects, their users and their keys.
      </Text>
      <Form<Credentials>
        fields={[emailField, newPasswordField]}
        action="Create operator"
        submit={async (credentials) => {
          await api.createFirstOperator({ body: { ...credentials, token: location.hash.slice(1) } });
          restartAt('/admin');
        }}
      />
    </EntryCard>
  );
}
