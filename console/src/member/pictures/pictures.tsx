import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { api, type Picture } from '../../api.ts';
import { Action } from '../../kit/action.tsx';
import { openForm } from '../../kit/dialogs.tsx';
import { Page, PageTabs } from '../../kit/page.tsx';
import { useSession } from '../session.ts';
import { Gallery, Upload } from './gallery.tsx';
import { SpaceList, SpacePage } from './spaces.tsx';

function verdicts({ id: pictureId, name }: Picture): ReactNode {
  const reject = (): void =>
    openForm<{ reviewMessage?: string }>(`Reject ${name}`, {
      action: 'Reject',
      fields: [{ name: 'reviewMessage', label: 'Reason' }],
      submit: (reason) => api.reviewPicture({ pictureId, body: { ...reason, reviewStatus: 2 } }),
    });
  return (
    <>
      <Action run={() => api.reviewPicture({ pictureId, body: { reviewStatus: 1 } })}>Approve</Action>
      <Action run={reject}>Reject</Action>
    </>
  );
}

function Library(): ReactNode {
  const { user } = useSession();
  const mine = (
    <>
      <Upload />
      <Gallery filter={{ mine: true }} empty="You have added nothing to the gallery yet." />
    </>
  );
  return (
    <Page title="Pictures" description="The gallery shows the whole project what an admin has approved.">
      <PageTabs
        base="/pictures"
        tabs={[
          [
            'gallery',
            'Gallery',
            <Gallery key="gallery" filter={{}} empty="The gallery is empty. Add to it under My uploads." />,
          ],
          ['mine', 'My uploads', mine],
          ['spaces', 'Spaces', <SpaceList key="spaces" />],
          user.role === 'admin' && [
            'review',
            'Review',
            <Gallery
              key="review"
              filter={{ reviewStatus: 0 }}
              empty="No picture awaits review."
              actions={verdicts}
            />,
          ],
          ['trash', 'Trash', <Gallery key="trash" filter={{ trashed: true }} empty="The trash is empty." />],
        ]}
      />
    </Page>
  );
}

export function Pictures(): ReactNode {
  return (
    <Switch>
      <Route path="/pictures/spaces/:spaceId/:tab?" component={SpacePage} />
      <Route path="/pictures/:tab?" component={Library} />
    </Switch>
  );
}
