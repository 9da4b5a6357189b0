import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import {
  type CanActivate,
  Catch,
  ClassSerializerInterceptor,
  type ExecutionContext,
  Inject,
  Injectable,
  Module,
  Scope,
  SetMetadata,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { APP_GUARD, REQUEST, Reflector } from '@nestjs/core';
import { Extensions, GqlExecutionContext } from '@nestjs/graphql';
import { GraphQLJoinModule, type GraphQLJoinModuleOptions } from 'nestjs-graphql-join';
import { map } from 'rxjs';
import { asKind, useServer } from '../conformance/harness.js';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, UPSTREAM_KINDS, startLibrary } from './support/library.js';
import { ReviewsResolver } from './support/reviews.js';

const server = useServer();
const Roles = (role: string) => SetMetadata('role', role);
const as = (role: string) => ({ headers: { role } });
const roleOf = (context: ExecutionContext) =>
  GqlExecutionContext.create(context).getContext().req.headers.role;
const pathsOf = ({ errors = [] }: any) => errors.map(({ path }) => path.join('.'));

@Injectable()
class RolesGuard implements CanActivate {
  readonly seen: string[] = [];
  constructor(private readonly reflector: Reflector) {}
  canActivate(context: ExecutionContext) {
    this.seen.push(context.getHandler().name);
    const role = this.reflector.get('role', context.getHandler());
    return !role || role === roleOf(context);
  }
}

async function start(
  decorators: GraphQLJoinModuleOptions['decorators'],
  { upstream = UPSTREAM_KINDS[0].upstream, imports = [], graphql = {}, ...more }: any = {},
) {
  const library = await startLibrary();
  const app = await boot({
    imports: [
      apollo(graphql),
      GraphQLJoinModule.forRoot({
        upstreams: { library: upstream(library) },
        ...BOOK_AUTHOR,
        decorators,
      }),
      ...imports,
    ],
    ...more,
  });
  return { ...app, called: () => library.calls.map(({ field }) => field) };
}

const GLOBAL_GUARD = [RolesGuard, { provide: APP_GUARD, useExisting: RolesGuard }];

describe.each(UPSTREAM_KINDS)('decorators on $kind upstream', ({ upstream }) => {
  it("show a global guard a root field's metadata, also through a join", async () => {
    const app = await start(
      { 'Query.books': [Roles('reader')], 'Query.*': [Roles('admin')] },
      { upstream, providers: GLOBAL_GUARD },
    );
    const query = '{ books { author { name } } }';
    expect(pathsOf(await app.query(query, as('admin')))).toEqual(['books']);
    expect(pathsOf(await app.query(query, as('reader')))).toEqual(
      [0, 1, 2].map((n) => `books.${n}.author`),
    );
    expect(app.called()).toEqual(['books']);
  });

  it('guard a join, which makes no call if denied and one if not', async () => {
    const app = await start(
      { 'Book.author': [Roles('admin'), UseGuards(RolesGuard)] },
      { upstream },
    );
    const query = '{ books { author { name } } }';
    expect((await app.query(query)).errors).toHaveLength(3);
    expect(app.called()).toEqual(['books']);
    expect((await app.query(query, as('admin'))).data.books[1].author.name).toBe('Stoker');
    expect(app.called()).toEqual(['books', 'books', 'getAuthors']);
  });

  it('guard a field that a join picks', async () => {
    const joins = GraphQLJoinModule.forFeature({
      typeDefs: 'extend type Book { authorName: String }',
      resolvers: {
        Book: { authorName: 'getAuthors(ids: $authorId) @pick(path: "name") { authorId: id }' },
      },
    });
    const app = await start(
      { 'Author.name': [Roles('admin'), UseGuards(RolesGuard)] },
      { upstream, imports: [joins] },
    );
    const query = '{ getBooks(ids: ["b1"]) { authorName } }';
    expect(await app.query(query)).toMatchObject({
      data: { getBooks: [{ authorName: null }] },
      errors: [{ extensions: { code: 'FORBIDDEN' } }],
    });
    expect((await app.query(query, as('admin'))).data.getBooks).toEqual([{ authorName: 'Austen' }]);
  });

  it('guard a field below a join under any alias, and run nothing global there', async () => {
    const guard = { canActivate: (context) => roleOf(context) === 'admin' };
    const app = await start(
      { 'Author.name': [UseGuards(guard)], 'Book.authorId': [UseGuards(guard)] },
      { upstream, providers: GLOBAL_GUARD },
    );
    const query = '{ getBooks(ids: ["b1"]) { author { id x: name } } }';
    const denied = await app.query(query);
    expect(denied.data.getBooks).toEqual([{ author: { id: 'a1', x: null } }]);
    expect(denied.errors![0].extensions!.code).toBe('FORBIDDEN');
    expect(app.nest.get(RolesGuard).seen).toEqual(['getBooks', 'getAuthors']);
    expect((await app.query(query, as('admin'))).data.getBooks[0].author.x).toBe('Austen');
  });
});

describe("a guard on a remote field sees the parent's true values", () => {
  const users = [
    { id: 'ann', nickname: 'bob', email: 'ann@example.com', team: { id: 'red', name: 'blue' } },
  ];
  const schema = makeExecutableSchema({
    typeDefs: `type Team { id: ID  name: ID }  type User { id: ID  nickname: ID  email: String  team: Team }
      type Query { users: [User] }`,
    resolvers: { Query: { users: () => users } },
  });
  const owner: CanActivate = {
    canActivate(context) {
      const { id, team } = GqlExecutionContext.create(context).getRoot();
      return [id, team?.id].includes(roleOf(context));
    },
  };

  it.each([
    ['ann', '{ users { id email } }', true],
    ['ann', '{ users { id: nickname email } }', true],
    ['bob', '{ users { _j_User_id: nickname email } }', false],
    ['ann', '{ users { key: id id: nickname mail: email } }', true],
    ['red', '{ users { group: team { key: id } email } }', true],
    ['bob', '{ users { id: nickname email } }', false],
    ['bob', '{ users { ...F } users { email } } fragment F on User { id: nickname }', false],
    ['blue', '{ users { team { id: name } email } }', false],
  ])('for %s in %s', async (user, query, isShown) => {
    const app = await boot({
      imports: [
        apollo(),
        GraphQLJoinModule.forRoot({
          upstreams: { people: asKind('remote', schema, server) },
          decorators: { 'User.email': [UseGuards(owner)] },
        }),
      ],
    });
    const reply = await app.query(query, as(user));
    expect(JSON.stringify(reply).includes('ann@example.com')).toBe(isShown);
    expect(reply.errors?.length).toBe(isShown ? undefined : 1);
  });
});

describe('decorators', () => {
  it('may be interceptors, filters, or wrap the method', async () => {
    @Injectable()
    class Shout {
      intercept(_context, next) {
        return next.handle().pipe(map((text: string) => text.toUpperCase()));
      }
    }
    @Catch()
    class Fallback {
      catch() {
        return 0;
      }
    }
    const Exclaim: MethodDecorator = (_target, _key, descriptor: any) => {
      const method = descriptor.value;
      descriptor.value = async (...args) => `${await method(...args)}!`;
    };
    const app = await start({
      'Book.title': [UseInterceptors(Shout), Exclaim],
      'Book.year': [UseGuards({ canActivate: () => false }), UseFilters(Fallback)],
    });
    expect(await app.query('{ getBooks(ids: ["b1"]) { title year } }')).toEqual({
      data: { getBooks: [{ title: 'EMMA!', year: 0 }] },
    });
  });

  it("build a request-scoped guard from a feature module's own providers", async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Staff {
      constructor(
        @Inject(REQUEST) private readonly context: any,
        @Inject('ROLE') private readonly role: string,
      ) {}
      canActivate() {
        return this.context.req.headers.role === this.role;
      }
    }
    const decorators = { 'Author.name': [UseGuards(Staff)], 'Query.books': [UseGuards(Staff)] };
    @Module({
      imports: [GraphQLJoinModule.forFeature({ decorators })],
      providers: [{ provide: 'ROLE', useValue: 'staff' }],
    })
    class Feature {}
    const app = await start({}, { imports: [Feature] });
    const query = '{ books { id } getAuthors(ids: ["a1"]) { name } }';
    const [staff, guest] = await Promise.all(
      [as('staff'), as('guest')].map((each) => app.query(query, each)),
    );
    expect(pathsOf(staff)).toEqual([]);
    expect(pathsOf(guest).sort()).toEqual(['books', 'getAuthors.0.name']);
  });

  const own = { graphql: { autoSchemaFile: true }, providers: [ReviewsResolver] };

  it("leave the app's own root fields to their methods", async () => {
    const app = await start({ 'Query.*': [UseGuards({ canActivate: () => false })] }, own);
    expect(pathsOf(await app.query('{ reviews { stars } books { id } }'))).toEqual(['books']);
  });

  it.each<[any, string]>([
    [{ 'Author.nmae': [UseGuards(RolesGuard)] }, 'Did you mean "Author.name"'],
    [{ 'Subscription.*': [Roles('admin')] }, '"decorators" has "Subscription.*", which is no root'],
    [{ 'Query.reviews': [Roles('admin')] }, "only the app's own resolvers serve"],
    [{ 'Author.name': [Roles('admin')] }, 'gives "Author.name" only metadata'],
    [{ 'Query.books': [Roles] }, '"decorators.Query.books[0]" does nothing to a method'],
    [{ 'Query.books': [UseGuards] }, '"decorators.Query.books[0]" does nothing to a method'],
    [{ 'Query.books': [RolesGuard] }, 'put a guard inside UseGuards()'],
    [{ 'Book.author': [Extensions({ role: 'admin' })] }, 'go beside @Join'],
    [{ 'Query.books': [UsePipes({ transform: () => 1 })] }, 'adds a pipe, which would never run'],
    [{ 'Query.books': [UseGuards(class Empty {} as any)] }, 'Empty has no canActivate method'],
    [{ 'Query.books': Roles('admin') }, '"decorators.Query.books" must be an array'],
    [{ 'Query.books': [undefined] }, '"decorators.Query.books[0]" must be a decorator'],
  ])('that cannot be honoured stop start-up (%#)', async (decorators, message) => {
    await expect(start(decorators, own)).rejects.toThrow(message);
  });
});

it.each([{ excludePrefixes: ['_'] }, { strategy: 'excludeAll' as const }])(
  'a remote join works under a global ClassSerializerInterceptor with %j',
  async (options) => {
    const app = await start(
      {},
      {
        configure: (nest) =>
          nest.useGlobalInterceptors(new ClassSerializerInterceptor(nest.get(Reflector), options)),
      },
    );
    expect(await app.query('{ getBooks(ids: ["b1"]) { _title: title author { name } } }')).toEqual({
      data: { getBooks: [{ _title: 'Emma', author: { name: 'Austen' } }] },
    });
  },
);
