import Type from 'typebox';
import { transact } from '../../access/actions.ts';
import type { Engine } from '../../access/engine.ts';
import { OPERATOR_SESSION_SECONDS } from '../../access/operator-tokens.ts';
import { Password } from '../../access/passwords.ts';
import { anyone, operator, operatorOf } from '../../access/rules.ts';
import type { App } from '../../platform/http/app.ts';
import { Envelope, wrap } from '../../platform/http/envelope.ts';
import { Email, Uuid } from '../../platform/http/schemas.ts';
import { authenticateOperator, endOperatorSession, startOperatorSession } from './operators.ts';

const tags = ['Operators'];

const Session = Type.Object({
  access_token: Type.String(),
  token_type: Type.String(),
  expires_in: Type.Integer(),
  operator: Type.Object({ id: Uuid(), email: Type.String() }),
});

export function operatorRoutes(app: App, engine: Engine): void {
  app.post('/api/admin/login', {
    config: { access: anyone() },
    schema: {
      operationId: 'operatorLogin',
      tags,
      summary: 'Log in as an operator',
      body: Type.Object({ email: Email, password: Password }),
      response: { 200: Envelope(Session) },
    },
    async handler(request) {
      const found = await authenticateOperator(engine, request.body.email, request.body.password);
      return wrap(request, {
        access_token: await transact(engine, request, (change) => startOperatorSession(change, found)),
        token_type: 'bearer',
        expires_in: OPERATOR_SESSION_SECONDS,
        operator: { id: found.id, email: found.email },
      });
    },
  });

  app.post('/api/admin/logout', {
    config: { access: operator() },
    schema: {
      operationId: 'operatorLogout',
      tags,
      summary: "End the operator's session",
      response: { 200: Envelope(Type.Null()) },
    },
    async handler(request) {
      await transact(engine, request, (change) => endOperatorSession(change, operatorOf(request)));
      return wrap(request, null);
    },
  });
}
