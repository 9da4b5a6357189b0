import { valueFromAST } from 'graphql';
import type { Join, ParentUse, ParentValue } from '../../language/join.js';
import type { Args } from '../upstream.js';
import { flatten, listDepthOf } from '../values.js';
import type { JoinRun } from './join-run.js';
import { inputOf, tokenOf, tokenOfAll, type Token } from './keys.js';
import type { RowIndex } from './row-index.js';

interface Input {
  readonly token: Token;
  readonly value: unknown;
}

/**
 * The least that is sent for a parent: its variables, or one item of its list key. A batch is never
 * split inside a question, and a parent reads its rows from the reply to its own questions. That is
 * why a split batch gives the same result as a whole one.
 */
export interface Question {
  /** What it adds to each use of a parent value. */
  readonly inputs: readonly (readonly Input[])[];
  /** The keys that parents will look up in the answer. */
  readonly tokens: Token[];
  answer?: RowIndex | Error;
}

/** The distinct questions of a batch of parents, and the arguments that ask them. */
export class Questions {
  private readonly uses: readonly ParentUse[];
  private readonly columns: readonly number[];
  private readonly depths: readonly number[];
  private readonly byValues = new Map<Token, Question | undefined>();

  constructor(private readonly run: JoinRun) {
    const { join } = run;
    this.uses = usesOf(join);
    this.columns = this.uses.map(({ value }) => join.parentValues.indexOf(value));
    this.depths = this.uses.map(({ value }) => listDepthOf(value.type));
  }

  isVariable(value: ParentValue): boolean {
    return this.uses.some((use) => use.value === value);
  }

  /** The question for a parent's values, or nothing if they leave nothing to ask. */
  ask(values: readonly unknown[]): Question | undefined {
    const used = this.columns.map((column, use) => flatten(values[column], this.depths[use] ?? 0));
    const token = tokenOfAll(used.length === 1 ? (used[0] ?? []) : used);
    if (!this.byValues.has(token)) this.byValues.set(token, this.create(used));
    return this.byValues.get(token);
  }

  /** In groups that fit one call. */
  batches(): Question[][] {
    const batches: Question[][] = [];
    let room = 0;
    for (const question of this.byValues.values()) {
      if (!question) continue;
      const size = sizeOf(question);
      if (size > room) {
        batches.push([]);
        room = this.run.batchSize;
      }
      batches.at(-1)?.push(question);
      room -= size;
    }
    return batches;
  }

  keyCountOf(batch: readonly Question[]): number {
    return this.uses.length > 0 ? batch.reduce((total, each) => total + sizeOf(each), 0) : 0;
  }

  argumentsFor(batch: readonly Question[]): Args {
    const { run, uses } = this;
    const variables: Args = {};
    for (const use of run.join.uses) {
      const index = uses.indexOf(use);
      const distinct = new Map<Token, unknown>();
      for (const { inputs } of batch) {
        for (const { token, value } of inputs[index] ?? []) distinct.set(token, value);
      }
      variables[use.variable] = [...distinct.values()];
    }
    for (const tuple of run.join.tuples) {
      const scope = run.scopeWith(variables);
      const distinct = new Map<Token, unknown>();
      for (const { inputs } of batch) {
        const members = tuple.uses.map((use) => inputs[uses.indexOf(use)]?.[0]);
        tuple.uses.forEach(({ variable }, index) => (scope[variable] = members[index]?.value));
        const token = tokenOfAll(members.map((member) => member?.token));
        distinct.set(
          token,
          valueFromAST(tuple.template, tuple.itemType, scope) ?? invalidTuple(run.join),
        );
      }
      variables[tuple.variable] = [...distinct.values()];
    }
    return run.argumentsWith(variables);
  }

  private create(used: readonly (readonly unknown[])[]): Question | undefined {
    const { coerce } = this.run.join;
    const inputs = this.uses.map(({ expectedType }, use) =>
      (used[use] ?? [])
        .map((key) => ({ token: tokenOf(key, false), value: inputOf(key, expectedType, coerce) }))
        .filter(({ value }) => value !== undefined),
    );
    const isEmpty = (_: unknown, use: number): boolean => inputs[use]?.length === 0;
    if (this.uses.some((use, index) => use.required && isEmpty(use, index))) return undefined;
    return inputs.length > 0 && inputs.every(isEmpty) ? undefined : { inputs, tokens: [] };
  }
}

function usesOf({ uses, tuples }: Join): ParentUse[] {
  return [...uses, ...tuples.flatMap((tuple) => tuple.uses)];
}

function sizeOf({ inputs }: Question): number {
  return inputs.reduce((most, { length }) => Math.max(most, length), 1);
}

function invalidTuple({ coordinate }: Join): never {
  throw new Error(`"${coordinate}" was given null for an argument that must not be null.`);
}
