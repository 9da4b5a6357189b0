import {
  GraphQLError,
  getNamedType,
  isCompositeType,
  type FieldNode,
  type GraphQLNamedType,
} from 'graphql';
import { fieldsOf, objectTypesOf } from '../../language/value-path.js';
import type { OperationPlan } from '../plan/operation-plan.js';
import type { EngineSettings } from '../settings.js';
import { limitExceeded, ruledFieldFailed } from '../values/error-codes.js';
import type { ErrorSink, PathKey, PathedError, Selected } from '../values/failure.js';
import type { SideChannel } from './side-channel.js';

/** A row's errors are repeated wherever the response shows it. */
const MAX_ERRORS = 100_000;

type Unshown = Parameters<ErrorSink['addUnlessShown']>;

/** One execution's errors beside data. Without a side channel, they are logged. */
export class SideErrors implements ErrorSink {
  readonly reachesClient: boolean;
  private errors: GraphQLError[] = [];
  private unshown: Unshown[] = [];
  private isListening = false;

  constructor(
    private readonly channel: SideChannel | undefined,
    private readonly plan: OperationPlan,
    private readonly settings: EngineSettings,
  ) {
    this.reachesClient = channel !== undefined;
  }

  add({ error, path }: PathedError): void {
    if (!this.channel) return this.log({ error, path });
    this.listen();
    if (this.errors.length < MAX_ERRORS) this.errors.push(this.located(error, path));
    else
      this.errors[MAX_ERRORS] ??= limitExceeded('There were more errors than one response holds.');
  }

  addUnlessShown(...[remarks, join]: Unshown): void {
    if (!this.channel) return remarks.errors.forEach((error) => this.log(error));
    this.listen();
    this.unshown.push([remarks, join]);
  }

  screen(error: PathedError, field: Selected): PathedError {
    const ruled = this.ruledStepOf(error.path, field.fieldNodes, getNamedType(field.returnType));
    if (ruled < 0) return error;
    this.settings.log(`An upstream failed at a field that has a rule: ${error.error.message}`);
    return { error: ruledFieldFailed(), path: error.path.slice(0, ruled + 1) };
  }

  /** The index of the first key of a path that may be a field with a rule. */
  private ruledStepOf(
    path: readonly PathKey[],
    nodes: readonly FieldNode[],
    type: GraphQLNamedType,
  ): number {
    const { hasRule } = this.settings;
    const { schema, selections } = this.plan;
    let types: GraphQLNamedType[] = [type];
    return path.findIndex((key) => {
      if (!hasRule || typeof key === 'number') return false;
      nodes = selections.collect(nodes, () => true).get(key) ?? [];
      const names = [...new Set([key, ...nodes.map(({ name }) => name.value)])];
      const owners = types.filter(isCompositeType).flatMap((each) => objectTypesOf(schema, each));
      const fields = owners.flatMap((owner) =>
        names.flatMap((name) => fieldsOf(owner)[name] ?? []),
      );
      types = [...new Set(fields.map((field) => getNamedType(field.type)))];
      return owners.some((owner) => names.some((name) => hasRule(owner.name, name)));
    });
  }

  private listen(): void {
    if (!this.isListening) this.channel?.listen(() => this.take());
    this.isListening = true;
  }

  private take(): GraphQLError[] {
    // Pages and retries of one join may each bring the same error.
    const distinct = new Map<string, GraphQLError>();
    for (const [{ errors, isShown }, join] of this.unshown) {
      for (const { error, path } of isShown ? [] : errors) {
        // The path starts above the rows, at a depth that only the join knows.
        const screened = path.reduce(
          (kept, _key, start) => this.screen({ error: kept, path: path.slice(start) }, join).error,
          error,
        );
        const located = this.located(screened, []);
        distinct.set(JSON.stringify(located), located);
      }
    }
    const errors = [...this.errors, ...distinct.values()];
    [this.errors, this.unshown, this.isListening] = [[], [], false];
    return errors;
  }

  private located(originalError: Error, path: readonly PathKey[]): GraphQLError {
    const key = path.findIndex((each) => String(each).startsWith(this.plan.facts.prefix));
    const shown = key < 0 ? path : path.slice(0, key);
    return new GraphQLError(originalError.message, {
      path: shown.length > 0 ? shown : undefined,
      originalError,
    });
  }

  private log({ error }: PathedError): void {
    this.settings.log(
      `An upstream sent an error beside data: ${error.message}\n` +
        "To pass such errors to clients, give the server executeJoined in place of graphql's execute.",
    );
  }
}
