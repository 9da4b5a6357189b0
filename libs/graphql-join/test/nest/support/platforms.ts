import type { YogaDriverConfig } from '@graphql-yoga/nestjs';
import { jest } from '@jest/globals';
import type { DynamicModule } from '@nestjs/common';
import { GraphQLModule } from '@nestjs/graphql';
import type { MercuriusDriverConfig } from '@nestjs/mercurius';
import { apollo } from './app.js';

// These two require ES modules, which Jest cannot do on Node 20. They serve only Nest middleware
// and GraphiQL's files, which no test here uses under Fastify.
jest.mock('@fastify/middie', () => ({}));
jest.mock('@fastify/static', () => ({}));
const { MercuriusDriver } = await import('@nestjs/mercurius');
const { YogaDriver } = await import('@graphql-yoga/nestjs');

export function mercurius(options: Partial<MercuriusDriverConfig> = {}): DynamicModule {
  return GraphQLModule.forRoot<MercuriusDriverConfig>({ driver: MercuriusDriver, ...options });
}

export function yoga(options: Partial<YogaDriverConfig> = {}): DynamicModule {
  return GraphQLModule.forRoot<YogaDriverConfig>({ driver: YogaDriver, ...options });
}

export const PLATFORMS = [
  { name: 'Apollo on Express', graphql: apollo, fastify: false },
  { name: 'Apollo on Fastify', graphql: apollo, fastify: true },
  { name: 'Mercurius', graphql: mercurius, fastify: true },
  {
    name: 'Mercurius with jit',
    graphql: (options = {}) => mercurius({ ...options, jit: 1 }),
    fastify: true,
  },
  { name: 'Yoga', graphql: yoga, fastify: false },
];
