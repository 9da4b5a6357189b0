import { once } from 'node:events';
import { createServer } from 'node:http';
import { PGlite } from '@electric-sql/pglite';
import { buildSchema } from 'drizzle-graphql';
import { doublePrecision, integer, pgTable, text } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { createYoga } from 'graphql-yoga';
import { postgresTables } from './postgres-tables.js';

const BUILDERS = {
  Int: integer,
  Float: doublePrecision,
  String: text,
  '[Int!]': () => integer().array(),
};

function tableOf({ name, columns }) {
  const builders = columns.map((column) => {
    const builder = BUILDERS[column.type]();
    return [column.name, column.isNullable ? builder : builder.notNull()];
  });
  return pgTable(name, Object.fromEntries(builders));
}

export async function start(tables) {
  const client = await PGlite.create();
  await client.exec(postgresTables(tables));
  const schema = Object.fromEntries(tables.map((table) => [table.name, tableOf(table)]));
  const yoga = createYoga({
    schema: buildSchema(drizzle({ client, schema })).schema,
    logging: false,
  });
  const server = createServer(yoga);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/graphql`,
    sql: async (query) => (await client.query(query)).rows,
  };
}
