import {
  Kind,
  assertCompositeType,
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import type { KeyPair, ParentValue, RowLayout } from '../join.js';
import { nameNode } from '../nodes.js';
import type { WrittenStep } from '../route.js';
import type { RuleContext } from '../rule-context.js';
import { noNestedVariables } from '../rules/no-nested-variables.js';
import { validKeys } from '../rules/valid-keys.js';
import { fieldsOf, isList, objectTypesOf } from '../value-path.js';
import { SelectionScope } from './filter-scope.js';

export interface Gathered {
  readonly rows: RowLayout;
  /** By the name that the selection gives them. */
  readonly keys: ReadonlyMap<string, ParentValue>;
}

/** The first type on the way down of which more than one thing is selected. */
export function forkOf(
  type: GraphQLNamedType | undefined,
  { selectionSet }: FieldNode,
): GraphQLNamedType | undefined {
  const [first, second] = selectionSet?.selections ?? [];
  if (second) return type;
  if (first?.kind !== Kind.FIELD) return undefined;
  return forkOf(getNamedType(fieldsOf(type)[first.name.value]?.type), first);
}

/** The selection names scalars or enums of the rows, and each name is one value of a row. */
export function gatheredKeys(
  context: RuleContext,
  { node, field }: WrittenStep,
): Gathered | undefined {
  const { schema, reporter } = context;
  const type = getNamedType(field.type);
  if (!isCompositeType(type)) {
    const message = `"${field.name}" returns "${String(field.type)}", which has no keys. Call a field that gives objects.`;
    return void reporter.report('result-type-mismatch', node.name, message);
  }
  if (!node.selectionSet) {
    const message = 'A filter needs keys to gather from the rows, like "{ ids: id }".';
    return void reporter.report('missing-keys', node.name, message);
  }
  noNestedVariables(context, node);
  // There is no parent's type for a key to agree with. `by` is checked against the key's own.
  const directives = [{ kind: Kind.DIRECTIVE, name: nameNode('coerce') } as const];
  const anyType = { ...context, node: { ...context.node, directives } };
  const written = validKeys(anyType, new SelectionScope(anyType), { node, type, wanted: type });

  const keys = new Map<string, ParentValue>();
  const pairs: KeyPair[] = [];
  for (const pair of written) {
    const { name } = pair.parent;
    const parent = keys.get(name) ?? { ...pair.child, name };
    const problem = problemOf(schema, { ...pair, parent }, pairs);
    if (problem) reporter.report('invalid-key', pair.child.steps.at(-1) ?? node, problem);
    keys.set(name, parent);
    pairs.push({ ...pair, parent });
  }
  const keysByType = new Map(
    objectTypesOf(schema, type).map(({ name }) => [
      name,
      pairs.filter(({ on }) => overlap(schema, on, name)),
    ]),
  );
  return pairs[0] && { rows: { typeName: type.name, keys: pairs, keysByType }, keys };
}

function problemOf(
  schema: GraphQLSchema,
  { parent, child, on }: KeyPair,
  earlier: readonly KeyPair[],
): string | undefined {
  if (earlier.some((each) => each.parent === parent && overlap(schema, each.on, on))) {
    return `"${parent.name}" names two keys of one row. Give each its own name.`;
  }
  if (parent.leafType !== child.leafType || parent.isList !== child.isList) {
    return `"${parent.name}" is both "${String(parent.type)}" and "${String(child.type)}". Give each its own name.`;
  }
  let type = schema.getType(on);
  for (const { name } of child.steps.slice(0, -1)) {
    const step = fieldsOf(type)[name.value];
    if (step && isList(step.type)) {
      return `The list "${name.value}" may be cut, which a filter can tell only on the way to its rows. Select nothing beside it.`;
    }
    type = getNamedType(step?.type);
  }
  return undefined;
}

function overlap(schema: GraphQLSchema, a: string, b: string): boolean {
  const typeNamed = (name: string): GraphQLCompositeType =>
    assertCompositeType(schema.getType(name));
  return doTypesOverlap(schema, typeNamed(a), typeNamed(b));
}
