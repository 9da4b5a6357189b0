// Hive Gateway over a supergraph that GraphQL Mesh composes from the plain services. Its native
// planner knows only Federation, so that variant gets the subgraphs.
import { setMaxListeners } from 'node:events';
import { createServer } from 'node:http';
import { createGatewayRuntime, type GatewayConfigSupergraph } from '@graphql-hive/gateway';
import { getComposedSchemaFromConfig, loadGraphQLHTTPSubgraph } from '@graphql-mesh/compose-cli';
import { useJIT } from '@graphql-mesh/plugin-jit';
import { DefaultLogger } from '@graphql-mesh/utils';
import { listen } from '../src/listen.js';
import { serveGateway } from '../src/serve-gateway.js';
import { relationTypeDefs, type Relation } from '../src/workload/relations.js';
import { perService } from '../src/workload/services.js';

// graphql-tools' executor listens on one signal for each call in flight.
setMaxListeners(64);

serveGateway(async ({ upstream, variant }) => {
  const gateway = createGatewayRuntime({
    ...(await (variant === 'native' ? federated : meshed)(upstream)),
    logging: 'warn',
    plugins: () => (variant === 'jit' ? [useJIT()] : []),
  });
  return listen(createServer(gateway));
});

async function meshed(upstream: string): Promise<GatewayConfigSupergraph> {
  const subgraphs = perService((name) => ({
    sourceHandler: loadGraphQLHTTPSubgraph(name, { endpoint: `${upstream}/plain/${name}` }),
  }));
  const supergraph = await getComposedSchemaFromConfig(
    { subgraphs: Object.values(subgraphs), additionalTypeDefs: relationTypeDefs('', resolveTo) },
    new DefaultLogger(),
  );
  return { supergraph };
}

async function federated(upstream: string): Promise<GatewayConfigSupergraph> {
  const { IntrospectAndCompose, RemoteGraphQLDataSource } = await import('@apollo/gateway');
  const { unifiedGraphHandler } = await import('@graphql-hive/router-runtime');
  const subgraphs = perService((name) => ({ name, url: `${upstream}/subgraph/${name}` }));
  const composer = new IntrospectAndCompose({ subgraphs: Object.values(subgraphs) });
  const { supergraphSdl } = await composer.initialize({
    getDataSource: ({ url }) => new RemoteGraphQLDataSource({ url }),
    healthCheck: () => Promise.resolve(),
    update: () => undefined,
  });
  return { supergraph: supergraphSdl, unifiedGraphHandler };
}

/** A single row is matched by position, which is the cheapest way. */
function resolveTo({ service, rootField, parentKey, childKey, isList }: Relation): string {
  return `@resolveTo(
    sourceName: "${service}"
    sourceTypeName: "Query"
    sourceFieldName: "${rootField}"
    keyField: "${parentKey}"
    keysArg: "ids"
    ${isList ? `valueKeyField: "${childKey}"` : ''}
  )`;
}
