// One Nest app on Apollo and Express, with this module, a stitched schema or hand-written joins.
import { setMaxListeners } from 'node:events';
import { ApolloDriver } from '@nestjs/apollo';
import type { ModuleMetadata } from '@nestjs/common';
import { GraphQLModule } from '@nestjs/graphql';
import { handWrittenJoins } from '../contestants/floor.js';
import { joinOptions } from '../contestants/joined.js';
import { createNestApp } from '../contestants/nest-app.js';
import { listen } from '../listen.js';
import { serveGateway } from '../serve-gateway.js';
import { WHOLE_SDL } from '../workload/schemas.js';

type Imports = ModuleMetadata['imports'];

serveGateway(async ({ upstream, variant }) => {
  const importsFor = variant === 'stitching' ? stitching : variant === 'floor' ? floor : joining;
  const app = await createNestApp({ imports: await importsFor(upstream) });
  await app.init();
  return listen(app.getHttpServer());
});

async function joining(upstream: string): Promise<Imports> {
  const { GraphQLJoinModule } = await import('nestjs-graphql-join');
  return [
    GraphQLModule.forRoot({ driver: ApolloDriver }),
    GraphQLJoinModule.forRoot(joinOptions((name) => ({ url: `${upstream}/plain/${name}` }))),
  ];
}

function floor(upstream: string): Imports {
  const plugins = [handWrittenJoins(upstream)];
  return [GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs: WHOLE_SDL, plugins })];
}

async function stitching(upstream: string): Promise<Imports> {
  const { buildHTTPExecutor } = await import('@graphql-tools/executor-http');
  const { stitchedSchema } = await import('../contestants/stitched.js');
  // graphql-tools' executor listens on one signal for each call in flight.
  setMaxListeners(64);
  const schema = stitchedSchema((name) =>
    buildHTTPExecutor({ endpoint: `${upstream}/plain/${name}` }),
  );
  return [GraphQLModule.forRoot({ driver: ApolloDriver, schema })];
}
