import { joinFieldSdl } from '@graphql-join/language';
import ts from 'typescript';
import type { SourceRange } from '../files/text-file.js';
import { nameOf, parentTypeOf, sdlOfType, typeNameOf } from './class-types.js';
import type { Evaluation } from './evaluation.js';
import { type MappedText, concatenate } from './mapped-text.js';
import { REASONS } from './reasons.js';
import { type FieldKeys, type Gap, type Site, coordinateOf } from './site.js';
import type { Call } from './syntax-tree.js';
import { ABSENT, type Item, type Obstacle, obstacleIn, propertyOf, textOf } from './value.js';

interface DecoratedMember {
  readonly name: ts.PropertyName;
  readonly owner: ts.ClassLikeDeclaration;
}

interface Declared {
  readonly keys: FieldKeys;
  readonly sdl: Pick<Site, 'typeDefs' | 'typeDefsOnInterface'>;
}

export function memberDecoratedBy(call: Call): DecoratedMember | undefined {
  const member = call.parent.parent;
  if (!ts.isDecorator(call.parent) || !ts.isClassElement(member)) return undefined;
  const { name, parent: owner } = member;
  return name && ts.isClassLike(owner) ? { name, owner } : undefined;
}

/** The name of the field that a decorator adds, where no option could give it another. */
export function plainFieldNameOf(call: Call): string | undefined {
  const options = call.arguments?.[2];
  const mayRename =
    options &&
    (!ts.isObjectLiteralExpression(options) || /\bname\b|\.\.\./.test(options.getText()));
  return mayRename ? undefined : memberDecoratedBy(call)?.name.getText();
}

/** Reads `@Join(type, query, options)` as the `typeDefs` and the join that it stands for. */
export function readJoinDecorator(site: Site, evaluation: Evaluation): Site {
  const member = memberDecoratedBy(site.call);
  if (!member) return unread(site, { at: site.at, why: REASONS.notDecorator('Join') });
  const parent = typeNameOf(member.owner, evaluation);
  if (!parent) return unread(site, { at: site.at, why: REASONS.baseClass });

  const [type, join, options] = argumentsOf(site, evaluation);
  const declared = declare({ parent, member, type, options }, site.at, evaluation);
  if ('why' in declared) return unread(site, declared);
  const query = textOf(join);
  if (query) return { ...site, ...declared.sdl, joins: [{ ...declared.keys, query, at: join.at }] };
  return { ...site, ...declared.sdl, gaps: [gapFor(declared.keys, join)] };
}

/** Reads `@Computed(parentType, type, options)` as its `typeDefs` and its entry in `resolvers`. */
export function readComputedDecorator(site: Site, evaluation: Evaluation): Site {
  const member = memberDecoratedBy(site.call);
  if (!member) return unread(site, { at: site.at, why: REASONS.notDecorator('Computed') });

  const [parentType, type, options] = argumentsOf(site, evaluation);
  const parent = parentTypeOf(parentType, evaluation);
  const declared = declare({ parent, member, type, options }, site.at, evaluation);
  if ('why' in declared) return unread(site, declared);
  const item = propertyOf(options, 'selectionSet');
  const selectionSet = textOf(item);
  const gaps = selectionSet || item.value.kind === 'absent' ? [] : [gapFor(declared.keys, item)];
  return {
    ...site,
    ...declared.sdl,
    computed: [{ ...declared.keys, selectionSet, at: options.at }],
    gaps,
  };
}

export function unread(site: Site, obstacle: Obstacle): Site {
  return { ...site, gaps: [{ in: 'decorator', ...obstacle }] };
}

function gapFor(keys: FieldKeys, item: Item): Gap {
  return {
    in: 'resolvers',
    name: coordinateOf(keys),
    entry: { ...keys, at: item.at },
    ...obstacleIn(item),
  };
}

function argumentsOf({ call, at }: Site, evaluation: Evaluation): [Item, Item, Item] {
  const argument = (index: number): Item => {
    const node = call.arguments?.[index];
    return node ? evaluation.item(node) : { value: ABSENT, at };
  };
  return [argument(0), argument(1), argument(2)];
}

function declare(
  field: { parent: Item; member: DecoratedMember; type: Item; options: Item },
  at: SourceRange,
  evaluation: Evaluation,
): Declared | Obstacle {
  const { parent, member, options } = field;
  const name = propertyOf(options, 'name');
  const declaration = {
    typeName: parent,
    fieldName: name.value.kind === 'absent' ? nameOf(member.name, evaluation) : name,
    type: sdlOfType(field.type, propertyOf(options, 'nullable'), evaluation),
    args: propertyOf(options, 'args'),
  };
  const items = Object.values(declaration);
  const [typeName, fieldName, type, args] = items.map(textOf);
  const blocker = items.find((item) => !textOf(item) && item.value.kind !== 'absent');
  if (blocker || !typeName || !fieldName || !type) return obstacleIn(blocker ?? field.type);

  const description = textOf(propertyOf(options, 'description'))?.text;
  const deprecationReason = textOf(propertyOf(options, 'deprecationReason'))?.text;
  const sdl = (isInterface: boolean): MappedText[] => [
    sdlOf({ typeName, fieldName, type, args }, { description, deprecationReason, isInterface }, at),
  ];
  return {
    keys: { typeKey: typeName, fieldKey: fieldName },
    sdl: {
      typeDefs: sdl(false),
      typeDefsOnInterface: { typeName: typeName.text, typeDefs: sdl(true) },
    },
  };
}

/** The library writes the SDL around markers, which then give way to the strings in the source. */
function sdlOf(
  written: Readonly<Record<string, MappedText | undefined>>,
  rest: { description?: string; deprecationReason?: string; isInterface: boolean },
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
