import {
  getNamedType,
  isCompositeType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf, isRootType, objectTypesOf, type Field } from '../../language/value-path.js';

/** A type that only mutations return. */
export interface MutationType {
  /** The one that leads to it, as `Mutation.users`. */
  readonly rootField: string;
  /** Its fields are mutations, as in `mutation { users { delete(id: 1) } }`. */
  readonly isNamespace: boolean;
}

export function findMutationTypes(schema: GraphQLSchema): Map<string, MutationType> {
  const found = new Map<string, MutationType>();
  const root = schema.getMutationType();
  if (!root) return found;
  const readable = typesOfQueries(schema);

  const visit = (parent: GraphQLNamedType, entry?: string): void => {
    for (const field of Object.values(fieldsOf(parent))) {
      for (const type of typesBelow(schema, field)) {
        const known = found.get(type.name);
        const isNamespace = looksLikeNamespace(type, field);
        if (readable.has(type) || (known && (known.isNamespace || !isNamespace))) continue;
        const rootField = entry ?? `${root.name}.${field.name}`;
        found.set(type.name, { rootField, isNamespace });
        visit(type, rootField);
      }
    }
  };
  visit(root);
  return found;
}

/** A schema does not mark namespaces, so they are told from payloads by shape. */
function looksLikeNamespace(type: GraphQLObjectType, entrance: Field): boolean {
  const takesInput = Object.values(fieldsOf(type)).some(({ args }) => args.length > 0);
  if (entrance.args.length === 0) return takesInput || /Mutations?$/.test(type.name);
  // Relay's payloads have edges with arguments, and Graphene names a payload after its mutation.
  return /Mutations$/.test(type.name) || (takesInput && !/(Payload|Mutation)$/.test(type.name));
}

function typesOfQueries(schema: GraphQLSchema): Set<GraphQLNamedType | null | undefined> {
  const types = new Set<GraphQLNamedType | null | undefined>([schema.getQueryType()]);
  for (const type of types) {
    for (const field of Object.values(fieldsOf(type))) {
      for (const each of typesBelow(schema, field)) types.add(each);
    }
  }
  return types;
}

function typesBelow(schema: GraphQLSchema, field: Field): readonly GraphQLObjectType[] {
  const type = getNamedType(field.type);
  return isCompositeType(type) && !isRootType(schema, type) ? objectTypesOf(schema, type) : [];
}
