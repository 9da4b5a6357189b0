import type { GqlModuleOptions } from '@nestjs/graphql';
import { isObject } from '../../engine/values/objects.js';
import type { CheckedConfig } from '../../language/check-config.js';
import { FilterInputs } from '../../language/filter/filter-inputs.js';
import { optionError } from '../../language/join-config-error.js';
import { fieldsOf } from '../../language/value-path.js';

/**
 * Mercurius puts its `loaders` and `resolvers` on the finished schema, in place of the resolver that
 * runs a field's filters or rules. Such a field would pass over them in silence.
 */
export function refuseReplacedResolvers(
  options: GqlModuleOptions & { loaders?: unknown },
  { schema, filters }: CheckedConfig,
  isWrapped: (coordinate: string) => boolean,
): void {
  const driver: unknown = options.driver?.prototype;
  if (!isObject(driver) || !('wrapContextResolver' in driver)) return;
  const inputs = filters.size > 0 ? new FilterInputs(schema, filters) : undefined;
  const messages = (['loaders', 'resolvers'] as const).flatMap((option) =>
    entriesOf(options[option]).flatMap(([typeName, fields]) =>
      entriesOf(fields).flatMap(([name]) => {
        const { args = [] } = fieldsOf(schema.getType(typeName))[name] ?? {};
        const takesFilter = args.some(({ type }) => inputs?.canHold(type));
        if (!takesFilter && !isWrapped(`${typeName}.${name}`)) return [];
        return (
          `"${typeName}.${name}" ${takesFilter ? 'takes a filter' : 'has a rule'}, which cannot run for ` +
          `a field in Mercurius's "${option}". Resolve it with @ResolveField or @Query.`
        );
      }),
    ),
  );
  if (messages.length > 0) throw optionError(...messages);
}

function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}
