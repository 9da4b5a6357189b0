import { describe, expect, it } from '@jest/globals';
import { buildSchema } from 'graphql';
import {
  GraphQLJoinTransform,
  JoinConfigError,
  createJoinedSchema,
} from 'nestjs-graphql-join/core';
import { definitionsOf, gatewayOf } from '../conformance/harness.js';
import { JOINS, library } from '../conformance/library.js';

const { schema } = library();
const upstreams = { library: { schema } };
const url = 'http://127.0.0.1:1/graphql';

async function errorFor(options: any): Promise<JoinConfigError> {
  const error = await createJoinedSchema(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(JoinConfigError);
  return error;
}

describe('a bad option is named', () => {
  it.each([
    [undefined, '"options" must be an object, but got undefined.'],
    [{}, 'There is no schema to join.'],
    [{ upstreams, resolver: {} }, 'Unknown option "resolver". Did you mean "resolvers"?'],
    [{ upstreams, path: '/graphql' }, 'Unknown option "path".'],
    [{ upstreams: [] }, '"upstreams" must be an object, but got an array.'],
    [
      { upstreams: { a: {} } },
      '"upstreams.a" must have just one of "schema", "url" and "executor", but has none.',
    ],
    [{ upstreams: { a: { url, schema } } }, 'but has "url", "schema".'],
    [
      { upstreams: { a: { url: undefined } } },
      '"upstreams.a.url" must be a string that is not empty, but got undefined.',
    ],
    [{ upstreams: { a: { url: 'nowhere' } } }, '"upstreams.a" cannot be used.'],
    [
      { upstreams: { a: { url, sdl: 'type {' } } },
      '"upstreams.a.sdl" cannot be used. Syntax Error',
    ],
    [{ upstreams: { a: { url, timeout: 5 } } }, 'Did you mean "timeoutMs"?'],
    [
      { upstreams: { a: { url, retries: -1 } } },
      '"upstreams.a.retries" must be a whole number of at least 0, but got -1.',
    ],
    [
      { upstreams: { a: { url, headers: 'secret' } } },
      '"upstreams.a.headers" must be an object, but got a string.',
    ],
    [{ upstreams: { a: { schema, guards: [] } } }, 'Unknown option "upstreams.a.guards".'],
    [
      { upstreams: { a: { schema: 'type Query' } } },
      '"upstreams.a.schema" must be a GraphQLSchema',
    ],
    [
      { upstreams: { a: { schema, transforms: [class {}] } } },
      '"upstreams.a.transforms[0]" must be a transform',
    ],
    [{ upstreams, typeDefs: [5] }, '"typeDefs[0]" must be SDL'],
    [
      { upstreams, resolvers: { Book: { author() {} } } },
      '"resolvers.Book.author" must be a string, but got a function.',
    ],
    [
      { upstreams, variables: { tenant: { type: 'ID' } } },
      '"variables.tenant.from" must be a function',
    ],
    [
      { upstreams, limits: { maxRows: NaN } },
      '"limits.maxRows" must be a whole number of at least 1, but got NaN.',
    ],
    [
      { upstreams, hide: ['Query.getAuthorz'] },
      'which is no root field of any upstream. Did you mean "Query.getAuthor',
    ],
    [{ upstreams, hide: ['Query.*'] }, '"hide" leaves clients no query field.'],
  ])('%#', async (options, message) => {
    expect((await errorFor(options)).message).toContain(message);
  });

  it('in the transform too', () => {
    expect(() => new GraphQLJoinTransform({ config: { typedefs: '' } } as any)).toThrow(
      'Did you mean "typeDefs"?',
    );
  });

  it('but one that is undefined is as good as absent', async () => {
    const options = {
      upstreams,
      ...definitionsOf(JOINS),
      hide: undefined,
      limits: { maxRows: undefined },
    };
    const { query } = gatewayOf(await createJoinedSchema(options));
    expect((await query('{ books { author { id } } }')).errors).toBeUndefined();
  });
});

describe('start-up', () => {
  it('reports all problems together, and passes warnings on', async () => {
    const warnings: string[] = [];
    const error = await errorFor({
      upstreams,
      onWarning: (message) => warnings.push(message),
      ...definitionsOf({
        'Book.author: Author': 'getAuthorz(ids: $authorId) { authorId: id }',
        'Book.editor: Author': 'getAuthor(id: $nope) @unbatched',
      }),
    });
    expect(error.diagnostics).toMatchObject([
      { code: 'unknown-root-field', severity: 'error', join: 'Book.author' },
      { code: 'unknown-variable', severity: 'error', join: 'Book.editor' },
    ]);
    expect(error.message).toMatch(/^graphql-join config error for resolver "Book.author": /);
    expect(warnings).toEqual([
      expect.stringMatching(/^graphql-join warning for resolver "Book.editor": .*n\+1/),
    ]);
  });

  it('refuses a result that is no valid schema', async () => {
    const onlyMutations = buildSchema('type Mutation { a: Int }');
    const error = await errorFor({ upstreams: { a: { schema: onlyMutations } } });
    expect(error.diagnostics).toMatchObject([{ code: 'invalid-schema' }]);
  });
});

describe('a query that multiplies joins through fragments', () => {
  it('is refused after a bounded number of calls', async () => {
    const { schema: upstream, calls } = library();
    const joins = { 'Author.self: Author': 'getAuthors(ids: $id) { id }' };
    const { query } = gatewayOf(
      await createJoinedSchema({ upstreams: { a: { schema: upstream } }, ...definitionsOf(joins) }),
    );
    const fragments = Array.from({ length: 12 }, (_, level) => {
      const below = level === 11 ? 'id' : `...F${level + 1}`;
      return `fragment F${level} on Author { ${[...'abcdefghij'].map((alias) => `${alias}: self { ${below} }`)} }`;
    });
    const { errors } = await query(`{ getAuthor(id: "a") { ...F0 } } ${fragments.join(' ')}`);
    expect(errors).toMatchObject([{ extensions: { code: 'JOIN_LIMIT_EXCEEDED' } }]);
    expect(calls.length).toBeLessThanOrEqual(10_001);
  });
});
