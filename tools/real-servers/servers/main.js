// The process of one server. The parent sends what to serve, and then SQL queries.
import { once } from 'node:events';

const SERVERS = {
  'nestjs-query': () => import('./nestjs-query.js'),
  drizzle: () => import('./drizzle.js'),
  postgraphile: () => import('./postgraphile.js'),
  vendure: () => import('./vendure.js'),
};

process.on('disconnect', () => process.exit());
const [{ kind, tables }] = await once(process, 'message');
const { start } = await SERVERS[kind]();
const { url, sql } = await start(tables);
process.on('message', (query) =>
  sql(query).then(
    (rows) => process.send({ rows }),
    ({ message }) => process.send({ error: message }),
  ),
);
process.send({ url });
