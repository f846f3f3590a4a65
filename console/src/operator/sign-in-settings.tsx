import type { ReactNode } from 'react';
import { api, type Body, type Input, useReply } from '../api.ts';
import { Action } from '../kit/action.tsx';
import { Loaded } from '../kit/boundary.tsx';
import { Copyable, openForm } from '../kit/dialogs.tsx';
import { DataTable } from '../kit/lists.tsx';
import { Facts, Section } from '../kit/page.tsx';
import { useProject } from './project.ts';

interface Provider {
  provider: Input<'saveProvider'>['provider'];
  name: string;
  client_id?: string;
}

const providers: Provider[] = [
  { provider: 'google', name: 'Google' },
  { provider: 'github', name: 'GitHub' },
];

const secretField = { type: 'password', autoComplete: 'new-password' } as const;

function Providers(): ReactNode {
  const { projectId } = useProject();
  const callback = useReply('listProviders', { projectId }).data?.meta.callback_url;
  const edit = ({ provider, name, client_id }: Provider): void =>
    openForm<Body<'saveProvider'>>(`Login with ${name}`, {
      initial: { client_id },
      fields: [
        { name: 'client_id', isRequired: true },
        { name: 'client_secret', ...secretField, isRequired: true },
      ],
      submit: (body) => api.saveProvider({ projectId, provider, body }),
    });
  return (
    <Section
      title="Login providers"
      description="Register an OAuth client at the provider, with this callback address."
    >
      <Copyable label="Callback address" value={callback ?? ''} />
      <DataTable<Provider>
        label="Login providers"
        id={['providers', projectId]}
        load={async () => {
          const { data } = await api.listProviders({ projectId });
          return {
            rows: providers.map((known) => ({
              ...known,
              ...data.find(({ provider }) => provider === known.provider),
            })),
          };
        }}
        empty=""
        columns={[
          ['Provider', ({ name }) => name],
          ['Client id', ({ client_id }) => client_id ?? 'Not set up'],
        ]}
        actions={(row) => (
          <>
            <Action run={() => edit(row)}>{row.client_id ? 'Edit' : 'Set up'}</Action>
            {row.client_id && (
              <Action
                ask={`Nobody will be able to sign in with ${row.name}.`}
                run={() => api.deleteProvider({ projectId, provider: row.provider })}
              >
                Remove
              </Action>
            )}
          </>
        )}
      />
    </Section>
  );
}

function Issuer(): ReactNode {
  const { projectId } = useProject();
  const query = useReply('getIssuer', { projectId });
  const issuer = query.data?.data;
  const edit = (): void =>
    openForm<Body<'trustIssuer'>>('Trusted issuer', {
      initial: issuer,
      fields: [
        { name: 'issuer', description: "The tokens' iss claim.", isRequired: true },
        { name: 'audience', placeholder: 'authenticated' },
        { name: 'jwks_url', label: 'JWKS address' },
        {
          name: 'secret',
          label: 'Shared secret',
          ...secretField,
          description: 'For HS256 tokens. Enter it again whenever you save.',
          isRequired: issuer?.has_secret,
        },
      ],
      submit: (body) =>
        api.trustIssuer({ projectId, body: { ...body, audience: body.audience ?? undefined } }),
    });
  const actions = (
    <>
      <Action look="plain" run={edit}>
        {issuer ? 'Edit' : 'Trust an issuer'}
      </Action>
      {issuer && (
        <Action look="plain" ask="Its tokens will be refused." run={() => api.distrustIssuer({ projectId })}>
          Remove
        </Action>
      )}
    </>
  );
  return (
    <Section
      title="Trusted issuer"
      description="Lets the users of an existing app, such as a Supabase one, have keys here."
      actions={actions}
    >
      <Loaded query={query}>
        {({ data }) =>
          data && (
            <Facts
              facts={{
                Issuer: data.issuer,
                Audience: data.audience,
                'JWKS address': data.jwks_url ?? 'None',
                'Shared secret': data.has_secret ? 'Set' : 'None',
              }}
            />
          )
        }
      </Loaded>
    </Section>
  );
}

export function SignInSettings(): ReactNode {
  return (
    <>
      <Providers />
      <Issuer />
    </>
  );
}
