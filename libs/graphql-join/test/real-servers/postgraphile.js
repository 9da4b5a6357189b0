import { once } from 'node:events';
import { createServer } from 'node:http';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import pg from 'pg';

// PostGraphile needs it, and Node 20 lacks it.
Promise.withResolvers ??= () => {
  const resolvers = {};
  resolvers.promise = new Promise((resolve, reject) =>
    Object.assign(resolvers, { resolve, reject }),
  );
  return resolvers;
};

export async function startPostgres(sql) {
  const db = await PGlite.create();
  await db.exec(sql);
  const socket = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0 });
  await socket.start();
  const connectionString = `postgres://postgres@${socket.getServerConn()}/postgres`;
  // PGlite serves one connection.
  return new pg.Pool({ connectionString, max: 1, idleTimeoutMillis: 0 });
}

export async function startPostGraphile(pool) {
  const { postgraphile } = await import('postgraphile');
  const { makePgService } = await import('postgraphile/adaptors/pg');
  const { grafserv } = await import('postgraphile/grafserv/node');
  const { PostGraphileAmberPreset } = await import('postgraphile/presets/amber');
  const filters = await import('postgraphile-plugin-connection-filter');
  const instance = postgraphile({
    extends: [PostGraphileAmberPreset, filters.PostGraphileConnectionFilterPreset],
    pgServices: [makePgService({ pool, schemas: ['public'], pubsub: false })],
    // By default an error is replaced by a random id, and so never equals another.
    grafserv: { maskError: (error) => error },
  });
  const server = createServer();
  await instance.createServ(grafserv).addTo(server);
  await instance.getSchema();
  return listen(server);
}

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/graphql`;
}
