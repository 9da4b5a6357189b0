import { expect, it, jest } from '@jest/globals';
import { Logger } from '@nestjs/common';
import { boot } from '../../../libs/graphql-join/test/nest/support/app.js';
import { AppModule } from '../src/app.module.js';

it('joins books to authors to countries in three upstream calls', async () => {
  const app = await boot({ imports: [AppModule] });
  const log = jest.spyOn(Logger.prototype, 'log');

  const { data } = await app.query('{ books { title authors { name country { name } } } }');

  expect(data.books).toContainEqual({
    title: 'Don Quixote',
    authors: [{ name: 'Miguel de Cervantes', country: { name: 'Spain' } }],
  });
  expect(log.mock.calls.map(([line]) => /^[\w.]+/.exec(line)![0])).toEqual([
    'library.books',
    'library.authors',
    'atlas.countries',
  ]);
});
