import {
  isInputObjectType,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf } from '../language/value-path.js';

export type Input = GraphQLArgument | GraphQLInputField;

/** Every argument and input field of a schema. */
export function inputsOf(schema: GraphQLSchema): Input[] {
  const inTypes = Object.values(schema.getTypeMap()).flatMap((type): readonly Input[] =>
    isInputObjectType(type)
      ? Object.values(type.getFields())
      : Object.values(fieldsOf(type)).flatMap(({ args }) => args),
  );
  return [...inTypes, ...schema.getDirectives().flatMap(({ args }) => args)];
}
