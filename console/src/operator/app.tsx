import {
  ArrowLeft,
  Boxes,
  ChartColumn,
  Code,
  FlaskConical,
  FolderOpen,
  KeyRound,
  Plug,
  ScrollText,
  Settings,
  Table2,
  Users,
  Webhook,
} from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { Route, Switch, useRoute } from 'wouter';
import { api, restartAt, useReply } from '../api.ts';
import { OperatorSignIn } from '../entry/operator-sign-in.tsx';
import { Loaded, lazyPage } from '../kit/boundary.tsx';
import { NotFound } from '../kit/page.tsx';
import { type Place, Shell } from '../kit/shell.tsx';
import { ProjectContext } from './project.ts';

type Entry = [...Place, page: ComponentType<object>];

const reference: Entry = [
  '/reference',
  'API reference',
  Code,
  lazyPage(() => import('../reference/reference.tsx'), 'Reference'),
];

const instancePages: Entry[] = [
  ['', 'Projects', Boxes, lazyPage(() => import('./projects.tsx'), 'Projects')],
  ['/audit', 'Audit log', ScrollText, lazyPage(() => import('./audit.tsx'), 'InstanceAudit')],
  reference,
];

const projectPages: Entry[] = [
  ['', 'Overview', ChartColumn, lazyPage(() => import('./overview.tsx'), 'Overview')],
  ['/keys', 'Keys and scopes', KeyRound, lazyPage(() => import('./keys.tsx'), 'Keys')],
  ['/users', 'Users', Users, lazyPage(() => import('./users.tsx'), 'Users')],
  ['/tables', 'Tables', Table2, lazyPage(() => import('./tables/tables.tsx'), 'Tables')],
  ['/files', 'Files', FolderOpen, lazyPage(() => import('./files.tsx'), 'Files')],
  ['/webhooks', 'Webhooks', Webhook, lazyPage(() => import('./webhooks.tsx'), 'Webhooks')],
  ['/apps', 'Apps', Plug, lazyPage(() => import('./apps.tsx'), 'Apps')],
  ['/research', 'Research', FlaskConical, lazyPage(() => import('./research.tsx'), 'Research')],
  ['/audit', 'Audit log', ScrollText, lazyPage(() => import('./audit.tsx'), 'ProjectAudit')],
  ['/settings', 'Settings', Settings, lazyPage(() => import('./settings.tsx'), 'Settings')],
  reference,
];

const signOut = (): Promise<void> => api.operatorLogout().then(() => restartAt('/admin'));

function placesOf(base: string, entries: Entry[]): Place[] {
  return entries.map(([path, label, icon]) => [base + path, label, icon]);
}

function Pages({ base, entries }: { base: string; entries: Entry[] }): ReactNode {
  return (
    <Switch>
      {entries.map(([path, , , page]) => (
        <Route key={path} path={path ? `${base}${path}/*?` : base} component={page} />
      ))}
      <Route component={NotFound} />
    </Switch>
  );
}

function OpenProject({ projectId, who }: { projectId: string; who: string }): ReactNode {
  const project = useReply('getProject', { projectId });
  const base = `/admin/projects/${projectId}`;
  const places: Place[] = [['/admin', 'All projects', ArrowLeft], ...placesOf(base, projectPages)];
  return (
    <Shell title={project.data?.data.name ?? ''} who={who} places={places} signOut={signOut}>
      <Loaded query={project}>
        {({ data }) => (
          <ProjectContext value={data}>
            <Pages base={base} entries={projectPages} />
          </ProjectContext>
        )}
      </Loaded>
    </Shell>
  );
}

export function OperatorApp(): ReactNode {
  const [, open] = useRoute('/admin/projects/:projectId/*?');
  return (
    <Loaded query={useReply('getOperatorSession')}>
      {({ data: operator }) => {
        if (!operator) return <OperatorSignIn />;
        if (open) return <OpenProject key={open.projectId} projectId={open.projectId} who={operator.email} />;
        return (
          <Shell
            title="Keystead"
            who={operator.email}
            places={placesOf('/admin', instancePages)}
            signOut={signOut}
          >
            <Pages base="/admin" entries={instancePages} />
          </Shell>
        );
      }}
    </Loaded>
  );
}
