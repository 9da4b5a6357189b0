import type { GqlModuleOptions } from '@nestjs/graphql';
import { isObject } from '../../engine/values/objects.js';
import type { CheckedConfig } from '../../language/check-config.js';
import { FilterInputs } from '../../language/filter/filter-inputs.js';
import { optionError } from '../../language/join-config-error.js';
import { fieldsOf } from '../../language/value-path.js';

/**
 * Mercurius puts its `loaders` and `resolvers` on the finished schema, in place of the resolver that
 * runs a field's filters. Such a field would get the filter as it is, and pass over it.
 */
export function refuseReplacedFilters(
  options: GqlModuleOptions & { loaders?: unknown },
  { schema, filters }: CheckedConfig,
): void {
  const driver: unknown = options.driver?.prototype;
  if (filters.size === 0 || !isObject(driver) || !('wrapContextResolver' in driver)) return;
  const inputs = new FilterInputs(schema, filters);
  const messages = (['loaders', 'resolvers'] as const).flatMap((option) =>
    entriesOf(options[option]).flatMap(([typeName, fields]) =>
      entriesOf(fields)
        .map(([name]) => fieldsOf(schema.getType(typeName))[name])
        .filter((field) => field?.args.some(({ type }) => inputs.canHold(type)))
        .map(
          (field) =>
            `"${typeName}.${field?.name}" takes a filter, which cannot run for a field in Mercurius's "${option}". Resolve it with @ResolveField or @Query.`,
        ),
    ),
  );
  if (messages.length > 0) throw optionError(...messages);
}

function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}
