import {
  Kind,
  doTypesOverlap,
  getNamedType,
  getNullableType,
  isCompositeType,
  isObjectType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type InlineFragmentNode,
  type SelectionNode,
} from 'graphql';
import type { Fix } from '../diagnostic.js';
import type { Field, KeyPair, ParentValue } from '../join.js';
import { spanOf } from '../nodes.js';
import { insertAt, remove } from '../reporter.js';
import { addDirective, directiveOf, type RuleContext } from '../rule-context.js';
import type { Scope } from '../scope.js';
import { fieldOf, fieldsOf, keyFieldsOf, objectTypesOf, valuePath } from '../value-path.js';
import type { RowLevel } from './rows-found.js';
import { isTextFor } from './variables-fit.js';

/** Each selected leaf pairs a scalar or enum of the parent with one of the row, of the same type. */
export function validKeys(context: RuleContext, scope: Scope, rows: RowLevel): KeyPair[] {
  const { schema, reporter, parentType } = context;
  const pairs: KeyPair[] = [];

  function readRow(selections: readonly SelectionNode[], type: GraphQLCompositeType): void {
    for (const selection of selections) {
      if (selection.kind !== Kind.INLINE_FRAGMENT) {
        readPath(selection, type, type.name, [], []);
        continue;
      }
      const narrowed = conditionOf(selection, type);
      if (narrowed) readRow(selection.selectionSet.selections, narrowed);
    }
  }

  function conditionOf(
    { typeCondition }: InlineFragmentNode,
    type: GraphQLCompositeType,
  ): GraphQLCompositeType | undefined {
    if (!typeCondition) return type;
    const name = typeCondition.name.value;
    const condition = schema.getType(name);
    if (isCompositeType(condition) && doTypesOverlap(schema, condition, type)) {
      // Inside a fragment on an object type, a wider condition widens nothing.
      return isObjectType(type) ? type : condition;
    }
    const known = objectTypesOf(schema, type).map((each) => each.name);
    const message = `Rows of type "${type.name}" can never be of type "${name}".`;
    reporter.reportUnknown('invalid-selection', { at: typeCondition, name, known, message });
    return undefined;
  }

  function readPath(
    node: SelectionNode,
    type: GraphQLNamedType,
    on: string,
    stepsAbove: readonly FieldNode[],
    fieldsAbove: readonly Field[],
  ): void {
    if (node.kind !== Kind.FIELD) {
      const message =
        'A join takes no fragments, other than "... on Type" directly around its keys.';
      return reporter.report('invalid-selection', node, message);
    }
    const name = node.name.value;
    const field = fieldOf(type, name);
    if (!field) {
      const known = Object.keys(fieldsOf(type));
      const message = `Cannot query field "${name}" on type "${type.name}".`;
      const remedy = known.length
        ? 'Write each key as "parentField: childField".'
        : 'Put the keys of a union under "... on Type".';
      const spell = (near: string): string =>
        node.alias || node.selectionSet || !scope.hasParentValue(name) ? near : `${name}: ${near}`;
      const problem = { at: node.name, name, known, message, remedy, spell };
      return reporter.reportUnknown('unknown-child-key', problem);
    }

    const [steps, fields] = [
      [...stepsAbove, node],
      [...fieldsAbove, field],
    ];
    const child = valuePath(steps, fields);
    if (child && node.selectionSet) {
      const message = `"${name}" is of type "${String(field.type)}", which has no fields.`;
      const fix = remove(node.selectionSet, 'Remove the selection');
      reporter.report('invalid-key', node.selectionSet, message, [fix]);
    } else if (child) {
      const parent = parentOf(node);
      if (parent) pairs.push({ parent, child, on });
    } else if (!node.selectionSet) {
      const example = `${name} { ${keyFieldsOf(getNamedType(field.type))[0]?.name ?? 'id'} }`;
      const message = `A key must be a scalar or an enum, but "${name}" is of type "${String(field.type)}". Select a field inside it, like "${example}".`;
      reporter.report('invalid-key', node.name, message);
    } else if (node.alias) {
      const message = `Only the last field on the path to a key takes an alias. Move "${node.alias.value}:" there.`;
      reporter.report('invalid-key', node.alias, message);
    } else {
      for (const inner of node.selectionSet.selections) {
        readPath(inner, getNamedType(field.type), on, steps, fields);
      }
    }
  }

  function parentOf(node: FieldNode): ParentValue | undefined {
    const at = node.alias ?? node.name;
    if (scope.hasParentValue(at.value)) return scope.parentValue(at, 'invalid-key');
    // The variable that the join fetches by is nearly always the key that was meant.
    const variables = scope.usedParentValues.map(({ name }) => name);
    const remedy = `Write the key as "${variables[0] ?? 'parentField'}: ${node.name.value}".`;
    reporter.reportUnknown('unknown-parent-key', {
      at,
      name: at.value,
      known: scope.parentNames,
      fallback: variables,
      message: `"${parentType.name}" has no field "${at.value}" to match "${node.name.value}" with.`,
      remedy,
      spell: (near) => (node.alias ? near : `${near}: ${node.name.value}`),
    });
    return undefined;
  }

  if (rows.node.selectionSet) {
    readRow(rows.node.selectionSet.selections, rows.type);
  } else {
    const message =
      'A batched join needs keys to match by, like "{ authorId: id }", or else @positional or @unbatched.';
    reporter.report('missing-keys', rows.node.name, message, onlyPairFix(scope, rows));
  }
  pairs.forEach((pair) => typesAgree(context, pair));
  return pairs;
}

/** With one variable, and one field of its type on the rows, there is one pair to be had. */
function onlyPairFix({ usedParentValues }: Scope, { node, type }: RowLevel): Fix[] {
  const pairs = usedParentValues.flatMap(({ name, leafType }) =>
    keyFieldsOf(type)
      .filter((field) => String(getNullableType(field.type)) === leafType.name)
      .map((field) => `{ ${name === field.name ? name : `${name}: ${field.name}`} }`),
  );
  const [only, other] = pairs;
  return only && !other ? [insertAt(spanOf(node).end, ` ${only}`, `Match by ${only}`)] : [];
}

function typesAgree(context: RuleContext, { parent, child, on }: KeyPair): void {
  if (parent.leafType.name === child.leafType.name || directiveOf(context, 'coerce')) return;
  if (isTextFor(parent, child.leafType)) return;
  const path = [on, ...child.steps.map(({ name }) => name.value)].join('.');
  const message =
    `Keys must be of one type, but "${context.parentType.name}.${parent.name}" is "${parent.leafType.name}" ` +
    `and "${path}" is "${child.leafType.name}". Add @coerce to compare them by their text.`;
  const at = child.steps.at(-1) ?? context.node;
  context.reporter.report('key-type-mismatch', at, message, [addDirective(context, '@coerce')]);
}
