import {
  GraphQLError,
  Kind,
  specifiedScalarTypes,
  type NamedTypeNode,
  type TypeNode,
} from 'graphql';
import { nameNode } from '../nodes.js';
import { suggestName } from '../reporter.js';
import { emptyType, namedTypeOf, type Definitions } from './definitions.js';

/** The scalars that AppSync and Federation provide, and that their SDL uses without defining. */
const IMPLIED_SCALAR =
  /^(AWS(Date|Time|DateTime|Timestamp|Email|JSON|URL|Phone|IPAddress)|_Any|_?FieldSet|federation__(FieldSet|Scope|Policy|ContextFieldValue)|link__Import)$/;

/** Defines the implied scalars that are used, and throws for any other name that is not defined. */
export function resolveNames(definitions: Definitions): void {
  const { types } = definitions;
  const builtIn = specifiedScalarTypes.map(({ name }) => name);
  for (const node of referencesIn(definitions)) {
    const name = node.name.value;
    if (types.has(name) || builtIn.includes(name) || name.startsWith('__')) continue;
    if (!IMPLIED_SCALAR.test(name)) {
      const advice =
        suggestName(name, [...types.keys(), ...builtIn]) ||
        ` If the server provides it as a scalar, add "scalar ${name}".`;
      throw new GraphQLError(`Unknown type: "${name}".${advice}`, { nodes: node });
    }
    types.set(name, emptyType(Kind.SCALAR_TYPE_DEFINITION, nameNode(name)));
  }
}

function referencesIn({ types, directives, schemaNodes }: Definitions): NamedTypeNode[] {
  const found: NamedTypeNode[] = [];
  const add = (nodes: readonly { type: TypeNode }[] = []): void => {
    for (const { type } of nodes) found.push(namedTypeOf(type));
  };
  for (const { operationTypes } of schemaNodes) add(operationTypes);
  for (const directive of directives.values()) add(directive.arguments);
  for (const { fields, inputFields, interfaces, members } of types.values()) {
    add(fields);
    add(inputFields);
    for (const field of fields) add(field.arguments);
    found.push(...interfaces, ...members);
  }
  return found;
}
