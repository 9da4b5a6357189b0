import { batchDelegateToSchema } from '@graphql-tools/batch-delegate';
import { delegateToSchema } from '@graphql-tools/delegate';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { stitchSchemas } from '@graphql-tools/stitch';
import { RenameTypes, wrapSchema } from '@graphql-tools/wrap';
import { afterAll, afterEach, beforeAll, describe, jest } from '@jest/globals';
import {
  execute,
  graphql,
  parse,
  printSchema,
  validate,
  type ExecutionArgs,
  type GraphQLSchema,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import {
  GraphQLJoinTransform,
  createJoinedSchema,
  executeJoined,
  type JoinOptions,
} from 'nestjs-graphql-join/core';
import { finishResult } from '../../src/engine/execution/finish-result.js';
import { SideChannel, openSideChannel } from '../../src/engine/execution/side-channel.js';

export type Kind = 'in-process' | 'remote' | 'delegated' | 'graphqlTools' | 'transform';
export type Runner = 'graphql-js' | 'graphql-jit' | 'executeJoined' | 'shared copies';

const KINDS: Kind[] = ['in-process', 'remote', 'delegated', 'graphqlTools', 'transform'];
const RUNNERS: Runner[] = ['graphql-js', 'graphql-jit'];
/** These copy finished rows, which the other two resolve field by field. */
const COPYING_RUNNERS: Runner[] = ['executeJoined', 'shared copies'];

export interface Variant {
  kind: Kind;
  runner: Runner;
  /** Joins an upstream. `joins` is like `{ 'Book.author: Author': 'getAuthors(…) { … }' }`. */
  join(
    upstream: GraphQLSchema,
    joins: Record<string, string>,
    options?: JoinOptions,
  ): Promise<Gateway>;
}

export interface Gateway {
  schema: GraphQLSchema;
  /** The result as a client would receive it. */
  query(
    source: string,
    variables?: object,
    request?: { context?: any; rootValue?: any },
  ): Promise<any>;
}

/** A schema that records each call of its query fields. */
export function upstreamOf(typeDefs: string, resolvers: any) {
  const calls: { field: string; args: any }[] = [];
  const recorded = Object.entries<any>(resolvers.Query).map(([field, resolve]) => [
    field,
    (source, args, context, info) => {
      calls.push({ field, args: structuredClone(args) });
      return resolve(source, args, context, info);
    },
  ]);
  const Query = Object.fromEntries(recorded);
  const schema = makeExecutableSchema({ typeDefs, resolvers: { ...resolvers, Query } });
  const argsOf = (field: string) =>
    calls.filter((call) => call.field === field).map(({ args }) => args);
  return { schema, calls, argsOf };
}

export function definitionsOf(joins: Record<string, string>, schema?: GraphQLSchema) {
  const resolvers = {};
  const typeDefs = Object.entries(joins).map(([declaration, text]) => {
    const [, type, field, name] = /^(\w+)\.((\w+).*)$/.exec(declaration)!;
    resolvers[type] = { ...resolvers[type], [name]: text };
    const isInterface = schema?.getType(type)?.constructor.name === 'GraphQLInterfaceType';
    return `extend ${isInterface ? 'interface' : 'type'} ${type} { ${field} }`;
  });
  return { typeDefs, resolvers };
}

/** Copies as under Apollo with no plugin, where parents with the same keys share one copy. */
async function executeSharing(args: ExecutionArgs) {
  const definitions = args.document.definitions.map((each) => ({ ...each }));
  const document = { ...args.document, definitions };
  const channel = new SideChannel(document, args.variableValues ?? {});
  channel.takesCopies = channel.mayShareCopies = true;
  for (const definition of definitions) openSideChannel(definition, channel);
  return finishResult(await execute({ ...args, document }), channel);
}

/** Keeps parsed and compiled queries, as servers do, so that cached plans are put to the test. */
export function gatewayOf(schema: GraphQLSchema, runner: Runner = 'graphql-js'): Gateway {
  const prepared = new Map<string, (root: any, context: any, variables: any) => any>();
  const prepare = (source: string) => {
    const document = parse(source);
    const errors = validate(schema, document);
    if (errors.length > 0) return () => ({ errors });
    if (runner !== 'graphql-jit') {
      const run = { 'graphql-js': execute, executeJoined, 'shared copies': executeSharing }[runner];
      return (rootValue, contextValue, variableValues) =>
        run({ schema, document, rootValue, contextValue, variableValues });
    }
    const compiled = compileQuery(schema, document);
    if (!isCompiledQuery(compiled)) throw compiled.errors![0];
    return compiled.query;
  };
  return {
    schema,
    async query(source, variables = {}, { context, rootValue } = {}) {
      if (!prepared.has(source)) prepared.set(source, prepare(source));
      return JSON.parse(JSON.stringify(await prepared.get(source)!(rootValue, context, variables)));
    },
  };
}

/** Serves schemas over HTTP on loopback for the tests of one file. */
export function useServer() {
  const schemas: GraphQLSchema[] = [];
  const requests: any[] = [];
  let server: Server;
  beforeAll(async () => {
    server = createServer(async (request, response) => {
      const body: any = await json(request);
      requests.push(body);
      const result = await graphql({
        schema: schemas[Number(request.url!.slice(1))],
        source: body.query,
        variableValues: body.variables,
        operationName: body.operationName,
        contextValue: { user: request.headers['x-user'] },
      });
      response.setHeader('content-type', 'application/json').end(JSON.stringify(result));
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  });
  afterEach(() => void (requests.length = 0));
  afterAll(() => void server.close().closeAllConnections());

  const serve = (schema: GraphQLSchema) => ({
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${schemas.push(schema) - 1}`,
    sdl: printSchema(schema),
    headers: (context: any) => ({ 'x-user': context?.user }),
  });
  return { serve, requests };
}

export type TestServer = ReturnType<typeof useServer>;

/** The options that make `schema` an upstream of one kind. */
export function asKind(kind: Kind, schema: GraphQLSchema, server: TestServer) {
  if (kind === 'in-process') return { schema };
  if (kind === 'remote') return server.serve(schema);
  return { ...server.serve(schema), transforms: [new RenameTypes((name) => name)] };
}

export function variantOf(kind: Kind, runner: Runner, server: TestServer): Variant {
  async function build(schema: GraphQLSchema, joins: Record<string, string>, options: JoinOptions) {
    const definitions = definitionsOf(joins, schema);
    if (kind === 'transform') {
      const quiet = jest.spyOn(console, 'warn').mockImplementation(() => {});
      try {
        return wrapSchema({ schema, transforms: [new GraphQLJoinTransform(definitions)] });
      } finally {
        quiet.mockRestore();
      }
    }
    return createJoinedSchema({
      upstreams: { library: asKind(kind, schema, server) },
      graphqlTools:
        kind === 'graphqlTools'
          ? { batchDelegateToSchema, delegateToSchema, stitchSchemas }
          : undefined,
      onWarning: () => {},
      ...definitions,
      ...options,
    });
  }
  return {
    kind,
    runner,
    join: async (schema, joins, options = {}) =>
      gatewayOf(await build(schema, joins, options), runner),
  };
}

/** Runs a suite on each kind of upstream, under each executor. */
export function conformance(suite: (variant: Variant, server: TestServer) => void, kinds = KINDS) {
  const server = useServer();
  for (const kind of kinds) {
    for (const runner of kind === 'remote' ? [...RUNNERS, ...COPYING_RUNNERS] : RUNNERS) {
      describe(`${kind}, ${runner}`, () => suite(variantOf(kind, runner, server), server));
    }
  }
}

/** The kinds that take the options of `createJoinedSchema`. */
export const WITH_OPTIONS = KINDS.filter((kind) => kind !== 'transform');

export const errorsOf = ({ errors = [] }: any): string[] =>
  errors.map(({ path, message }) => `${path?.join('.')}: ${message}`).sort();
