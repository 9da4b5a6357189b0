import fc from 'fast-check';

/** A root field that gives rows, before it is given a way to page. */
export interface ListField {
  args: string;
  /** As `Book!`. */
  item: string;
  rows(args: any): any[];
}

interface Style {
  /** The field's further arguments, and its type if that is no plain list. */
  args?: string;
  wrapper?: string;
  /** Cuts a page out of all the rows. */
  page(rows: any[], args: any): any;
  /** The selection down to the keys. */
  select?: (keys: string) => string;
  maxRows?: number;
  inNamespace?: boolean;
}

export const PAGING_TYPES = `
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  input Paging { first: Int  after: String }
  input Options { skip: Int  take: Int }
`;

const from = (rows: any[], start: any, size: number) => rows.slice(+start, +start + size);

const STYLES: Record<string, (size: number) => Style> = {
  whole: () => ({ page: (rows) => rows }),
  cursor: (size) => ({
    args: `paging: Paging! = { first: ${size} }`,
    wrapper: '{ edges: [%Edge!]!  pageInfo: PageInfo! } type %Edge { node: $ }',
    page: (rows, { paging: { first, after = 0 } }) => ({
      edges: from(rows, after, first).map((node) => ({ node })),
      pageInfo: { hasNextPage: +after + first < rows.length, endCursor: +after + first },
    }),
    select: (keys) => `{ edges { node ${keys} } }`,
  }),
  token: (size) => ({
    args: 'nextToken: String',
    wrapper: '{ items: [$]!  nextToken: String }',
    page: (rows, { nextToken = 0 }) => ({
      items: from(rows, nextToken, size),
      nextToken: +nextToken + size < rows.length ? +nextToken + size : null,
    }),
    select: (keys) => `{ items ${keys} }`,
  }),
  total: (size) => ({
    args: 'options: Options',
    wrapper: '{ items: [$]!  totalItems: Int! }',
    page: (rows, { options }) => ({
      items: from(rows, options?.skip ?? 0, size),
      totalItems: rows.length,
    }),
    select: (keys) => `{ items ${keys} }`,
  }),
  offset: (size) => ({
    args: `skip: Int = 0, limit: Int = ${size}`,
    page: (rows, { skip, limit }) => from(rows, skip, limit),
  }),
  numbered: (size) => ({
    args: `page: Int! = 1, perPage: Int! = ${size}`,
    page: (rows, { page, perPage }) => from(rows, (page - 1) * perPage, perPage),
  }),
  capped: (size) => ({
    args: 'offset: Int',
    page: (rows, { offset = 0 }) => from(rows, offset, size),
    maxRows: size,
  }),
  namespaced: (size) => ({ ...STYLES.offset(size), inNamespace: true }),
};

const style = fc.record({
  name: fc.constantFrom(...Object.keys(STYLES)),
  size: fc.integer({ min: 1, max: 4 }),
});

export type Pagings = Record<string, { name: string; size: number }>;

export const pagingsFor = (fields: string[]): fc.Arbitrary<Pagings> =>
  fc.record(Object.fromEntries(fields.map((field) => [field, style])));

/** The field with its way to page, and a way to write joins to it. */
export function paged(name: string, field: ListField, paging: Pagings[string]) {
  const {
    args = '',
    wrapper,
    page,
    select,
    maxRows,
    inNamespace,
  } = STYLES[paging.name](paging.size);
  const type = wrapper ? `${name}Page` : `[${field.item}]`;
  const owner = inNamespace ? `${name}Space` : 'Query';
  const typeDefs = [
    `${inNamespace ? 'type' : 'extend type'} ${owner} { ${name}(${field.args} ${args}): ${type}! }`,
    inNamespace ? `extend type Query { ${owner}: ${owner}! }` : '',
    wrapper ? `type ${type} ${wrapper.replaceAll('%', name).replace('$', field.item)}` : '',
  ].join('\n');
  const resolvers = {
    Query: inNamespace ? { [owner]: () => ({}) } : {},
    [owner]: { [name]: (_, given) => page(field.rows(given), given) },
  };

  function join(given: string, keys: string, directives = '', maxSize?: number) {
    const sizes = [maxSize && `maxSize: ${maxSize}`, maxRows && `maxRows: ${maxRows}`].filter(
      Boolean,
    );
    const all = sizes.length > 0 ? `${directives} @batch(${sizes.join(', ')})` : directives;
    const selection = select?.(keys) ?? keys;
    return inNamespace
      ? `${owner} ${all} { ${name}(${given}) ${selection} }`
      : `${name}(${given}) ${all} ${selection}`;
  }
  return { typeDefs, resolvers, join };
}
