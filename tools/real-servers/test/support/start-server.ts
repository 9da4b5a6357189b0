import { forkServer } from '../../../../libs/graphql-join/test/real-servers/servers.js';
import type { Row, Table } from './table.js';

export type Kind = 'nestjs-query' | 'drizzle' | 'postgraphile' | 'vendure';

export interface Server {
  kind: Kind;
  tables: Table[];
  url: string;
  /** Asks the server's own database, one query at a time: Postgres, or SQLite for Nest's two. */
  sql(query: string): Promise<Row[]>;
  stop(): Promise<unknown>;
}

/** Starts a server on loopback, in a process of its own, with a new database of these tables. */
export async function startServer(kind: Kind, tables: Table[]): Promise<Server> {
  const { ask, sql, stop } = forkServer(new URL('../../servers/main.js', import.meta.url), {
    VENDURE_DISABLE_TELEMETRY: 'true',
  });
  const { url } = await ask({ kind, tables });
  return { kind, tables, url, sql, stop };
}
