import { expect, it } from '@jest/globals';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { expectExample } from '../docs/support/examples.js';
import { library } from '../docs/support/library.js';
import { blocksOf, runModule } from '../docs/support/page.js';
import { recordingSchema } from '../docs/support/recording-schema.js';
import { apollo, boot } from '../nest/support/app.js';
import { afterTest } from '../nest/support/cleanup.js';
import { PAGE, exampleOf, recipe } from './recipes.js';

const HEADING = 'A REST or SQL source';

it('joins a REST service in one call, through a resolver that clients do not see', async () => {
  const calls: string[] = [];
  const rest = createServer(({ method, url }, response) => {
    calls.push(`${method} ${url}`);
    response.end(JSON.stringify([{ bookId: 'b1', stars: 4.5 }]));
  });
  await once(rest.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => rest.close().closeAllConnections());

  const { RatingsResolver } = await runModule(blocksOf(PAGE, 'ts', HEADING)[0], {
    ratingsUrl: `http://127.0.0.1:${(rest.address() as AddressInfo).port}/ratings`,
  });
  const upstreams = { library: { schema: recordingSchema(library, calls) } };
  const app = await boot({
    imports: [
      apollo({ autoSchemaFile: true }),
      GraphQLJoinModule.forRoot({ upstreams, ...recipe(HEADING) }),
    ],
    providers: [RatingsResolver],
  });

  await expectExample(exampleOf(HEADING), app.query, calls);
  const { errors } = await app.query('{ ratings(bookIds: []) { stars } }');
  expect(errors?.[0].message).toContain('Cannot query field "ratings"');
});
