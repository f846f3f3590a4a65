import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { operator } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import {
  Envelope,
  PagedEnvelope,
  pagingFields,
  readPaging,
  wrap,
  wrapPage,
} from '../../platform/http/envelope.ts';
import { UserPath } from '../accounts/index.ts';
import { ADMIN_PROJECT, ProjectPath, projectInPath } from '../projects/index.ts';
import { Decision, Researcher, ResearcherStatus } from './researcher-schemas.ts';
import { decideOnResearcher, listResearchers } from './researchers.ts';

const tags = ['Researchers'];
const config = { access: operator(projectInPath) };

export function adminResearcherRoutes(app: App, engine: Engine): void {
  app.get(`${ADMIN_PROJECT}/researchers`, {
    config,
    schema: {
      operationId: 'listProjectResearchers',
      tags,
      summary: 'List researchers, newest first',
      params: ProjectPath,
      querystring: Type.Object({ ...pagingFields, status: Type.Optional(ResearcherStatus) }),
      response: { 200: PagedEnvelope(Researcher) },
    },
    async handler(request) {
      const { params, query } = request;
      const view = { db: engine.db, now: engine.clock() };
      return wrapPage(
        request,
        await listResearchers(view, params.projectId, query.status, readPaging(query)),
      );
    },
  });

  app.put(`${ADMIN_PROJECT}/researchers/:userId`, {
    config,
    schema: {
      operationId: 'setResearcherStatus',
      tags,
      summary: "Set a user's status as a researcher",
      params: UserPath,
      body: Decision,
      response: { 200: Envelope(Researcher) },
    },
    async handler(request) {
      const { projectId, userId } = request.params;
      const researcher = await transact(engine, request, (change) =>
        decideOnResearcher(change, projectId, userId, request.body),
      );
      return wrap(request, researcher);
    },
  });
}
