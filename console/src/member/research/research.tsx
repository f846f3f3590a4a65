import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { Redirect, Route, Switch, useRoute, useSearchParams } from 'wouter';
import { type Researcher, useReply } from '../../api.ts';
import { KeyPage } from '../../keys/key-page.tsx';
import { researchKeys } from '../../keys/sources.ts';
import { Loaded } from '../../kit/boundary.tsx';
import { Page, PageTabs, type Tab } from '../../kit/page.tsx';
import { adminDesk } from '../../staff/desk.ts';
import { StaffDesk } from '../../staff/staff-desk.tsx';
import { useSession } from '../session.ts';
import { Bookings } from './bookings.tsx';
import { Catalogue } from './catalogue.tsx';
import { BibliographyPage, EvidenceSetPage } from './contents.tsx';
import { ResearchKeys } from './keys.tsx';
import { Overview } from './overview.tsx';
import { Annotations, Bibliographies, EvidenceSets, Projects, SavedSearches } from './workspace.tsx';

const workspace: Tab[] = [
  ['catalogue', 'Catalogue', <Catalogue key="catalogue" />],
  ['projects', 'Projects', <Projects key="projects" />],
  ['evidence', 'Evidence', <EvidenceSets key="evidence" />],
  ['bibliographies', 'Bibliographies', <Bibliographies key="bibliographies" />],
  ['searches', 'Searches', <SavedSearches key="searches" />],
  ['annotations', 'Annotations', <Annotations key="annotations" />],
  ['bookings', 'Bookings', <Bookings key="bookings" />],
  ['apiKeys', 'API Keys', <ResearchKeys key="apiKeys" />],
];

function Area({ researcher }: { researcher: Researcher | null }): ReactNode {
  const { user } = useSession();
  const [query] = useSearchParams();
  const [, wanted] = useRoute('/research/:tab/*?');
  const isApproved = researcher?.status === 'approved';
  const closed = !isApproved && workspace.find(([path]) => path === wanted?.tab);
  if (closed) return <Redirect to={`/research?closed=${closed[0]}`} replace />;
  const refused = !isApproved && workspace.find(([path]) => path === query.get('closed'));
  return (
    <Switch>
      <Route path="/research/apiKeys/:keyId">
        <KeyPage source={researchKeys} />
      </Route>
      <Route path="/research/evidence/:id" component={EvidenceSetPage} />
      <Route path="/research/bibliographies/:id" component={BibliographyPage} />
      <Route path="/research/:tab?">
        <Page title="Research">
          {refused && <Alert color="yellow">Only approved researchers can open {refused[1]}.</Alert>}
          <PageTabs
            base="/research"
            tabs={[
              ['overview', 'Overview', <Overview key="overview" researcher={researcher} />],
              ...(isApproved ? workspace : []),
              user.role === 'admin' && [
                'staff',
                'Approvals and rooms',
                <StaffDesk key="staff" desk={adminDesk} />,
              ],
            ]}
          />
        </Page>
      </Route>
    </Switch>
  );
}

export function Research(): ReactNode {
  return (
    <Loaded query={useReply('getResearcherRegistration')}>{({ data }) => <Area researcher={data} />}</Loaded>
  );
}
