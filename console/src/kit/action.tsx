import { Button, Loader } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { type ReactNode, useState } from 'react';
import { messageOf, noteFailure, refresh } from '../api.ts';
import { confirm } from './dialogs.tsx';

export function announce(message: string): void {
  notifications.show({ message, color: 'green' });
}

/** Does the work, reports its failure, and has the page read its data again. */
export async function perform(work: () => unknown): Promise<void> {
  try {
    // What only opens a dialog returns no promise, and has changed nothing.
    const result = work();
    if (result instanceof Promise) await result.finally(refresh);
  } catch (error) {
    noteFailure(error);
    notifications.show({ message: messageOf(error), color: 'red', autoClose: 10_000 });
  }
}

export interface ActionProps {
  children: string;
  run(): unknown;
  /** A question to ask first, for what cannot be undone. */
  ask?: string | undefined;
  /** By default, the small button of a table's row. */
  look?: 'main' | 'plain';
}

export function Action({ children, run, ask, look }: ActionProps): ReactNode {
  const [isBusy, setBusy] = useState(false);
  async function act(): Promise<void> {
    if (isBusy || (ask && !(await confirm(children, ask)))) return;
    setBusy(true);
    await perform(run);
    setBusy(false);
  }
  return (
    <Button
      variant={{ main: 'filled', plain: ask ? 'light' : 'default', row: 'subtle' }[look ?? 'row']}
      size={look ? 'sm' : 'compact-sm'}
      color={ask ? 'red' : undefined}
      flex="none"
      // Not `loading`, which disables the button and so loses the focus that a dialog has to give back.
      aria-busy={isBusy}
      leftSection={isBusy && <Loader size={14} color="currentColor" />}
      onClick={act}
    >
      {children}
    </Button>
  );
}
