// Hive Gateway over a supergraph that GraphQL Mesh composes from the plain services.
import { setMaxListeners } from 'node:events';
import { createServer } from 'node:http';
import { createGatewayRuntime } from '@graphql-hive/gateway';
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
  const subgraphs = perService((name) => ({
    sourceHandler: loadGraphQLHTTPSubgraph(name, { endpoint: `${upstream}/plain/${name}` }),
  }));
  const supergraph = await getComposedSchemaFromConfig(
    { subgraphs: Object.values(subgraphs), additionalTypeDefs: relationTypeDefs('', resolveTo) },
    new DefaultLogger(),
  );
  const gateway = createGatewayRuntime({
    supergraph,
    logging: 'warn',
    plugins: () => (variant === 'jit' ? [useJIT()] : []),
  });
  return listen(createServer(gateway));
});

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
