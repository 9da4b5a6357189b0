import { describe, expect, it } from '@jest/globals';
import {
  BadRequestException,
  Catch,
  ClassSerializerInterceptor,
  type ExecutionContext,
  Injectable,
  Scope,
  type Type,
  UseFilters,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import {
  Args,
  ArgsType,
  Directive,
  Field,
  GqlExecutionContext,
  GraphQLSchemaHost,
  Int,
  Mutation,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
  registerEnumType,
} from '@nestjs/graphql';
import { Exclude } from 'class-transformer';
import express from 'express';
import { DirectiveLocation, GraphQLDirective, GraphQLInt, GraphQLScalarType } from 'graphql';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { of } from 'rxjs';
import { apollo, boot } from './support/app.js';
import { startLibrary } from './support/library.js';

@ObjectType()
class Stock {
  @Field() bookId!: string;
  @Field(() => Int) count!: number;
  @Exclude() @Field({ nullable: true }) supplier?: string;
}

const IDS = ['ids', { type: () => [String] }] as const;
const stocksOf = (ids: string[]) =>
  ids.map((bookId) => Object.assign(new Stock(), { bookId, count: 2, supplier: 'Acme' }));
const JOINED = '{ getBooks(ids: ["b1"]) { stock { count supplier } } }';
const DIRECT = '{ stocks(ids: ["b1"]) { count supplier } }';

/** Joins the library's books to the `stocks` query of the given resolver. */
async function serve(resolver: Type, graphqlOptions = {}) {
  const { url, calls } = await startLibrary();
  const app = await boot({
    imports: [
      apollo({ autoSchemaFile: true, ...graphqlOptions }),
      GraphQLJoinModule.forRoot({
        upstreams: { library: { url } },
        typeDefs: 'extend type Book { stock: Stock }',
        resolvers: { Book: { stock: 'stocks(ids: $id) { id: bookId }' } },
      }),
    ],
    providers: [resolver],
  });
  return { ...app, calls };
}

async function expectSameError(resolver: Type, message: string) {
  const app = await serve(resolver);
  const direct = (await app.query(DIRECT)).errors?.[0];
  expect(direct?.message).toBe(message);
  expect(await app.query(JOINED)).toEqual({
    data: { getBooks: [{ stock: null }] },
    errors: [{ ...direct, locations: expect.anything(), path: ['getBooks', 0, 'stock'] }],
  });
  return app;
}

describe("through a join, the app's own root field", () => {
  it('is guarded', async () => {
    const signedIn = {
      canActivate: (context: ExecutionContext) =>
        'user' in GqlExecutionContext.create(context).getContext().req.headers,
    };
    @Resolver()
    class Stocks {
      @UseGuards(signedIn)
      @Query(() => [Stock])
      stocks(@Args(...IDS) ids: string[]) {
        return stocksOf(ids);
      }
    }
    const app = await expectSameError(Stocks, 'Forbidden resource');
    expect(await app.query(JOINED, { headers: { user: 'ada' } })).toEqual({
      data: { getBooks: [{ stock: { count: 2, supplier: 'Acme' } }] },
    });
  });

  it('has its pipes', async () => {
    const refuse = {
      transform(ids: string[]) {
        throw new BadRequestException(`Bad ids: ${ids}`);
      },
    };
    @Resolver()
    class Stocks {
      @Query(() => [Stock])
      stocks(@Args(...IDS, refuse) ids: string[]) {
        return stocksOf(ids);
      }
    }
    await expectSameError(Stocks, 'Bad ids: b1');
  });

  it('has its filters', async () => {
    @Catch(RangeError)
    class Filter {
      catch() {
        return new BadRequestException('Filtered');
      }
    }
    @Resolver()
    class Stocks {
      @UseFilters(Filter)
      @Query(() => [Stock])
      stocks(@Args(...IDS) ids: string[]) {
        throw new RangeError(ids.join());
      }
    }
    await expectSameError(Stocks, 'Filtered');
  });

  it('has its interceptors, and may return an Observable', async () => {
    @Resolver()
    class Stocks {
      @UseInterceptors(ClassSerializerInterceptor)
      @Query(() => [Stock])
      stocks(@Args(...IDS) ids: string[]) {
        return of(stocksOf(ids));
      }
    }
    expect(await (await serve(Stocks)).query(JOINED)).toEqual({
      data: { getBooks: [{ stock: { count: 2, supplier: null } }] },
    });
  });

  it('has one request-scoped instance for each request', async () => {
    @Injectable({ scope: Scope.REQUEST })
    @Resolver()
    class Stocks {
      private calls = 0;

      @Query(() => [Stock])
      stocks(@Args(...IDS) ids: string[]) {
        const count = ++this.calls;
        return ids.map((bookId) => ({ bookId, count }));
      }
    }
    const app = await serve(Stocks);
    const query = '{ stocks(ids: ["b1"]) { count } getBooks(ids: ["b1"]) { stock { count } } }';
    const reply = { data: { stocks: [{ count: 1 }], getBooks: [{ stock: { count: 2 } }] } };
    expect(await Promise.all([app.query(query), app.query(query)])).toEqual([reply, reply]);
  });

  it('gets renamed arguments, defaults, enum values and dates as from a client', async () => {
    enum Place {
      SHOP = 10,
      DEPOT = 20,
    }
    registerEnumType(Place, { name: 'Place' });
    @ArgsType()
    class Filter {
      @Field(() => [String], { name: 'ids' }) bookIds!: string[];
      @Field(() => Place, { defaultValue: Place.DEPOT }) place!: Place;
      @Field({ defaultValue: new Date(5) }) since!: Date;
    }
    const seen: Filter[] = [];
    @Resolver()
    class Stocks {
      @Query(() => [Stock])
      stocks(@Args() filter: Filter) {
        seen.push(filter);
        return stocksOf(['b1']);
      }
    }
    const app = await serve(Stocks);
    await app.query(DIRECT);
    await app.query(JOINED);
    expect(seen[0]).toMatchObject({ place: Place.DEPOT, since: new Date(5) });
    expect(seen).toEqual([seen[0], seen[0]]);
  });
});

describe("the app's own types", () => {
  @ObjectType()
  class Shelf {
    @Field() label!: string;
    @Join('Book', 'getBooks(ids: $bookId) { bookId: id }') book?: unknown;
  }
  @ObjectType()
  class Room {
    @Field() name!: string;
  }

  const denyLast = {
    canActivate: (context: ExecutionContext) => context.getArgByIndex(0).label !== '3',
  };
  @Resolver(() => Shelf)
  class Shelves {
    @UseGuards(denyLast)
    @ResolveField(() => String, { nullable: true })
    async bookId(@Parent() { label }: Shelf) {
      return `b${label}`;
    }
  }
  @Resolver(() => Room)
  class Rooms {
    @Query(() => [Room])
    rooms() {
      return [{ name: '1' }, { name: '2' }, { name: '3' }];
    }

    @ResolveField(() => Shelf)
    async shelf(@Parent() { name }: Room) {
      return { label: name };
    }
  }

  async function titles(graphqlOptions = {}) {
    const { url, calls } = await startLibrary();
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile: true, ...graphqlOptions }),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } } }),
      ],
      providers: [Rooms, Shelves],
    });
    const { data, errors } = await app.query('{ rooms { shelf { book { title } } } }');
    return { titles: data.rooms.map(({ shelf }: any) => shelf.book?.title), errors, calls };
  }

  it('join in one batch when parents and keys come from field resolvers', async () => {
    expect(await titles()).toMatchObject({
      titles: ['Emma', 'Dracula', 'Persuasion'],
      calls: [{ field: 'getBooks' }],
    });
  });

  it('do not give away a key that a field guard denies', async () => {
    expect(await titles({ fieldResolverEnhancers: ['guards'] })).toMatchObject({
      titles: ['Emma', 'Dracula', undefined],
      errors: [{ message: 'Forbidden resource', path: ['rooms', 2, 'shelf', 'book'] }],
      calls: [{ args: { ids: ['b1', 'b2'] } }],
    });
  });
});

describe('a field that has nothing to do with joins', () => {
  const Upload = new GraphQLScalarType({ name: 'Upload', parseValue: (stream) => stream });

  @Resolver()
  class Others {
    @Query(() => [Stock])
    stocks(@Args(...IDS) ids: string[]) {
      return stocksOf(ids);
    }

    @Query(() => Date)
    nextDay(@Args('day') day: Date) {
      return new Date(day.getTime() + 86_400_000);
    }

    @Directive('@cacheControl(maxAge: 60)')
    @Query(() => String, { complexity: 7 })
    motto() {
      return 'Read';
    }

    @Mutation(() => String)
    upload(@Args('file', { type: () => Upload }) file: Readable) {
      return text(file);
    }
  }

  it('takes and returns dates', async () => {
    const app = await serve(Others);
    const reply = await app.query(
      'query ($day: DateTime!) { a: nextDay(day: $day) b: nextDay(day: "2020-02-28T00:00:00Z") }',
      { variables: { day: '2020-12-31T00:00:00Z' } },
    );
    expect(reply.data).toEqual({ a: '2021-01-01T00:00:00.000Z', b: '2020-02-29T00:00:00.000Z' });
  });

  it('keeps its @cacheControl hint, which does not extend to upstream data', async () => {
    const cacheControl = new GraphQLDirective({
      name: 'cacheControl',
      locations: [DirectiveLocation.FIELD_DEFINITION],
      args: { maxAge: { type: GraphQLInt } },
    });
    const app = await serve(Others, { buildSchemaOptions: { directives: [cacheControl] } });
    const policyOf = async (query: string) => (await app.post(query)).headers.get('cache-control');
    expect(await policyOf('{ motto }')).toBe('max-age=60, public');
    expect(await policyOf('{ motto books { id } }')).toBe('no-store');
  });

  it('keeps its complexity', async () => {
    const { schema } = (await serve(Others)).nest.get(GraphQLSchemaHost);
    expect(schema.getQueryType()?.getFields().motto.extensions.complexity).toBe(7);
  });

  it('receives an upload as the stream that middleware put in the variables', async () => {
    const app = await boot({
      imports: [apollo({ autoSchemaFile: true }), GraphQLJoinModule.forRoot()],
      providers: [Others],
      configure: (nest) =>
        nest.use(express.json(), (request: express.Request, _: unknown, next: () => void) => {
          request.body.variables = { file: Readable.from(['Chapter ', 'one']) };
          next();
        }),
    });
    expect(await app.query('mutation ($file: Upload!) { upload(file: $file) }')).toEqual({
      data: { upload: 'Chapter one' },
    });
  });
});
