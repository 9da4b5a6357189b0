import { expect } from '@jest/globals';
import { join } from 'node:path';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import type { SubqueryEvent } from '../../../../libs/graphql-join/src/engine/settings.js';
import type { JoinOptions } from '../../../../libs/graphql-join/src/schema/options.js';
import { apollo, boot } from '../../../../libs/graphql-join/test/nest/support/app.js';
import { temporaryFolder } from '../../../../libs/graphql-join/test/nest/support/cleanup.js';
import { loadSchema } from '../../../cli/src/load-schema.js';
import { optionsOf } from '../../../cli/src/suggest/formats.js';
import { suggestJoins } from '../../../language-server/src/suggest/suggest-joins.js';
import { DIALECTS } from './dialects.js';
import type { Server } from './start-server.js';
import type { Row } from './table.js';

/** A Nest app in front of the servers, each an upstream named for its kind. It stops after the test. */
export async function startGateway(servers: Server[], options: JoinOptions = {}) {
  const calls: SubqueryEvent[] = [];
  const joins = GraphQLJoinModule.forRoot({
    upstreams: Object.fromEntries(servers.map(({ kind, url }) => [kind, { url }])),
    onSubquery: (event) => calls.push(event),
    ...options,
  });
  const app = await boot({ imports: [apollo(), joins] });

  async function data(query: string): Promise<any> {
    const { data, errors } = await app.query(query);
    expect(errors?.slice(0, 3)).toBeUndefined();
    return data;
  }

  const serverOf = (table: string) =>
    servers.find(({ tables }) => tables.some(({ name }) => name === table))!;
  const idOf = (table: string) => `id: ${DIALECTS[serverOf(table).kind].id}`;

  /** Reads a join over its parents' whole table, as sorted pairs of ids. */
  async function pairs(parent: string, field: string, child: string): Promise<string[]> {
    const { kind, tables } = serverOf(parent);
    const table = tables.find(({ name }) => name === parent)!;
    const selection = `${idOf(parent)} joined: ${field} { ${idOf(child)} }`;
    const rows = await DIALECTS[kind].readAll(data, table, selection);
    expect(rows).toHaveLength(table.rows.length);
    return pairsOf(
      rows.flatMap(({ id, joined }) =>
        [joined ?? []].flat().map((row) => ({ parent: id, child: row.id })),
      ),
    );
  }

  /** The ids of the parents that a filter field finds, when it asks for the children with some ids. */
  async function filtered(parent: string, field: string, child: string, ids: number[]) {
    const { kind, tables } = serverOf(parent);
    const { id, isIn } = DIALECTS[serverOf(child).kind];
    const condition = `${field}: { ${id}: { ${isIn}: [${ids}] } }`;
    const table = tables.find(({ name }) => name === parent)!;
    const rows = await DIALECTS[kind].readAll(data, table, idOf(parent), condition);
    return rows.map((row) => Number(row.id)).sort((a, b) => a - b);
  }
  return { app, calls, data, pairs, filtered };
}

export const pairsOf = (rows: Row[]) => rows.map((row) => `${row.parent} → ${row.child}`).sort();

/** What `suggest` makes of the `schemaFile` that a gateway over the servers writes. */
export async function suggestFor(servers: Server[], withFilters = false) {
  const schemaFile = join(await temporaryFolder(), 'upstream.graphql');
  await startGateway(servers, { schemaFile });
  const { proposals } = suggestJoins(await loadSchema(schemaFile), { withFilters });
  return { proposals, options: optionsOf(proposals) };
}
