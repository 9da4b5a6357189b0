import { makeExecutableSchema } from '@graphql-tools/schema';
import { MapperKind, getDirective, mapSchema } from '@graphql-tools/utils';
import { describe, expect, it } from '@jest/globals';
import { Directive, Field, ObjectType, Query, Resolver } from '@nestjs/graphql';
import {
  DirectiveLocation,
  GraphQLDirective,
  type GraphQLFieldConfig,
  type GraphQLSchema,
  defaultFieldResolver,
} from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { apollo, boot } from './support/app.js';
import { temporaryFolder } from './support/cleanup.js';
import { BOOK_AUTHOR, startLibrary } from './support/library.js';
import { ReviewsResolver } from './support/reviews.js';

type FieldConfig = GraphQLFieldConfig<unknown, unknown>;

/** A transform that passes the results of the chosen fields through `change`. */
function wrapping(
  isChosen: (name: string, field: FieldConfig, schema: GraphQLSchema) => unknown,
  change: (value: unknown) => unknown,
) {
  return (schema: GraphQLSchema) =>
    mapSchema(schema, {
      [MapperKind.OBJECT_FIELD]: (field, name) => {
        if (!isChosen(name, field, schema)) return field;
        const { resolve = defaultFieldResolver } = field;
        return { ...field, resolve: async (...args) => change(await resolve(...args)) };
      },
    });
}

function deny(): never {
  throw new Error('Not allowed');
}

describe("the app's transformSchema", () => {
  it.each([true, false])(
    'applies once beside the joins, with transformAutoSchemaFile %s',
    async (transformAutoSchemaFile) => {
      const { url } = await startLibrary();
      const autoSchemaFile = join(await temporaryFolder(), 'generated', 'schema.gql');
      const transformSchema = wrapping(
        (name) => name === 'stars',
        (stars) => Number(stars) * 10,
      );
      const app = await boot({
        imports: [
          apollo({ autoSchemaFile, transformAutoSchemaFile, transformSchema }),
          GraphQLJoinModule.forRoot({ upstreams: { library: { url } }, hide: ['Query.getBooks'] }),
        ],
        providers: [ReviewsResolver],
      });
      const { data } = await app.query('{ reviews { stars book { title } } }');
      expect(data.reviews[0]).toEqual({ stars: 50, book: { title: 'Emma' } });

      const file = await readFile(autoSchemaFile, 'utf8');
      expect(file).toMatch(/AUTOMATICALLY GENERATED[^]*type Review/);
      expect(file.includes('book: Book')).toBe(transformAutoSchemaFile);
      expect(file).not.toContain('getBooks');
    },
  );

  it('enforces a directive on a root field through a join, also a hidden one', async () => {
    @ObjectType()
    class Price {
      @Field() id!: string;
    }
    @Resolver()
    class Prices {
      @Directive('@staffOnly')
      @Query(() => [Price])
      prices() {
        return [{ id: 'b1' }];
      }
    }
    const staffOnly = new GraphQLDirective({
      name: 'staffOnly',
      locations: [DirectiveLocation.FIELD_DEFINITION],
    });
    const { url } = await startLibrary();
    const app = await boot({
      imports: [
        apollo({
          autoSchemaFile: true,
          buildSchemaOptions: { directives: [staffOnly] },
          transformSchema: wrapping(
            (_, field, schema) => getDirective(schema, field, 'staffOnly'),
            deny,
          ),
        }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url } },
          typeDefs: 'extend type Book { price: Price }',
          resolvers: { Book: { price: 'prices { id }' } },
          hide: ['Query.prices'],
        }),
      ],
      providers: [Prices, ReviewsResolver],
    });
    expect(await app.query('{ getBooks(ids: ["b1"]) { price { id } } }')).toMatchObject({
      data: { getBooks: [{ price: null }] },
      errors: [{ message: 'Not allowed', path: ['getBooks', 0, 'price'] }],
    });
  });

  it('runs on the joined schema when the app has none', async () => {
    const { url } = await startLibrary();
    const warnings: string[] = [];
    const transformSchema = wrapping(
      (name) => name === 'name',
      (name) => `${name}!`,
    );
    const app = await boot({
      imports: [
        apollo({ transformSchema }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url } },
          ...BOOK_AUTHOR,
          onWarning: (message) => warnings.push(message),
        }),
      ],
    });
    expect(await app.query('{ getBooks(ids: ["b1"]) { author { name } } }')).toEqual({
      data: { getBooks: [{ author: { name: 'Austen!' } }] },
    });
    expect(warnings).toEqual([]);
  });

  it('may be the only source of the schema', async () => {
    const transformSchema = () =>
      makeExecutableSchema({
        typeDefs: 'type Query { items: [Item] } type Item { id: ID! }',
        resolvers: { Query: { items: () => [{ id: 1 }] } },
      });
    const joins = GraphQLJoinModule.forRoot({
      typeDefs: 'extend type Item { self: Item }',
      resolvers: { Item: { self: 'items { id }' } },
    });
    const app = await boot({ imports: [apollo({ transformSchema }), joins] });
    expect(await app.query('{ items { self { id } } }')).toEqual({
      data: { items: [{ self: { id: '1' } }] },
    });
  });

  describe.each([
    ['its own schema', { autoSchemaFile: true }, /does not run on those of upstream "library"/],
    ['no schema', {}, /joins do not pass through those wrappers.*upstream "library"/],
  ])('when it protects every field of an app with %s', (_, options, warning) => {
    async function warningsWith(guards?: []) {
      const { url } = await startLibrary();
      const warnings: string[] = [];
      await boot({
        imports: [
          apollo({ ...options, transformSchema: wrapping(() => true, deny) }),
          GraphQLJoinModule.forRoot({
            upstreams: { library: { url, guards } },
            onWarning: (message) => warnings.push(message),
          }),
        ],
        providers: [ReviewsResolver],
      });
      return warnings;
    }

    it('raises a warning that says what it does not cover', async () => {
      expect(await warningsWith()).toEqual([expect.stringMatching(warning)]);
    });

    it('raises none once the upstream has a guards option', async () => {
      expect(await warningsWith([])).toEqual([]);
    });
  });
});
