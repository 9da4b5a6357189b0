import { ApolloServerPluginCacheControl } from '@apollo/server/plugin/cacheControl';
import { describe, expect, it } from '@jest/globals';
import type { INestApplication, Type } from '@nestjs/common';
import {
  Args,
  Field,
  Info,
  InputType,
  InterfaceType,
  ObjectType,
  Query,
  Resolver,
  createUnionType,
} from '@nestjs/graphql';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';
import { AsyncLocalStorage } from 'node:async_hooks';
import { apollo, boot } from './support/app.js';
import { startLibrary } from './support/library.js';
import { mercurius } from './support/platforms.js';

describe('an upstream that is another Nest app', () => {
  it('shares DateTime with the gateway, in keys, arguments and rows', async () => {
    @ObjectType()
    class Holiday {
      @Field() day!: Date;
    }
    @Resolver()
    class Holidays {
      @Query(() => [Holiday])
      holidays(@Args('days', { type: () => [Date] }) days: Date[], @Args('after') after: Date) {
        return days.filter((day) => day > after).map((day) => ({ day }));
      }
    }
    @ObjectType()
    class Visit {
      @Field() day!: Date;
      @Join('Holiday', 'holidays(days: $day, after: $after) { day }', { args: 'after: DateTime!' })
      holiday?: unknown;
    }
    @Resolver()
    class Visits {
      @Query(() => [Visit])
      visits() {
        return ['2001-01-01', '2020-01-01'].map((day) => ({ day: new Date(day) }));
      }
    }
    const calendar = await boot({
      imports: [apollo({ autoSchemaFile: true })],
      providers: [Holidays],
    });
    const upstreams = { calendar: { url: `${await calendar.nest.getUrl()}/graphql` } };
    const app = await boot({
      imports: [apollo({ autoSchemaFile: true }), GraphQLJoinModule.forRoot({ upstreams })],
      providers: [Visits],
    });
    const day = '2020-01-01T00:00:00.000Z';
    const reply = await app.query(
      `query ($after: DateTime!) {
        visits { holiday(after: $after) { day } }
        holidays(days: ["${day}"], after: $after) { day }
      }`,
      { variables: { after: '2010-01-01T00:00:00Z' } },
    );
    expect(reply).toEqual({
      data: { visits: [{ holiday: null }, { holiday: { day } }], holidays: [{ day }] },
    });
  });
});

describe("a join to the app's own query", () => {
  @ObjectType()
  class Note {
    @Field() bookId!: string;
    @Field() text!: string;
  }

  async function serve(
    resolver: Type,
    query: string,
    configure?: (nest: INestApplication) => void,
  ) {
    const { url } = await startLibrary();
    return boot({
      imports: [
        apollo({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url } },
          typeDefs: 'extend type Book { note: Note }',
          resolvers: { Book: { note: query } },
        }),
      ],
      providers: [resolver],
      configure,
    });
  }
  const NOTE = '{ getBooks(ids: ["b1"]) { note { text } } }';

  it('gets fresh defaults and literals, which a resolver may change', async () => {
    @InputType()
    class Filter {
      @Field(() => [String]) words!: string[];
    }
    @Resolver()
    class Notes {
      @Query(() => [Note])
      notes(
        @Args('tags', { type: () => [String], defaultValue: ['default'] }) tags: string[],
        @Args('filter', { nullable: true }) filter: Filter,
      ) {
        tags.push('seen');
        filter.words.push('seen');
        return [{ bookId: 'b1', text: [...tags, ...filter.words].join() }];
      }
    }
    const app = await serve(Notes, 'notes(filter: { words: ["literal"] }) { id: bookId }');
    const reply = { data: { getBooks: [{ note: { text: 'default,seen,literal,seen' } }] } };
    expect([await app.query(NOTE), await app.query(NOTE)]).toEqual([reply, reply]);
  });

  it('never makes a private response public', async () => {
    @Resolver()
    class Notes {
      @Query(() => [Note])
      notes(@Info() info: any) {
        info.cacheControl.setCacheHint({ maxAge: 600, scope: 'PUBLIC' });
        return [{ bookId: 'b1', text: 'public' }];
      }

      @Query(() => [Note])
      myNotes(@Info() info: any) {
        info.cacheControl.setCacheHint({ maxAge: 5, scope: 'PRIVATE' });
        return [{ bookId: 'b1', text: 'private' }];
      }
    }
    const app = await boot({
      imports: [
        apollo({
          autoSchemaFile: true,
          plugins: [ApolloServerPluginCacheControl({ defaultMaxAge: 60 })],
        }),
        GraphQLJoinModule.forRoot({
          typeDefs: 'extend type Note { same: Note mine: Note }',
          resolvers: { Note: { same: 'notes { bookId }', mine: 'myNotes { bookId }' } },
        }),
      ],
      providers: [Notes],
    });
    const policyOf = async (query: string) => (await app.post(query)).headers.get('cache-control');
    expect(await policyOf('{ myNotes { same { text } } }')).toBe('max-age=5, private');
    expect(await policyOf('{ notes { mine { text } } }')).toBe('max-age=5, private');
  });

  it("runs in its own request's AsyncLocalStorage", async () => {
    const storage = new AsyncLocalStorage<string>();
    @Resolver()
    class Notes {
      @Query(() => [Note])
      notes() {
        return [{ bookId: 'b1', text: storage.getStore() }];
      }
    }
    const app = await serve(Notes, 'notes { id: bookId }', (nest) =>
      nest.use((request: any, _: unknown, next: () => void) =>
        storage.run(request.headers.user, next),
      ),
    );
    const users = Array.from({ length: 20 }, (_, index) => `user ${index}`);
    const replies = await Promise.all(users.map((user) => app.query(NOTE, { headers: { user } })));
    expect(replies.map(({ data }) => data.getBooks[0].note.text)).toEqual(users);
  });

  it('tells interfaces and unions apart by class, as Nest does', async () => {
    @InterfaceType()
    abstract class Mark {
      @Field() bookId!: string;
    }
    @ObjectType({ implements: Mark })
    class Star {
      constructor(public bookId: string) {}
    }
    @ObjectType({ implements: Mark })
    class Flag {
      constructor(public bookId: string) {}
    }
    const AnyMark = createUnionType({ name: 'AnyMark', types: () => [Star, Flag] as const });
    @Resolver()
    class Marks {
      @Query(() => [Mark])
      marks() {
        return [new Star('b1'), new Flag('b2')];
      }
      @Query(() => [AnyMark])
      anyMarks() {
        return this.marks();
      }
    }
    const { url } = await startLibrary();
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url } },
          typeDefs: 'extend type Book { mark: Mark any: AnyMark }',
          resolvers: {
            Book: {
              mark: 'marks { id: bookId }',
              any: 'anyMarks { ... on Star { id: bookId } ... on Flag { id: bookId } }',
            },
          },
        }),
      ],
      providers: [Marks],
    });
    const both = (__typename: string) => ({ mark: { __typename }, any: { __typename } });
    expect(await app.query('{ books { mark { __typename } any { __typename } } }')).toEqual({
      data: { books: [both('Star'), both('Flag'), { mark: null, any: null }] },
    });
  });
});

describe('under Mercurius', () => {
  @ObjectType()
  class Copy {
    @Field() bookId!: string;
    @Join('Book', 'getBooks(ids: $bookId) { bookId: id }') book?: unknown;
  }
  @ObjectType()
  class Hold {
    @Field(() => Copy) copy!: Copy;
  }
  @Resolver()
  class Holds {
    @Query(() => [Hold])
    holds() {
      return [{ number: 1 }, { number: 2 }];
    }
  }

  it.each([0, 1])('loaders give parents and keys, with jit %i', async (jit) => {
    const batches: number[] = [];
    const loader = (load: (parent: any) => unknown) => async (queries: { obj: unknown }[]) => {
      batches.push(queries.length);
      return queries.map(({ obj }) => load(obj));
    };
    const loaders = {
      Hold: { copy: loader(({ number }) => ({ number })) },
      Copy: { bookId: loader(({ number }) => `b${number}`) },
    };
    const { url, calls } = await startLibrary();
    const app = await boot({
      fastify: true,
      imports: [
        mercurius({ autoSchemaFile: true, loaders, jit }),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } } }),
      ],
      providers: [Holds],
    });
    for (let round = 0; round < 3; round++) {
      expect(await app.query('{ holds { copy { book { title } } } }')).toEqual({
        data: { holds: ['Emma', 'Dracula'].map((title) => ({ copy: { book: { title } } })) },
      });
      expect([batches.splice(0), calls.splice(0).length]).toEqual([[2, 2], 1]);
    }
  });
});
