import type { GraphQLSchema } from 'graphql';
import { buildGateway } from './build-gateway.js';
import { CONSOLE } from './host.js';
import type { JoinOptions } from './options.js';

/** An executable schema of the upstreams with their joins, for any GraphQL server. */
export async function createJoinedSchema(options: JoinOptions): Promise<GraphQLSchema> {
  return (await buildGateway(options, CONSOLE)).schema;
}
