import {
  defaultFieldResolver,
  getNamedType,
  isCompositeType,
  isObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import type { CheckedConfig } from '../../language/check-config.js';
import { FilterInputs } from '../../language/filter/filter-inputs.js';
import { fieldsOf } from '../../language/value-path.js';
import { ExecutionRegistry } from '../execution/registry.js';
import type { Graph, MergedUpstreams } from '../fetch/graph.js';
import { Planner } from '../plan/planner.js';
import type { EngineSettings } from '../settings.js';
import { mapValues } from '../values/objects.js';
import { addJoinFields } from './add-join-fields.js';
import { computedResolver } from './computed-resolver.js';
import { enableCopying } from './copying.js';
import { filtering, type Filtering } from './filtering.js';
import { inProcessRootResolvers, showingKeys } from './in-process-resolvers.js';
import { joinResolver } from './join-resolver.js';
import { operationOf, rootNamesOf, type FieldConfigs } from './rebuild-schema.js';
import { remoteRootResolvers } from './remote-resolvers.js';

/** The executable schema of the upstreams with their joins. */
export function createEngine(
  upstreams: MergedUpstreams,
  checked: CheckedConfig,
  settings: EngineSettings,
): GraphQLSchema {
  // The resolvers are part of the schema, so they get the graph once it is whole.
  const registry = new ExecutionRegistry(() => graph);
  const roots = rootNamesOf(upstreams.schema);
  const filters = new FilterInputs(checked.schema, checked.filters);

  function wiringOf(type: GraphQLNamedType): ((fields: FieldConfigs) => FieldConfigs) | undefined {
    const operation = operationOf(roots, type.name);
    const filtered = (name: string): Filtering =>
      filtering(registry, filters, fieldsOf(type)[name]?.args ?? []);
    if (operation) {
      return (fields) =>
        mapValues(fields, (field, name) => {
          const upstream = upstreams.upstreamOfRootField(operation, name);
          return upstream.kind === 'remote'
            ? { ...field, ...remoteRootResolvers(registry, upstream, operation) }
            : {
                ...field,
                ...inProcessRootResolvers(registry, upstream, operation, field, filtered(name)),
              };
        });
    }
    const upstream = upstreams.upstreamOfType(type.name);
    if (upstream?.kind !== 'in-process' || !isObjectType(type)) return undefined;
    return (fields) =>
      mapValues(fields, (field, name) => {
        const { resolve = defaultFieldResolver, args = {} } = field;
        const seesBelow = field.resolve && isCompositeType(getNamedType(field.type));
        return seesBelow || Object.values(args).some((each) => filters.canHold(each.type))
          ? { ...field, resolve: showingKeys(registry, upstream, filtered(name)(resolve)) }
          : field;
      });
  }

  const schema = addJoinFields(checked, {
    wiringOf,
    resolverOf: (join) => joinResolver(registry, join),
    computing: (computed, { args }) =>
      filtering(registry, filters, args)(computedResolver(registry, computed)),
  });
  const graph: Graph = {
    upstreams,
    schema,
    planner: new Planner(schema, checked.joins, checked.computed, filters),
    settings,
  };
  enableCopying(registry, checked);
  return schema;
}
