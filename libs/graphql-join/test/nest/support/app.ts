import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import {
  type DynamicModule,
  type INestApplication,
  Module,
  type ModuleMetadata,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import { type Client, createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { afterTest } from './cleanup.js';

export function apollo(options: Partial<ApolloDriverConfig> = {}): DynamicModule {
  return GraphQLModule.forRoot<ApolloDriverConfig>({
    driver: ApolloDriver,
    includeStacktraceInErrorResponses: false,
    ...options,
  });
}

interface Reply {
  data?: any;
  errors?: { message: string; path?: (string | number)[]; extensions?: Record<string, any> }[];
}

interface Request {
  headers?: Record<string, string>;
  variables?: Record<string, unknown>;
  path?: string;
  signal?: AbortSignal;
}

export interface TestApp {
  nest: INestApplication;
  post(query: string, request?: Request): Promise<Response>;
  query(query: string, request?: Request): Promise<Reply>;
  /** A graphql-ws client. The headers go with its upgrade request. */
  connect(headers?: Record<string, string>, connectionParams?: Record<string, unknown>): Client;
}

interface Settings extends ModuleMetadata {
  fastify?: boolean;
  configure?(app: INestApplication): void;
}

/** Starts an app on loopback, and stops it after the test. */
export async function boot({ fastify, configure, ...metadata }: Settings): Promise<TestApp> {
  @Module(metadata)
  class AppModule {}

  const options = { logger: false, abortOnError: false } as const;
  const platform = fastify && (await import('@nestjs/platform-fastify'));
  const nest = await (platform
    ? NestFactory.create(AppModule, new platform.FastifyAdapter({ skipMiddie: true }), options)
    : NestFactory.create(AppModule, options));
  afterTest(() => nest.close());
  configure?.(nest);
  await nest.listen(0, '127.0.0.1');
  const origin = await nest.getUrl();

  const post: TestApp['post'] = (query, { headers, variables, signal, path = '/graphql' } = {}) =>
    fetch(origin + path, {
      method: 'POST',
      signal,
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
  return {
    nest,
    post,
    query: async (query, request) => JSON.parse(await (await post(query, request)).text()),
    connect(headers, connectionParams) {
      const client = createClient({
        url: `${origin.replace('http', 'ws')}/graphql`,
        retryAttempts: 0,
        connectionParams,
        webSocketImpl: class extends WebSocket {
          constructor(url: string, protocol: string) {
            super(url, protocol, { headers });
          }
        },
      });
      afterTest(() => client.dispose());
      return client;
    },
  };
}
