import { Code, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../api.ts';
import { Form } from '../kit/form.tsx';
import { type Credentials, EntryCard, emailField, passwordField } from './card.tsx';

export function OperatorSignIn(): ReactNode {
  return (
    <EntryCard title="Sign in as an operator">
      <Form<Credentials>
        fields={[emailField, passwordField]}
        action="Sign in"
        submit={(body) => api.signInOperator({ body })}
      />
      <Text size="xs" c="dimmed">
        The server's terminal shows the link for the first operator. There, <Code>keystead operator</Code>{' '}
        also resets a password.
      </Text>
    </EntryCard>
  );
}
