import {
  buildClientSchema,
  buildSchema,
  type GraphQLSchema,
  type IntrospectionQuery,
} from 'graphql';

/** The schema that a server published. */
export function readSchema(published: string | object): GraphQLSchema {
  // Servers print directives that they do not define, so only the merged schema is validated.
  if (typeof published === 'string') return buildSchema(published, { assumeValidSDL: true });
  // graphql-js checks the shape, and says what is missing.
  return buildClientSchema(published as IntrospectionQuery);
}
