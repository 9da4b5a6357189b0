import { describe, expect, it } from '@jest/globals';
import {
  type ExecutionContext,
  Inject,
  Injectable,
  Module,
  ParseIntPipe,
  Scope,
  SetMetadata,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { APP_GUARD, REQUEST, Reflector } from '@nestjs/core';
import {
  Args,
  Context,
  Extensions,
  type FieldMiddleware,
  GqlExecutionContext,
  Parent,
} from '@nestjs/graphql';
import { Computed, GraphQLJoinModule } from 'nestjs-graphql-join';
import { map } from 'rxjs';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, UPSTREAM_KINDS, startLibrary } from './support/library.js';
import { Review, ReviewsResolver } from './support/reviews.js';

const ADMIN = { headers: { role: 'admin' } };
const emma = (selection: string) => `{ books: getBooks(ids: ["b1"]) { ${selection} } }`;

async function start(
  providers: any[],
  { upstream = UPSTREAM_KINDS[0].upstream, graphql = {}, options = {}, imports = [] }: any = {},
) {
  const library = await startLibrary();
  return boot({
    imports: [
      apollo(graphql),
      GraphQLJoinModule.forRoot({
        upstreams: { library: upstream(library) },
        ...BOOK_AUTHOR,
        ...options,
      }),
      ...imports,
    ],
    providers,
  });
}

@Injectable()
class RolesGuard {
  constructor(private readonly reflector: Reflector) {}
  canActivate(context: ExecutionContext) {
    const role = this.reflector.getAllAndOverride('role', [
      context.getHandler(),
      context.getClass(),
    ]);
    return !role || role === GqlExecutionContext.create(context).getContext().req.headers.role;
  }
}

describe('@Computed', () => {
  it.each(UPSTREAM_KINDS)(
    'reads hidden fields of $kind upstream, with injection and pipes',
    async ({ upstream }) => {
      @Injectable()
      class Fields {
        constructor(@Inject('UNIT') private readonly unit: string) {}
        @Computed('Book', 'String!', {
          name: 'age',
          args: 'at: String!',
          selectionSet: '{ title year }',
        })
        ageOf(@Parent() book, @Args('at', ParseIntPipe) at: number, @Context() { req }) {
          return `${book.title}: ${at - book.year} ${this.unit}, for ${req.headers.role}`;
        }
      }
      const app = await start([Fields, { provide: 'UNIT', useValue: 'years' }], {
        upstream,
        options: { hide: ['Book.year'] },
      });
      expect((await app.query(emma('title: id age(at: "1915")'), ADMIN)).data.books).toEqual([
        { title: 'b1', age: 'Emma: 100 years, for admin' },
      ]);
    },
  );

  it("takes classes, on the app's own type, from a request-scoped subclass", async () => {
    class Base {
      role?: string;
      @Computed(() => Review, () => [String], { selectionSet: '{ stars }' })
      tags(@Parent() { stars }) {
        return [stars, this.role];
      }
    }
    @Injectable({ scope: Scope.REQUEST })
    class Fields extends Base {
      constructor(@Inject(REQUEST) { req }: any) {
        super();
        this.role = req.headers.role;
      }
    }
    const app = await start([Fields, ReviewsResolver], { graphql: { autoSchemaFile: true } });
    for (const role of ['a', 'b']) {
      const { data } = await app.query('{ reviews { tags } }', { headers: { role } });
      expect(data.reviews[0].tags).toEqual(['5', role]);
    }
  });

  it.each([[[]], [['guards']]])(
    'runs its guards with fieldResolverEnhancers %j',
    async (fieldResolverEnhancers) => {
      @SetMetadata('role', 'admin')
      class ByMethod {
        @UseGuards(RolesGuard) @Computed('Book', 'Int') one() {
          return 1;
        }
      }
      @UseGuards(RolesGuard)
      class ByClass {
        @SetMetadata('role', 'admin') @Computed('Book', 'Int') two() {
          return 2;
        }
      }
      const app = await start([ByMethod, ByClass], { graphql: { fieldResolverEnhancers } });
      expect((await app.query(emma('one two'))).data.books).toEqual([{ one: null, two: null }]);
      expect((await app.query(emma('one two'), ADMIN)).data.books).toEqual([{ one: 1, two: 2 }]);
    },
  );

  it('runs each middleware and interceptor once', async () => {
    const adding =
      (text: string): FieldMiddleware =>
      async ({ info }, next) =>
        `${await next()} ${text}${info.parentType.getFields()[info.fieldName].extensions.mark}`;
    class Fields {
      @Extensions({ mark: '!' })
      @UseInterceptors({
        intercept: (_, next) => next.handle().pipe(map((text) => `${text} intercepted`)),
      })
      @Computed('Book', 'String', { middleware: [adding('own')] })
      trace() {
        return 'method';
      }
    }
    const app = await start([Fields], {
      graphql: {
        fieldResolverEnhancers: ['interceptors'],
        buildSchemaOptions: { fieldMiddleware: [adding('global')] },
      },
    });
    expect((await app.query(emma('trace'))).data.books).toEqual([
      { trace: 'method intercepted own! global!' },
    ]);
  });

  it('on Query runs the global guards, as does { resolve } there', async () => {
    class Fields {
      @SetMetadata('role', 'admin') @Computed('Query', 'Int') one() {
        return 1;
      }
    }
    const app = await start([Fields, { provide: APP_GUARD, useClass: RolesGuard }], {
      options: {
        typeDefs: 'extend type Query { two: Int }',
        resolvers: { Query: { two: { resolve: () => 2 } } },
        decorators: { 'Query.two': [SetMetadata('role', 'admin')] },
      },
    });
    expect((await app.query('{ one two }')).data).toEqual({ one: null, two: null });
    expect((await app.query('{ one two }', ADMIN)).data).toEqual({ one: 1, two: 2 });
  });

  it("stays out of an endpoint that does not include its provider's module", async () => {
    class Fields {
      @Computed('Book', 'Int') one() {}
    }
    @Module({})
    class Other {}
    const app = await start([Fields], { graphql: { include: [Other] }, imports: [Other] });
    expect((await app.query(emma('one'))).errors![0].message).toMatch(/Cannot query field "one"/);
  });

  it('stops start-up on what it cannot honour', async () => {
    class Undeclared {
      @Computed('Book', 'Int') one(@Args('at') at: string) {
        return at;
      }
    }
    await expect(start([Undeclared])).rejects.toThrow(
      '@Computed on Undeclared.one: @Args reads "at"',
    );
    class Misspelt {
      @Computed('Book', 'Int', { selectionSet: '{ titel }' }) one() {}
    }
    await expect(start([Misspelt])).rejects.toThrow(/Book\.one[^]*titel/);
    class Given {
      @UseGuards(RolesGuard) @Computed('Book', 'Int') one() {}
    }
    await expect(start([{ provide: Given, useValue: new Given() }])).rejects.toThrow(
      'provide the class',
    );
    expect(() => Computed('Book', 'Int')(Given.prototype, 'size', undefined as any)).toThrow(
      'must be on an instance method',
    );
  });
});
