import {
  FieldsOnCorrectTypeRule,
  FragmentsOnCompositeTypesRule,
  Kind,
  KnownArgumentNamesRule,
  KnownTypeNamesRule,
  OverlappingFieldsCanBeMergedRule,
  PossibleFragmentSpreadsRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  TypeInfo,
  ValidationContext,
  ValuesOfCorrectTypeRule,
  visit,
  visitInParallel,
  visitWithTypeInfo,
  type ASTNode,
  type ASTVisitor,
  type DocumentNode,
  type GraphQLCompositeType,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
  type ValidationRule,
} from 'graphql';
import type { DiagnosticCode } from './diagnostic.js';
import { nameNode } from './nodes.js';
import { parseTypeDefs } from './parse.js';
import type { Reporter } from './reporter.js';
import { isRootType } from './value-path.js';

/** A field that the app's code computes from fields of its parent. */
export interface Computed {
  /** Its place in `JoinConfig.joins`. */
  readonly index: number;
  readonly selections: readonly SelectionNode[];
  readonly resolve?: GraphQLFieldResolver<unknown, unknown>;
}

const RULES: readonly (readonly [ValidationRule, DiagnosticCode])[] = [
  [FieldsOnCorrectTypeRule, 'invalid-selection'],
  [ScalarLeafsRule, 'invalid-selection'],
  [KnownTypeNamesRule, 'unknown-type'],
  [FragmentsOnCompositeTypesRule, 'invalid-selection'],
  [PossibleFragmentSpreadsRule, 'invalid-selection'],
  [OverlappingFieldsCanBeMergedRule, 'invalid-selection'],
  [KnownArgumentNamesRule, 'unknown-argument'],
  [ProvidedRequiredArgumentsRule, 'missing-argument'],
  [ValuesOfCorrectTypeRule, 'invalid-argument'],
];

/** Reads a `selectionSet`. `isAdded` tells the fields that no upstream has. */
export function checkSelectionSet(
  schema: GraphQLSchema,
  parentType: GraphQLCompositeType,
  text: string,
  reporter: Reporter,
  isAdded: (coordinate: string) => boolean,
): readonly SelectionNode[] {
  const whole = { start: 0, end: text.length };
  if (parentType === schema.getSubscriptionType()) {
    const message = 'A subscription needs events, and cannot be computed. Use @Subscription.';
    reporter.report('invalid-type-defs', whole, message);
  }
  const selectionSet = parseSelectionSet(text, reporter);
  if (!selectionSet) return [];

  const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(parentType.name) } as const;
  const document: DocumentNode = {
    kind: Kind.DOCUMENT,
    definitions: [
      { kind: Kind.FRAGMENT_DEFINITION, name: nameNode('parent'), typeCondition, selectionSet },
    ],
  };
  const typeInfo = new TypeInfo(schema);
  let isPlain = true;
  const refuse = (node: ASTNode, message: string): false => {
    reporter.report('invalid-selection', node, message);
    return (isPlain = false);
  };
  const onlyPlainFields: ASTVisitor = {
    Variable: (node) => refuse(node, 'A selectionSet takes no variables. Use a literal.'),
    Directive: (node) => refuse(node, 'A selectionSet takes no directives. Remove it.'),
    FragmentSpread: (node) =>
      refuse(node, 'A selectionSet has no named fragments. Write "... on Type { … }".'),
    Field({ name }) {
      const type = typeInfo.getParentType() ?? undefined;
      if (isRootType(schema, type)) {
        refuse(name, 'A root field is a call with guards of its own. Call it with a join.');
      } else if (isAdded(`${type?.name}.${name.value}`)) {
        refuse(
          name,
          `"${name.value}" is a join or a computed field. Select only an upstream's fields.`,
        );
      }
    },
  };
  visit(document, visitWithTypeInfo(typeInfo, onlyPlainFields));
  if (!isPlain) return [];

  const visitors = RULES.map(([rule, code]) =>
    rule(
      new ValidationContext(schema, document, typeInfo, (error) =>
        reporter.reportGraphQLError(code, error),
      ),
    ),
  );
  visit(document, visitWithTypeInfo(typeInfo, visitInParallel(visitors)));
  return selectionSet.selections;
}

function parseSelectionSet(text: string, reporter: Reporter): SelectionSetNode | undefined {
  const inBraces = 'A selectionSet is fields in one pair of braces, like "{ title year }".';
  const whole = { start: 0, end: text.length };
  if (!/^(?:\s|#.*\n)*(?:\{|$)/.test(text))
    return void reporter.report('syntax-error', whole, inBraces);
  const [first, second] = parseTypeDefs(text, reporter)?.definitions ?? [];
  if (second) return void reporter.report('syntax-error', second, inBraces);
  return first?.kind === Kind.OPERATION_DEFINITION ? first.selectionSet : undefined;
}
