import type { ReactNode } from 'react';
import { api, type Body, type Reply } from '../api.ts';
import { Action, announce } from '../kit/action.tsx';
import { openDialog, openForm } from '../kit/dialogs.tsx';
import { DataTable, rowsOf } from '../kit/lists.tsx';
import { Facts, Section, Snippet } from '../kit/page.tsx';
import { Status, When } from '../kit/values.tsx';
import { useProject } from './project.ts';

function Smtp(): ReactNode {
  const { project, projectId } = useProject();
  const { smtp } = project;
  const edit = (): void =>
    openForm<NonNullable<Body<'updateProject'>['smtp']>>('SMTP server', {
      initial: smtp ?? { port: 587 },
      fields: [
        { name: 'host', isRequired: true },
        { name: 'port', type: 'number', isRequired: true },
        { name: 'secure', label: 'TLS from the start, as on port 465', type: 'switch' },
        { name: 'user' },
        {
          name: 'password',
          type: 'password',
          autoComplete: 'new-password',
          description: smtp?.has_password ? 'Leave empty to keep it.' : undefined,
        },
        { name: 'from', label: 'Sender', isRequired: true },
      ],
      submit: (settings) => api.updateProject({ projectId, body: { smtp: settings } }),
    });
  const test = (): void =>
    openForm<{ to: string }>('Send a test mail', {
      action: 'Send',
      fields: [{ name: 'to', type: 'email', isRequired: true }],
      submit: (body) =>
        api.sendTestMail({ projectId, body }).then(() => announce('The server took the mail.')),
    });
  const actions = (
    <>
      {smtp && (
        <Action look="plain" run={test}>
          Send a test mail
        </Action>
      )}
      <Action look="plain" run={edit}>
        {smtp ? 'Edit' : 'Set up SMTP'}
      </Action>
      {smtp && (
        <Action
          look="plain"
          ask="Mail will wait in the outbox."
          run={() => api.updateProject({ projectId, body: { smtp: null } })}
        >
          Remove
        </Action>
      )}
    </>
  );
  return (
    <Section
      title="SMTP"
      description={!smtp && 'There is no server yet, so mail waits in the outbox.'}
      actions={actions}
    >
      {smtp && (
        <Facts
          facts={{ Server: `${smtp.host}:${smtp.port}`, User: smtp.user ?? 'None', Sender: smtp.from }}
        />
      )}
    </Section>
  );
}

export function Mail(): ReactNode {
  const { projectId } = useProject();
  return (
    <>
      <Smtp />
      <Section title="Outbox" description="Mail that has not gone out.">
        <DataTable<Reply<'listOutbox'>['data'][number]>
          label="Outbox"
          id={['outbox', projectId]}
          load={({ page }) => api.listOutbox({ projectId, query: { page } }).then(rowsOf)}
          empty="The outbox is empty."
          columns={[
            ['Time', (mail) => <When time={mail.created_at} withTime />],
            ['To', (mail) => mail.to],
            ['Subject', (mail) => mail.subject],
            [
              'Status',
              (mail) => (
                <>
                  <Status value={mail.status} /> {mail.error}
                </>
              ),
            ],
          ]}
          actions={(mail) => (
            <Action run={() => openDialog(mail.subject, <Snippet>{mail.text}</Snippet>)}>Read</Action>
          )}
        />
      </Section>
    </>
  );
}
