import {
  GraphQLBoolean,
  GraphQLNonNull,
  Kind,
  TypeInfo,
  UniqueInputFieldNamesRule,
  ValidationContext,
  ValuesOfCorrectTypeRule,
  parseType,
  visit,
  visitInParallel,
  visitWithTypeInfo,
  type ArgumentNode,
  type GraphQLInputObjectType,
  type ObjectValueNode,
  type ValueNode,
} from 'graphql';
import { bindArguments } from '../bind-arguments.js';
import type { BoundArguments } from '../join.js';
import { nameNode } from '../nodes.js';
import type { RuleContext } from '../rule-context.js';
import { noVariableInString } from '../rules/no-variable-in-string.js';
import type { Scope } from '../scope.js';
import { DISJUNCTION } from './filter.js';

const ANY_NON_NULL_TYPE = parseType('String!');

export interface BoundCondition extends Pick<BoundArguments, 'uses' | 'tuples'> {
  readonly value: ObjectValueNode;
}

/** Checks `by` or `none` as a join's argument of the filtered type is checked. */
export function bindCondition(
  context: RuleContext,
  scope: Scope,
  type: GraphQLInputObjectType,
  value: ObjectValueNode,
): BoundCondition {
  const argument: ArgumentNode = { kind: Kind.ARGUMENT, name: nameNode('condition'), value };
  const part = { ...context, node: { ...context.node, arguments: [argument] } };
  const parameter = {
    ...context.field,
    name: argument.name.value,
    type: new GraphQLNonNull(type),
    defaultValue: undefined,
    extensions: {},
    astNode: undefined,
  };
  const taker = { ...context.field, type: GraphQLBoolean, args: [parameter] };
  isOfType(context, type, value);
  noVariableInString({ ...part, node: bare(part) }, scope);
  const { arguments: args, uses, tuples } = bindArguments(part, scope, taker);
  const bound = args[0]?.value;
  return { value: bound?.kind === Kind.OBJECT ? bound : value, uses, tuples };
}

function bare({ node }: RuleContext): RuleContext['node'] {
  return { ...node, directives: [], selectionSet: undefined };
}

function isOfType(
  { schema, reporter }: RuleContext,
  type: GraphQLInputObjectType,
  value: ObjectValueNode,
): void {
  const typeInfo = new TypeInfo(schema, type);
  const document = { kind: Kind.DOCUMENT, definitions: [] } as const;
  const validation = new ValidationContext(schema, document, typeInfo, (error) => {
    // The client's object brings the fields that the type requires.
    if (error.nodes?.[0] === value && /of required type|include required field/.test(error.message))
      return;
    reporter.reportGraphQLError('invalid-argument', error);
  });
  const rules = [ValuesOfCorrectTypeRule, UniqueInputFieldNamesRule];
  const visitor = visitInParallel(rules.map((rule) => rule(validation)));
  // Some versions of the value rule look up a variable's definition, and fail if there is none.
  visit(value, {
    Variable(variable) {
      visit({ kind: Kind.VARIABLE_DEFINITION, variable, type: ANY_NON_NULL_TYPE }, visitor);
    },
  });
  visit(value, visitWithTypeInfo(typeInfo, visitor));
}

/**
 * Two lists of keys that must both hold match any first key with any second, and so more than the
 * rows that were found. They may stand only in different branches of an `or`.
 */
export function keysStayTogether(
  { reporter }: RuleContext,
  { value, uses, tuples }: BoundCondition,
): void {
  const sources = new Map<string, string>([
    ...uses.map((use) => [use.variable, use.value.name] as const),
    ...tuples.map(
      (each) => [each.variable, each.uses.map((use) => use.value.name).join()] as const,
    ),
  ]);
  const namesIn = (node: ValueNode, isDisjunction = false): string[] => {
    if (node.kind === Kind.VARIABLE) return [sources.get(node.name.value) ?? []].flat();
    const parts =
      node.kind === Kind.OBJECT
        ? node.fields.map((field) => namesIn(field.value, DISJUNCTION.test(field.name.value)))
        : node.kind === Kind.LIST
          ? node.values.map((item) => namesIn(item))
          : [];
    const names = [...new Set(parts.flat())];
    const isEither = isDisjunction && node.kind === Kind.LIST;
    if (isEither || names.length < 2 || parts.filter(({ length }) => length).length < 2) {
      return names;
    }
    const message =
      `"${names.join('" and "')}" are separate lists here, so a key of one row would match with a key of another. ` +
      'Keep each row together in a list of one object, as in { or: [{ a: { eq: $a }, b: { eq: $b } }] }.';
    reporter.report('invalid-filter', node, message);
    return [];
  };
  namesIn(value);
}
