import { isInterfaceType, type GraphQLSchema } from 'graphql';
import type { Diagnostic } from './diagnostic.js';
import { Reporter } from './reporter.js';
import type { Declaration, Declarations } from './type-defs.js';
import { fieldsOf } from './value-path.js';

/** The declarations by `Type.field`, with each one on an interface repeated on what implements it. */
export function inheritDeclarations(
  { schema, fields }: Declarations,
  diagnostics: Diagnostic[],
): Map<string, Declaration> {
  const all = new Map(fields);
  for (const [coordinate, declaration] of fields) {
    const { typeName, node, index } = declaration;
    const name = node.name.value;
    for (const heir of heirsOf(schema, typeName)) {
      if (all.has(`${heir}.${name}`)) continue;
      if (!fieldsOf(schema.getType(heir))[name]) {
        all.set(`${heir}.${name}`, declaration);
      } else if (!fieldsOf(schema.getType(typeName))[name]) {
        const message = `"${heir}" implements "${typeName}" and already has a field "${name}". Choose another name.`;
        const reporter = new Reporter(diagnostics, { in: 'typeDefs', index }, coordinate);
        reporter.report('invalid-type-defs', node.name, message);
      }
    }
  }
  return all;
}

/** The object types and interfaces that implement a type. */
export function heirsOf(schema: GraphQLSchema, typeName: string): string[] {
  const type = schema.getType(typeName);
  if (!isInterfaceType(type)) return [];
  const { objects, interfaces } = schema.getImplementations(type);
  return [...objects, ...interfaces].map(({ name }) => name);
}
