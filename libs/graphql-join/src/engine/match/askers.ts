import type { ParentValue } from '../../language/join.js';
import type { Parent } from '../parents.js';
import { leafReader, type Read } from '../read-fields.js';
import { all, andThen, type MaybePromise } from '../values.js';
import type { JoinRun } from './join-run.js';
import { tokenOfAll, type Token } from './keys.js';

/** The parents that have the same values for a join, and so get the same result. */
export interface Asker {
  /** Serialised, in the order of `Join.parentValues`. */
  readonly values: readonly unknown[];
  /** How many times the response shows one of these parents. */
  weight: number;
  result: unknown;
}

export interface Askers {
  readonly distinct: readonly Asker[];
  /** One for each parent. A parent whose values cannot be read has the error as its result. */
  readonly ofParents: readonly Asker[];
}

export function readAskers(run: JoinRun, parents: readonly Parent[]): MaybePromise<Askers> {
  const columns = run.join.parentValues.map((value) => all(readColumn(run, value, parents)));
  return andThen(all(columns), (settled) => group(settled, parents));
}

function readColumn(
  { execution, reading }: JoinRun,
  value: ParentValue,
  parents: readonly Parent[],
): unknown[] {
  const readers = new Map<string, Read>();
  return parents.map(({ object, typeName }) => {
    let read = readers.get(typeName);
    if (!read) {
      read = leafReader(reading, typeName, execution.subqueries.keys.parentKey(typeName, value));
      readers.set(typeName, read);
    }
    return read(object);
  });
}

function group(columns: readonly (readonly unknown[])[], parents: readonly Parent[]): Askers {
  const byValues = new Map<Token, Asker>();
  const ofParents = parents.map(({ weight }, index): Asker => {
    const values = columns.map((column) => column[index]);
    const error = values.find((value) => value instanceof Error);
    if (error) return { values, weight, result: error };

    const token = tokenOfAll(values);
    let asker = byValues.get(token);
    if (!asker) byValues.set(token, (asker = { values, weight: 0, result: null }));
    asker.weight += weight;
    return asker;
  });
  return { distinct: [...byValues.values()], ofParents };
}
