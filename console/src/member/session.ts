import { createContext, useContext } from 'react';
import type { Reply } from '../api.ts';

export type Session = NonNullable<Reply<'getMemberSession'>['data']>;

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}
