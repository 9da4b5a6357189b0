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
  parseType,
  visit,
  visitInParallel,
  visitWithTypeInfo,
  type DocumentNode,
  type FieldNode,
  type ValidationRule,
  type VariableDefinitionNode,
} from 'graphql';
import type { DiagnosticCode } from '../diagnostic.js';
import { selectionSetNode } from '../nodes.js';
import type { RuleContext } from '../rule-context.js';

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
export function validArguments({ schema, node, reporter }: RuleContext): void {
  const document = asDocument(node);
  const typeInfo = new TypeInfo(schema);
  const visitors = RULES.map(([rule, code]) =>
    rule(
      new ValidationContext(schema, document, typeInfo, (error) =>
        reporter.reportGraphQLError(code, error),
      ),
    ),
  );
  visit(document, visitWithTypeInfo(typeInfo, visitInParallel(visitors)));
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
