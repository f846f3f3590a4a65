import type { Reaction } from '../access/actions.ts';
import { auditPruning } from '../access/audit-log.ts';
import type { Engine } from '../access/engine.ts';
import { accountRoutes } from '../features/accounts/index.ts';
import { keyRoutes } from '../features/keys/index.ts';
import { operatorRoutes } from '../features/operators/index.ts';
import { projectRoutes } from '../features/projects/index.ts';
import { forgetResearcher, researchRoutes } from '../features/research/index.ts';
import { handOverTeams, teamRoutes } from '../features/teams/index.ts';
import { vaultRoutes } from '../features/vaults/index.ts';
import type { App } from '../platform/http/app.ts';
import type { Job } from '../platform/jobs.ts';

/** Each runs in a Fastify scope of its own. */
export const featureRoutes: ((app: App, engine: Engine) => void | Promise<void>)[] = [
  operatorRoutes,
  projectRoutes,
  accountRoutes,
  keyRoutes,
  teamRoutes,
  vaultRoutes,
  researchRoutes,
];

export const featureReactions: Reaction[] = [handOverTeams, forgetResearcher];

export function featureJobs(engine: Engine): Job[] {
  return [auditPruning(engine)];
}
