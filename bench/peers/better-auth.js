import { apiKey } from '@better-auth/api-key';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import fastify from 'fastify';
import pg from 'pg';

// Like Keystead, it has 16 connections, a rate limit on each key, and may note a key's use after it has answered.
const options = {
  database: new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 16 }),
  baseURL: 'http://127.0.0.1',
  secret: 'a-secret-for-the-benchmark-only-0123456789',
  telemetry: { enabled: false },
  emailAndPassword: { enabled: true },
  advanced: { backgroundTasks: { handler: (task) => task.catch(console.error) } },
  plugins: [
    apiKey({ deferUpdates: true, rateLimit: { enabled: true, timeWindow: 60_000, maxRequests: 1e9 } }),
  ],
};
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);
const { user } = await auth.api.signUpEmail({
  body: { name: 'bench', email: 'bench@example.test', password: 'a long password' },
});

const app = fastify()
  .post('/keys', async () => (await auth.api.createApiKey({ body: { userId: user.id } })).key)
  .get('/', async (request, reply) => {
    const { valid, key } = await auth.api.verifyApiKey({ body: { key: request.headers['x-api-key'] } });
    return valid ? { key_id: key.id, owner: key.referenceId } : reply.code(401).send({});
  });
console.log(`ready at ${await app.listen({ host: '127.0.0.1', port: 0 })}`);
