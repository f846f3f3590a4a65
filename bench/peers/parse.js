import { once } from 'node:events';
import { createServer } from 'node:http';
import { ParseServer } from 'parse-server';

// It has 16 connections, as Keystead has for tables, and logs only errors.
const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${server.address().port}`;
const parse = new ParseServer({
  databaseURI: process.env.DATABASE_URL,
  databaseOptions: { host: decodeURIComponent(new URL(process.env.DATABASE_URL).hostname), max: 16 },
  appId: 'bench',
  restAPIKey: 'bench',
  masterKey: 'the-master-key',
  maintenanceKey: 'the-maintenance-key',
  serverURL: url,
  allowClientClassCreation: true,
  logLevel: 'error',
  logsFolder: null,
});
await parse.start();
server.on('request', parse.app);
console.log(`ready at ${url}`);
