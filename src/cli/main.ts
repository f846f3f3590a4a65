#!/usr/bin/env node
import { Command } from 'commander';
import { AppError, SetupError } from '../platform/errors.ts';
import { VERSION } from '../platform/version.ts';

// Commands are imported when they run, so that --help answers at once.
const program = new Command('keystead')
  .description('A self-hosted backend with a scoped, revocable, audited API key for every script.')
  .version(VERSION);

program
  .command('serve')
  .description('run the server')
  .action(async () => (await import('./serve.ts')).serve());

program
  .command('realtime')
  .description('serve only the WebSockets, on REALTIME_PORT')
  .action(async () => (await import('./serve.ts')).serveRealtime());

program
  .command('db')
  .description('work with the database')
  .command('url')
  .description("print a URL for psql that starts in a project's schema")
  .argument('[project]', "the project's id or name, if there are several")
  .action(async (project?: string) => (await import('./database-url.ts')).printDatabaseUrl(project));

program
  .command('operator')
  .description("create an operator, or reset an operator's password")
  .argument('<email>', "the operator's address")
  .option('--password-stdin', 'read the password from standard input instead of generating one')
  .action(async (email: string, options: { passwordStdin?: boolean }) =>
    (await import('./operator.ts')).operator(email, options),
  );

try {
  await program.parseAsync();
} catch (error) {
  console.error(
    error instanceof SetupError || error instanceof AppError ? `keystead: ${error.message}` : error,
  );
  process.exitCode = 1;
}
