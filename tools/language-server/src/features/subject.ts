import type { Field } from '@graphql-join/language';
import {
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type NameNode,
  astFromValue,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isUnionType,
  print,
} from 'graphql';
import type { SourceRange } from '../files/text-file.js';

/** What a word refers to: all that hover, completion and go-to-definition say about it. */
export interface Subject {
  /** As SDL. */
  readonly signature: string;
  /** Paragraphs of Markdown. */
  readonly notes: readonly (string | null | undefined)[];
  readonly deprecationReason?: string | null;
  /** Its place in the schema, from the outside in: `['Query', 'getAuthors', 'ids']`. */
  readonly path?: readonly string[];
  readonly nameNode?: NameNode;
  /** Its place in the source, when it is defined there and not in SDL. */
  readonly definedAt?: SourceRange;
}

export function markdownOf({ signature, notes, deprecationReason }: Subject): string {
  const deprecation = deprecationReason && `**Deprecated:** ${deprecationReason}`;
  return [`\`\`\`graphql\n${signature}\n\`\`\``, ...notes, deprecation]
    .filter(Boolean)
    .join('\n\n');
}

interface SchemaElement {
  readonly description?: string | null;
  readonly deprecationReason?: string | null;
  readonly astNode?: { readonly name: NameNode } | null;
}

export function elementSubject(element: SchemaElement, signature: string, path: string[]): Subject {
  const { description, deprecationReason, astNode } = element;
  return { signature, notes: [description], deprecationReason, path, nameNode: astNode?.name };
}

export function typeSubject(type: GraphQLNamedType | null | undefined): Subject | undefined {
  if (!type) return undefined;
  const kinds = {
    type: isObjectType,
    interface: isInterfaceType,
    union: isUnionType,
    enum: isEnumType,
    input: isInputObjectType,
  };
  const keyword = Object.entries(kinds).find(([, is]) => is(type))?.[0] ?? 'scalar';
  return elementSubject(type, `${keyword} ${type.name}`, [type.name]);
}

export function declaredSubject(typeName: string, field: Field): Subject {
  const signature = `${typeName}.${field.name}${argumentList(field.args)}: ${String(field.type)}`;
  return elementSubject(field, signature, [typeName, field.name]);
}

export function inputSubject(
  owner: readonly string[],
  input: GraphQLArgument | GraphQLInputField,
): Subject {
  return elementSubject(input, inputSignature(input), [...owner, input.name]);
}

export function argumentList(args: readonly GraphQLArgument[]): string {
  const signatures = args.map(inputSignature);
  if (signatures.length > 3) return `(\n  ${signatures.join('\n  ')}\n)`;
  return signatures.length > 0 ? `(${signatures.join(', ')})` : '';
}

export function inputSignature(input: GraphQLArgument | GraphQLInputField): string {
  const { name, type, astNode, defaultValue } = input;
  // A custom scalar's default may be an object, which `astFromValue` refuses.
  const isPrintable = defaultValue !== undefined && typeof defaultValue !== 'object';
  const node =
    astNode?.defaultValue ?? (isPrintable ? astFromValue(defaultValue, type) : undefined);
  return `${name}: ${String(type)}${node ? ` = ${print(node)}` : ''}`;
}
