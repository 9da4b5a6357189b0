import { ConfigurableModuleBuilder } from '@nestjs/common';
import type { GraphQLJoinModuleOptions } from './graphql-join.options.js';

export const ROOT_OPTIONS = 'GraphQLJoinRootOptions';
export const FEATURE_OPTIONS = 'GraphQLJoinFeatureOptions';

/**
 * For tests: upstream name → where its data comes from instead. Its other settings stay.
 *
 * @example overrideProvider(UPSTREAM_OVERRIDES).useValue({ shop: { schema: mock } })
 */
export const UPSTREAM_OVERRIDES = 'GraphQLJoinUpstreamOverrides';

export const { ConfigurableModuleClass } = new ConfigurableModuleBuilder<GraphQLJoinModuleOptions>({
  optionsInjectionToken: ROOT_OPTIONS,
})
  .setClassMethodName('forRoot')
  .setFactoryMethodName('createGraphQLJoinOptions')
  .build();
