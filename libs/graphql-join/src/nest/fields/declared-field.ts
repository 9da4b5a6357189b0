import {
  type BuildSchemaOptions,
  type FieldMiddleware,
  TypeMetadataStorage,
} from '@nestjs/graphql';
import { LazyMetadataStorage } from '@nestjs/graphql/dist/schema-builder/storages/lazy-metadata.storage.js';
import { type ConstDirectiveNode, Kind, isScalarType, parse } from 'graphql';
import { isArray } from '../../engine/values/objects.js';
import { optionError } from '../../language/join-config-error.js';
import { joinFieldSdl } from '../../language/join-field-sdl.js';
import type { JoinDefinitions } from '../../schema/options.js';
import type { FieldType, JoinFieldOptions } from './field-options.js';
import { type Class, lineage, typeMetadata } from './type-classes.js';

/** A field that `@Join` or `@Computed` declares. */
export interface DeclaredField {
  readonly decorator: '@Join' | '@Computed';
  readonly owner: Class;
  /** The property or the method. */
  readonly member: string;
  readonly fieldName: string;
  readonly type: FieldType;
  readonly options: JoinFieldOptions;
}

/** A declared field on one type of one endpoint. */
export interface PlacedField {
  readonly typeName: string;
  readonly field: DeclaredField;
  readonly definitions: JoinDefinitions;
}

export function misdeclared(
  { decorator, owner, member }: Pick<DeclaredField, 'decorator' | 'owner' | 'member'>,
  problem: string,
): Error {
  return optionError(`${decorator} on ${owner.name}.${member}: ${problem}.`);
}

/** The `typeDefs` that it stands for. */
export function sdlOf(
  field: DeclaredField,
  parent: { typeName: string; isInterface: boolean },
  settings: BuildSchemaOptions,
): string {
  const { args, description, deprecationReason } = field.options;
  const type = typeSdlOf(field, settings);
  return joinFieldSdl({
    ...parent,
    fieldName: field.fieldName,
    type,
    args,
    description,
    deprecationReason,
  });
}

function typeSdlOf(field: DeclaredField, settings: BuildSchemaOptions): string {
  const { type, options } = field;
  if (typeof type === 'string') return type;
  const { nullable = false } = options;
  const hasNullItems = typeof nullable === 'string';
  const print = (ref: unknown): string =>
    isArray(ref)
      ? `[${print(ref[0])}${hasNullItems ? '' : '!'}]`
      : typeNameOf(ref, field, settings);
  const ref: unknown = type();
  if (hasNullItems && !isArray(ref))
    throw misdeclared(field, `nullable: '${nullable}' needs a list`);
  return print(ref) + (nullable === false || nullable === 'items' ? '!' : '');
}

/** The name in the schema of a class, an enum, a union or a scalar. */
export function typeNameOf(
  ref: unknown,
  field: DeclaredField,
  settings: BuildSchemaOptions,
): string {
  loadMetadata();
  if (isScalarType(ref)) return ref.name;
  const { scalarsMap = [], numberScalarMode, dateScalarMode } = settings;
  const name = new Map<unknown, string>([
    [String, 'String'],
    [Boolean, 'Boolean'],
    [Number, numberScalarMode === 'integer' ? 'Int' : 'Float'],
    [Date, dateScalarMode === 'timestamp' ? 'Timestamp' : 'DateTime'],
    ...scalarsMap.map(({ type, scalar }) => [type, scalar.name] as const),
    ...typeMetadata().map(({ target, name }) => [target, name] as const),
    ...TypeMetadataStorage.getEnumsMetadata().map(({ ref, name }) => [ref, name] as const),
    ...TypeMetadataStorage.getUnionsMetadata().map(({ id, name }) => [id, name] as const),
  ]).get(ref);
  if (ref !== undefined && name) return name;
  // Such as a class that `definitions` has generated, or one that only types an upstream's rows.
  if (typeof ref === 'function' && ref.name) return ref.name;
  throw misdeclared(field, 'its function must return a class, an enum, a union or a scalar');
}

export interface FieldMetadata {
  readonly directives: readonly ConstDirectiveNode[];
  readonly extensions: Readonly<Record<string, unknown>>;
  readonly middleware: readonly FieldMiddleware[];
}

/** Nest keeps this for each class, and reads it only for the fields that it makes itself. */
interface StoredMetadata {
  readonly metadataByTargetCollection: {
    get(target: Class): {
      readonly fieldDirectives: { getByName(member: string): { sdl: string }[] };
      readonly fieldExtensions: { getByName(member: string): { value: object }[] };
    };
  };
}

/** Where `@UseFieldMiddleware` writes. Nest 11 has neither it nor this constant. */
const FIELD_MIDDLEWARE = 'graphql:field_middleware';

/**
 * What the field's options and Nest's decorators beside it say.
 *
 * @param heir The class that has the field, which may add decorators to one that it inherits.
 */
export function metadataOf({ owner, member, options }: DeclaredField, heir?: Class): FieldMetadata {
  loadMetadata();
  const bases = lineage(owner);
  const classes = [
    owner,
    ...lineage(heir)
      .filter((each) => !bases.includes(each))
      .reverse(),
  ];
  // The collection is private, and nothing public gives the metadata of a member that is no field.
  const { metadataByTargetCollection } = TypeMetadataStorage as unknown as StoredMetadata;
  const stored = classes.map((each) => metadataByTargetCollection.get(each));

  const sdl = stored.flatMap(({ fieldDirectives }) =>
    fieldDirectives.getByName(member).map(({ sdl }) => sdl),
  );
  const [holder] = parse(`scalar Holder ${[...new Set(sdl)].join('\n')}`, {
    noLocation: true,
  }).definitions;
  const extensions = stored
    .flatMap(({ fieldExtensions }) => fieldExtensions.getByName(member))
    .reduce<Record<string, unknown>>((all, { value }) => ({ ...all, ...value }), {});
  // Only that decorator writes there.
  const used = classes.flatMap(
    ({ prototype }) =>
      (Reflect.getMetadata(FIELD_MIDDLEWARE, prototype as object, member) ??
        []) as FieldMiddleware[],
  );
  return {
    directives: (holder?.kind === Kind.SCALAR_TYPE_DEFINITION && holder.directives) || [],
    extensions:
      options.complexity === undefined
        ? extensions
        : { complexity: options.complexity, ...extensions },
    middleware: [...(options.middleware ?? []), ...new Set(used)],
  };
}

/** Nest's decorators take effect only once it builds a code-first schema, which an app may not have. */
function loadMetadata(): void {
  LazyMetadataStorage.load([], { skipFieldLazyMetadata: true });
}
