// PostGraphile on embedded Postgres, and json-graphql-server. They run in a process of their own,
// as Jest's module loader is slow on them. The parent sends the data first, and then SQL queries.
import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';
import { jsonGraphqlExpress } from 'json-graphql-server/node';
import { listen, startPostGraphile, startPostgres } from './postgraphile.js';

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
