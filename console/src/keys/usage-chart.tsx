import { Box, ColorSwatch, Group, Paper, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Usage } from './source.ts';

type Series = [count: 'admitted' | 'refused' | 'failed', label: string, colour: string];

const dayFormat = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });

function Chart({ title, usage, series }: { title: string; usage: Usage; series: Series[] }): ReactNode {
  const totals = usage.map((day) => series.reduce((sum, [count]) => sum + day[count], 0));
  const [total, highest] = [totals.reduce((sum, count) => sum + count, 0), Math.max(...totals, 0)];
  const dateOf = (index: number): string => dayFormat.format(new Date(usage.at(index)?.day ?? 0));
  const summary = `${total.toLocaleString()} in ${usage.length} days, at most ${highest.toLocaleString()} a day`;
  return (
    <Paper withBorder p="md">
      <Stack gap="xs">
        <Group justify="space-between" gap="xs">
          <Text fw={600}>{title}</Text>
          <Text size="sm" c="dimmed">
            {summary}
          </Text>
        </Group>
        <div className="chart" role="img" aria-label={`${title}: ${summary}`}>
          {usage.map((day, index) => (
            <div
              key={day.day}
              title={`${dateOf(index)}: ${series.map(([count, label]) => `${day[count]} ${label}`).join(', ')}`}
            >
              {series.map(([count, , colour]) => (
                <Box
                  key={count}
                  bg={colour}
                  h={`${(100 * day[count]) / (highest || 1)}%`}
                  mih={day[count] && 2}
                />
              ))}
            </div>
          ))}
        </div>
        <Group justify="space-between" fz="xs" c="dimmed" gap="xs">
          <span>{dateOf(0)}</span>
          {series.map(([count, label, colour]) => (
            <Group key={count} gap={4}>
              <ColorSwatch color={colour} size={10} withShadow={false} /> {label}
            </Group>
          ))}
          <span>{dateOf(-1)} (UTC)</span>
        </Group>
      </Stack>
    </Paper>
  );
}

export function UsageCharts({ usage }: { usage: Usage }): ReactNode {
  const admitted: Series = ['admitted', 'admitted', 'var(--mantine-color-indigo-5)'];
  const refused: Series = ['refused', 'refused', 'var(--mantine-color-orange-5)'];
  const failed: Series = ['failed', 'admitted, but failed', 'var(--mantine-color-red-7)'];
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Chart title="Requests" usage={usage} series={[admitted, refused]} />
      <Chart title="Errors" usage={usage} series={[refused, failed]} />
    </SimpleGrid>
  );
}
