import ts from 'typescript';
import type { TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import { readDecorator } from './decorator.js';
import type { Evaluator } from './evaluator.js';
import { type Site, readOptions } from './site.js';
import { findNodes, rangeOf, syntaxTreeOf } from './syntax-tree.js';
import { type Item, UNKNOWN, type Value, propertyOf } from './value.js';

type Call = ts.CallExpression | ts.NewExpression;

/** A quick look at the text, which spares most files of a project from being parsed. */
export const mayHoldJoins = memoize(({ text }: TextFile): boolean =>
  /graphql-join|GraphQLJoin|createJoinedSchema|[@.]Join\(|[{,]\s*Join\b/.test(text),
);

const callsIn = memoize((file: TextFile): Call[] =>
  findNodes(syntaxTreeOf(file), (node) => ts.isCallExpression(node) || ts.isNewExpression(node)),
);

export function findSites(file: TextFile, evaluator: Evaluator): Site[] {
  return callsIn(file).flatMap((call) => {
    const [argument] = call.arguments ?? [];
    if (!argument) return [];
    const entry = libraryExport(evaluator.evaluate(call.expression));
    if (!entry) return [];
    const at = rangeOf(call.expression);
    const options = evaluator.item(argument);
    switch (entry) {
      case 'GraphQLJoinModule.forRoot':
        return [readOptions('forRoot', at, options)];
      case 'GraphQLJoinModule.forRootAsync':
        return factoryResults(options, evaluator).map((each) => readOptions('forRoot', at, each));
      case 'GraphQLJoinModule.forFeature':
        return [readOptions('feature', at, options)];
      case 'createJoinedSchema':
        return [readOptions('core', at, options)];
      case 'GraphQLJoinTransform':
        return [readOptions('transform', at, unwrapMeshConfig(options))];
      default:
        return readDecorator(call, evaluator);
    }
  });
}

/**
 * Which of the library's entries a value is. The distinctive names count whatever they are imported
 * from, as with a path alias; `Join` and a default export must come from this package.
 */
function libraryExport(callee: Value): string | undefined {
  if (callee.kind !== 'external') return undefined;
  const name = callee.path.join('.').replace(/^default\./, '');
  const distinctive =
    /^(GraphQLJoinModule\.for(Root|RootAsync|Feature)|createJoinedSchema|GraphQLJoinTransform)$/;
  if (distinctive.test(name)) return name;
  if (!callee.module?.includes('graphql-join')) return undefined;
  if (name === 'Join') return name;
  const isCoreDefault = name === 'default' && callee.module.endsWith('/core');
  return isCoreDefault ? 'GraphQLJoinTransform' : undefined;
}

function factoryResults(asyncOptions: Item, evaluator: Evaluator): Item[] {
  const { value, at } = propertyOf(asyncOptions, 'useFactory');
  return value.kind === 'function' ? evaluator.results(value.node) : [{ value: UNKNOWN, at }];
}

function unwrapMeshConfig(options: Item): Item {
  const { value } = options;
  return (value.kind === 'object' ? value.properties.get('config')?.read() : undefined) ?? options;
}
