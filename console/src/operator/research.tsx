import type { ReactNode } from 'react';
import { Page } from '../kit/page.tsx';
import { operatorDesk } from '../staff/desk.ts';
import { StaffDesk } from '../staff/staff-desk.tsx';
import { useProject } from './project.ts';

export function Research(): ReactNode {
  return (
    <Page title="Research">
      <StaffDesk desk={operatorDesk(useProject().projectId)} />
    </Page>
  );
}
