import { pruneSchema } from '@graphql-tools/utils';
import type { BuildSchemaOptions } from '@nestjs/graphql';
import {
  type GraphQLInterfaceType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
} from 'graphql';
import { enhancersOn } from '../rules/enhancers.js';
import { type DeclaredField, type PlacedField, misdeclared, sdlOf } from './declared-field.js';
import { type Class, findClass, lineage, markTypeClasses, typeMetadata } from './type-classes.js';

interface DecoratedJoin extends DeclaredField {
  readonly query: string;
}

const joinsByClass = new Map<Class, DecoratedJoin[]>();

export function declareJoin(join: DecoratedJoin): void {
  joinsByClass.set(join.owner, [...(joinsByClass.get(join.owner) ?? []), join]);
}

/** Must run before Nest generates a schema. */
export function prepareDecoratedJoins(): void {
  if (joinsByClass.size > 0) markTypeClasses();
}

/** @param generated The schema before the app's transform, which may have dropped the marks. */
export function findDecoratedJoins(
  schema: GraphQLSchema | undefined,
  generated: GraphQLSchema | undefined,
  settings: BuildSchemaOptions,
): PlacedField[] {
  const orphanedTypes: readonly unknown[] = settings.orphanedTypes ?? [];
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
      joinsOf(type, classOf).map((field) => ({
        typeName: type.name,
        field,
        definitions: {
          typeDefs: sdlOf(
            field,
            { typeName: type.name, isInterface: isInterfaceType(type) },
            settings,
          ),
          resolvers: { [type.name]: { [field.fieldName]: field.query } },
        },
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
  // On a property, `@UseGuards` writes to the prototype, where nothing would find it.
  const guarded = joins.find(({ owner }) => enhancersOn(owner.prototype as object).length > 0);
  if (guarded) {
    const key = `${type.name}.${guarded.fieldName}`;
    throw misdeclared(
      guarded,
      `a guard cannot go on a property; use the option decorators: { '${key}': [UseGuards(…)] }`,
    );
  }
  return joins;
}
