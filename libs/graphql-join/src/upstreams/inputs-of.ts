import { isInputObjectType, type GraphQLSchema } from 'graphql';
import { fieldsOf, type Input } from '../language/value-path.js';

/** Every argument and input field of a schema. */
export function inputsOf(schema: GraphQLSchema): Input[] {
  const inTypes = Object.values(schema.getTypeMap()).flatMap((type): readonly Input[] =>
    isInputObjectType(type)
      ? Object.values(type.getFields())
      : Object.values(fieldsOf(type)).flatMap(({ args }) => args),
  );
  return [...inTypes, ...schema.getDirectives().flatMap(({ args }) => args)];
}
