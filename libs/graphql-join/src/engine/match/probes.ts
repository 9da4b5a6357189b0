import { memoize2 } from '@graphql-tools/utils';
import type { Join, RowLayout } from '../../language/join.js';
import { listOf } from './parents.js';
import { listDepthOf } from '../values/nested-lists.js';
import type { Asker } from './key-groups.js';
import { keyGroupsOf, tokeniser } from './key-shapes.js';
import type { Token } from './tokens.js';
import { usesOf, type Question, type Questions } from './batches.js';
import type { Row } from './row-index.js';

/** One key of a parent, and the question whose answer has its rows. */
export class Probe {
  constructor(
    readonly question: Question,
    readonly token: Token,
  ) {}
}

const NO_PROBES: readonly Probe[] = [];
const NO_ROWS: readonly Row[] = [];

export function rowsOf({ question: { answer }, token }: Probe): readonly Row[] {
  return answer instanceof Error ? NO_ROWS : (answer?.rows.get(token) ?? NO_ROWS);
}

const parentKeysOf = memoize2((join: Join, layout: RowLayout) => {
  const keyGroups = keyGroupsOf(layout);
  return keyGroups.groups.map((group) => {
    const columns = group.parents.map((value) => join.parentValues.indexOf(value));
    const [column = 0, other] = columns;
    const variable = usesOf(join).find((each) => each.column === column)?.use.value;
    return {
      keyOf: (values: readonly unknown[]) =>
        other === undefined ? values[column] : columns.map((each) => values[each]),
      tokenise: tokeniser(keyGroups, group, group.parents, join.coerce),
      column,
      splitDepth: variable ? listDepthOf(variable.type) : 0,
    };
  });
});

/** The probes of each asker. Making them asks their questions. */
export function probesOf(
  join: Join,
  layout: RowLayout,
  questions: Questions,
  askers: readonly Asker[],
): (readonly Probe[])[] {
  const parentKeys = parentKeysOf(join, layout);
  const probe = (question: Question | null, token: Token): readonly Probe[] =>
    question ? listOf(new Probe(question, token)) : NO_PROBES;

  function probesByKey(
    key: (typeof parentKeys)[number],
    values: readonly unknown[],
  ): readonly Probe[] {
    const { keyOf, tokenise, column, splitDepth } = key;
    const tokens = tokenise(keyOf(values));
    if (tokens === null) return NO_PROBES;
    if (typeof tokens !== 'object') return probe(questions.ask(values), tokens);

    // Where a list key is a variable, each item is a question of its own, so that it can span batches.
    const whole = splitDepth === 0 && tokens.size > 0 ? questions.ask(values) : null;
    return [...tokens].flatMap(([token, item]) =>
      probe(
        splitDepth > 0 ? questions.ask(values.with(column, nested(item, splitDepth))) : whole,
        token,
      ),
    );
  }

  const only = parentKeys.length === 1 ? parentKeys[0] : undefined;
  return askers.map(({ values }) =>
    only ? probesByKey(only, values) : parentKeys.flatMap((key) => probesByKey(key, values)),
  );
}

function nested(item: unknown, depth: number): unknown {
  return depth === 0 ? item : [nested(item, depth - 1)];
}
