import { ConfigurableModuleBuilder } from '@nestjs/common';
import type { GraphQLJoinModuleOptions } from './graphql-join.options.js';

export const ROOT_OPTIONS = 'GraphQLJoinRootOptions';
export const FEATURE_OPTIONS = 'GraphQLJoinFeatureOptions';

export const { ConfigurableModuleClass } = new ConfigurableModuleBuilder<GraphQLJoinModuleOptions>({
  optionsInjectionToken: ROOT_OPTIONS,
})
  .setClassMethodName('forRoot')
  .setFactoryMethodName('createGraphQLJoinOptions')
  .build();
