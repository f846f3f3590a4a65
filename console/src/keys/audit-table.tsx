import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { AuditEntry } from '../api.ts';
import { Action } from '../kit/action.tsx';
import { openDialog } from '../kit/dialogs.tsx';
import { DataTable, type ListSource } from '../kit/lists.tsx';
import { Snippet } from '../kit/page.tsx';
import { When } from '../kit/values.tsx';

export function AuditTable({ label, ...source }: ListSource<AuditEntry> & { label: string }): ReactNode {
  return (
    <DataTable<AuditEntry>
      {...source}
      label={label}
      empty="Nothing has been recorded."
      columns={[
        ['Time', (entry) => <When time={entry.created_at} withTime />],
        [
          'What',
          (entry) => (
            <Text ff="monospace" size="xs" miw={200} className="wrapped">
              {entry.action ?? `${entry.method} ${entry.path}`}
            </Text>
          ),
        ],
        [
          'Result',
          ({ response_status: status, error_code }) =>
            status && (
              <Badge color={status < 400 ? 'green' : 'red'}>
                {status} {error_code}
              </Badge>
            ),
        ],
        ['Address', (entry) => entry.ip_address],
      ]}
      actions={(entry) => (
        <Action run={() => openDialog('Audit entry', <Snippet>{JSON.stringify(entry, null, 2)}</Snippet>)}>
          Details
        </Action>
      )}
    />
  );
}
