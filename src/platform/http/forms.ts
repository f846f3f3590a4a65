import type { FastifyRequest } from 'fastify';
import type { App } from './app.ts';
import { checkStorable, looksLikeJson, parseJsonBody } from './json-body.ts';

/** Lets the routes of this scope take URL-encoded forms. JSON under that content type is still JSON. */
export function acceptForms(scope: App): void {
  scope.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'buffer' },
    async (_request: FastifyRequest, bytes: Buffer) => {
      if (looksLikeJson(bytes)) return parseJsonBody(bytes);
      const fields = Object.fromEntries(new URLSearchParams(bytes.toString('utf8')));
      checkStorable(fields, 'invalid_body');
      return fields;
    },
  );
}
