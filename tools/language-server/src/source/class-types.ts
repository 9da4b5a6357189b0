import ts from 'typescript';
import type { Evaluation } from './evaluation.js';
import { REASONS } from './reasons.js';
import { concatenation } from './strings.js';
import { findNodes, rangeOf, syntaxTreeOf } from './syntax-tree.js';
import {
  type Item,
  type Value,
  blockedBy,
  impliedText,
  propertyOf,
  textOf,
  unknown,
} from './value.js';

// What Nest's code-first types are called in GraphQL.

const SCALARS = new Map([
  ...['String', 'Boolean', 'Int', 'Float', 'ID'].flatMap((name) => [
    [name, name] as const,
    [`GraphQL${name}`, name] as const,
  ]),
  ['Number', 'Float'],
  ['Date', 'DateTime'],
  ['GraphQLISODateTime', 'DateTime'],
  ['GraphQLTimestamp', 'Timestamp'],
]);

/** A class that is abstract or undecorated is no type, and has none. */
export function typeNameOf(
  owner: ts.ClassLikeDeclaration,
  evaluation: Evaluation,
): Item | undefined {
  for (const { expression } of ts.getDecorators(owner) ?? []) {
    if (!ts.isCallExpression(expression) || !owner.name) continue;
    const decorator = calleeName(expression, evaluation);
    if (decorator !== 'ObjectType' && decorator !== 'InterfaceType') continue;
    if (/\bisAbstract\s*:\s*true/.test(expression.getText())) return undefined;

    const [first] = expression.arguments.map((node) => evaluation.item(node));
    return !first || first.value.kind === 'object' ? nameOf(owner.name, evaluation) : first;
  }
  return undefined;
}

/** A name in the code is no string: it can be underlined, but gets no colours and no fixes. */
export function nameOf(name: ts.PropertyName, evaluation: Evaluation): Item {
  return ts.isIdentifier(name) ? impliedText(name.text, rangeOf(name)) : evaluation.item(name);
}

/** The SDL for `() => [Book]` with a `nullable` option, as `@Field` reads them. Text stays as it is. */
export function sdlOfType(type: Item, nullable: Item, evaluation: Evaluation): Item {
  const returned = returnedBy(type, evaluation);
  if (!returned) return type;
  const mode = nullable.value.kind === 'boolean' ? nullable.value.isTrue : textOf(nullable)?.text;
  if (mode === undefined && nullable.value.kind !== 'absent') {
    return { value: blockedBy(nullable), at: nullable.at };
  }
  let [item, depth] = [returned, 0];
  for (; item.value.kind === 'array' && item.value.items[0]; depth++) item = item.value.items[0];

  const outer = mode === true || mode === 'itemsAndList' ? '' : '!';
  const inner = mode === 'items' || mode === 'itemsAndList' ? '' : '!';
  const parts = ['['.repeat(depth), `${inner}]`.repeat(depth) + outer].map((text) =>
    impliedText(text, type.at),
  );
  const sdl = concatenation(parts.toSpliced(1, 0, namedType(item, evaluation)), type.at);
  return { value: sdl, at: type.at };
}

/** The type that `'Book'` or `() => Book` names. */
export function parentTypeOf(type: Item, evaluation: Evaluation): Item {
  const returned = returnedBy(type, evaluation);
  return returned ? namedType(returned, evaluation) : type;
}

function returnedBy({ value }: Item, evaluation: Evaluation): Item | undefined {
  return value.kind === 'function' ? evaluation.results(value.node)[0] : undefined;
}

/** A mistake in the name is shown where the class is used. */
function namedType(item: Item, evaluation: Evaluation): Item {
  const { value, at } = item;
  const name = graphQLNameOf(value, evaluation);
  if (name !== undefined) return impliedText(name, at);
  const isUnread = value.kind === 'external' && value.why;
  return { value: isUnread ? blockedBy(item) : unknown(REASONS.notType), at };
}

function graphQLNameOf(value: Value, evaluation: Evaluation): string | undefined {
  if (value.kind === 'external') return SCALARS.get(value.path.at(-1) ?? '');
  if (value.kind === 'class') {
    const name = typeNameOf(value.node, evaluation);
    // A class with no decorator may only give an upstream's rows a type.
    return name ? textOf(name)?.text : value.node.name?.text;
  }
  if (value.kind !== 'object') return undefined;
  const calls = findNodes(syntaxTreeOf(value.at.file), ts.isCallExpression);
  for (const call of calls) {
    const callee = calleeName(call, evaluation);
    if (callee !== 'registerEnumType') continue;
    const [first, options] = call.arguments.map((node) => evaluation.item(node));
    if (options && first?.value === value) return textOf(propertyOf(options, 'name'))?.text;
  }
  // A union or a scalar stands for the options that it was made from.
  const name = value.properties.get('name')?.read();
  return name && textOf(name)?.text;
}

function calleeName({ expression }: ts.CallExpression, evaluation: Evaluation): string | undefined {
  const callee = evaluation.evaluate(expression);
  return callee.kind === 'external' ? callee.path.at(-1) : undefined;
}
