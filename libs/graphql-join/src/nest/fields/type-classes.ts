import { Extensions, TypeMetadataStorage } from '@nestjs/graphql';
import { type GraphQLNamedType, type GraphQLSchema, isInterfaceType } from 'graphql';

/** The key, in a type's `extensions`, of the class that it was generated from. */
const CLASS_EXTENSION = 'graphqlJoinClass';

type TypeMetadata = ReturnType<typeof TypeMetadataStorage.getObjectTypesMetadata>[number];

export type Class = TypeMetadata['target'];

/** Every `@ObjectType` and `@InterfaceType` class in the process. */
export function typeMetadata(): TypeMetadata[] {
  return [
    ...TypeMetadataStorage.getObjectTypesMetadata(),
    ...TypeMetadataStorage.getInterfacesMetadata(),
  ];
}

/**
 * Makes each type that Nest generates from now on point at its class. A name would not do: Nest's
 * metadata is global, and another app or endpoint in the process may have a type of the same name.
 */
export function markTypeClasses(): void {
  for (const metadata of typeMetadata()) {
    const { target, extensions } = metadata;
    const mark = { [CLASS_EXTENSION]: target };
    // Nest reads `@Extensions` only the first time that it compiles a class.
    if (extensions) metadata.extensions = { ...extensions, ...mark };
    else Extensions(mark)(target);
  }
}

export function findClass(schema: GraphQLSchema | undefined, typeName: string): Class | undefined {
  const type = schema?.getType(typeName);
  if (!schema || !type) return undefined;
  if (!isInterfaceType(type) || markOf(type)) return markOf(type);

  // Nest 11 gives an interface no extensions, so it is found through what implements it.
  return schema
    .getPossibleTypes(type)
    .flatMap((implementation) => lineage(markOf(implementation)))
    .flatMap((owner) => [owner, ...interfacesOf(owner)])
    .flatMap(lineage)
    .find((owner) => TypeMetadataStorage.getInterfaceMetadataByTarget(owner)?.name === typeName);
}

/** A class and its base classes, nearest first. */
export function lineage(target: unknown): Class[] {
  return typeof target === 'function' ? [target, ...lineage(Object.getPrototypeOf(target))] : [];
}

function markOf(type: GraphQLNamedType): Class | undefined {
  return lineage(type.extensions[CLASS_EXTENSION])[0];
}

/** The `implements` option is a class, an array of them, or a function that returns either. */
function interfacesOf(owner: Class): unknown[] {
  const { interfaces = [] } = typeMetadata().find(({ target }) => target === owner) ?? {};
  const isThunk =
    typeof interfaces === 'function' &&
    !TypeMetadataStorage.getInterfaceMetadataByTarget(interfaces);
  return [isThunk ? (interfaces as () => unknown)() : interfaces].flat();
}
