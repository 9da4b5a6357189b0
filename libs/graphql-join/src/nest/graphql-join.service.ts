import {
  Inject,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { optionError } from '../language/join-config-error.js';
import type { DirectCaller } from '../schema/direct-caller.js';
import type { Gateway } from '../schema/host.js';
import { checkOverrides } from '../schema/overrides.js';
import { hookIntoDriver } from './driver-hook.js';
import { type JoinedEndpoint, findJoinedEndpoints } from './endpoints.js';
import { prepareDecoratedJoins } from './fields/decorated-joins.js';
import { UPSTREAM_OVERRIDES } from './graphql-join.module-definition.js';
import { type EndpointSetting, joinEndpoint } from './join-endpoint.js';
import { FieldDecorators } from './rules/field-decorators.js';
import { Pipelines } from './rules/pipelines.js';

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
    @Inject(Pipelines) private readonly pipelines: Pipelines,
    @Inject(UPSTREAM_OVERRIDES) private readonly overrides: unknown,
  ) {}

  /** For the named upstreams of the endpoints that have started. */
  get callers(): DirectCaller[] {
    return [...this.gateways.values()].flatMap(({ callers }) => callers);
  }

  get isReady(): boolean {
    return this.gateways.size > 0 && this.gateways.size === this.endpoints.length;
  }

  async onModuleInit(): Promise<void> {
    this.endpoints = findJoinedEndpoints(this.modules, this.config.getGlobalPrefix());
    checkOverrides(
      this.overrides,
      this.endpoints.flatMap(({ options }) => Object.keys(options.upstreams ?? {})),
    );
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
    const decorators = new FieldDecorators(endpoint, this.modules, this.pipelines);
    await decorators.buildUpstreamGuards();
    const setting: EndpointSetting = {
      endpoint,
      modules: this.modules,
      pipelines: this.pipelines,
      decorators,
      overrides: this.overrides,
      warn: (message) => this.logger.warn(message),
      log: (message) => this.logger.error(message),
      onGateway: (gateway) => this.gateways.set(endpoint, gateway),
    };
    hookIntoDriver(
      endpoint.driver,
      (...args) => joinEndpoint(setting, ...args),
      endpoint.options.schemaFile,
    );
  }
}
