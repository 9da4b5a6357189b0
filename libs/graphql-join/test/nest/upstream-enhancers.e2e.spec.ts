import { describe, expect, it } from '@jest/globals';
import {
  type CallHandler,
  type CanActivate,
  Catch,
  ClassSerializerInterceptor,
  type ExecutionContext,
  Inject,
  Injectable,
  Module,
  type ModuleMetadata,
  type Provider,
  Scope,
} from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { CONTEXT, GqlExecutionContext } from '@nestjs/graphql';
import { GraphQLError } from 'graphql';
import { GraphQLJoinModule, type GuardedUpstreamOptions } from 'nestjs-graphql-join';
import { EventEmitter, once } from 'node:events';
import { finalize, map, of } from 'rxjs';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, UPSTREAM_KINDS, startLibrary } from './support/library.js';
import { REVIEWED_TITLES, ReviewsResolver } from './support/reviews.js';

const STAFF = { headers: { role: 'staff' } };
const FORBIDDEN = { message: 'Forbidden resource', extensions: { code: 'FORBIDDEN' } };

const fieldOf = (context: ExecutionContext) =>
  GqlExecutionContext.create(context).getInfo().fieldName;
const roleOf = (context: ExecutionContext) =>
  GqlExecutionContext.create(context).getContext().req.headers.role;

@Injectable()
class StaffGuard implements CanActivate {
  canActivate(context: ExecutionContext) {
    return roleOf(context) === 'staff';
  }
}

@Injectable({ scope: Scope.REQUEST })
class Session {
  constructor(@Inject(CONTEXT) private readonly context: any) {}

  get isStaff() {
    return this.context.req.headers.role === 'staff';
  }
}

@Injectable()
class SessionGuard implements CanActivate {
  constructor(private readonly session: Session) {}

  canActivate() {
    return of(this.session.isStaff);
  }
}

interface Setup extends ModuleMetadata, Pick<GuardedUpstreamOptions, 'guards'> {
  configure?: Parameters<typeof boot>[0]['configure'];
}

async function start(
  { guards, imports = [], providers = [], configure }: Setup,
  upstream = UPSTREAM_KINDS[0].upstream,
) {
  const library = await startLibrary();
  const upstreams = { library: { ...upstream(library), guards } };
  const app = await boot({
    imports: [
      apollo({ autoSchemaFile: true }),
      GraphQLJoinModule.forRoot({ upstreams, ...BOOK_AUTHOR }),
      ...imports,
    ],
    providers: [ReviewsResolver, ...providers],
    configure,
  });
  return { app, library, calls: library.calls };
}

describe.each(UPSTREAM_KINDS)('on the root fields of $kind upstream', ({ upstream }) => {
  it('a global guard denies queries and mutations, before any call', async () => {
    const providers = [{ provide: APP_GUARD, useClass: StaffGuard }];
    const { app, calls } = await start({ providers }, upstream);
    for (const query of ['{ books { id } }', 'mutation { rename(id: "b1", title: "") { id } }']) {
      expect((await app.query(query)).errors).toMatchObject([FORBIDDEN]);
    }
    expect(calls).toEqual([]);
    expect(await app.query(REVIEWED_TITLES.query, STAFF)).toEqual(REVIEWED_TITLES.reply);
  });

  it("the upstream's guard denies a join with the error of a direct call", async () => {
    const { app, calls } = await start({ guards: [StaffGuard] }, upstream);
    const direct = await app.query('{ getBooks(ids: ["b1"]) { title } }');
    const joined = await app.query(REVIEWED_TITLES.query);
    expect(direct.errors).toMatchObject([FORBIDDEN]);
    expect(joined.data).toEqual({ reviews: [{ book: null }, { book: null }] });
    expect(joined.errors).toEqual(
      [0, 1].map((index) => ({
        ...direct.errors?.[0],
        locations: expect.anything(),
        path: ['reviews', index, 'book'],
      })),
    );
    expect(calls).toEqual([]);
  });

  it('a guard can deny one field, even where the same upstream gives the parents', async () => {
    const guards = [{ canActivate: (context: ExecutionContext) => fieldOf(context) === 'books' }];
    const { app, calls } = await start({ guards }, upstream);
    const { data, errors } = await app.query('{ books { author { name } } }');
    expect(data.books).toEqual([{ author: null }, { author: null }, { author: null }]);
    expect(errors).toMatchObject([FORBIDDEN, FORBIDDEN, FORBIDDEN]);
    expect(calls.map(({ field }) => field)).toEqual(['books']);
  });

  it('a guard judges each @unbatched look-up by its own arguments', async () => {
    const library = await startLibrary();
    const notStoker = {
      canActivate: (context: ExecutionContext) => !context.getArgByIndex(1).ids?.includes('a2'),
    };
    const joins = GraphQLJoinModule.forRoot({
      upstreams: { library: { ...upstream(library), guards: [notStoker] } },
      typeDefs: 'extend type Book { authors: [Author!] }',
      resolvers: { Book: { authors: 'getAuthors(ids: [$authorId]) @unbatched' } },
    });
    const app = await boot({ imports: [apollo(), joins] });
    const austen = { authors: [{ name: 'Austen' }] };
    expect(await app.query('{ books { authors { name } } }')).toMatchObject({
      data: { books: [austen, { authors: null }, austen] },
      errors: [{ ...FORBIDDEN, path: ['books', 1, 'authors'] }],
    });
    expect(JSON.stringify(library.calls.map(({ args }) => args))).not.toContain('a2');
  });

  it('guards run once for each call, global ones first, and see what is called', async () => {
    const seen: unknown[] = [];
    const spy = (name: string) => ({
      canActivate(context: ExecutionContext) {
        const gql = GqlExecutionContext.create(context);
        const { parentType, fieldName } = gql.getInfo();
        const called = `${gql.getType()} ${parentType}.${fieldName} ${gql.getHandler().name}`;
        seen.push([name, called, gql.getArgs()]);
        return true;
      },
    });
    const { app } = await start(
      { guards: [spy('upstream')], configure: (nest) => nest.useGlobalGuards(spy('global')) },
      upstream,
    );
    await app.query('{ reviews { book { title } } }');
    const getBooks = ['graphql Query.getBooks getBooks', { ids: ['b1', 'b2'], after: 0 }];
    expect(seen).toEqual([
      ['global', 'graphql Query.reviews reviews', {}],
      ['global', ...getBooks],
      ['upstream', ...getBooks],
    ]);
  });

  it('an interceptor can filter the rows of a direct call and of a join', async () => {
    const censor = {
      intercept: (_: ExecutionContext, next: CallHandler) =>
        next.handle().pipe(map((rows) => rows.filter((row: any) => row.title !== 'Dracula'))),
    };
    const providers = [{ provide: APP_INTERCEPTOR, useValue: censor }];
    const { app } = await start({ providers }, upstream);
    expect(await app.query('{ books { title } reviews { book { title } } }')).toEqual({
      data: {
        books: [{ title: 'Emma' }, { title: 'Persuasion' }],
        reviews: [{ book: { title: 'Emma' } }, { book: null }],
      },
    });
  });

  it('ClassSerializerInterceptor, which copies the rows, keeps aliases and joins', async () => {
    const providers = [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];
    const { app, calls } = await start({ providers }, upstream);
    const query = '{ reviews { book { __typename name: title by: author { name } } } }';
    expect((await app.query(query)).data.reviews).toEqual([
      { book: { __typename: 'Book', name: 'Emma', by: { name: 'Austen' } } },
      { book: { __typename: 'Book', name: 'Dracula', by: { name: 'Stoker' } } },
    ]);
    expect(calls).toHaveLength(2);
  });

  it('ClassSerializerInterceptor keeps the errors in rows', async () => {
    const providers = [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];
    const { app, library } = await start({ providers }, upstream);
    library.authors[0].isAnonymous = true;
    const { data, errors } = await app.query(
      '{ books { author { name } } getAuthors(ids: ["a1"]) { name } }',
    );
    expect(data.books.map(({ author }: any) => author.name)).toEqual([null, 'Stoker', null]);
    expect(errors?.map(({ message, path }) => `${path?.join('.')}: ${message}`).sort()).toEqual([
      'books.0.author.name: Name withheld',
      'books.2.author.name: Name withheld',
      'getAuthors.0.name: Name withheld',
    ]);
  });

  it('a filter sees a failed call, direct or through a join', async () => {
    @Catch()
    class Filter {
      catch(error: Error) {
        return new GraphQLError(`Filtered: ${error.message}`);
      }
    }
    const providers = [{ provide: APP_FILTER, useClass: Filter }];
    const { app, library } = await start({ providers }, upstream);
    library.beforeAnswer = () => Promise.reject(new Error('Closed'));
    const { errors } = await app.query('{ books { id } reviews { book { id } } }');
    expect(errors?.map(({ message }) => message)).toEqual(Array(3).fill('Filtered: Closed'));
  });
});

describe("Nest's log", () => {
  it('has a failed call, but not one that was cancelled because the client left', async () => {
    const logged: string[] = [];
    const calls = new EventEmitter();
    const watcher = {
      intercept: (_: ExecutionContext, next: CallHandler) =>
        next.handle().pipe(finalize(() => calls.emit('ended'))),
    };
    const { app, library } = await start({
      configure(nest) {
        nest.useGlobalInterceptors(watcher);
        nest.useLogger({ log() {}, warn() {}, error: (error) => logged.push(String(error)) });
      },
    });
    const client = new AbortController();
    const ended = once(calls, 'ended');
    library.beforeAnswer = () => {
      client.abort();
      return ended;
    };
    await expect(app.post('{ books { id } }', { signal: client.signal })).rejects.toBeDefined();
    await ended;

    library.beforeAnswer = () => Promise.reject(new Error('Closed'));
    await app.query('{ books { id } }');
    expect(logged).toEqual([expect.stringContaining('Closed')]);
  });
});

describe('request-scoped global enhancers', () => {
  const scoped = (provide: string, useClass: any): Provider[] => [
    Session,
    { provide, useClass, scope: Scope.REQUEST },
  ];

  it('include guards', async () => {
    const { app, calls } = await start({ providers: scoped(APP_GUARD, SessionGuard) });
    expect((await app.query('{ books { id } }')).errors).toMatchObject([FORBIDDEN]);
    expect(calls).toEqual([]);
    expect(await app.query(REVIEWED_TITLES.query, STAFF)).toEqual(REVIEWED_TITLES.reply);
    expect((await app.query('{ books { id } }')).errors).toMatchObject([FORBIDDEN]);
  });

  it('include transient guards', async () => {
    const providers = [{ provide: APP_GUARD, useClass: StaffGuard, scope: Scope.TRANSIENT }];
    const { app } = await start({ providers });
    expect((await app.query('{ books { id } }')).errors).toMatchObject([FORBIDDEN]);
    expect(await app.query(REVIEWED_TITLES.query, STAFF)).toEqual(REVIEWED_TITLES.reply);
  });

  it("include interceptors, with one instance for the app's fields and the upstream's", async () => {
    const instances: string[][] = [];
    @Injectable()
    class Recorder {
      private readonly fields: string[] = [];
      constructor() {
        instances.push(this.fields);
      }
      intercept(context: ExecutionContext, next: CallHandler) {
        this.fields.push(fieldOf(context));
        return next.handle();
      }
    }
    const { app } = await start({ providers: scoped(APP_INTERCEPTOR, Recorder) });
    await app.query('{ reviews { book { author { id } } } }');
    await app.query('{ books { id } reviews { stars } }');
    expect(instances.map((fields) => fields.sort())).toEqual([
      ['getAuthors', 'getBooks', 'reviews'],
      ['books', 'reviews'],
    ]);
  });

  it('include filters', async () => {
    @Catch()
    class Filter {
      constructor(private readonly session: Session) {}
      catch() {
        return new GraphQLError(`Staff: ${this.session.isStaff}`);
      }
    }
    const guards = [{ canActivate: () => false }];
    const { app } = await start({ guards, providers: scoped(APP_FILTER, Filter) });
    expect((await app.query('{ books { id } }', STAFF)).errors?.[0].message).toBe('Staff: true');
    expect((await app.query('{ books { id } }')).errors?.[0].message).toBe('Staff: false');
  });
});

describe("an upstream's guard class", () => {
  @Injectable()
  class RoleGuard implements CanActivate {
    constructor(@Inject('ROLE') private readonly role: string) {}

    canActivate(context: ExecutionContext) {
      return roleOf(context) === this.role;
    }
  }
  const role = { provide: 'ROLE', useValue: 'staff' };

  @Module({ providers: [role], exports: [role] })
  class RoleModule {}
  @Module({ providers: [role, RoleGuard] })
  class PrivateModule {}

  @Injectable()
  class StartedGuard extends StaffGuard {
    private isStarted = false;
    onModuleInit() {
      this.isStarted = true;
    }
    override canActivate(context: ExecutionContext) {
      return this.isStarted && super.canActivate(context);
    }
  }

  async function expectStaffOnly(app: Awaited<ReturnType<typeof boot>>) {
    const replies = await Promise.all(
      [STAFF, {}, STAFF, {}].map((request) => app.query('{ books { id } }', request)),
    );
    const denied = FORBIDDEN.message;
    expect(replies.map(({ data, errors }) => errors?.[0].message ?? data.books.length)).toEqual([
      3,
      denied,
      3,
      denied,
    ]);
  }

  it.each<[string, Setup]>([
    ['inject providers of the importing module', { guards: [RoleGuard], providers: [role] }],
    ['inject what that module imports', { guards: [RoleGuard], imports: [RoleModule] }],
    ['be a provider of any module', { guards: [RoleGuard], imports: [PrivateModule] }],
    ['depend on the request', { guards: [SessionGuard], providers: [Session] }],
    [
      'be a request-scoped provider',
      { guards: [SessionGuard], providers: [Session, SessionGuard] },
    ],
    ['have life-cycle hooks', { guards: [StartedGuard] }],
  ])('may %s', async (_, setup) => {
    await expectStaffOnly((await start(setup)).app);
  });

  it('may inject the imports of forRootAsync', async () => {
    const { url } = await startLibrary();
    const joins = GraphQLJoinModule.forRootAsync({
      imports: [RoleModule],
      useFactory: () => ({ upstreams: { library: { url, guards: [RoleGuard] } } }),
    });
    await expectStaffOnly(await boot({ imports: [apollo(), joins] }));
  });

  it('is built once for each request if it is request-scoped', async () => {
    let built = 0;
    @Injectable({ scope: Scope.REQUEST })
    class Counting {
      constructor() {
        built++;
      }
      canActivate() {
        return true;
      }
    }
    const { app } = await start({ guards: [Counting] });
    await app.query('{ books { author { id } } reviews { book { id } } }');
    await app.query('{ books { id } }');
    expect(built).toBe(2);
  });

  it('denies the call if it cannot be built for a request', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Failing extends StaffGuard {
      constructor() {
        super();
        throw new Error('No session store');
      }
    }
    const { app, calls } = await start({ guards: [Failing] });
    expect((await app.query('{ books { id } }', STAFF)).errors?.[0].message).toBe(
      'No session store',
    );
    expect(calls).toEqual([]);
  });

  it.each<[string, any, RegExp]>([
    ['lacks a dependency', RoleGuard, /upstream "library" cannot be built[^]*ROLE/],
    ['lacks a request-scoped dependency', SessionGuard, /cannot be built[^]*Session/],
    ['is no guard', class Pipe {}, /Pipe has no canActivate method/],
  ])('stops start-up if it %s', async (_, guard, message) => {
    await expect(start({ guards: [guard] })).rejects.toThrow(message);
  });
});
