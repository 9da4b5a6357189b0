import { joinFieldSdl } from '@graphql-join/language';
import ts from 'typescript';
import type { SourceRange } from '../files/text-file.js';
import type { Evaluator } from './evaluator.js';
import { type MappedText, concatenate } from './mapped-text.js';
import type { Site } from './site.js';
import { rangeOf } from './syntax-tree.js';
import { ABSENT, type Item, blame, propertyOf, textOf } from './value.js';

/** Reads `@Join(type, query, options)` as the `typeDefs` and the join that it stands for. */
export function readDecorator(
  call: ts.CallExpression | ts.NewExpression,
  evaluator: Evaluator,
): Site[] {
  const member = call.parent.parent;
  const [typeNode, queryNode, optionsNode] = call.arguments ?? [];
  if (!ts.isDecorator(call.parent) || !ts.isClassElement(member)) return [];
  if (!ts.isClassLike(member.parent) || !member.name || !typeNode || !queryNode) return [];

  const at = rangeOf(call.expression);
  const site = { kind: 'feature', at, typeDefs: [], joins: [], variables: new Map() } as const;
  const parent = parentOf(member.parent, evaluator);
  if (!parent) return [{ ...site, gaps: [{ in: 'baseClass', at }] }];

  const options = optionsNode ? evaluator.item(optionsNode) : { value: ABSENT, at };
  const name = propertyOf(options, 'name');
  const args = propertyOf(options, 'args');
  const query = evaluator.item(queryNode);
  const declaration = {
    typeName: parent.name,
    fieldName: name.value.kind === 'absent' ? nameOf(member.name, evaluator) : name,
    type: evaluator.item(typeNode),
    args,
  };

  const [typeName, fieldName, type] = Object.values(declaration).map(textOf);
  const unknown = Object.values(declaration).find(
    (item) => !textOf(item) && item.value.kind !== 'absent',
  );
  if (unknown || !typeName || !fieldName || !type) {
    return [{ ...site, gaps: [{ in: 'decorator', at: unknown ? blame(unknown) : at }] }];
  }

  const description = textOf(propertyOf(options, 'description'))?.text;
  const written = { typeName, fieldName, type, args: textOf(args) };
  const typeDefs = [sdlOf(written, { description, isInterface: parent.isInterface }, at)];
  const text = textOf(query);
  if (!text) {
    const coordinate = `${typeName.text}.${fieldName.text}`;
    return [{ ...site, typeDefs, gaps: [{ in: 'resolvers', name: coordinate, at: blame(query) }] }];
  }
  const joins = [{ typeKey: typeName, fieldKey: fieldName, query: text, at: query.at }];
  return [{ ...site, typeDefs, joins, gaps: [] }];
}

/** A class that is abstract or undecorated is no type, and has none. */
function parentOf(
  owner: ts.ClassLikeDeclaration,
  evaluator: Evaluator,
): { name: Item; isInterface: boolean } | undefined {
  for (const { expression } of ts.getDecorators(owner) ?? []) {
    if (!ts.isCallExpression(expression) || !owner.name) continue;
    const callee = evaluator.evaluate(expression.expression);
    const decorator = callee.kind === 'external' ? callee.path.at(-1) : undefined;
    if (decorator !== 'ObjectType' && decorator !== 'InterfaceType') continue;
    if (/\bisAbstract\s*:\s*true/.test(expression.getText())) return undefined;

    const [first] = expression.arguments.map((node) => evaluator.item(node));
    const name = !first || first.value.kind === 'object' ? nameOf(owner.name, evaluator) : first;
    return { name, isInterface: decorator === 'InterfaceType' };
  }
  return undefined;
}

/** A name in the code is no string: it can be underlined, but gets no colours and no fixes. */
function nameOf(name: ts.PropertyName, evaluator: Evaluator): Item {
  if (!ts.isIdentifier(name)) return evaluator.item(name);
  const at = rangeOf(name);
  return { value: { kind: 'text', text: concatenate([{ value: name.text, at }], at) }, at };
}

/** The library writes the SDL around markers, which then give way to the strings in the source. */
function sdlOf(
  written: Readonly<Record<string, MappedText | undefined>>,
  rest: { description?: string; isInterface: boolean },
  at: SourceRange,
): MappedText {
  const marker = (key: string): string => `\0${key}\0`;
  const sdl = joinFieldSdl({
    ...rest,
    typeName: marker('typeName'),
    fieldName: marker('fieldName'),
    type: marker('type'),
    args: written.args?.text.trim() ? marker('args') : undefined,
  });
  const parts = sdl.split('\0').map((piece, index) => {
    const value = index % 2 === 1 ? written[piece] : undefined;
    return value ? { value, at: value.at } : { value: piece, at };
  });
  return concatenate(parts, at);
}
