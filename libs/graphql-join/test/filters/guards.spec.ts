import { describe, expect, it } from '@jest/globals';
import { Catch, type CallHandler, type ExecutionContext, type Provider } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { GqlExecutionContext, Query, Resolver } from '@nestjs/graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { asKind, useServer } from '../conformance/harness.js';
import { apollo, boot } from '../nest/support/app.js';
import { ANN, FILTERS, codesOf, services, titlesOf } from './services.js';

const server = useServer();
const NOT_ANN = `{ books(where: { _not: { ${ANN} } }) { title } }`;
const fieldOf = (context: ExecutionContext) =>
  GqlExecutionContext.create(context).getInfo().fieldName;
const denying = (field: string): Provider => ({
  provide: APP_GUARD,
  useValue: { canActivate: (context) => fieldOf(context) !== field },
});

@Resolver()
class OwnResolver {
  @Query(() => Boolean)
  ok() {
    return true;
  }
}

@Catch()
class Swallow {
  catch() {
    return null;
  }
}

describe.each(['in-process', 'remote'] as const)('filters in a Nest app, %s', (kind) => {
  async function start(...providers: Provider[]) {
    const { library, people, ...records } = services();
    const upstreams = {
      library: asKind(kind, library, server),
      people: asKind(kind, people, server),
    };
    const { query } = await boot({
      imports: [
        apollo({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({ upstreams, ...FILTERS }),
      ],
      providers: [OwnResolver, ...providers],
    });
    return { query, ...records };
  }

  it.each(['books', 'authors'])('call nothing when "%s" is denied', async (field) => {
    const { query, calls } = await start(denying(field));
    expect(codesOf(await query(NOT_ANN))).toEqual(['books: FORBIDDEN']);
    expect(calls).toEqual([]);
  });

  it('do not take a denial that an exception filter swallows for no rows', async () => {
    const { query, calls } = await start(denying('authors'), {
      provide: APP_FILTER,
      useClass: Swallow,
    });
    expect((await query(NOT_ANN)).data).toEqual({ books: null });
    expect(calls).toEqual([]);
  });

  it('may come from an interceptor', async () => {
    const intercept = (context: ExecutionContext, next: CallHandler) => {
      const args = GqlExecutionContext.create(context).getArgs();
      if (fieldOf(context) === 'books') {
        args.where = { _and: [args.where ?? {}], author: { countryCode: { _eq: 'FR' } } };
      }
      return next.handle();
    };
    const { query } = await start({ provide: APP_INTERCEPTOR, useValue: { intercept } });
    expect(titlesOf((await query('{ books { title } }')).data.books)).toBe('BC');
    expect(titlesOf((await query(NOT_ANN)).data.books)).toBe('B');
  });
});
