import { Extensions, TypeMetadataStorage } from '@nestjs/graphql';
import {
  type GraphQLInterfaceType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
} from 'graphql';
import { joinFieldSdl } from '../language/join-field-sdl.js';
import type { JoinDefinitions } from '../schema/options.js';

interface Class {
  readonly name: string;
}

interface DecoratedJoin {
  readonly fieldName: string;
  readonly type: string;
  readonly query: string;
  readonly args?: string;
  readonly description?: string;
}

/** The key, in a type's `extensions`, of the class that it was generated from. */
const CLASS_EXTENSION = 'graphqlJoinClass';

const joinsByClass = new Map<Class, DecoratedJoin[]>();

export function declareJoin(owner: Class, join: DecoratedJoin): void {
  joinsByClass.set(owner, [...(joinsByClass.get(owner) ?? []), join]);
}

/**
 * Makes each type with joins point at its class. A name would not do: Nest's metadata is global,
 * and another app or endpoint in the process may have a type of the same name.
 */
export function markJoinedClasses(): void {
  for (const metadata of typeMetadata()) {
    const { target, extensions } = metadata;
    if (!lineage(target).some((owner) => joinsByClass.has(owner))) continue;
    const mark = { [CLASS_EXTENSION]: target };
    // Nest reads `@Extensions` only the first time that it compiles a class.
    if (extensions) metadata.extensions = { ...extensions, ...mark };
    else Extensions(mark)(target);
  }
}

/** @param generated The schema before the app's transform, which may have dropped the marks. */
export function findDecoratedJoins(
  schema: GraphQLSchema | undefined,
  generated: GraphQLSchema | undefined,
): JoinDefinitions[] {
  const classOf = (type: GraphQLNamedType): unknown =>
    type.extensions[CLASS_EXTENSION] ?? generated?.getType(type.name)?.extensions[CLASS_EXTENSION];

  return Object.values(schema?.getTypeMap() ?? {})
    .filter((type) => isObjectType(type) || isInterfaceType(type))
    .flatMap((type) =>
      joinsOf(type, classOf).map(({ query, ...field }) => ({
        typeDefs: joinFieldSdl({
          ...field,
          typeName: type.name,
          isInterface: isInterfaceType(type),
        }),
        resolvers: { [type.name]: { [field.fieldName]: query } },
      })),
    );
}

/** Describes each class whose `@Join`s can reach no schema. */
export function findStrayJoins(): string[] {
  const used = new Set(typeMetadata().flatMap(({ target }) => lineage(target)));
  return [...joinsByClass.keys()]
    .filter((owner) => !used.has(owner))
    .map(
      ({ name }) => `@Join has no effect in ${name}, which is no @ObjectType or @InterfaceType.`,
    );
}

function joinsOf(
  type: GraphQLObjectType | GraphQLInterfaceType,
  classOf: (type: GraphQLNamedType) => unknown,
): DecoratedJoin[] {
  const [own, ...bases] = lineage(classOf(type));
  const joins = [...((own && joinsByClass.get(own)) ?? [])];
  // A join on an interface reaches its implementations by itself.
  const viaInterfaces = type.getInterfaces().flatMap((parent) => lineage(classOf(parent)));
  for (const base of bases.filter((owner) => !viaInterfaces.includes(owner))) {
    const overridden = [...Object.keys(type.getFields()), ...joins.map((join) => join.fieldName)];
    const inherited = joinsByClass.get(base) ?? [];
    joins.push(...inherited.filter(({ fieldName }) => !overridden.includes(fieldName)));
  }
  return joins;
}

function typeMetadata(): ReturnType<typeof TypeMetadataStorage.getObjectTypesMetadata> {
  return [
    ...TypeMetadataStorage.getObjectTypesMetadata(),
    ...TypeMetadataStorage.getInterfacesMetadata(),
  ];
}

/** A class and its base classes, nearest first. */
function lineage(target: unknown): Class[] {
  return typeof target === 'function' ? [target, ...lineage(Object.getPrototypeOf(target))] : [];
}
