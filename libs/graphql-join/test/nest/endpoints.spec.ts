import { describe, expect, it } from '@jest/globals';
import { Module } from '@nestjs/common';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, startLibrary } from './support/library.js';
import { REVIEWED_TITLES, ReviewsResolver } from './support/reviews.js';

@Module({ providers: [ReviewsResolver] })
class ReviewsModule {}

const endpoints = (options = {}) => [
  ReviewsModule,
  apollo({ path: '/public', autoSchemaFile: true, ...options }),
  apollo({ path: 'admin/', autoSchemaFile: true, ...options }),
];

describe('with two GraphQLModules', () => {
  it.each([
    ['/public', '/admin'],
    ['/admin', '/public'],
  ])('joins on %s and leaves %s unchanged', async (path, other) => {
    const { url } = await startLibrary();
    const joins = GraphQLJoinModule.forRoot({ path, upstreams: { library: { url } } });
    const app = await boot({ imports: [...endpoints(), joins] });
    const plain = await boot({ imports: endpoints() });

    expect(await app.query(REVIEWED_TITLES.query, { path })).toEqual(REVIEWED_TITLES.reply);
    const types = '{ __schema { types { name fields { name } } } }';
    const unchanged = await app.query(types, { path: other });
    expect(unchanged).toEqual(await plain.query(types, { path: other }));
    expect(JSON.stringify(unchanged)).toContain('bookId');
  });

  it('gives each its own upstreams, features and guards', async () => {
    const [open, closed] = [await startLibrary(), await startLibrary()];
    const guards = [{ canActivate: () => false }];
    const app = await boot({
      imports: [
        ...endpoints(),
        GraphQLJoinModule.forRoot({ path: 'public', upstreams: { library: { url: open.url } } }),
        GraphQLJoinModule.forRoot({
          path: 'admin',
          upstreams: { library: { url: closed.url, guards } },
        }),
        GraphQLJoinModule.forFeature({ path: 'public', ...BOOK_AUTHOR }),
      ],
    });
    const query = '{ getBooks(ids: ["b1"]) { author { name } } }';
    expect(await app.query(query, { path: '/public' })).toEqual({
      data: { getBooks: [{ author: { name: 'Austen' } }] },
    });
    expect((await app.query(query, { path: '/admin' })).errors?.[0].message).toMatch(
      /Cannot query field "author"/,
    );
    expect((await app.query('{ books { id } }', { path: '/admin' })).errors?.[0].message).toBe(
      'Forbidden resource',
    );
    expect(closed.calls).toEqual([]);
  });

  it.each(['/admin', '/api/admin'])('finds %s under a global prefix', async (path) => {
    const { url } = await startLibrary();
    const app = await boot({
      imports: [
        ...endpoints({ useGlobalPrefix: true }),
        GraphQLJoinModule.forRoot({ path, upstreams: { library: { url } } }),
      ],
      configure: (nest) => nest.setGlobalPrefix('api'),
    });
    expect(await app.query(REVIEWED_TITLES.query, { path: '/api/admin' })).toEqual(
      REVIEWED_TITLES.reply,
    );
  });

  it.each([
    [
      'forRoot has no path',
      [GraphQLJoinModule.forRoot()],
      'Set "path" of forRoot to one of "/public", "/admin"',
    ],
    [
      'the path is mistyped',
      [GraphQLJoinModule.forRoot({ path: '/amdin' })],
      'must be one of "/public", "/admin", but got "/amdin"',
    ],
    [
      'a feature could belong to either',
      [
        GraphQLJoinModule.forRoot({ path: '/public' }),
        GraphQLJoinModule.forRoot({ path: '/admin' }),
        GraphQLJoinModule.forFeature(BOOK_AUTHOR),
      ],
      'Set "path" of forFeature',
    ],
  ])('does not start when %s', async (_, joins, message) => {
    await expect(boot({ imports: [...endpoints(), ...joins] })).rejects.toThrow(message);
  });
});
