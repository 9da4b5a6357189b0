import { type DynamicModule, Global, Module } from '@nestjs/common';
import {
  ConfigurableModuleClass,
  FEATURE_OPTIONS,
  UPSTREAM_OVERRIDES,
} from './graphql-join.module-definition.js';
import type {
  GraphQLJoinFeatureOptions,
  GraphQLJoinModuleOptions,
} from './graphql-join.options.js';
import { GraphQLJoinService } from './graphql-join.service.js';
import { Pipelines, UpstreamResolver } from './rules/pipelines.js';
import { Upstreams } from './upstreams.service.js';

// Nest starts global modules first, so this one is ready before any GraphQLModule builds a schema.
@Global()
@Module({
  providers: [
    GraphQLJoinService,
    Pipelines,
    UpstreamResolver,
    Upstreams,
    { provide: UPSTREAM_OVERRIDES, useValue: {} },
  ],
  exports: [Upstreams],
})
class GraphQLJoinCoreModule {}

/**
 * Adds upstreams and joins to the schema that the app's `GraphQLModule` serves. Import it once for
 * each endpoint, with `forRoot` or `forRootAsync`.
 */
@Module({ imports: [GraphQLJoinCoreModule] })
export class GraphQLJoinModule extends ConfigurableModuleClass {
  static override forRoot(options: GraphQLJoinModuleOptions = {}): DynamicModule {
    return super.forRoot(options);
  }

  /** Adds a feature module's joins and decorators to those of `forRoot`. */
  static forFeature(options: GraphQLJoinFeatureOptions): DynamicModule {
    return {
      module: GraphQLJoinModule,
      providers: [{ provide: FEATURE_OPTIONS, useValue: options }],
    };
  }
}
