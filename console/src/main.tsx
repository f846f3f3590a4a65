import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './kit/styles.css';
import { MantineProvider } from '@mantine/core';
import { ModalsProvider } from '@mantine/modals';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { Route, Router, Switch } from 'wouter';
import { basePath, nonce, queries } from './api.ts';
import { Boundary, lazyPage } from './kit/boundary.tsx';
import { contrasts, theme } from './kit/theme.ts';

// The scroll lock of dialogs looks here for the nonce of its style element.
Object.assign(globalThis, { __webpack_nonce__: nonce });

const Setup = lazyPage(() => import('./entry/setup.tsx'), 'Setup');
const MemberEntry = lazyPage(() => import('./entry/member-entry.tsx'), 'MemberEntry');
const Landing = lazyPage(() => import('./entry/landing.tsx'), 'Landing');
const OperatorApp = lazyPage(() => import('./operator/app.tsx'), 'OperatorApp');
const MemberApp = lazyPage(() => import('./member/app.tsx'), 'MemberApp');

createRoot(document.getElementById('root') as HTMLElement).render(
  <MantineProvider
    theme={theme}
    cssVariablesResolver={contrasts}
    defaultColorScheme="auto"
    getStyleNonce={() => nonce}
  >
    <QueryClientProvider client={queries}>
      <Router base={basePath}>
        <ModalsProvider>
          <Notifications />
          <Boundary>
            <Switch>
              <Route path="/" component={Landing} />
              <Route path="/admin/setup" component={Setup} />
              <Route path="/admin/*?" component={OperatorApp} />
              <Route path="/p/:projectId/*?" component={MemberEntry} />
              <Route component={MemberApp} />
            </Switch>
          </Boundary>
        </ModalsProvider>
      </Router>
    </QueryClientProvider>
  </MantineProvider>,
);
