import { expect, it } from '@jest/globals';
import { buildSchema } from 'graphql';
import { pagingOf, pathOfArgument } from '../../src/language/index.js';

const TYPES = `
  type Row { id: ID  size: Int  offset: Int }
  type Edge { node: Row  cursor: String }
  type PageInfo { hasNextPage: Boolean  endCursor: String }
  type More { hasNextPage: Boolean }
  type Connection { edges: [Edge]  pageInfo: PageInfo  totalCount: Int }
  type OldConnection { edges: [Edge]  pageInfo: More }
  type Tokens { items: [Row]  nextToken: String }
  type Tagged { id: ID  tags: [String] }
  type List { items: [Row]  facets: [String]  totalItems: Int }
  type Search { products: [Row]  facets: [Tagged] }
  type Cart { items: [Row]  total: Int  currency: String }
  type Results { rows(limit: Int, offset: Int, ordering: String): [Row]  totalCount: Int }
  type Shop { rows(ids: [ID], limit: Int = 20, skip: Int): [Row]  totalCount: Int }
  input CursorPaging { first: Int  last: Int  after: String }
  input Options { skip: Int  take: Int  filter: Filter }
  input Filter { offset: Int  size: Int  not: Filter }
  input Deep { page: Page }
  input Page { per_page: Int = 25  page: Int = 1 }
`;

function summaryOf(field: string, wrappers: string) {
  const query = buildSchema(`${TYPES} type Query { rows${field} }`).getQueryType()!;
  const { sizes, defaultSize, ...parts } = pagingOf(query.getFields().rows, wrappers.split('.'));
  const found = Object.entries<any>({ size: sizes[0], ...parts }).filter(([, part]) => part);
  const texts = found.map(
    ([name, part]) => `${name}=${part.type ? pathOfArgument(part) : part.path.join('.')}`,
  );
  return [...texts, ...(defaultSize ? [defaultSize] : [])].join(' ');
}

it.each([
  ['(ids: [ID], after: Int): [Row]', '', ''],
  ['(skip: Int = 0, limit: Int = 100): [Row]', '', 'size=limit offset=skip 100'],
  ['(limit: Float = 5, offset: Int): [Row]', '', 'size=limit offset=offset 5'],
  ['(first: String, size: Int = 3, filter: Filter): [Row]', '', ''],
  ['(input: Deep): [Row]', '', 'size=input.page.per_page pageNumber=input.page.page 25'],
  ['(page: Int, perPage: Int): [Row]', '', 'size=perPage pageNumber=page'],
  [
    '(paging: CursorPaging! = { first: 10 }): Connection',
    'edges.node',
    'size=paging.first hasNextPage=pageInfo.hasNextPage nextCursor=pageInfo.endCursor total=totalCount cursor=paging.after 10',
  ],
  [
    '(after: String): OldConnection',
    'edges.node',
    'hasNextPage=pageInfo.hasNextPage nextCursor=edges.cursor cursor=after',
  ],
  ['(nextToken: String): Tokens', 'items', 'nextCursor=nextToken cursor=nextToken'],
  ['(options: Options): List', 'items', 'size=options.take total=totalItems offset=options.skip'],
  ['(options: Options): List', 'facets', ''],
  ['(limit: Int = 5, offset: Int): Tagged', 'tags', ''],
  ['(limit: Int = 5): Search', 'products', 'size=limit 5'],
  ['(limit: Int = 5): Search', 'facets', ''],
  [': Cart', 'items', ''],
  [': Results', 'rows', 'size=limit total=totalCount offset=offset'],
  [': Shop', 'rows', 'size=limit offset=skip 20'],
])('finds how rows%s pages', (field, wrappers, expected) => {
  expect(summaryOf(field, wrappers)).toBe(expected);
});
