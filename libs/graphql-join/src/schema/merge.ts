import {
  GraphQLDirective,
  GraphQLObjectType,
  getNullableType,
  isLeafType,
  isObjectType,
  isScalarType,
  isSpecifiedDirective,
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLSchemaConfig,
  type OperationTypeNode,
} from 'graphql';
import type { MergedUpstreams } from '../engine/fetch/graph.js';
import type { Upstream } from '../engine/fetch/upstream.js';
import {
  OPERATIONS,
  operationOf,
  rebuildSchema,
  rootNamesOf,
  type RootNames,
} from '../engine/resolvers/rebuild-schema.js';
import { mapValues } from '../engine/values/objects.js';
import { JoinConfigError } from '../language/join-config-error.js';
import { fieldsOf } from '../language/value-path.js';
import { inProcessUpstream } from '../upstreams/in-process.js';
import { localExecutor } from '../upstreams/local-executor.js';
import {
  readFromReplies,
  remoteType,
  sharedType,
  type RemoteTypeContext,
} from '../upstreams/remote-types.js';
import { remoteUpstream } from '../upstreams/remote.js';
import { sharedScalar } from '../upstreams/shared-scalars.js';
import { findClashes, isSameImplementation, ownTypesOf } from './clashes.js';
import { convertDefaults } from './default-values.js';
import { mergedRootNames, renameRoots, rootRenamer } from './root-types.js';
import type { Source } from './sources.js';

/** Makes one schema of the upstreams, or throws a `JoinConfigError` if they clash. */
export function mergeUpstreams(
  sources: readonly Source[],
  roots = mergedRootNames(sources),
): MergedUpstreams {
  const clashes = findClashes(sources, roots);
  if (clashes.length > 0) throw new JoinConfigError(clashes);

  const types = new Map<string, GraphQLNamedType>();
  const owners = new Map<string, Upstream>();
  const upstreams = sources.map((source) => {
    const upstream = upstreamOf(source, roots, types);
    for (const type of upstream.kind === 'in-process' ? ownTypesOf(upstream.schema) : []) {
      if (owners.has(type.name)) continue;
      types.set(type.name, type);
      owners.set(type.name, upstream);
    }
    const rename = rootRenamer(source.schema, roots);
    return { upstream, nameOf: (name: string) => rename(source.prefixed?.(name) ?? name) };
  });

  const local = new Map(types);
  const merged = (leaf: GraphQLLeafType): GraphQLLeafType => {
    const type = types.get(leaf.name);
    return isLeafType(type) ? type : leaf;
  };
  const [remoteTypes, sharedTypes] = [new Set<string>(), new Set<string>()];
  const contexts = new Map<string, RemoteTypeContext>();
  for (const { upstream, nameOf } of upstreams) {
    const context = { upstream: upstream.name, nameOf, merged };
    for (const type of upstream.kind === 'remote' ? ownTypesOf(upstream.schema) : []) {
      if (remoteTypes.has(type.name)) continue;
      remoteTypes.add(type.name);
      const twin = local.get(type.name);
      if (isObjectType(twin)) {
        sharedTypes.add(type.name);
        types.set(type.name, sharedType(twin, context));
      } else if (isScalarType(twin)) {
        types.set(type.name, sharedScalar(twin));
      } else if (!twin) {
        types.set(type.name, remoteType(type, context));
        owners.set(type.name, upstream);
        contexts.set(type.name, context);
      }
    }
  }

  const all = upstreams.map(({ upstream }) => upstream);
  const rootTypes = OPERATIONS.flatMap((operation) => mergeRootType(all, operation) ?? []);
  const typeMap = Object.fromEntries(
    [...rootTypes, ...types.values()].map((type) => [type.name, type]),
  );
  const schema = rebuildSchema(typeMap, roots, schemaConfigOf(all));
  for (const [name, context] of contexts) {
    const type = schema.getType(name);
    if (isObjectType(type)) readFromReplies(type, context);
  }
  for (const upstream of all.filter(({ kind }) => kind === 'remote')) {
    const isItsOwn = (name: string): boolean =>
      owners.get(name) === upstream || operationOf(roots, name) !== undefined;
    convertDefaults(upstream.schema, schema, isItsOwn);
  }
  return {
    schema,
    remoteTypes,
    sharedTypes,
    upstreamOfType: (typeName) => owners.get(typeName),
    upstreamOfRootField(operation, field) {
      const owner = all.find((each) => fieldsOf(each.schema.getRootType(operation))[field]);
      if (!owner) throw new Error(`No upstream has the ${operation} field "${field}".`);
      return owner;
    },
  };
}

function upstreamOf(
  source: Source,
  roots: RootNames,
  inProcess: ReadonlyMap<string, GraphQLNamedType>,
): Upstream {
  const { name, guard } = source;
  const schema = renameRoots(source.schema, roots);
  // A shared type has one implementation, so a schema with another has to be executed by itself.
  const differs = (type: GraphQLNamedType): boolean => {
    const first = inProcess.get(type.name);
    return first !== undefined && !isSameImplementation(first, type);
  };
  const send =
    source.send ?? (ownTypesOf(schema).some(differs) ? localExecutor(source.schema) : undefined);
  return send
    ? remoteUpstream(name, { ...source, schema, send, ownRoots: rootNamesOf(source.schema) }, guard)
    : inProcessUpstream(name, schema, guard);
}

function mergeRootType(
  upstreams: readonly Upstream[],
  operation: OperationTypeNode,
): GraphQLObjectType | undefined {
  const configs = upstreams.flatMap(
    ({ schema }) => schema.getRootType(operation)?.toConfig() ?? [],
  );
  const [first] = configs;
  if (!first) return undefined;
  return new GraphQLObjectType({
    ...first,
    fields: Object.fromEntries(configs.flatMap(({ fields }) => Object.entries(fields))),
    interfaces: configs.flatMap(({ interfaces }) => interfaces),
    isTypeOf: undefined,
  });
}

/** The first in-process schema lends its description and extensions. A directive has the locations and arguments that any upstream gives it. */
function schemaConfigOf(upstreams: readonly Upstream[]): GraphQLSchemaConfig {
  const directives = new Map<string, GraphQLDirective>();
  for (const directive of upstreams.flatMap(({ schema }) => schema.getDirectives())) {
    const first = directives.get(directive.name);
    directives.set(directive.name, first ? mergeDirectives(first, directive) : directive);
  }
  const first = upstreams.find(({ kind }) => kind === 'in-process');
  return { ...first?.schema.toConfig(), directives: [...directives.values()] };
}

function mergeDirectives(first: GraphQLDirective, later: GraphQLDirective): GraphQLDirective {
  if (isSpecifiedDirective(first)) return first;
  const [config, { args, locations }] = [first.toConfig(), later.toConfig()];
  // An argument that only the later one has cannot be required of every client.
  const added = mapValues(args, (arg) => ({ ...arg, type: getNullableType(arg.type) }));
  return new GraphQLDirective({
    ...config,
    locations: [...new Set([...config.locations, ...locations])],
    args: { ...config.args, ...added, ...config.args },
  });
}
