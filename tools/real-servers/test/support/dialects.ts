import type { Kind } from './start-server.js';
import type { Row, Table } from './table.js';

type Query = (text: string) => Promise<any>;

/** How a client of one kind of server names things, and reads a whole table. */
interface Dialect {
  /** The field of the column `id`. */
  id: string;
  /** The comparison with a list. */
  isIn: string;
  /** `condition` is fields of the table's filter input. */
  readAll(query: Query, table: Table, selection: string, condition?: string): Promise<Row[]>;
}

async function byOffset(
  size: number,
  read: (offset: number, last?: Row) => Promise<Row[]>,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (let offset = 0; rows.length === offset; offset += size)
    rows.push(...(await read(offset, rows.at(-1))));
  return rows;
}

const argument = (name: string, fields?: string) => (fields ? `(${name}: { ${fields} })` : '');

export const DIALECTS: Record<Kind, Dialect> = {
  'nestjs-query': {
    id: 'id',
    isIn: 'in',
    // Its cursors are opaque, so each page starts after the last id.
    readAll: (query, { name, paging }, selection, condition = '') =>
      byOffset(50, async (_, last) => {
        const rest = `filter: { id: { gt: ${last?.id ?? 0} } ${condition} }, sorting: { field: id, direction: ASC }`;
        const page = paging
          ? `${name}(paging: { limit: 50 }, ${rest}) { nodes { ${selection} } }`
          : `${name}(paging: { first: 50 }, ${rest}) { edges { node { ${selection} } } }`;
        const { nodes, edges } = (await query(`{ ${page} }`))[name];
        return nodes ?? edges.map(({ node }) => node);
      }),
  },
  drizzle: {
    id: 'id',
    isIn: 'inArray',
    readAll: async (query, { name }, selection, condition) =>
      (await query(`{ ${name}${argument('where', condition)} { ${selection} } }`))[name],
  },
  postgraphile: {
    id: 'rowId',
    isIn: 'in',
    readAll: async (query, { typeName }, selection, condition) =>
      (
        await query(
          `{ all: all${typeName}s${argument('filter', condition)} { nodes { ${selection} } } }`,
        )
      ).all.nodes,
  },
  vendure: {
    id: 'id',
    isIn: 'in',
    readAll: (query, { name }, selection, condition = '') =>
      byOffset(100, async (skip) => {
        const data = await query(
          `{ ${name}(options: { skip: ${skip}, filter: { ${condition} } }) { items { ${selection} } } }`,
        );
        return data[name].items;
      }),
  },
};
