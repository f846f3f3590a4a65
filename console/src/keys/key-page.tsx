import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useLocation, useParams } from 'wouter';
import { Action } from '../kit/action.tsx';
import { Loaded } from '../kit/boundary.tsx';
import { Facts, NotFound, Page, Section, TextLink } from '../kit/page.tsx';
import { countOf, Names, Status, When } from '../kit/values.tsx';
import { Expiry, Prefix, RevokeKey } from './api-keys.tsx';
import { AuditTable } from './audit-table.tsx';
import { openEditKey, openRotateKey } from './key-dialogs.ts';
import type { KeySource, ShownKey } from './source.ts';
import { UsageCharts } from './usage-chart.tsx';

function factsOf(key: ShownKey, path: string): Record<string, ReactNode> {
  const { rate_limit: rate } = key;
  const resources = [...(key.vault_ids ?? []), ...(key.tables ?? []), ...(key.buckets ?? [])];
  return {
    Key: <Prefix of={key} />,
    Status: <Status value={key.status} />,
    Created: <When time={key.created_at} />,
    Expires: <Expiry of={key} />,
    Scopes: <Names names={key.scopes} />,
    'Restricted to': resources.join('\n') || 'No restriction',
    'Rate limit': rate
      ? `${countOf(rate.limit, 'request')} in ${countOf(rate.window_seconds, 'second')}`
      : 'None',
    'IP allowlist': <Names names={key.ip_allowlist} none="Any address" />,
    'Last used': <When time={key.last_used_at} withTime />,
    'Last address': key.last_used_ip ?? undefined,
    'Requests in all': key.total_requests.toLocaleString(),
    Origins: key.allowed_origins?.join('\n') || undefined,
    Replaces: key.rotated_from ? (
      <TextLink to={`${path}/${key.rotated_from}`}>An earlier key</TextLink>
    ) : undefined,
    Rotated: key.rotated_at ? <When time={key.rotated_at} withTime /> : undefined,
  };
}

function KeyDetails({ source, shown }: { source: KeySource; shown: ShownKey }): ReactNode {
  const [, navigate] = useLocation();
  const { id } = shown;
  const usage = useQuery({ queryKey: [...source.id, id, 'usage'], queryFn: () => source.usage(id) });
  const mayChange = shown.status === 'active' && source.may.change(shown);
  const actions = (
    <>
      {mayChange && (
        <Action look="plain" run={() => openEditKey(source, shown)}>
          Edit
        </Action>
      )}
      {mayChange && !shown.rotated_at && (
        <Action
          look="plain"
          run={() => openRotateKey(source, shown, (next) => navigate(`${source.path}/${next}`))}
        >
          Rotate
        </Action>
      )}
      <RevokeKey source={source} of={shown} look="plain" />
    </>
  );
  return (
    <Page
      title={shown.label}
      description={shown.description}
      back={['API Keys', source.path]}
      actions={actions}
    >
      <Facts facts={factsOf(shown, source.path)} />
      <Loaded query={usage}>{(days) => <UsageCharts usage={days} />}</Loaded>
      <Section title="Requests">
        <AuditTable
          label="Requests"
          id={[...source.id, id, 'requests']}
          load={({ page }) => source.audit(id, { page, api_key_id: id })}
        />
      </Section>
      <Section title="History">
        <AuditTable
          label="History"
          id={[...source.id, id, 'history']}
          load={({ page }) => source.audit(id, { page, entity_id: id })}
        />
      </Section>
    </Page>
  );
}

export function KeyPage({ source }: { source: KeySource }): ReactNode {
  const { keyId = '' } = useParams();
  const key = useQuery({
    queryKey: [...source.id, keyId],
    queryFn: async () => (await source.read(keyId)) ?? null,
  });
  return (
    <Loaded query={key}>
      {(shown) => (shown ? <KeyDetails source={source} shown={shown} /> : <NotFound />)}
    </Loaded>
  );
}
