import type { Kind } from './start-server.js';
import type { Row, Table } from './table.js';

type Query = (text: string) => Promise<any>;

/** How a client of one kind of server names things, and reads a whole table. */
interface Dialect {
  /** The field of the column `id`. */
  id: string;
  readAll(query: Query, table: Table, selection: string): Promise<Row[]>;
}

async function byOffset(size: number, read: (offset: number) => Promise<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for (let offset = 0; rows.length === offset; offset += size) rows.push(...(await read(offset)));
  return rows;
}

export const DIALECTS: Record<Kind, Dialect> = {
  'nestjs-query': {
    id: 'id',
    // Its cursors are opaque, and the ids have no gaps.
    readAll: (query, { name, paging }, selection) =>
      byOffset(50, async (offset) => {
        const rest = `filter: { id: { gt: ${offset} } }, sorting: { field: id, direction: ASC }`;
        const page = paging
          ? `${name}(paging: { limit: 50 }, ${rest}) { nodes { ${selection} } }`
          : `${name}(paging: { first: 50 }, ${rest}) { edges { node { ${selection} } } }`;
        const { nodes, edges } = (await query(`{ ${page} }`))[name];
        return nodes ?? edges.map(({ node }) => node);
      }),
  },
  drizzle: {
    id: 'id',
    readAll: async (query, { name }, selection) =>
      (await query(`{ ${name} { ${selection} } }`))[name],
  },
  postgraphile: {
    id: 'rowId',
    readAll: async (query, { typeName }, selection) =>
      (await query(`{ all: all${typeName}s { nodes { ${selection} } } }`)).all.nodes,
  },
  vendure: {
    id: 'id',
    readAll: (query, { name }, selection) =>
      byOffset(100, async (skip) => {
        const data = await query(
          `{ ${name}(options: { skip: ${skip} }) { items { ${selection} } } }`,
        );
        return data[name].items;
      }),
  },
};
