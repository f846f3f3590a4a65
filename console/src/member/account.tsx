import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { api, publicUrl, type Reply, useReply } from '../api.ts';
import { Action } from '../kit/action.tsx';
import { Loaded } from '../kit/boundary.tsx';
import { DataTable, rowsOf } from '../kit/lists.tsx';
import { Facts, Page, Section } from '../kit/page.tsx';
import { inWords, Names, When } from '../kit/values.tsx';
import { useSession } from './session.ts';

function Drive({ drive }: { drive: Reply<'getDriveStatus'>['data'] }): ReactNode {
  const { project } = useSession();
  const [query] = useSearchParams();
  async function link(): Promise<void> {
    const { data } = await api.connectDrive({ body: { return_to: `${publicUrl}/p/${project.id}/account` } });
    location.assign(data.authorization_url);
  }
  const actions = drive.linked ? (
    <Action
      look="plain"
      ask="New PDFs will be stored in Keystead. Those in your Drive stay there."
      run={() => api.unlinkDrive()}
    >
      Unlink Drive
    </Action>
  ) : (
    drive.configured && (
      <Action look="plain" run={link}>
        Link Drive
      </Action>
    )
  );
  const description = drive.configured
    ? "Your vaults' PDFs go to your Drive once it is linked, and to Keystead otherwise."
    : "Drive is not set up on this server, so your vaults' PDFs are stored in Keystead.";
  return (
    <Section title="Google Drive" description={description} actions={actions}>
      {query.get('gdrive') === 'error' && <Alert color="red">Drive was not linked. Please try again.</Alert>}
      {drive.linked && (
        <Facts
          facts={{
            Account: drive.googleDriveEmail ?? undefined,
            Folder: drive.folderName,
            State: inWords(drive.folderStatus),
            'Last error': drive.lastError ?? undefined,
          }}
        />
      )}
    </Section>
  );
}

function ConnectedApps(): ReactNode {
  return (
    <Section title="Connected apps" description="Apps that you have let act for you.">
      <DataTable<Reply<'listConnectedApps'>['data'][number]>
        label="Connected apps"
        id={['keys', 'apps']}
        load={() => api.listConnectedApps().then(rowsOf)}
        empty="No app is connected."
        columns={[
          ['App', (app) => app.name],
          ['Scopes', (app) => <Names names={app.scopes} />],
          ['Connected', (app) => <When time={app.connected_at} />],
          ['Last used', (app) => <When time={app.last_used_at} withTime />],
        ]}
        actions={({ id, name }) => (
          <Action
            ask={`${name} will be refused from its next request on.`}
            run={() => api.disconnectApp({ appId: id })}
          >
            Disconnect
          </Action>
        )}
      />
    </Section>
  );
}

export function Account(): ReactNode {
  const { user, project } = useSession();
  return (
    <Page title="Account">
      <Facts
        facts={{
          Email: user.email,
          Role: inWords(user.role),
          Project: project.name,
          'Project id': project.id,
        }}
      />
      <ConnectedApps />
      <Loaded query={useReply('getDriveStatus')}>{({ data }) => <Drive drive={data} />}</Loaded>
    </Page>
  );
}
