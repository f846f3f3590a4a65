import { BookOpen, CircleUser, Code, FlaskConical, Images, KeyRound, Users } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Redirect, Route, Switch, useLocation } from 'wouter';
import { api, consoleHeaders, ownUrl, queries, restartAt, subscribe, useReply } from '../api.ts';
import { ProjectChoice } from '../entry/landing.tsx';
import { Loaded, Loading, lazyPage } from '../kit/boundary.tsx';
import { closePageDialogs } from '../kit/dialogs.tsx';
import { NotFound } from '../kit/page.tsx';
import { type Place, Shell } from '../kit/shell.tsx';
import { type Session, SessionContext } from './session.ts';

const LAST_PROJECT = 'keystead-project';

const places: Place[] = [
  ['/keys', 'API Keys', KeyRound],
  ['/teams', 'Teams', Users],
  ['/vaults', 'Vaults', BookOpen],
  ['/pictures', 'Pictures', Images],
  ['/research', 'Research', FlaskConical],
  ['/account', 'Account', CircleUser],
  ['/reference', 'API reference', Code],
];

const pages = {
  '/keys/*?': lazyPage(() => import('./keys.tsx'), 'Keys'),
  '/teams/*?': lazyPage(() => import('./teams.tsx'), 'Teams'),
  '/vaults/*?': lazyPage(() => import('./vaults/vaults.tsx'), 'Vaults'),
  '/pictures/*?': lazyPage(() => import('./pictures/pictures.tsx'), 'Pictures'),
  '/research/*?': lazyPage(() => import('./research/research.tsx'), 'Research'),
  '/account': lazyPage(() => import('./account.tsx'), 'Account'),
  '/reference': lazyPage(() => import('../reference/reference.tsx'), 'Reference'),
};

const Consent = lazyPage(() => import('./consent.tsx'), 'Consent');

/** Has the key lists read again whenever a key changes, wherever that was done. */
function useLiveKeys(projectId: string): void {
  useEffect(() => {
    const update = (): void => void queries.invalidateQueries({ queryKey: ['keys'] });
    const auth = { get: async () => (await api.createRealtimeTicket()).data.ticket };
    return subscribe({
      url: ownUrl,
      projectId,
      auth,
      tables: ['api_keys'],
      onChange: update,
      onSync: update,
    });
  }, [projectId]);
}

function SignedIn({ session }: { session: Session }): ReactNode {
  const { project, user } = session;
  const [firstUserId] = useState(() => {
    consoleHeaders['x-keystead-console'] = project.id;
    localStorage.setItem(LAST_PROJECT, project.id);
    return user.id;
  });
  useLiveKeys(project.id);
  // Somebody else has signed in, in another tab.
  const hasChanged = user.id !== firstUserId;
  useEffect(() => {
    if (hasChanged) restartAt('/keys');
  }, [hasChanged]);
  if (hasChanged) return <Loading />;

  const signOut = (): Promise<void> => api.signOutMember().then(() => restartAt(`/p/${project.id}`));
  return (
    <SessionContext value={session}>
      <Switch>
        <Route path="/account/consent" component={Consent} />
        <Route>
          <Shell title={project.name} who={user.email ?? ''} places={places} signOut={signOut}>
            <Switch>
              {Object.entries(pages).map(([path, page]) => (
                <Route key={path} path={path} component={page} />
              ))}
              <Route component={NotFound} />
            </Switch>
          </Shell>
        </Route>
      </Switch>
    </SessionContext>
  );
}

function SignedOut(): ReactNode {
  const [path] = useLocation();
  const projectId = localStorage.getItem(LAST_PROJECT);
  const onward = path + location.search + location.hash;
  consoleHeaders['x-keystead-console'] = 'any';
  useEffect(closePageDialogs, []);
  return projectId ? <Redirect to={`/p/${projectId}${onward}`} replace /> : <ProjectChoice onward={onward} />;
}

export function MemberApp(): ReactNode {
  return (
    <Loaded query={useReply('getMemberSession')}>
      {({ data }) => (data ? <SignedIn session={data} /> : <SignedOut />)}
    </Loaded>
  );
}
