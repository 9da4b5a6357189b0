import { memoize2 } from '@graphql-tools/utils';
import type { Join, RowLayout } from '../../language/join.js';
import { listOf } from './parents.js';
import { columnsOf } from './columns.js';
import type { KeyGroup } from './key-groups.js';
import { keyShapesOf, tokeniser } from './key-shapes.js';
import type { Token } from './tokens.js';
import { usesOf, type BatchEntry, type Batches } from './batches.js';
import type { Row } from './row-index.js';

/** One key of a parent, and the entry whose index has its rows. */
export class Probe {
  constructor(
    readonly entry: BatchEntry,
    readonly token: Token,
  ) {}
}

const NO_PROBES: readonly Probe[] = [];

export function rowsOf({ entry: { index }, token }: Probe): readonly Row[] {
  return index?.rowsOf(token) ?? [];
}

const parentKeysOf = memoize2((join: Join, layout: RowLayout) => {
  const keyShapes = keyShapesOf(layout);
  return keyShapes.shapes.map((shape) => {
    const columns = shape.parents.map((value) => columnsOf(join).indexOf(value));
    const [column = 0, other] = columns;
    const uses = usesOf(join).filter((each) => each.column === column);
    // A tuple and a limit are each about one parent's whole list.
    const staysWhole =
      uses.some(({ isInTuple }) => isInTuple) ||
      (join.paging !== undefined &&
        (join.paging.isLimitPerParent || join.paging.starts.length > 0));
    return {
      keyOf: (values: readonly unknown[]) =>
        other === undefined ? values[column] : columns.map((each) => values[each]),
      tokenise: tokeniser(keyShapes, shape, shape.parents, join.coerce),
      column,
      splitDepth: staysWhole ? 0 : (uses[0]?.listDepth ?? 0),
    };
  });
});

/** The probes of each key group. Making them adds their entries to the batches. */
export function probesOf(
  join: Join,
  layout: RowLayout,
  batches: Batches,
  groups: readonly KeyGroup[],
): (readonly Probe[])[] {
  const parentKeys = parentKeysOf(join, layout);
  const probe = (entry: BatchEntry | null, token: Token): readonly Probe[] => {
    entry?.lookFor(token);
    return entry ? listOf(new Probe(entry, token)) : NO_PROBES;
  };

  function probesByKey(
    key: (typeof parentKeys)[number],
    values: readonly unknown[],
  ): readonly Probe[] {
    const { keyOf, tokenise, column, splitDepth } = key;
    const tokens = tokenise(keyOf(values));
    if (tokens === null) return NO_PROBES;
    if (typeof tokens !== 'object') return probe(batches.entryFor(values), tokens);

    // Where a list key is a variable, each item is an entry of its own, so that it can span batches.
    const whole = splitDepth === 0 && tokens.size > 0 ? batches.entryFor(values) : null;
    return [...tokens].flatMap(([token, item]) =>
      probe(
        splitDepth > 0 ? batches.entryFor(values.with(column, nested(item, splitDepth))) : whole,
        token,
      ),
    );
  }

  const only = parentKeys.length === 1 ? parentKeys[0] : undefined;
  return groups.map(({ values }) =>
    only ? probesByKey(only, values) : parentKeys.flatMap((key) => probesByKey(key, values)),
  );
}

/** The item as the only one of a list that is `depth` deep. */
export function nested(item: unknown, depth: number): unknown {
  return depth === 0 ? item : [nested(item, depth - 1)];
}
