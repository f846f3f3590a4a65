import { Alert, Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Body, type Researcher, useReply } from '../../api.ts';
import { Action } from '../../kit/action.tsx';
import { Loaded } from '../../kit/boundary.tsx';
import { openForm } from '../../kit/dialogs.tsx';
import type { Field } from '../../kit/fields.tsx';
import { Form } from '../../kit/form.tsx';
import { Facts, Section } from '../../kit/page.tsx';
import { Status, When } from '../../kit/values.tsx';

type Profile = Body<'registerResearcher'>;

const fields: Field<keyof Profile>[] = [
  { name: 'first_name', isRequired: true, autoComplete: 'given-name' },
  { name: 'last_name', isRequired: true, autoComplete: 'family-name' },
  {
    name: 'affiliation_type',
    label: 'Affiliation',
    choices: ['independent', 'academic', 'student', 'government', 'private', 'other'],
  },
  { name: 'institution' },
  { name: 'department', isRare: true },
  { name: 'position', isRare: true },
  { name: 'orcid_id', label: 'ORCID iD', isRare: true },
];

function Counts(): ReactNode {
  return (
    <Loaded query={useReply('getResearchStats')}>
      {(stats) => (
        <Facts
          facts={{
            Projects: stats.projects,
            'Evidence sets': stats.collections,
            Bibliographies: stats.bibliographies,
            'Upcoming bookings': stats.upcoming_bookings,
          }}
        />
      )}
    </Loaded>
  );
}

export function Overview({ researcher }: { researcher: Researcher | null }): ReactNode {
  if (!researcher) {
    return (
      <Section
        title="Register as a researcher"
        description="Your workspace opens once an admin has approved you."
      >
        <Box maw={520}>
          <Form<Profile>
            fields={fields}
            initial={{ affiliation_type: 'independent' }}
            action="Register"
            submit={(body) => api.registerResearcher({ body })}
          />
        </Box>
      </Section>
    );
  }
  const { status } = researcher;
  const isApproved = status === 'approved';
  const edit = (): void =>
    openForm<Profile>('Your profile', {
      fields,
      initial: researcher,
      submit: (body) =>
        isApproved ? api.updateResearcherProfile({ body }) : api.registerResearcher({ body }),
    });
  const action = (isApproved && 'Edit profile') || (/rejected|expired/.test(status) && 'Apply again');
  return (
    <Section
      title="Profile"
      actions={
        action && (
          <Action look="plain" run={edit}>
            {action}
          </Action>
        )
      }
    >
      {status === 'pending' && <Alert color="yellow">Your registration awaits an admin's approval.</Alert>}
      <Facts
        facts={{
          Name: `${researcher.first_name} ${researcher.last_name}`,
          Institution: researcher.institution ?? undefined,
          Status: <Status value={status} />,
          Reason: researcher.status_reason ?? undefined,
          'Approved until': isApproved ? <When time={researcher.expires_at} /> : undefined,
        }}
      />
      {isApproved && <Counts />}
    </Section>
  );
}
