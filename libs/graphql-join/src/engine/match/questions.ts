import { memoize1 } from '@graphql-tools/utils';
import { valueFromAST } from 'graphql';
import type { Join, ParentUse } from '../../language/join.js';
import type { Args } from '../upstream.js';
import { flatten, listDepthOf } from '../values.js';
import type { JoinRun } from './join-run.js';
import { inputOf, tokenOfAll, tokenOfOne, type Token } from './keys.js';
import type { RowIndex } from './row-index.js';

interface Input {
  readonly use: ParentUse;
  readonly token: Token;
  readonly value: unknown;
}

/**
 * The least that is sent for a parent: its variables, or one item of its list key. A batch is never
 * split inside a question, and a parent reads its rows from the reply to its own questions. That is
 * why a split batch gives the same result as a whole one.
 */
export interface Question {
  readonly inputs: readonly Input[];
  /** The most keys that it adds to one variable. */
  readonly size: number;
  answer: RowIndex | Error | undefined;
}

/** Each use of a parent value, with where an asker has that value. */
export const usesOf = memoize1(({ uses, tuples, parentValues }: Join) =>
  [...uses, ...tuples.flatMap((tuple) => tuple.uses)].map((use) => ({
    use,
    column: parentValues.indexOf(use.value),
    listDepth: listDepthOf(use.value.type),
  })),
);

/** The distinct questions of a batch of parents, and the arguments that ask them. */
export class Questions {
  private readonly uses: ReturnType<typeof usesOf>;
  private readonly all: Question[] = [];
  private readonly byValues = new Map<Token, Question | null>();

  constructor(private readonly run: JoinRun) {
    this.uses = usesOf(run.join);
  }

  /** The question for a parent's values, or null if they leave nothing to ask. */
  ask(values: readonly unknown[]): Question | null {
    const { uses, byValues } = this;
    const only = uses.length === 1 ? uses[0] : undefined;
    const token = only
      ? tokenOfOne(values[only.column])
      : tokenOfAll(uses.map(({ column }) => values[column]));
    let question = byValues.get(token);
    if (question === undefined) byValues.set(token, (question = this.create(values)));
    return question;
  }

  /** In groups that fit one call. */
  batches(): Question[][] {
    const batches: Question[][] = [];
    let batch: Question[] = [];
    let room = 0;
    for (const question of this.all) {
      if (question.size > room) {
        batches.push((batch = []));
        room = this.run.joinPlan.batchSize;
      }
      batch.push(question);
      room -= question.size;
    }
    return batches;
  }

  keyCountOf(batch: readonly Question[]): number {
    return this.uses.length > 0 ? batch.reduce((total, { size }) => total + size, 0) : 0;
  }

  argumentsFor(batch: readonly Question[]): Args {
    const { run } = this;
    const variables: Args = {};
    for (const use of run.join.uses) {
      const seen = new Set<Token>();
      const distinct: unknown[] = [];
      for (const { inputs } of batch) {
        for (const input of inputs) {
          if (input.use === use && seen.add(input.token).size > distinct.length)
            distinct.push(input.value);
        }
      }
      variables[use.variable] = distinct;
    }
    for (const { variable, template, itemType, uses } of run.join.tuples) {
      const scope = run.scopeWith(variables);
      const distinct = new Map<Token, unknown>();
      for (const { inputs } of batch) {
        const members = inputs.filter(({ use }) => uses.includes(use));
        for (const { use, value } of members) scope[use.variable] = value;
        const tuple: unknown = valueFromAST(template, itemType, scope) ?? invalidTuple(run.join);
        distinct.set(tokenOfAll(members.map(({ token }) => token)), tuple);
      }
      variables[variable] = [...distinct.values()];
    }
    return run.argumentsWith(variables);
  }

  private create(values: readonly unknown[]): Question | null {
    const inputs: Input[] = [];
    let size = 1;
    for (const { use, column, listDepth } of this.uses) {
      const before = inputs.length;
      const own = values[column];
      if (listDepth === 0) this.addInput(inputs, use, own);
      else for (const key of flatten(own, listDepth)) this.addInput(inputs, use, key);
      if (use.required && inputs.length === before) return null;
      size = Math.max(size, inputs.length - before);
    }
    if (inputs.length === 0 && this.uses.length > 0) return null;
    const question = { inputs, size, answer: undefined };
    this.all.push(question);
    return question;
  }

  private addInput(inputs: Input[], use: ParentUse, key: unknown): void {
    const value = key === null ? undefined : inputOf(key, use.expectedType, this.run.join.coerce);
    if (value !== undefined) inputs.push({ use, token: tokenOfOne(key), value });
  }
}

function invalidTuple({ coordinate }: Join): never {
  throw new Error(`"${coordinate}" was given null for an argument that must not be null.`);
}
