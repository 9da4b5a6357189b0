// PostGraphile on embedded Postgres, and json-graphql-server. They run in a process of their own,
// as Jest's module loader is slow on them. The parent sends the data first, and then SQL queries.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import express from 'express';
import { jsonGraphqlExpress } from 'json-graphql-server/node';
import pg from 'pg';

// PostGraphile needs it, and Node 20 lacks it.
Promise.withResolvers ??= () => {
  const resolvers = {};
  resolvers.promise = new Promise((resolve, reject) =>
    Object.assign(resolvers, { resolve, reject }),
  );
  return resolvers;
};

async function startPostgres(sql) {
  const db = await PGlite.create();
  await db.exec(sql);
  const socket = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0 });
  await socket.start();
  const connectionString = `postgres://postgres@${socket.getServerConn()}/postgres`;
  // PGlite serves one connection.
  return new pg.Pool({ connectionString, max: 1, idleTimeoutMillis: 0 });
}

async function startPostGraphile(pool) {
  const { postgraphile } = await import('postgraphile');
  const { makePgService } = await import('postgraphile/adaptors/pg');
  const { grafserv } = await import('postgraphile/grafserv/node');
  const { PostGraphileAmberPreset } = await import('postgraphile/presets/amber');
  const filters = await import('postgraphile-plugin-connection-filter');
  const instance = postgraphile({
    extends: [PostGraphileAmberPreset, filters.PostGraphileConnectionFilterPreset],
    pgServices: [makePgService({ pool, schemas: ['public'], pubsub: false })],
  });
  const server = createServer();
  await instance.createServ(grafserv).addTo(server);
  await instance.getSchema();
  return listen(server);
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/graphql`;
}

process.on('disconnect', () => process.exit());
const [{ sql, json }] = await once(process, 'message');
const pool = await startPostgres(sql);
process.on('message', (query) =>
  pool.query(query).then(
    ({ rows }) => process.send({ rows }),
    ({ message }) => process.send({ error: message }),
  ),
);
process.send({
  postgraphile: await startPostGraphile(pool),
  json: await listen(createServer(express().use('/graphql', jsonGraphqlExpress(json)))),
});
