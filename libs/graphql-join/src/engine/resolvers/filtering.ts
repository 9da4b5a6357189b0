import { NO_FILTER, type FilterInputs } from '../../language/filter/filter-inputs.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import type { Resolver } from '../fetch/upstream.js';
import type { OwnVariable } from '../plan/assemble-document.js';
import { andThen } from '../values/maybe-promise.js';
import { copyOf, mapValues } from '../values/objects.js';

/** Wraps a resolver of the app's, if the schema has any filter. */
export type Filtering = (resolve: Resolver) => Resolver;

/**
 * Calls a resolver once the filters are gone from its arguments, and from the selection in its
 * `info`, where it may read those of the fields below it.
 */
export function filtering(
  registry: ExecutionRegistry,
  inputs: FilterInputs,
  parameters: readonly OwnVariable[],
): Filtering {
  const holders = parameters.filter(({ type }) => inputs.canHold(type));
  const wrap: Filtering = (resolve) => (source, args, context, info) => {
    // A default, a guard or middleware can bring a filter that the document lacks.
    const hasFilter =
      registry.find(info)?.plan.filtered !== undefined ||
      holders.some(({ name, type }) => inputs.depthIn(args[name], type) !== NO_FILTER);
    const filters = hasFilter ? registry.of(context, info).filters : undefined;
    if (!filters) return resolve(source, args, context, info);

    return andThen(filters.replaceIn(args, holders), (own) => {
      if (own instanceof Error) throw own;
      // Equal filters share their keys, and a resolver may change its arguments.
      const copy = own === args ? args : mapValues(own, copyOf);
      return andThen(filters.fill(info.operation.variableDefinitions), () =>
        resolve(source, copy, context, filters.withoutFailed(info)),
      );
    });
  };
  return inputs.isEmpty ? (resolve) => resolve : wrap;
}
