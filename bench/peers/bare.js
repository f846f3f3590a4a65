import fastify from 'fastify';

const app = fastify().get('/', () => ({ ok: true }));
console.log(`ready at ${await app.listen({ host: '127.0.0.1', port: 0 })}`);
