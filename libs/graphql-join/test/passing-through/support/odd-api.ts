import { makeExecutableSchema } from '@graphql-tools/schema';
import {
  GraphQLError,
  GraphQLScalarType,
  getDirectiveValues,
  getNamedType,
  getNullableType,
  isEnumType,
  isListType,
  isObjectType,
  print,
  responsePathAsArray,
} from 'graphql';
import type { Context } from './servers.js';

const typeDefs = /* GraphQL */ `
  schema {
    query: query_root
    mutation: mutation_root
  }
  directive @market(country: String = "US") on QUERY | MUTATION
  directive @unit(name: String!, scale: Big) on FIELD
  scalar Big
  scalar Json
  enum Size {
    SMALL
    LARGE
  }
  input Range {
    from: Int = 1
    to: Big
    size: Size = SMALL
  }
  input Where {
    ids: [ID!]
    range: Range = { from: 2 }
    ranges: [Range]
    meta: Json
  }
  interface Node {
    id: ID!
  }
  type Item implements Node {
    id: ID!
    name(upper: Boolean = false, where: Where): String
    size: Size
    meta: Json
    parts(first: Int = 2): [Item!]
    found: [Found]
    fails: String
    failsHard: String!
    failsTwice: String
    warns: Int
    mutters: Float
    rambles: [Int]
  }
  type Tag implements Node {
    id: ID!
    label: String!
    query: query_root
  }
  union Found = Item | Tag | Payload
  type Payload {
    item: Item
    query: query_root!
  }
  type query_root {
    item(id: ID!, price: Big): Item
    items(where: Where = { ids: ["1"] }, sizes: [Size!]): [Item]
    first: Item!
    node: Node
    search(text: String): [Found!]
    count(ratio: Float): Int
    size: Size
    fails: Item
    failsTwice: Item
    warns: Item
  }
  type mutation_root {
    save(where: Where, price: Big = 1): Payload
    saveAll(meta: Json): [Payload!]!
    bump(by: Int! = 1): Int!
    fails: Payload
    warns: Payload
  }
`;

/** An API with all that a gateway could get wrong. Its data is a function of the path. */
export function oddApi() {
  const asWritten = (name: string) =>
    new GraphQLScalarType({
      name,
      parseValue: (value) => value,
      parseLiteral: (node) => `literal ${print(node)}`,
    });
  const schema = makeExecutableSchema({
    typeDefs,
    resolvers: { Big: asWritten('Big'), Json: asWritten('Json') },
  });

  function valueOf(type: any, seed: number): unknown {
    const [nullable, named]: any[] = [getNullableType(type), getNamedType(type)];
    if (type === nullable && seed % 7 === 0) return null;
    if (isListType(nullable)) return [0, 1].map((index) => valueOf(nullable.ofType, seed + index));
    if (isEnumType(named)) return named.getValues()[seed % 2].name;
    if (named.name === 'Json') return { list: [seed, null], none: null };
    if (named.serialize) return seed;
    const types = isObjectType(named) ? [named] : schema.getPossibleTypes(named);
    return { __typename: types[seed % types.length].name };
  }

  function resolve(_parent: unknown, args: object, { seen, errors }: Context, info: any) {
    const path = responsePathAsArray(info.path);
    const valuesOf = (name: string, node: any) =>
      getDirectiveValues(schema.getDirective(name)!, node, info.variableValues);
    const directives = [
      valuesOf('market', info.operation),
      ...new Set(info.fieldNodes.flatMap((node) => JSON.stringify(valuesOf('unit', node)) ?? [])),
    ];
    seen.push(JSON.stringify([path, args, directives]));

    const { fieldName, returnType } = info;
    if (fieldName === 'warns') errors.push({ message: 'Mail not sent', path });
    if (fieldName === 'mutters') errors.push({ message: 'Something is down' });
    if (fieldName === 'rambles') errors.push({ message: 'Lost', path: [...path, 9, 'nowhere'] });
    if (fieldName === 'failsTwice')
      errors.push({ message: 'Too short', path, extensions: { code: 'A' } });
    if (fieldName.startsWith('fails'))
      throw new GraphQLError('Failed', { extensions: { code: 'B' } });
    return valueOf(
      returnType,
      [...path.join()].reduce((sum, char) => sum + char.charCodeAt(0), 0),
    );
  }

  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) field.resolve = resolve;
  }
  return schema;
}
