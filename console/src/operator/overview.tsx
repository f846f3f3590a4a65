import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { publicUrl, useReply } from '../api.ts';
import { CreateKey } from '../keys/api-keys.tsx';
import { projectKeys } from '../keys/sources.ts';
import { UsageCharts } from '../keys/usage-chart.tsx';
import { Loaded } from '../kit/boundary.tsx';
import { Copyable } from '../kit/dialogs.tsx';
import { Facts, Page } from '../kit/page.tsx';
import { sizeOf } from '../kit/values.tsx';
import { useProject } from './project.ts';

export function Overview(): ReactNode {
  const { projectId } = useProject();
  const users = useReply('listUsers', { projectId, query: { limit: 1 } }).data?.meta.total;
  const keys = useReply('listProjectKeys', { projectId, query: { limit: 1, active: true } }).data?.meta.total;
  const tables = useReply('listTables', { projectId }).data?.data.length;
  const buckets = useReply('listBucketsAsOperator', { projectId }).data?.data;
  return (
    <Page
      title="Overview"
      description="What the project's keys have done in the last 30 days."
      actions={<CreateKey source={projectKeys(projectId)} />}
    >
      <Loaded query={useReply('getProjectUsage', { projectId })}>
        {({ data }) => <UsageCharts usage={data} />}
      </Loaded>
      <Facts
        facts={{
          Users: users?.toLocaleString() ?? '…',
          'Active keys': keys?.toLocaleString() ?? '…',
          Tables: tables ?? '…',
          'In buckets': buckets ? sizeOf(buckets.reduce((sum, { totalBytes }) => sum + totalBytes, 0)) : '…',
        }}
      />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Copyable label="API address" value={`${publicUrl}/api/v1/${projectId}`} />
        <Copyable label="Members' console" value={`${publicUrl}/p/${projectId}`} />
      </SimpleGrid>
    </Page>
  );
}
