import {
  Kind,
  KnownArgumentNamesRule,
  OperationTypeNode,
  ProvidedRequiredArgumentsRule,
  TypeInfo,
  UniqueArgumentNamesRule,
  UniqueInputFieldNamesRule,
  ValidationContext,
  ValuesOfCorrectTypeRule,
  isRequiredArgument,
  parseType,
  visit,
  visitInParallel,
  visitWithTypeInfo,
  type DocumentNode,
  type FieldNode,
  type ValidationRule,
  type VariableDefinitionNode,
} from 'graphql';
import type { DiagnosticCode, Fix } from '../diagnostic.js';
import { responseKeyOf, selectionSetNode, spanOf } from '../nodes.js';
import { insertAt } from '../reporter.js';
import type { RuleContext } from '../rule-context.js';
import { fieldsOf } from '../value-path.js';

// GraphQL's rules about fields, variables and directives have stricter counterparts in this folder.
const RULES: readonly (readonly [ValidationRule, DiagnosticCode])[] = [
  [KnownArgumentNamesRule, 'unknown-argument'],
  [ProvidedRequiredArgumentsRule, 'missing-argument'],
  [UniqueArgumentNamesRule, 'invalid-argument'],
  [UniqueInputFieldNamesRule, 'invalid-argument'],
  [ValuesOfCorrectTypeRule, 'invalid-argument'],
];

const ANY_NON_NULL_TYPE = parseType('String!');

/** Every argument in a join is known, given once, present if required, and of the right type. */
export function validArguments(context: RuleContext): void {
  const { schema, node, reporter } = context;
  const document = asDocument(node);
  const typeInfo = new TypeInfo(schema);
  const visitors = RULES.map(([rule, code]) =>
    rule(
      new ValidationContext(schema, document, typeInfo, (error) =>
        reporter.reportGraphQLError(
          code,
          error,
          code === 'missing-argument' ? passKeyFix(context) : [],
        ),
      ),
    ),
  );
  visit(document, visitWithTypeInfo(typeInfo, visitInParallel(visitors)));
}

/** With one argument to fill and one key to match by, the key is what to pass. */
function passKeyFix({ schema, node, parentType }: RuleContext): Fix[] {
  const rootField = fieldsOf(schema.getQueryType())[node.name.value];
  const [argument, otherArgument] = rootField?.args.filter(isRequiredArgument) ?? [];
  const [key, otherKey] = node.selectionSet?.selections ?? [];
  const name = key?.kind === Kind.FIELD ? responseKeyOf(key) : '';
  const isPlain = !otherArgument && !otherKey && !node.arguments?.length;
  if (!argument || !isPlain || !fieldsOf(parentType)[name]) return [];
  const text = `${argument.name}: $${name}`;
  return [insertAt(spanOf(node.name).end, `(${text})`, `Pass "${text}"`)];
}

function asDocument(node: FieldNode): DocumentNode {
  // Some versions of the value rule look up a variable's definition, and fail if there is none.
  const variableDefinitions: VariableDefinitionNode[] = [];
  const field = visit(node, {
    Directive: () => null,
    Variable(variable) {
      variableDefinitions.push({
        kind: Kind.VARIABLE_DEFINITION,
        variable,
        type: ANY_NON_NULL_TYPE,
      });
    },
  });
  const selectionSet = selectionSetNode([field]);
  const operation = OperationTypeNode.QUERY;
  return {
    kind: Kind.DOCUMENT,
    definitions: [
      { kind: Kind.OPERATION_DEFINITION, operation, variableDefinitions, selectionSet },
    ],
  };
}
