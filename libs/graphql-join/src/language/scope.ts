import {
  Kind,
  getNamedType,
  type ArgumentNode,
  type GraphQLArgument,
  type GraphQLInputType,
  type NameNode,
  type StringValueNode,
} from 'graphql';
import type { DiagnosticCode } from './diagnostic.js';
import { NAMING_DIRECTIVES } from './directives.js';
import { followPath, pathIn, type WrittenPath } from './follow-path.js';
import { readFormat } from './format.js';
import type { ParentValue } from './join.js';
import { fieldNode, spanOf } from './nodes.js';
import type { RuleContext } from './rule-context.js';
import { fieldOf, keyFieldsOf, valuePath } from './value-path.js';

export type Binding =
  | { readonly kind: 'parent'; readonly value: ParentValue }
  | { readonly kind: 'parameter'; readonly parameter: GraphQLArgument }
  | { readonly kind: 'request'; readonly type: GraphQLInputType };

/** What the names in a join string stand for, and which of them it uses. */
export class Scope {
  readonly usedParameters = new Set<string>();
  readonly usedRequestVariables = new Map<string, GraphQLInputType>();
  private readonly used = new Map<string, ParentValue>();
  /** What `@let` and `@format` name. One with errors has no value, so that its uses add no more. */
  private readonly lets = new Map<string, ParentValue | undefined>();
  private readonly paths = new Map<string, ParentValue>();

  constructor(private readonly context: RuleContext) {
    for (const kind of ['let', 'format'] as const) {
      for (const { name, arguments: names = [] } of context.node.directives ?? []) {
        if (name.value === kind) names.forEach((each) => this.define(kind, each));
      }
    }
  }

  /** The values that the join names as variables and keys. */
  get usedParentValues(): ParentValue[] {
    return [...this.used.values()];
  }

  /** The values to read from a parent, which for a text are its parts. */
  get valuesToRead(): ParentValue[] {
    const parts = this.usedParentValues.flatMap((value) => value.template ?? value);
    return [...new Set(parts.filter((part) => typeof part !== 'string'))];
  }

  /** The names that can be the parent's side of a key. */
  get parentNames(): string[] {
    return [...this.lets.keys(), ...keyFieldsOf(this.context.parentType).map(({ name }) => name)];
  }

  /** The names that can be variables. */
  get variableNames(): string[] {
    const { field, requestVariables } = this.context;
    const parameters = field.args.map(({ name }) => name);
    return [...new Set([...parameters, ...this.parentNames, ...requestVariables.keys()])];
  }

  hasParentValue(name: string): boolean {
    return this.lets.has(name) || fieldOf(this.context.parentType, name) !== undefined;
  }

  /** The parent's value of that name. Reports one that is no scalar or enum. */
  parentValue(at: NameNode, code: DiagnosticCode): ParentValue | undefined {
    const name = at.value;
    const value = this.valueAt([{ name, at: spanOf(at) }], code);
    if (value) this.used.set(name, value);
    return value;
  }

  /** What a variable stands for. Reports one that stands for nothing, or for two things. */
  variable(at: NameNode): Binding | undefined {
    const { field, parentType, requestVariables, reporter } = this.context;
    const name = at.value;
    const parameter = field.args.find((each) => each.name === name);
    const type = requestVariables.get(name);
    if (parameter) this.usedParameters.add(name);

    if (type && (parameter || this.hasParentValue(name))) {
      const other = parameter ? 'a parameter' : `a value of "${parentType.name}"`;
      const message = `"$${name}" is both in the "variables" option and ${other}. Rename it in "variables".`;
      reporter.report('ambiguous-variable', at, message);
    } else if (type) {
      this.usedRequestVariables.set(name, type);
      return { kind: 'request', type };
    } else if (parameter) {
      return { kind: 'parameter', parameter };
    } else if (this.hasParentValue(name)) {
      const value = this.parentValue(at, 'invalid-variable');
      return value && { kind: 'parent', value };
    } else {
      reporter.reportUnknown('unknown-variable', {
        at,
        name,
        known: this.variableNames,
        message: `Variable "$${name}" is not a field of "${parentType.name}" or a parameter of "${field.name}".`,
        remedy: 'Use one of those, name a path with @let, or add it to the "variables" option.',
      });
    }
    return undefined;
  }

  private define(kind: keyof typeof NAMING_DIRECTIVES, { name, value }: ArgumentNode): void {
    const { field, reporter } = this.context;
    const { code, takes, example } = NAMING_DIRECTIVES[kind];
    if (this.hasParentValue(name.value) || field.args.some((each) => each.name === name.value)) {
      const message = `"${name.value}" already names a parent value or a parameter. Choose another name.`;
      reporter.report(code, name, message);
    } else if (value.kind === Kind.STRING) {
      const defined = kind === 'let' ? this.follow(pathIn(value), code) : this.format(value);
      this.lets.set(name.value, defined && { ...defined, name: name.value });
    } else {
      reporter.report(code, value, `@${kind} takes ${takes} in quotes, like @${kind}(${example}).`);
      this.lets.set(name.value, undefined);
    }
  }

  private format(text: StringValueNode): Omit<ParentValue, 'name'> | undefined {
    return readFormat(this.context, text, (path) => this.valueAt(path, 'invalid-format'));
  }

  private valueAt(path: WrittenPath, code: DiagnosticCode): ParentValue | undefined {
    const name = path.map((step) => step.name).join('.');
    if (this.lets.has(name)) return this.lets.get(name);
    const value = this.paths.get(name) ?? this.follow(path, code);
    if (value) this.paths.set(name, value);
    return value;
  }

  private follow(path: WrittenPath, code: DiagnosticCode): ParentValue | undefined {
    const { parentType, reporter } = this.context;
    const fields = followPath(this.context, parentType, path, code);
    const last = path.at(-1);
    if (!fields || !last) return undefined;
    const name = path.map((step) => step.name).join('.');
    const steps = path.map((step) => fieldNode(step.name));
    const value = valuePath(steps, fields);
    if (value) return { ...value, name };

    const type = getNamedType(fields.at(-1)?.type);
    const example = `${name}.${keyFieldsOf(type)[0]?.name ?? 'id'}`;
    const message =
      `"${name}" is of type "${type?.name}", but must be a scalar or an enum. ` +
      `Name a field inside it, with @let(ref: "${example}").`;
    reporter.report(code, last.at, message);
    return undefined;
  }
}
