import { describe, expect, it, jest } from '@jest/globals';
import { parse, parseValue, print, visit, type GraphQLSchema, type ValueNode } from 'graphql';
import { createJoinedSchema, executeJoined, type JoinOptions } from 'nestjs-graphql-join/core';
import { asKind, gatewayOf, useServer, type Kind, type Runner } from '../conformance/harness.js';
import { ANN, BY_AUTHOR, FILTERS, codesOf, services, titlesOf } from './services.js';

const server = useServer();
const VARIANTS: [Kind, Runner | 'executeJoined'][] = [
  ['in-process', 'graphql-js'],
  ['in-process', 'graphql-jit'],
  ['remote', 'graphql-js'],
  ['remote', 'graphql-jit'],
  ['remote', 'executeJoined'],
  ['delegated', 'graphql-js'],
];
const ann = { author: { name: { _eq: 'Ann' } } };
const byAnn = { authorId: { _in: [1, 3] } };

/** graphql-jit 0.8 never finishes compiling a variable whose input type contains itself. */
function inlined(source: string, variables: object): string {
  const values = new Map<string, ValueNode | undefined>();
  const without = ({ value }: any) => (value ? undefined : null);
  const document = visit(parse(source), {
    VariableDefinition({ variable: { name }, type, defaultValue }) {
      if (!/^(Book|Author)Where/.test(print(type))) return false;
      const text = JSON.stringify(variables[name.value])?.replace(/"(\w+)":/g, '$1:');
      values.set(name.value, text ? parseValue(text) : defaultValue);
      return null;
    },
    Variable: ({ name }) => (values.has(name.value) ? (values.get(name.value) ?? null) : undefined),
    Argument: { leave: without },
    ObjectField: { leave: without },
  });
  return print(document);
}

const joined =
  (schema: GraphQLSchema) =>
  async (source: string, variableValues: any = {}, { context = {} }: any = {}) => {
    const args = { schema, document: parse(source), variableValues, contextValue: context };
    return JSON.parse(JSON.stringify(await executeJoined(args)));
  };

describe.each(VARIANTS)('filters, %s, %s', (kind, runner) => {
  async function start({ typeDefs = '', resolvers = {}, ...options }: any = {}) {
    const { library, people, ...records } = services();
    const all: any = { ...FILTERS.resolvers };
    for (const type in resolvers) all[type] = { ...all[type], ...resolvers[type] };
    const schema = await createJoinedSchema({
      upstreams: { library: asKind(kind, library, server), people: asKind(kind, people, server) },
      typeDefs: FILTERS.typeDefs + typeDefs,
      resolvers: all,
      onWarning: () => {},
      ...(options as JoinOptions),
    });
    const gateway =
      runner === 'executeJoined' ? { query: joined(schema) } : gatewayOf(schema, runner);
    const query: typeof gateway.query = (source, variables = {}, request) =>
      gateway.query(
        runner === 'graphql-jit' ? inlined(source, variables) : source,
        variables,
        request,
      );
    async function titles(where: string) {
      const { data, errors } = await query(`{ books(where: { ${where} }) { title } }`);
      return errors ? codesOf({ errors }) : titlesOf(data.books);
    }
    return { query, titles, ...records };
  }
  const searching = (author: string, options?: object) =>
    start({ resolvers: { BookWhere: { author } }, ...options });

  it('search first, and leave paging and counting to the upstream', async () => {
    const events: any[] = [];
    const { query, calls } = await start({ onSubquery: (event) => events.push(event) });
    const { data } = await query(`{
      books(where: { year: { _gt: 1900 }, ${ANN} }, limit: 1) { title }
      count(options: { where: { ${ANN} } })
    }`);
    expect(data).toEqual({ books: [{ title: 'C' }], count: 3 });
    expect(calls).toEqual([
      { field: 'authors', args: { where: ann.author } },
      { field: 'books', args: { where: { year: { _gt: 1900 }, ...byAnn }, limit: 1 } },
      { field: 'count', args: { options: { where: byAnn } } },
    ]);
    expect(events[0]).toMatchObject({ field: 'authors', join: 'BookWhere.author', rowCount: 2 });
  });

  it('combine with the conditions around them, and with each other', async () => {
    const { titles } = await start();
    const french = 'author: { country: { name: { _eq: "France" } } }';
    expect(await titles(`_not: { ${ANN} }`)).toBe('BE');
    expect(await titles(`_or: [{ ${ANN} }, { year: { _eq: 1940 } }]`)).toBe('ACDE');
    expect(await titles(french)).toBe('BC');
    expect(await titles(`${ANN}, _and: { ${french} }`)).toBe('C');
    expect(await titles(`${ANN}, authorId: { _in: [2, 3] }`)).toBe('C');
    expect(await titles(`${ANN}, authorId: { _eq: 1 }, _and: [{ year: { _gt: 1900 } }]`)).toBe('D');
    expect(await titles('author: {}')).toBe('ABCD');
    expect(await titles('author: { name: { _eq: "Nobody" } }')).toBe('');
  });

  it('take null, or a variable with no value, for no filter', async () => {
    const { query, titles, calls } = await start();
    expect(await titles('author: null, year: { _gt: 1920 }')).toBe('DE');
    const source = 'query ($a: AuthorWhere) { books(where: { author: $a }) { title } }';
    expect(titlesOf((await query(source)).data.books)).toBe('ABCDE');
    expect(calls.map(({ field }) => field)).toEqual(['books', 'books']);
    expect(await titles('author: null')).toBe('ABCDE');
    expect(calls.at(-1)!.args).toEqual({});
    const nested = await query(
      '{ shelves { books(where: { author: null }) { title } count(where: { author: null }) } }',
    );
    expect(nested.data.shelves[0]).toEqual({ books: [{ title: 'A' }, { title: 'B' }], count: 2 });
    expect(titlesOf((await query(source, { a: ann.author })).data.books)).toBe('ACD');
  });

  it('come in variables and their defaults, whatever an earlier request had', async () => {
    const { query, argsOf } = await start();
    const late = { year: { _gt: 1920 } };
    for (const fallback of ['', `= { ${ANN} }`]) {
      const source = `query ($w: BookWhere ${fallback}) { books(where: $w) { title } }`;
      const found: string[] = [];
      for (const variables of [{ w: late }, { w: ann }, {}, { w: { ...late, author: null } }]) {
        found.push(titlesOf((await query(source, variables)).data.books));
      }
      expect(found).toEqual(['DE', 'ACD', fallback ? 'ACD' : 'ABCDE', 'DE']);
    }
    const inner =
      'query ($c: CountryWhere) { books(where: { author: { country: $c } }) { title } }';
    expect(titlesOf((await query(inner, { c: { name: { _eq: 'France' } } })).data.books)).toBe(
      'BC',
    );
    expect(JSON.stringify([argsOf('books'), server.requests])).not.toMatch(/author\\?"?:/);
  });

  it('work in nested fields, in fragments and under a nested Query, with one search', async () => {
    const { query, argsOf } = await start();
    const { data, errors } = await query(
      `query ($w: BookWhere!) {
        shelves {
          ...Books
          books(where: { ${ANN}, year: {} }) { authorId }
          count(where: $w)
          query { books(where: $w, limit: 1) { title } }
        }
      }
      fragment Books on Shelf { books(where: { year: {}, ${ANN} }) { title } }`,
      { w: ann },
    );
    expect(errors).toBeUndefined();
    expect(data.shelves.map((shelf) => [titlesOf(shelf.books), shelf.count])).toEqual([
      ['A', 1],
      ['CD', 2],
    ]);
    expect(data.shelves[1].query.books).toEqual([{ title: 'A' }]);
    expect(argsOf('authors')).toHaveLength(1);
  });

  it("work in a join's parameters, defaults and own words, and below a join", async () => {
    const where = '{ authorId: { _in: $id }, _and: [$where] }';
    const { query } = await start({
      typeDefs: `extend type Author {
        books(where: BookWhere! = { author: { country: { name: { _eq: "Britain" } } } }): [Book!]
        inShop(where: BookWhere!): [Book!]
        ifAnn: [Book!]
        shelves: [Shelf!]
      }`,
      resolvers: {
        Author: {
          books: `books(where: ${where}) { id: authorId }`,
          inShop: `shop { books(where: ${where}) { id: authorId } }`,
          ifAnn: `books(where: { authorId: { _in: $id }, ${ANN} }) { id: authorId }`,
          shelves: 'shelves @unbatched',
        },
      },
    });
    const { data, errors } = await query(`{ authors(limit: 3) {
      byDefault: books { title }  given: books(where: { ${ANN} }) { title }
      inShop(where: { _not: { ${ANN} } }) { title }  ifAnn { title }
      shelves { count(where: { ${ANN} }) }
    } }`);
    expect(errors).toBeUndefined();
    const column = (name: string) => data.authors.map((author) => titlesOf(author[name]));
    expect(['byDefault', 'given', 'inShop', 'ifAnn'].map(column)).toEqual([
      ['AD', '', ''],
      ['AD', '', 'C'],
      ['', 'B', ''],
      ['AD', '', 'C'],
    ]);
    expect(data.authors[0].shelves).toEqual([{ count: 1 }, { count: 2 }]);
  });

  it('give a failed search to each filtered field, which is not called', async () => {
    const { query, fail, calls } = await start({
      typeDefs: 'extend type Shelf { again(where: BookWhere!): [Book!]  all: [Shelf!] }',
      resolvers: { Shelf: { again: 'books(where: $where) @unbatched', all: 'shelves @unbatched' } },
    });
    fail.add('authors');
    const result = await query(
      `query ($w: BookWhere!, $y: Int) {
        books(where: { _not: { ${ANN} } }) { title }
        shelves { id  mine: books(where: $w) { ...Title }  count(where: $w)  again(where: $w) { title } }
        deep: shelves { all { count(where: { ${ANN}, year: { _eq: $y } }) } }
        nested: shelves { query { books(where: $w) { title } } }
      }
      fragment Title on Book { title }`,
      { w: ann, y: 1 },
    );
    const below = (paths: string[]) =>
      paths.flatMap((path) => [0, 1].map((n) => path.replace('*', `${n}`)));
    const paths = below([
      ...['mine', 'count', 'again'].map((field) => `shelves.*.${field}`),
      ...below(['deep.*.all.*.count']),
      'nested.*.query.books',
    ]);
    expect(codesOf(result)).toEqual(['books', ...paths].map((path) => `${path}: DOWN`).sort());
    expect(result.data.shelves[1]).toEqual({ id: 2, mine: null, count: null, again: null });
    expect(new Set(calls.map(({ field }) => field))).toEqual(new Set(['authors', 'shelves']));
  });

  it('fail with an inner filter, and on an error in one row', async () => {
    const { titles, fail, argsOf } = await start();
    fail.add('countries').add('id 3');
    expect(await titles('author: { country: {} }')).toEqual(['books: DOWN']);
    expect(argsOf('authors')).toEqual([]);
    expect(await titles(`_not: { ${ANN} }`)).toEqual(['books: No id']);
    expect(argsOf('books')).toEqual([]);
  });

  it.each([
    ['a cursor', 'authorPages(where: $author)', '{ edges { node { ids: id } } }', 'authorPages', 4],
    ['an offset', 'authors(where: $author, limit: 3)', '{ ids: id }', 'authors', 2],
  ])('read all pages, through %s', async (_, call, selection, field, count) => {
    const { titles, argsOf } = await searching(`${call} ${BY_AUTHOR} ${selection}`);
    expect(await titles('author: {}')).toBe('ABCD');
    expect(argsOf('books')).toEqual([{ where: { authorId: { _in: [1, 2, 3, 4] } } }]);
    expect(argsOf(field)).toHaveLength(count);
  });

  it('keep to their limits, which a nested filter counts towards', async () => {
    const { query, titles, calls } = await start({
      limits: { maxFilterKeys: 2, maxJoinDepth: 2, maxConcurrency: 1 },
      typeDefs: 'extend type Shelf { all: [Shelf!] }',
      resolvers: { Shelf: { all: 'shelves @unbatched' } },
    });
    expect(await titles(ANN)).toBe('ACD');
    expect(await titles('author: {}')).toEqual(['books: JOIN_LIMIT_EXCEEDED']);
    expect(await titles('author: { country: { name: { _eq: "Britain" } } }')).toBe('AD');
    calls.length = 0;
    const deep = await query('{ shelves { all { count(where: { author: { country: {} } }) } } }');
    expect(codesOf(deep)).toEqual(['shelves: JOIN_LIMIT_EXCEEDED']);
    expect(calls).toEqual([]);
  });

  it('are refused in a mutation, and where nothing can hold two conditions', async () => {
    const { query, calls } = await start();
    const result = await query(`mutation {
      remove(where: { ${ANN} })
      tidy { id books(where: { ${ANN} }) { title } }
      plain: remove(where: { author: null, year: { _eq: 1890 } })
    }`);
    expect(result.data).toEqual({ remove: null, tidy: { id: 1, books: null }, plain: 1 });
    expect(codesOf(result)).toEqual(['remove: BAD_USER_INPUT', 'tidy.books: BAD_USER_INPUT']);
    expect(calls.map(({ field }) => field)).toEqual(['Mutation.tidy', 'Mutation.remove']);

    const clash = await query(`{ flatBooks(where: { ${ANN}, authorId: { _eq: 2 } }) { title } }`);
    expect(codesOf(clash)).toEqual(['flatBooks: BAD_USER_INPUT']);
    expect(calls).toHaveLength(2);
  });

  if (runner === 'graphql-jit') return;

  it('never take a full page for all the rows', async () => {
    const { titles } = await searching(`topAuthors(where: $author) ${BY_AUTHOR} { ids: id }`);
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    expect(await titles('author: { name: { _eq: "Bob" } }')).toBe('B');
    expect(await titles('author: {}')).toEqual(['books: UPSTREAM_TRUNCATED']);
    log.mockRestore();
  });

  it('send "none" for no keys, and leave out a branch that has none', async () => {
    const { titles, argsOf } = await searching(`authors(where: $author) @filter(
      by: { _or: [{ authorId: { _in: $ids } }, { title: { _in: $titles } }] }
      none: { year: { _eq: 0 } }
    ) { ids: id titles: favourite }`);
    for (const id of [3, 2, 9]) await titles(`author: { id: { _eq: ${id} } }`);
    expect(argsOf('books').map(({ where }) => where)).toEqual([
      { _or: [{ authorId: { _in: [3] } }, { title: { _in: ['D'] } }] },
      { _or: [{ authorId: { _in: [2] } }] },
      { year: { _eq: 0 } },
    ]);
  });

  it("keep each row's keys together in a tuple", async () => {
    const { titles } = await searching(`authors(where: $author) @filter(
      by: { _or: [{ authorId: { _eq: $id }, title: { _eq: $favourite } }] }
      none: { authorId: { _in: [] } }
    ) { id favourite }`);
    // The first author has written "D", which is the third one's favourite.
    expect(await titles('author: {}')).toBe('A');
    expect(await titles('author: { id: { _eq: 2 } }')).toBe('');
  });

  it("convert keys with @coerce, and use the request's variables", async () => {
    const { query, argsOf } = await searching(
      `authors(where: { _and: [$author], countryCode: { _eq: $home } }) @coerce
        @filter(by: { title: { _in: $ids }, shelfId: { _eq: $shelf } }) { ids: id }`,
      {
        variables: {
          home: { type: 'String!', from: (context) => context.country },
          shelf: { type: 'Int!', from: () => 2 },
        },
      },
    );
    const source = '{ books(where: { author: {} }) { title } }';
    await query(source, {}, { context: { country: 'FR' } });
    expect((await query(source, {}, { context: {} })).data).toEqual({ books: null });
    expect(argsOf('books')).toEqual([
      { where: { title: { _in: ['2', '3'] }, shelfId: { _eq: 2 } } },
    ]);
  });

  it('refuse a search that needs itself', async () => {
    const { titles } = await start({
      typeDefs: 'extend input BookWhere { loop: Int }',
      resolvers: {
        BookWhere: { loop: `books(where: { loop: $loop }) ${BY_AUTHOR} { ids: authorId }` },
      },
    });
    expect(await titles('loop: 1')).toEqual(['books: JOIN_LIMIT_EXCEEDED']);
  });

  it('work on upstreams with a prefix, and search a field that is not exposed', async () => {
    const { library, people } = services();
    const schema = await createJoinedSchema({
      upstreams: {
        library: { ...asKind(kind, library, server), prefix: { types: 'L', rootFields: 'l_' } },
        people: {
          ...asKind(kind, people, server),
          prefix: { types: 'P', rootFields: 'p_' },
          expose: [],
        },
      },
      typeDefs: 'extend input LBookWhere { author: PAuthorWhere }',
      resolvers: { LBookWhere: { author: `p_authors(where: $author) ${BY_AUTHOR} { ids: id }` } },
    });
    const result = await gatewayOf(schema).query(
      `query ($w: LBookWhere!) { l_books(where: $w) { title } l_shelves { count(where: $w) } }`,
      { w: ann },
    );
    expect(result.errors).toBeUndefined();
    expect(titlesOf(result.data.l_books)).toBe('ACD');
    expect(result.data.l_shelves).toEqual([{ count: 1 }, { count: 2 }]);
  });
});
