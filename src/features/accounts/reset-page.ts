import type { FastifyReply } from 'fastify';
import { html, renderPage } from '../../platform/http/pages.ts';
import type { Project } from '../projects/index.ts';

export function resetForm(
  reply: FastifyReply,
  project: Project,
  action: string,
  token: string,
  problem?: string,
): string {
  return renderPage(
    reply,
    `Choose a new password for ${project.name}`,
    html`
      <form method="post" action="${action}">
        <input type="hidden" name="token" value="${token}">
        <label for="password">New password, of at least 8 characters</label>
        <input id="password" name="newPassword" type="password" autocomplete="new-password" minlength="8" required autofocus>
        ${problem ? html`<p role="alert">${problem}</p>` : ''}
        <button>Set password</button>
      </form>`,
  );
}

export function resetDone(reply: FastifyReply, { name, url }: Project): string {
  const onward = url ? html`<p><a href="${url}">Continue to ${name}</a></p>` : '';
  return renderPage(reply, 'Your password was changed', html`<p>You can sign in with it now.</p>${onward}`);
}

export function resetClosed(reply: FastifyReply, { name }: Project): string {
  return renderPage(
    reply.code(400),
    'This link no longer works',
    html`<p>It has expired or was already used. Ask ${name} for a new one.</p>`,
  );
}
