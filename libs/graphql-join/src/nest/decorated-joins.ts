import { pruneSchema } from '@graphql-tools/utils';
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
import { type Class, findClass, lineage, markTypeClasses, typeMetadata } from './type-classes.js';

interface DecoratedJoin {
  readonly fieldName: string;
  readonly type: string;
  readonly query: string;
  readonly args?: string;
  readonly description?: string;
}

const joinsByClass = new Map<Class, DecoratedJoin[]>();

export function declareJoin(owner: Class, join: DecoratedJoin): void {
  joinsByClass.set(owner, [...(joinsByClass.get(owner) ?? []), join]);
}

/** Must run before Nest generates a schema. */
export function prepareDecoratedJoins(): void {
  if (joinsByClass.size > 0) markTypeClasses();
}

/** @param generated The schema before the app's transform, which may have dropped the marks. */
export function findDecoratedJoins(
  schema: GraphQLSchema | undefined,
  generated: GraphQLSchema | undefined,
  orphanedTypes: readonly unknown[] = [],
): JoinDefinitions[] {
  if (!schema || joinsByClass.size === 0) return [];
  const classOf = ({ name }: GraphQLNamedType): unknown =>
    findClass(schema, name) ?? findClass(generated, name);
  // Nest puts in each schema every type that a field of any class returns, even another app's.
  const used = pruneSchema(schema, {
    skipPruning: (type) => orphanedTypes.includes(classOf(type)),
  });

  return Object.values(used.getTypeMap())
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
