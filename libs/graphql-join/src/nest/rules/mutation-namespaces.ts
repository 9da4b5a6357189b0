import {
  getNamedType,
  isCompositeType,
  isObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf, isRootType, objectTypesOf } from '../../language/value-path.js';

/**
 * The types whose fields are mutations, as in `mutation { users { delete(id: 1) } }`, each with the
 * root field that leads to it. A schema does not mark them, so they are told from payloads by shape.
 */
export function findMutationNamespaces(schema: GraphQLSchema): Map<string, string> {
  const namespaces = new Map<string, string>();
  const root = schema.getMutationType();
  if (!root) return namespaces;
  const readable = typesOfQueries(schema);

  const visit = (parent: GraphQLNamedType, rootField?: string): void => {
    for (const field of Object.values(fieldsOf(parent))) {
      const type = getNamedType(field.type);
      if (!isObjectType(type) || isRootType(schema, type)) continue;
      if (readable.has(type) || namespaces.has(type.name)) continue;
      const takesInputBelow =
        field.args.length === 0 &&
        Object.values(fieldsOf(type)).some(({ args }) => args.length > 0);
      const isNamedSo = (field.args.length === 0 ? /Mutations?$/ : /Mutations$/).test(type.name);
      if (!takesInputBelow && !isNamedSo) continue;
      const entry = rootField ?? `Mutation.${field.name}`;
      namespaces.set(type.name, entry);
      visit(type, entry);
    }
  };
  visit(root);
  return namespaces;
}

function typesOfQueries(schema: GraphQLSchema): Set<GraphQLNamedType | null | undefined> {
  const types = new Set<GraphQLNamedType | null | undefined>([schema.getQueryType()]);
  for (const type of types) {
    for (const field of Object.values(fieldsOf(type))) {
      const named = getNamedType(field.type);
      if (!isCompositeType(named) || isRootType(schema, named)) continue;
      for (const each of objectTypesOf(schema, named)) types.add(each);
    }
  }
  return types;
}
