// Serves each service at /plain/NAME and, as a subgraph, at /subgraph/NAME. It compiles each query
// once, so that the gateways are the bottleneck.
import { createServer, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { parse, validate, type GraphQLSchema } from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import { answerParent } from '../answer-parent.js';
import { listen } from '../listen.js';
import type { Request } from '../workload/queries.js';
import { serviceSchema } from '../workload/schemas.js';
import { perService } from '../workload/services.js';
import { createStore } from '../workload/store.js';
import { subgraphSchema } from '../workload/subgraphs.js';

type Endpoint = (request: Request) => unknown;

const store = createStore();
const endpoints = new Map<string | undefined, Endpoint>(
  Object.values(
    perService((name): [string, Endpoint][] => [
      [`/plain/${name}`, endpointFor(serviceSchema(name, store))],
      [`/subgraph/${name}`, endpointFor(subgraphSchema(name, store))],
    ]),
  ).flat(),
);

let calls = 0;

const server = createServer((request, response) => {
  calls++;
  reply(request).then(
    (body) => response.setHeader('content-type', 'application/json').end(body),
    (error: unknown) => response.writeHead(500).end(String(error)),
  );
});

// The first message asks for the origin, and each later one for the number of calls so far.
answerParent(async () => (server.listening ? calls : listen(server)));

async function reply(request: IncomingMessage): Promise<string> {
  const endpoint = endpoints.get(request.url);
  if (!endpoint) throw new Error(`No service at ${request.url}.`);
  return JSON.stringify(await endpoint(JSON.parse(await text(request))));
}

function endpointFor(schema: GraphQLSchema): Endpoint {
  const cache = new Map<string, CompiledQuery>();
  return ({ query, variables }) => {
    let compiled = cache.get(query);
    if (!compiled) {
      const document = parse(query);
      const errors = validate(schema, document);
      const result = errors.length > 0 ? { errors } : compileQuery(schema, document);
      if (!isCompiledQuery(result)) return result;
      cache.set(query, (compiled = result));
    }
    return compiled.query({}, {}, variables);
  };
}
