import {
  Inject,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import type { Log } from '../engine/settings.js';
import { optionError } from '../language/join-config-error.js';
import { buildGateway } from '../schema/build-gateway.js';
import type { Gateway } from '../schema/host.js';
import { AppTransform, hasRootFields } from './app-transform.js';
import { findDecoratedJoins, findStrayJoins, prepareDecoratedJoins } from './decorated-joins.js';
import { type JoinSchema, hookIntoDriver } from './driver-hook.js';
import { type JoinedEndpoint, findJoinedEndpoints } from './endpoints.js';
import { NEST_OPTIONS } from './graphql-join.options.js';
import { UpstreamEnhancer } from './upstream.enhancer.js';

/** Builds a gateway for each joined endpoint when the app starts, and closes it when it stops. */
@Injectable()
export class GraphQLJoinService
  implements OnModuleInit, OnApplicationBootstrap, OnApplicationShutdown
{
  private readonly logger = new Logger('GraphQLJoinModule');
  private readonly gateways = new Map<JoinedEndpoint, Gateway>();
  private endpoints: JoinedEndpoint[] = [];

  constructor(
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(UpstreamEnhancer) private readonly enhancer: UpstreamEnhancer,
  ) {}

  async onModuleInit(): Promise<void> {
    this.endpoints = findJoinedEndpoints(this.modules, this.config.getGlobalPrefix());
    prepareDecoratedJoins();
    for (const endpoint of this.endpoints) await this.extend(endpoint);
  }

  onApplicationBootstrap(): void {
    const missed = this.endpoints.find((endpoint) => !this.gateways.has(endpoint));
    if (missed) {
      throw optionError(
        `No join was added to "${missed.path}": ${missed.driver.constructor.name} did not hand ` +
          'over its schema. Use a driver that builds one (a Federation gateway does not: join in ' +
          'a subgraph), and do not make GraphQLModule global.',
      );
    }
  }

  // The last hook: the HTTP server has finished its requests by now.
  async onApplicationShutdown(): Promise<void> {
    await Promise.all([...this.gateways.values()].map((gateway) => gateway.close()));
  }

  private async extend(endpoint: JoinedEndpoint): Promise<void> {
    const { options, features } = endpoint;
    const guard = await this.enhancer.forEndpoint(endpoint);
    const warn: Log = (message) => this.logger.warn(message);
    const log: Log = (message) => this.logger.error(message);

    const join: JoinSchema = async (generated, { transformSchema, buildSchemaOptions }) => {
      const transform = new AppTransform(transformSchema, options);
      const isGatewayOnly =
        !hasRootFields(generated) && Object.keys(options.upstreams ?? {}).length > 0;
      const ownSchema = isGatewayOnly ? generated : await transform.beforeJoins(generated);
      const decorated = findDecoratedJoins(ownSchema, generated, buildSchemaOptions?.orphanedTypes);
      const gateway = await buildGateway(options, {
        ownSchema,
        definitions: [...features, ...decorated],
        guard,
        ownOptions: NEST_OPTIONS,
        warn,
        log,
      });
      this.gateways.set(endpoint, gateway);
      const schema = isGatewayOnly ? await transform.afterJoins(gateway.schema) : gateway.schema;
      for (const warning of [...transform.warnings, ...findStrayJoins()]) {
        (options.onWarning ?? warn)(`graphql-join warning: ${warning}`);
      }
      return schema;
    };
    hookIntoDriver(endpoint.driver, join, options.schemaFile);
  }
}
