import { memoize1 } from '@graphql-tools/utils';
import { print } from 'graphql';
import { valueOfLiteral } from '../../language/graphql-versions.js';
import type { Join, ParentUse } from '../../language/join.js';
import type { Args } from '../values/arguments.js';
import { flatten, listDepthOf } from '../values/nested-lists.js';
import { bytesOf } from '../values/sizes.js';
import { columnsOf } from './columns.js';
import type { MatchContext } from './context.js';
import type { RouteArgs } from './page-arguments.js';
import { listOf } from './parents.js';
import { routeArguments, scopeWith } from './route-arguments.js';
import type { RowIndex } from './row-index.js';
import { inputOf, ownInputOf, tokenOfAll, tokenOfOne, type Token } from './tokens.js';

class Input {
  constructor(
    readonly use: ParentUse,
    readonly token: Token,
    readonly value: unknown,
  ) {}
}

/**
 * The least that is sent for a parent: its variables, or one item of its list key. A batch is never
 * split inside an entry, and a parent reads its rows from the reply to its own entries. That is
 * why a split batch gives the same result as a whole one.
 */
export class BatchEntry {
  index: RowIndex | undefined = undefined;
  /** The keys that parents look for in the reply to it. */
  tokens: Token[] | undefined = undefined;

  constructor(
    readonly inputs: readonly Input[],
    /** The most keys that it adds to one variable. */
    readonly size: number,
  ) {}

  lookFor(token: Token): void {
    if (!this.tokens) this.tokens = listOf(token);
    else if (this.tokens.at(-1) !== token) this.tokens.push(token);
  }
}

export type Batch = readonly BatchEntry[];

/** Each use of a parent value, with where a key group has that value. */
export const usesOf = memoize1((join: Join) =>
  [...join.uses, ...join.tuples.flatMap((tuple) => tuple.uses)].map((use) => ({
    use,
    column: columnsOf(join).indexOf(use.value),
    listDepth: listDepthOf(use.value.type),
    isInTuple: !join.uses.includes(use),
  })),
);

const templateBytesOf = memoize1(({ tuples }: Join) =>
  tuples.reduce((bytes, { template }) => bytes + print(template).length, 0),
);

/** The distinct entries of a batch of parents, and the arguments that send them. */
export class Batches {
  readonly entries: BatchEntry[] = [];
  private readonly uses: ReturnType<typeof usesOf>;
  /** In most joins the one value that is read is the one variable, so each key group has its own entry. */
  private readonly onlyUse: ParentUse | undefined;
  private byValues?: Map<Token, BatchEntry | null>;

  constructor(private readonly run: MatchContext) {
    this.uses = usesOf(run.join);
    const [first, second] = this.uses;
    const isPlain = !second && first?.listDepth === 0 && columnsOf(run.join).length === 1;
    this.onlyUse = isPlain && !first.isInTuple ? first.use : undefined;
  }

  /** The entry for a parent's values, or null if they leave nothing to send. */
  entryFor(values: readonly unknown[]): BatchEntry | null {
    if (this.onlyUse) {
      const input = this.inputOf(this.onlyUse, values[0]);
      return input ? this.add(listOf(input), 1) : null;
    }
    const used = this.uses.map(({ column }) => values[column]);
    const token = used.length === 1 ? tokenOfOne(used[0]) : tokenOfAll(used);
    this.byValues ??= new Map();
    let entry = this.byValues.get(token);
    if (entry === undefined) this.byValues.set(token, (entry = this.create(used)));
    return entry;
  }

  /** In groups that fit one call. */
  split(entries: Batch, maxKeys = this.run.joinPlan.batchSize): Batch[] {
    const { maxKeyBytes } = this.run.joinPlan;
    const templateBytes = templateBytesOf(this.run.join);
    const batches: BatchEntry[][] = [];
    let batch: BatchEntry[] = [];
    let [keys, bytes] = [Infinity, 0];
    for (const entry of entries) {
      let own = templateBytes;
      if (maxKeyBytes < Infinity) for (const { value } of entry.inputs) own += bytesOf(value);
      if (keys + entry.size > maxKeys || bytes + own > maxKeyBytes) {
        batches.push((batch = []));
        keys = bytes = 0;
      }
      batch.push(entry);
      keys += entry.size;
      bytes += own;
    }
    return batches;
  }

  keyCountOf(batch: Batch): number {
    return this.uses.length > 0 ? batch.reduce((total, { size }) => total + size, 0) : 0;
  }

  argumentsFor(batch: Batch): RouteArgs {
    const { run } = this;
    const variables: Args = {};
    for (const use of run.join.uses) {
      variables[use.variable] = this.onlyUse
        ? batch.map(({ inputs }) => inputs[0]?.value)
        : distinctValues(batch, use);
    }
    for (const { variable, template, itemType, uses } of run.join.tuples) {
      const scope = scopeWith(run, variables);
      const distinct = new Map<Token, unknown>();
      for (const { inputs } of batch) {
        const members = inputs.filter(({ use }) => uses.includes(use));
        for (const { use, value } of members) scope[use.variable] = value;
        const tuple: unknown = valueOfLiteral(template, itemType, scope) ?? invalidTuple(run.join);
        distinct.set(tokenOfAll(members.map(({ token }) => token)), tuple);
      }
      variables[variable] = [...distinct.values()];
    }
    return routeArguments(run, variables);
  }

  private create(used: readonly unknown[]): BatchEntry | null {
    const byUse = this.uses.map(({ use, listDepth, isInTuple }, index) =>
      isInTuple
        ? this.memberOf(use, used[index], listDepth)
        : flatten(used[index], listDepth).flatMap((key) => this.inputOf(use, key) ?? []),
    );
    const size = Math.max(...byUse.map(({ length }) => length));
    const lacksMember = this.uses.some(({ isInTuple }, index) => isInTuple && !byUse[index]?.[0]);
    return size === 0 || lacksMember ? null : this.add(byUse.flat(), Math.max(size, 1));
  }

  private add(inputs: readonly Input[], size: number): BatchEntry {
    const entry = new BatchEntry(inputs, size);
    this.entries.push(entry);
    return entry;
  }

  private inputOf(use: ParentUse, key: unknown): Input | undefined {
    const value = key === null ? undefined : inputOf(key, use.expectedType, this.run.join.coerce);
    return value === undefined ? undefined : new Input(use, tokenOfOne(key), value);
  }

  /** A parent's own value in its tuple, or nothing if it cannot be sent. */
  private memberOf(use: ParentUse, own: unknown, listDepth: number): Input[] {
    const value = ownInputOf(own, use, listDepth, this.run.join.coerce);
    return value === undefined ? [] : [new Input(use, tokenOfOne(own), value)];
  }
}

function distinctValues(batch: Batch, use: ParentUse): unknown[] {
  const distinct = new Map<Token, unknown>();
  for (const { inputs } of batch) {
    for (const input of inputs) if (input.use === use) distinct.set(input.token, input.value);
  }
  return [...distinct.values()];
}

function invalidTuple({ coordinate }: Join): never {
  throw new Error(`"${coordinate}" was given null for an argument that must not be null.`);
}
