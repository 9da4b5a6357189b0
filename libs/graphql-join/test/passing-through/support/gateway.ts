import { makeExecutableSchema } from '@graphql-tools/schema';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { definitionsOf } from '../../conformance/harness.js';
import { apollo, boot } from '../../nest/support/app.js';
import { serve } from './servers.js';

interface Setup {
  typeDefs: string;
  /** Without them, `reply` answers. */
  resolvers?: any;
  reply?: (context: any) => any;
  joins?: Record<string, string>;
  upstream?: object;
  options?: object;
  server?: object;
  platform?: { graphql: (options?: any) => any; fastify: boolean };
  providers?: any[];
}

/** A Nest app in front of one server. */
export async function gateway(setup: Setup) {
  const {
    typeDefs,
    resolvers,
    reply,
    joins = {},
    platform = { graphql: apollo, fastify: false },
  } = setup;
  const upstream = await serve(reply ?? makeExecutableSchema({ typeDefs, resolvers }));
  const joinModule = GraphQLJoinModule.forRoot({
    upstreams: { shop: { url: upstream.url, sdl: typeDefs, ...setup.upstream } },
    ...definitionsOf(joins),
    onWarning: () => {},
    ...setup.options,
  });
  const imports = [platform.graphql(setup.server), joinModule];
  const app = await boot({ imports, fastify: platform.fastify, providers: setup.providers });
  return {
    ...app,
    upstream,
    sent: () => upstream.requests.map(({ query }) => query.replace(/\s+/g, ' ')),
  };
}
