// PostGraphile and its filter plugin are the root package's, as its own tests use them too.
import {
  startPostGraphile,
  startPostgres,
} from '../../../libs/graphql-join/test/real-servers/postgraphile.js';
import { postgresTables } from './postgres-tables.js';

export async function start(tables) {
  const pool = await startPostgres(postgresTables(tables));
  return {
    url: await startPostGraphile(pool),
    sql: async (query) => (await pool.query(query)).rows,
  };
}
