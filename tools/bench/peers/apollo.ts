// Apollo Gateway over the services as Federation subgraphs.
import { ApolloGateway, IntrospectAndCompose } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { serveGateway } from '../src/serve-gateway.js';
import { perService } from '../src/workload/services.js';

serveGateway(async ({ upstream }) => {
  const subgraphs = perService((name) => ({ name, url: `${upstream}/subgraph/${name}` }));
  const gateway = new ApolloGateway({
    supergraphSdl: new IntrospectAndCompose({ subgraphs: Object.values(subgraphs) }),
  });
  const { url } = await startStandaloneServer(new ApolloServer({ gateway }), {
    listen: { host: '127.0.0.1', port: 0 },
  });
  return new URL(url).origin;
});
