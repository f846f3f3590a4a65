import { Code, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Action } from '../kit/action.tsx';
import { DataTable } from '../kit/lists.tsx';
import { TextLink } from '../kit/page.tsx';
import { inWords, Names, Status, When } from '../kit/values.tsx';
import { openCreateKey } from './key-dialogs.ts';
import type { KeySource, ShownKey } from './source.ts';

export function Prefix({ of }: { of: ShownKey }): ReactNode {
  return <Code>{of.format === 'team' ? `sk_...${of.key_prefix}` : `${of.key_prefix}...`}</Code>;
}

export function Expiry({ of: { expires_at } }: { of: ShownKey }): ReactNode {
  const hasPassed = expires_at !== null && new Date(expires_at) < new Date();
  return (
    <Text span size="sm" c={hasPassed ? 'red' : undefined}>
      <When time={expires_at} />
    </Text>
  );
}

export function CreateKey({ source }: { source: KeySource }): ReactNode {
  if (!source.may.create) return null;
  return (
    <Action look="main" run={() => openCreateKey(source)}>
      {source.kind === 'research' ? 'Generate Key' : 'Create Key'}
    </Action>
  );
}

export function RevokeKey({
  source,
  of,
  look,
}: {
  source: KeySource;
  of: ShownKey;
  look?: 'plain';
}): ReactNode {
  if (!source.may.revoke || of.status !== 'active') return null;
  const ask = `Whatever uses "${of.label}" is refused from its next request on. This cannot be undone.`;
  return (
    <Action look={look} ask={ask} run={() => source.revoke(of.id)}>
      Revoke
    </Action>
  );
}

/** The list of keys, whoever owns them. */
export function ApiKeys({ source }: { source: KeySource }): ReactNode {
  const { kind } = source;
  return (
    <DataTable<ShownKey>
      label="API keys"
      id={source.id}
      load={source.load}
      empty="No API keys yet. Create one to allow external services to access your data."
      columns={[
        ['Name', (key) => <TextLink to={`${source.path}/${key.id}`}>{key.label}</TextLink>],
        ['Key', (key) => <Prefix of={key} />],
        kind === 'project' && [
          'Owner',
          ({ owner, creator_name }) => (owner.type === 'user' && creator_name) || inWords(owner.type),
        ],
        kind === 'personal' && ['Scopes', (key) => <Names names={key.scopes} />],
        kind === 'team' && ['Created by', (key) => key.creator_name ?? 'A deleted user'],
        ['Created', (key) => <When time={key.created_at} />],
        ['Last Used', (key) => <When time={key.last_used_at} withTime />],
        ['Expires', (key) => <Expiry of={key} />],
        ['Status', (key) => <Status value={key.status} />],
        source.may.revoke && ['Action', (key) => <RevokeKey source={source} of={key} />],
      ]}
    />
  );
}
