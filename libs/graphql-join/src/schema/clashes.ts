import {
  getNamedType,
  isEnumType,
  isIntrospectionType,
  isLeafType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import {
  OPERATIONS,
  operationOf,
  rootNamesOf,
  type RootNames,
} from '../engine/resolvers/rebuild-schema.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { fieldsOf } from '../language/value-path.js';
import type { Source } from './sources.js';

/** The types that a schema brings to the merge. Root types are merged field by field. */
export function ownTypesOf(schema: GraphQLSchema): GraphQLNamedType[] {
  const roots = rootNamesOf(schema);
  return Object.values(schema.getTypeMap()).filter(
    (type) =>
      !isIntrospectionType(type) && !isSpecifiedScalarType(type) && !operationOf(roots, type.name),
  );
}

interface Clash {
  readonly earlier: Source;
  readonly kind: 'type' | 'root field';
  readonly names: readonly string[];
}

/** Two upstreams may have a name in common only for a type that they can share. */
export function findClashes(sources: readonly Source[], roots: RootNames): Diagnostic[] {
  return sources.flatMap((later, index) => {
    const clashes = sources
      .slice(0, index)
      .flatMap((earlier): Clash[] => [
        { earlier, kind: 'type', names: typeClashes(earlier.schema, later.schema, roots) },
        { earlier, kind: 'root field', names: rootFieldClashes(earlier.schema, later.schema) },
      ])
      .filter(({ names }) => names.length > 0);
    return clashes.map((clash) => describe(clash, later, clashes));
  });
}

function typeClashes(earlier: GraphQLSchema, later: GraphQLSchema, roots: RootNames): string[] {
  const takesRootName = ownTypesOf(earlier).filter(
    ({ name }) => operationOf(roots, name) && operationOf(rootNamesOf(later), name),
  );
  const differs = ownTypesOf(later).filter((type) => {
    const other = earlier.getType(type.name);
    const definition = other && shareableDefinitionOf(type);
    return (
      other &&
      (!definition || definition !== shareableDefinitionOf(other) || operationOf(roots, type.name))
    );
  });
  return [...takesRootName, ...differs].map(({ name }) => name);
}

function rootFieldClashes(earlier: GraphQLSchema, later: GraphQLSchema): string[] {
  return OPERATIONS.flatMap((operation) =>
    Object.keys(fieldsOf(later.getRootType(operation))).filter(
      (name) => fieldsOf(earlier.getRootType(operation))[name],
    ),
  );
}

/** The same text for the same definition, whatever its order and descriptions. */
function shareableDefinitionOf(type: GraphQLNamedType): string | undefined {
  const listed = (items: readonly string[]): string => items.toSorted().join();
  if (isScalarType(type)) return 'scalar';
  if (isEnumType(type)) return `enum ${listed(type.getValues().map(({ name }) => name))}`;
  const fields = Object.values(fieldsOf(type));
  if (!isObjectType(type) || type.getInterfaces().length > 0) return undefined;
  if (!fields.every((field) => isLeafType(getNamedType(field.type)))) return undefined;
  return listed(
    fields.map(({ name, args, type: result }) => {
      const parameters = listed(args.map((each) => `${each.name}: ${String(each.type)}`));
      return `${name}(${parameters}): ${String(result)}`;
    }),
  );
}

/** Each of an upstream's clashes shows the one `prefix` that mends them all. */
function describe(
  { earlier, kind, names }: Clash,
  later: Source,
  all: readonly Clash[],
): Diagnostic {
  const word = later.name.replace(/\W/g, '').replace(/^[\d_]+/, '') || 'other';
  const [types, rootFields] = [word.charAt(0).toUpperCase() + word.slice(1), `${word}_`];
  const parts = [
    ...(all.some((each) => each.kind === 'type') ? [`types: '${types}'`] : []),
    ...(all.some((each) => each.kind === 'root field') ? [`rootFields: '${rootFields}'`] : []),
  ];
  const rename = (prefix: string): string =>
    `[${names.map((name) => `'${name}'`).join(', ')}].includes(name) ? \`${prefix}\${name}\` : name`;
  const transform =
    kind === 'type'
      ? `new RenameTypes((name) => ${rename(types)})`
      : `new RenameRootFields((_operation, name) => ${rename(rootFields)})`;

  const keepsName = (name: string): boolean =>
    isScalarType(later.schema.getType(name)) || !!operationOf(rootNamesOf(later.schema), name);
  const option = `"upstreams.${later.name}"`;
  const remedy =
    kind === 'type' && names.some(keepsName)
      ? `Add this from @graphql-tools/wrap to ${option}:`
      : `Add this to ${option}:\n\n  prefix: { ${parts.join(', ')} }\n\n` +
        'Or rename only what clashes, at some cost in speed, with @graphql-tools/wrap:';
  const first = earlier.isOwn
    ? `The app's own schema ("${earlier.name}")`
    : `Upstream "${earlier.name}"`;
  const message =
    `${first} and upstream "${later.name}" both define the ${kind}${names.length > 1 ? 's' : ''} ` +
    `${names.map((name) => `"${name}"`).join(', ')}. ${remedy}\n\n  transforms: [${transform}]`;
  return { code: 'schema-clash', severity: 'error', message };
}

/** Whether two in-process upstreams would turn the values of a type that they share into the same results. */
export function isSameImplementation(a: GraphQLNamedType, b: GraphQLNamedType): boolean {
  if (isScalarType(a) && isScalarType(b))
    return a.serialize === b.serialize && a.parseValue === b.parseValue;
  if (isEnumType(a) && isEnumType(b))
    return a.getValues().every(({ name, value }) => b.getValue(name)?.value === value);
  if (!isObjectType(a) || !isObjectType(b) || a.isTypeOf !== b.isTypeOf) return false;
  return Object.values(a.getFields()).every(
    ({ name, resolve }) => b.getFields()[name]?.resolve === resolve,
  );
}
