import { expect, it } from '@jest/globals';
import { GqlExecutionContext } from '@nestjs/graphql';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { apollo, boot } from '../nest/support/app.js';
import { afterTest } from '../nest/support/cleanup.js';
import { ask, serve } from '../passing-through/support/servers.js';
import { blocksOf, runModule } from './support/page.js';

const PAGE = 'docs/passing-through.md';

const shop = makeExecutableSchema({
  typeDefs:
    'type Query { me: Int } type Mutation { deleteTags: Int, insertTag(name: String!): Int }',
  resolvers: {
    Query: {
      me(_root, _args, { headers, errors }) {
        Object.assign(headers, { 'set-cookie': 'a=1', 'x-ratelimit-remaining': '9' });
        errors.push({ message: 'Stale' });
        return 1;
      },
    },
  },
});

async function start(heading: string) {
  const upstream = await serve(shop);
  const onlyAdminsInsert = {
    canActivate: (context) =>
      GqlExecutionContext.create(context).getInfo().fieldName !== 'insertTag',
  };
  const source = `export const joins = ${blocksOf(PAGE, 'ts', heading)[0]}`;
  const { joins } = await runModule(source, {
    GraphQLJoinModule,
    url: upstream.url,
    onlyAdminsInsert,
  });
  return { upstream, app: await boot({ imports: [apollo(), joins] }) };
}

it('Transactions', async () => {
  const { app, upstream } = await start('Transactions');
  const [[query], [answer]] = ['graphql', 'json'].map((kind) =>
    blocksOf(PAGE, kind, 'Transactions'),
  );
  expect(await app.query(query)).toMatchObject(JSON.parse(answer));
  expect(upstream.requests).toEqual([]);
});

it('Reply headers', async () => {
  const { headers } = await (await start('Reply headers')).app.post('{ me }');
  expect([headers.getSetCookie(), headers.get('x-ratelimit-remaining')]).toEqual([['a=1'], '9']);
});

it('Without Nest', async () => {
  const { url } = await serve(shop);
  const { handler } = await runModule(blocksOf(PAGE, 'ts', 'Without Nest')[0], { url });
  const server = createServer(handler).listen(0, '127.0.0.1');
  afterTest(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const result = await ask(`http://127.0.0.1:${(server.address() as any).port}`, '{ me }');
  expect(result).toEqual({ data: { me: 1 }, errors: [{ message: 'Stale' }] });
});
