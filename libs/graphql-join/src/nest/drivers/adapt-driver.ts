import type { AbstractGraphQLDriver, GqlModuleOptions } from '@nestjs/graphql';
import { forApollo } from './apollo.js';
import { forMercurius } from './mercurius.js';
import { forYoga } from './yoga.js';

/** Called before the driver has its options. It gives the change to those that the server starts with. */
type Adapter = (driver: object) => (options: GqlModuleOptions) => GqlModuleOptions;

/** None of the drivers is a dependency, and bundlers rename classes, so each is known by a method. */
const ADAPTERS: readonly (readonly [method: string, adapter: Adapter])[] = [
  ['wrapFormatErrorFn', forApollo],
  ['mergeConditionalSchema', () => forYoga],
  ['wrapContextResolver', () => forMercurius],
];

/** Has the driver's server open a side channel for each request. Any other executes as it would. */
export function adaptDriver(driver: AbstractGraphQLDriver): void {
  const adapt = ADAPTERS.find(([method]) => method in driver)?.[1](driver);
  if (!adapt) return;
  const start = driver.start.bind(driver);
  driver.start = (options: GqlModuleOptions) => start(adapt(options));
}
