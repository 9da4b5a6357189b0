import { makeExecutableSchema } from '@graphql-tools/schema';
import { RenameTypes } from '@graphql-tools/wrap';
import { describe, expect, it, jest } from '@jest/globals';
import {
  Controller,
  type ExecutionContext,
  Get,
  Injectable,
  SetMetadata,
  UseGuards,
} from '@nestjs/common';
import * as mockCommon from '@nestjs/common';
import * as mockCore from '@nestjs/core';
import { APP_GUARD, Reflector } from '@nestjs/core';
import { Field, GqlExecutionContext, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { JwtService } from '@nestjs/jwt';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { HealthCheckService, HealthIndicatorService, TerminusModule } from '@nestjs/terminus';
import { Test, type TestingModuleBuilder } from '@nestjs/testing';
import { GraphQLJoinModule, UPSTREAM_OVERRIDES, Upstreams } from 'nestjs-graphql-join';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { apollo, boot } from './support/app.js';
import { afterTest } from './support/cleanup.js';
import { BOOK_AUTHOR, UPSTREAM_KINDS, startLibrary } from './support/library.js';

// The throttler requires Nest's ES modules, which Jest cannot do on Node 20. It gets the real ones.
jest.mock('@nestjs/common', () => mockCommon);
jest.mock('@nestjs/core', () => mockCore);
const { SkipThrottle, Throttle, ThrottlerGuard, ThrottlerModule } =
  await import('@nestjs/throttler');

const SECRET = 'only for this test';
const Public = () => SetMetadata('isPublic', true);
const contextOf = (context: ExecutionContext) => GqlExecutionContext.create(context).getContext();
const signedIn = {
  headers: { authorization: `Bearer ${new JwtService({ secret: SECRET }).sign({ sub: 'ann' })}` },
};
const codesOf = ({ errors = [] }: any) =>
  errors.map(({ path, extensions }) => `${path.join('.')} ${extensions.code}`);

@Injectable()
class JwtStrategy extends PassportStrategy(Strategy) {
  constructor() {
    super({ jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(), secretOrKey: SECRET });
  }
  validate({ sub }) {
    return { id: sub };
  }
}

@Injectable()
class JwtGuard extends AuthGuard('jwt') {
  constructor(private readonly reflector: Reflector) {
    super();
  }
  getRequest(context: ExecutionContext) {
    return contextOf(context).req;
  }
  canActivate(context: ExecutionContext) {
    const targets = [context.getHandler(), context.getClass()];
    return this.reflector.getAllAndOverride('isPublic', targets) || super.canActivate(context);
  }
}

@Injectable()
class GqlThrottlerGuard extends ThrottlerGuard {
  getRequestResponse(context: ExecutionContext) {
    const { req } = contextOf(context);
    return { req, res: req.res };
  }
}

@ObjectType()
class Pick {
  @Field() bookId!: string;
}

@Resolver()
class CodeFirstPicks {
  @Public() @Query(() => Pick) pick() {
    return { bookId: 'b1' };
  }
}

@Resolver()
class SchemaFirstPicks {
  @Public() @Query('pick') pick() {
    return { bookId: 'b1' };
  }
}

const JOINS = {
  typeDefs: [BOOK_AUTHOR.typeDefs, 'extend type Pick { book: Book }'],
  resolvers: { ...BOOK_AUTHOR.resolvers, Pick: { book: 'getBooks(ids: $bookId) { bookId: id }' } },
};

describe.each([
  ['code-first', { autoSchemaFile: true }, CodeFirstPicks],
  [
    'schema-first',
    { typeDefs: 'type Pick { bookId: String! } type Query { pick: Pick }' },
    SchemaFirstPicks,
  ],
])('%s', (_, settings, Picks) => {
  it("passport's JWT guard honours @Public() on an upstream's field, and guards a nested one", async () => {
    const { url, calls } = await startLibrary();
    const decorators = { 'Query.getBooks': [Public()], 'Book.shelf': [UseGuards(JwtGuard)] };
    const app = await boot({
      imports: [
        apollo(settings),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } }, ...JOINS, decorators }),
      ],
      providers: [Picks, JwtStrategy, { provide: APP_GUARD, useClass: JwtGuard }],
    });
    const query = '{ pick { book { title shelf author { name } } } books { id } }';
    const anonymous = await app.query(query);
    expect(anonymous.data.pick.book.title).toBe('Emma');
    expect(codesOf(anonymous).sort()).toEqual(
      ['books', 'pick.book.author', 'pick.book.shelf'].map((path) => `${path} UNAUTHENTICATED`),
    );
    expect(calls.map(({ field }) => field)).toEqual(['getBooks']);

    const { data, errors } = await app.query(query, signedIn);
    expect([errors, data.pick.book.author.name]).toEqual([undefined, 'Austen']);
  });

  it('the throttler honours SkipThrottle and Throttle, also through a join', async () => {
    const { url } = await startLibrary();
    const decorators = {
      'Query.getAuthors': [SkipThrottle()],
      'Query.books': [Throttle({ default: { limit: 3 } })],
    };
    const app = await boot({
      imports: [
        apollo(settings),
        ThrottlerModule.forRoot([{ limit: 1, ttl: 60_000 }]),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url } }, ...JOINS, decorators }),
      ],
      providers: [Picks, { provide: APP_GUARD, useClass: GqlThrottlerGuard }],
    });
    const messages: unknown[] = [];
    for (let count = 0; count < 4; count++) {
      messages.push((await app.query('{ books { author { name } } }')).errors?.[0].message);
    }
    expect(messages).toEqual([undefined, undefined, undefined, expect.stringMatching(/Too Many/)]);
  });
});

it('terminus reports an upstream by ping', async () => {
  @Controller('health')
  class Health {
    constructor(
      private readonly health: HealthCheckService,
      private readonly indicators: HealthIndicatorService,
      private readonly upstreams: Upstreams,
    ) {}
    @Get() check() {
      const library = this.indicators.check('library');
      return this.health.check([
        () =>
          this.upstreams.ping('library').then(
            () => library.up(),
            ({ message }) => library.down(message),
          ),
      ]);
    }
  }
  const { url, server } = await startLibrary();
  const { nest } = await boot({
    imports: [
      apollo(),
      TerminusModule,
      GraphQLJoinModule.forRoot({ upstreams: { library: { url, retries: 0 } } }),
    ],
    controllers: [Health],
  });
  const check = async () => fetch(`${await nest.getUrl()}/health`);
  expect((await check()).status).toBe(200);
  server.close().closeAllConnections();
  const down = await check();
  expect(down.status).toBe(503);
  expect(await down.text()).toMatch(/Upstream \\"library\\"/);
});

describe('Upstreams', () => {
  it.each([
    ...UPSTREAM_KINDS,
    {
      kind: 'a renamed',
      upstream: ({ url }) => ({ url, transforms: [new RenameTypes((name) => `X${name}`)] }),
    },
  ])('calls $kind upstream in its own names, with no guard', async ({ upstream }) => {
    const library = await startLibrary();
    library.authors[0].isAnonymous = true;
    const settings = {
      prefix: { types: 'Lib', rootFields: 'lib_' },
      guards: [{ canActivate: () => false }],
    };
    const { nest } = await boot({
      imports: [
        apollo(),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { ...upstream(library), ...settings } },
        }),
      ],
    });
    const upstreams = nest.get(Upstreams);
    const document =
      'query ($ids: [String!]!) { getAuthors(ids: $ids) { ... on Author { __typename name } } }';
    expect(
      await upstreams.execute('library', { document, variables: { ids: ['a1'] } }),
    ).toMatchObject({
      data: { getAuthors: [{ __typename: 'Author', name: null }] },
      errors: [{ message: 'Name withheld', path: ['getAuthors', 0, 'name'] }],
    });
    const { errors } = await upstreams.execute('library', { document: '{ lib_books { id } }' });
    expect(errors![0].message).toMatch(/Cannot query field "lib_books"/);
    await upstreams.ping('library');
  });

  it("sends the upstream's headers, and refuses what it cannot do", async () => {
    const { url, calls } = await startLibrary();
    const library = {
      url,
      headers: ({ user }: any) => ({ 'x-user': user }),
      forwardHeaders: ['cookie'],
    };
    const { nest } = await boot({
      imports: [apollo(), GraphQLJoinModule.forRoot({ upstreams: { library } })],
    });
    const upstreams = nest.get(Upstreams);
    const context = { user: 'ann', req: { headers: { cookie: 'a=1' } } };
    await upstreams.execute('library', {
      document: 'mutation { rename(id: "b1", title: "E") { id } }',
      context,
    });
    expect(calls[0].headers).toMatchObject({ 'x-user': 'ann', cookie: 'a=1' });

    await expect(upstreams.ping('libary')).rejects.toThrow('Did you mean "library"?');
    await expect(upstreams.execute('library', { document: 'subscription { x }' })).rejects.toThrow(
      'just one query or mutation',
    );
  });

  it('can be pinged though its headers need a request', async () => {
    const { url } = await startLibrary();
    const headers = ({ req }: any) => ({ authorization: req.headers.authorization });
    const { nest } = await boot({
      imports: [apollo(), GraphQLJoinModule.forRoot({ upstreams: { library: { url, headers } } })],
    });
    await expect(nest.get(Upstreams).ping('library')).resolves.toBeUndefined();
  });
});

describe('in a testing module', () => {
  const mock = makeExecutableSchema({
    typeDefs: 'type Book { title: String } type Query { books: [Book] secret: Int }',
    resolvers: { Query: { books: () => [{ title: 'Mock' }] } },
  });
  @Injectable()
  class Closed {
    canActivate() {
      return false;
    }
  }
  @Resolver()
  class Own {
    @UseGuards(Closed) @Query(() => String) own() {}
  }

  async function start(override: (builder: TestingModuleBuilder) => TestingModuleBuilder) {
    // As when its environment variable is not set.
    const library = {
      url: undefined as any,
      retries: 1,
      prefix: { rootFields: 'lib_' },
      expose: ['Query.lib_books'],
      guards: [Closed],
    };
    const builder = Test.createTestingModule({
      imports: [
        apollo({ typeDefs: 'type Query { own: String }' }),
        GraphQLJoinModule.forRoot({ upstreams: { library } }),
      ],
      providers: [Own],
    });
    const app = (await override(builder).compile()).createNestApplication({ logger: false });
    afterTest(() => app.close());
    await app.listen(0, '127.0.0.1');
    return async (query: string): Promise<any> =>
      (
        await fetch(`${await app.getUrl()}/graphql`, {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ query }),
        })
      ).json();
  }
  const mocked = (builder: TestingModuleBuilder, name = 'library') =>
    builder.overrideProvider(UPSTREAM_OVERRIDES).useValue({ [name]: { schema: mock } });

  it("UPSTREAM_OVERRIDES keeps the upstream's other settings", async () => {
    const query = await start(mocked);
    expect(codesOf(await query('{ lib_books { title } }'))).toEqual(['lib_books FORBIDDEN']);
    expect((await query('{ lib_secret }')).errors[0].message).toMatch(/Cannot query field/);
  });

  it('overrideGuard reaches an upstream', async () => {
    const query = await start((builder) =>
      mocked(builder)
        .overrideGuard(Closed)
        .useValue({ canActivate: () => true }),
    );
    expect(await query('{ lib_books { title } }')).toEqual({
      data: { lib_books: [{ title: 'Mock' }] },
    });
  });

  it('a misspelt override stops start-up', async () => {
    await expect(start((builder) => mocked(builder, 'libary'))).rejects.toThrow(
      'There is no upstream "libary" to override. Did you mean "library"?',
    );
  });
});
