import { isInterfaceType, isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { OPERATIONS } from '../engine/resolvers/rebuild-schema.js';
import { heirsOf } from '../language/inherit-declarations.js';
import { suggestName } from '../language/reporter.js';
import { fieldsOf, isRootType, type Field } from '../language/value-path.js';
import { STANDARD_ROOTS } from './root-types.js';

/** The fields that options can name. A `CheckedConfig` is one. */
export interface FieldScope {
  readonly schema: GraphQLSchema;
  /** The fields that `typeDefs` adds, by `Type.field`. */
  readonly declarations?: ReadonlyMap<string, unknown>;
}

export interface FieldName {
  readonly typeName: string;
  readonly fieldName: string;
}

/** The options whose entries are `Type.field` or `Type.*`. */
export type FieldOption = 'hide' | 'expose' | 'decorators';

export function coordinateOf({ typeName, fieldName }: FieldName): string {
  return `${typeName}.${fieldName}`;
}

export function splitCoordinate(coordinate: string): FieldName {
  const [typeName = '', ...rest] = coordinate.split('.');
  return { typeName, fieldName: rest.join('.') };
}

export function fieldIn(schema: GraphQLSchema, coordinate: string): Field | undefined {
  const { typeName, fieldName } = splitCoordinate(coordinate);
  return fieldsOf(schema.getType(typeName))[fieldName];
}

/** The fields that an entry stands for. On an interface, they include those of its heirs. */
export function fieldsNamed(scope: FieldScope, entry: string): FieldName[] {
  const { typeName: written, fieldName: wanted } = splitCoordinate(entry);
  // `Subscription` is the root type whatever that is called, though a table may have the name too.
  const operation = OPERATIONS.find((each) => STANDARD_ROOTS[each] === written);
  const root = operation && scope.schema.getRootType(operation)?.name;
  const candidates = operation ? [root, wanted === '*' ? undefined : written] : [written];

  for (const typeName of candidates.filter((each) => each !== undefined)) {
    const names = namesOn(scope, typeName).filter((name) => wanted === '*' || name === wanted);
    if (names.length === 0) continue;
    return [typeName, ...heirsOf(scope.schema, typeName)].flatMap((owner) =>
      names.map((fieldName) => ({ typeName: owner, fieldName })),
    );
  }
  return [];
}

export function namesOn({ schema, declarations }: FieldScope, typeName: string): string[] {
  const type = schema.getType(typeName);
  if (!(isObjectType(type) || isInterfaceType(type)) || isIntrospectionType(type)) return [];
  const added = [...(declarations?.keys() ?? [])]
    .filter((coordinate) => coordinate.startsWith(`${typeName}.`))
    .map((coordinate) => splitCoordinate(coordinate).fieldName);
  return [...new Set([...Object.keys(fieldsOf(type)), ...added])];
}

/** Every entry that the option takes. */
export function fieldNames(scope: FieldScope, option: FieldOption): string[] {
  const { schema } = scope;
  return Object.values(schema.getTypeMap()).flatMap((type) => {
    const operation = OPERATIONS.find((each) => schema.getRootType(each) === type);
    const names = operation || option !== 'expose' ? namesOn(scope, type.name) : [];
    const typeName = operation ? STANDARD_ROOTS[operation] : type.name;
    return names.length > 0 ? [...names, '*'].map((name) => `${typeName}.${name}`) : [];
  });
}

const EXAMPLES: Record<FieldOption, string> = {
  hide: '"Query.getAuthors", "Mutation.*" or "User.email"',
  expose: '"Query.products" or "Mutation.*"',
  decorators: '"Query.books", "Mutation.*" or "User.email"',
};

/**
 * What is wrong with one entry. A misspelt one would leave a field open, so each must name
 * something. `isOfUpstream` tells the root fields of the upstream that has the `expose`.
 */
export function checkFieldName(
  scope: FieldScope,
  option: FieldOption,
  entry: string,
  isOfUpstream: (field: FieldName) => boolean = () => true,
): string | undefined {
  const { schema } = scope;
  const isRoot = (typeName: string): boolean => isRootType(schema, schema.getType(typeName));
  const fits = (name: string): boolean =>
    fieldsNamed(scope, name).some(
      (field) => option !== 'expose' || (isRoot(field.typeName) && isOfUpstream(field)),
    );
  const { typeName, fieldName } = splitCoordinate(entry);
  const isStandard = Object.values<string>(STANDARD_ROOTS).includes(typeName);
  // Hiding every mutation is a fair precaution even where there is none yet.
  if (fits(entry) || (option === 'hide' && isStandard && fieldName === '*')) return undefined;

  const all = fieldNames(scope, option);
  const known = option === 'expose' ? all.filter(fits) : all;
  const advice = suggestName(entry, known) || ` Write it like ${EXAMPLES[option]}.`;
  const kind =
    option === 'expose'
      ? 'root field of this upstream'
      : isStandard || isRoot(typeName)
        ? 'root field of any upstream'
        : 'field of any type';
  return `"${option}" has "${entry}", which is no ${kind}.${advice}`;
}
