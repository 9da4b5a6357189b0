import { parse } from 'node:path';
import ts from 'typescript';
import type { TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import { exportsOf } from './bindings.js';
import { typeNameOf } from './class-types.js';
import { memberOf } from './classes.js';
import {
  memberDecoratedBy,
  readComputedDecorator,
  readJoinDecorator,
  unread,
} from './decorator.js';
import type { Evaluation } from './evaluation.js';
import { entryOf, isDecoratorName, isLibraryExport } from './library.js';
import { readOptions } from './read-options.js';
import { REASONS } from './reasons.js';
import { type Site, emptySite } from './site.js';
import { type Call, findNodes, rangeOf, syntaxTreeOf } from './syntax-tree.js';
import { type Item, type Value, blockedBy, propertyOf, unknown } from './value.js';

const FACTORY_METHOD = 'createGraphQLJoinOptions';

/** A quick look at the text, which spares most files of a project from being parsed. */
export const mayHoldJoins = memoize(({ text }: TextFile): boolean =>
  /graphql-join|GraphQLJoin|createJoinedSchema|[@.{,]\s*(?:Join|Computed)\b/.test(text),
);

const callsIn = memoize((file: TextFile): Call[] =>
  findNodes(syntaxTreeOf(file), (node) => ts.isCallExpression(node) || ts.isNewExpression(node)),
);

export function findSites(file: TextFile, evaluation: Evaluation): Site[] {
  return callsIn(file).flatMap((call) => {
    const [argument] = call.arguments ?? [];
    if (!argument) return [];
    const callee = evaluation.evaluate(call.expression);
    const site = (kind: Site['kind']): Site => emptySite(kind, call, rangeOf(call.expression));
    const options = (): Item => evaluation.item(argument);
    switch (entryOf(callee)) {
      case 'GraphQLJoinModule.forRoot':
        return [readOptions(site('forRoot'), options())];
      case 'GraphQLJoinModule.forRootAsync':
        return factoryResults(options(), evaluation).map((each) =>
          readOptions(site('forRoot'), each),
        );
      case 'GraphQLJoinModule.forFeature':
        return [readOptions(site('feature'), options())];
      case 'createJoinedSchema':
        return [readOptions(site('core'), options())];
      case 'GraphQLJoinTransform':
        return [readOptions(site('transform'), unwrapMeshConfig(options()))];
      case 'Join':
        return [readJoinDecorator(site('feature'), evaluation)];
      case 'Computed':
        return [readComputedDecorator(site('feature'), evaluation)];
      default: {
        const why = doubtAbout(call, callee, evaluation);
        return why ? [unread(site('feature'), { at: rangeOf(call.expression), why })] : [];
      }
    }
  });
}

/** The new names under which a file exports the library's entries, as other files' text has them. */
export function aliasesIn(file: TextFile, evaluation: Evaluation): string[] {
  return [...exportsOf(syntaxTreeOf(file)).named].flatMap(([name, node]) => {
    if (isLibraryExport(name, 'graphql-join')) return [];
    const value = evaluation.evaluate(node);
    if (value.kind !== 'external' || !isLibraryExport(value.path[0] ?? '', value.module)) return [];
    return name === 'default' ? parse(file.path).name : name;
  });
}

/** A decorator that is used as ours is, and whose import leads out of sight. */
function doubtAbout(call: Call, callee: Value, evaluation: Evaluation): string | undefined {
  const member = memberDecoratedBy(call);
  if (!member || (call.arguments?.length ?? 0) < 2) return undefined;
  const name = callee.kind === 'external' ? callee.path.at(-1) : call.expression.getText();
  const why = callee.kind === 'external' || callee.kind === 'unknown' ? callee.why : undefined;
  if (!isDecoratorName(name) || !why) return undefined;
  const isAlike =
    name === 'Join'
      ? typeNameOf(member.owner, evaluation) !== undefined
      : call.getText().includes('selectionSet');
  return isAlike ? REASONS.foreignDecorator(name, why) : undefined;
}

function factoryResults(asyncOptions: Item, evaluation: Evaluation): Item[] {
  const { value, at } = factoryOf(asyncOptions, evaluation);
  const results = value.kind === 'function' ? evaluation.results(value.node) : [];
  if (results.length > 0) return results;
  const isOutOfSight = value.kind === 'unknown' || value.kind === 'external';
  const noFactory = unknown(REASONS.noFactory(FACTORY_METHOD));
  return [{ value: isOutOfSight ? blockedBy({ value, at }) : noFactory, at }];
}

function factoryOf(asyncOptions: Item, evaluation: Evaluation): Item {
  const { value: options } = asyncOptions;
  const key = ['useFactory', 'useClass', 'useExisting'].find(
    (name) => options.kind === 'object' && options.properties.has(name),
  );
  const { value, at } = propertyOf(asyncOptions, key ?? 'useFactory');
  if (value.kind !== 'class') return { value, at };
  return { value: memberOf({ ...value, kind: 'instance' }, FACTORY_METHOD, evaluation), at };
}

function unwrapMeshConfig(options: Item): Item {
  const { value } = options;
  return (value.kind === 'object' ? value.properties.get('config')?.read() : undefined) ?? options;
}
