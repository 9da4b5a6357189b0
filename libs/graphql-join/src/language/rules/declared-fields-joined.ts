import { isObjectType } from 'graphql';
import type { Diagnostic } from '../diagnostic.js';
import { heirsOf } from '../inherit-declarations.js';
import { spanOf } from '../nodes.js';
import type { Declarations } from '../type-defs.js';
import { fieldsOf } from '../value-path.js';

/** Each declared field has a join or a filter. One on an interface may have one on each object type instead. */
export function declaredFieldsJoined(
  { schema, fields, filterFields }: Declarations,
  joined: ReadonlySet<string>,
  lenient: boolean,
  diagnostics: Diagnostic[],
): void {
  for (const [coordinate, { typeName, node, index }] of [...fields, ...filterFields]) {
    const name = node.name.value;
    if (joined.has(coordinate) || fieldsOf(schema.getType(typeName))[name]) continue;
    const heirs = heirsOf(schema, typeName).filter((heir) => isObjectType(schema.getType(heir)));
    if (heirs.length > 0 && heirs.every((heir) => joined.has(`${heir}.${name}`))) continue;

    const isFilter = filterFields.has(coordinate);
    diagnostics.push({
      code: 'missing-join',
      severity: lenient && !isFilter ? 'warning' : 'error',
      message: `"${coordinate}" is declared but has no ${isFilter ? 'filter' : 'join'}. Add one to "resolvers", or remove the field.`,
      join: coordinate,
      location: { in: 'typeDefs', index, ...spanOf(node.name) },
      fixes: [],
    });
  }
}
