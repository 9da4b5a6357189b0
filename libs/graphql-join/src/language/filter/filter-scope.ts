import { GraphQLString, type NameNode } from 'graphql';
import type { ParentValue } from '../join.js';
import type { RuleContext } from '../rule-context.js';
import { Scope, type Binding } from '../scope.js';

/**
 * The names in one part of a filter. The search has the client's value, and `by` has the `keys` of the
 * rows, which stand where a join has its parents' values. Both have the request's variables.
 */
export class FilterScope extends Scope {
  readonly usedKeys = new Set<string>();

  constructor(
    private readonly part: RuleContext,
    /** Says which names there are, after "is not". */
    private readonly expected: string,
    private readonly keys: ReadonlyMap<string, ParentValue> = new Map(),
  ) {
    super(part);
  }

  override get parentNames(): string[] {
    return [...this.keys.keys()];
  }

  override variable(at: NameNode): Binding | undefined {
    const { reporter, requestVariables } = this.part;
    const name = at.value;
    const value = this.keys.get(name);
    if (value) {
      this.usedKeys.add(name);
      if (!requestVariables.has(name)) return { kind: 'parent', value };
      const message = `"$${name}" is both in the "variables" option and in the selection. Rename one.`;
      reporter.report('ambiguous-variable', at, message);
    } else if (this.variableNames.includes(name)) {
      return super.variable(at);
    } else {
      reporter.reportUnknown('unknown-variable', {
        at,
        name,
        known: this.variableNames,
        fallback: this.parentNames,
        message: `Variable "$${name}" is not ${this.expected}.`,
        remedy: 'Any other name has to be in the "variables" option.',
      });
    }
    return undefined;
  }
}

/** In a filter's selection an alias is a new name, and so is never unknown. */
export class SelectionScope extends Scope {
  override hasParentValue(): boolean {
    return true;
  }

  override parentValue({ value: name }: NameNode): ParentValue {
    return { name, steps: [], type: GraphQLString, leafType: GraphQLString, isList: false };
  }
}
