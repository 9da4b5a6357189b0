// One Nest app on Apollo and Express, with this module or with a stitched schema.
import { setMaxListeners } from 'node:events';
import { ApolloDriver } from '@nestjs/apollo';
import type { ModuleMetadata } from '@nestjs/common';
import { GraphQLModule } from '@nestjs/graphql';
import { answerParent } from '../answer-parent.js';
import { joinOptions } from '../contestants/joined.js';
import { createNestApp } from '../contestants/nest-app.js';
import { listen } from '../listen.js';
import type { GatewayMessage } from '../runners/http.js';

type Imports = ModuleMetadata['imports'];

answerParent(async ({ upstream, variant }: GatewayMessage) => {
  const imports = await (variant === 'stitching' ? stitching : joining)(upstream);
  const app = await createNestApp({ imports });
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
