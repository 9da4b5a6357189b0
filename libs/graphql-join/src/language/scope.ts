import {
  Kind,
  getNamedType,
  isRequiredArgument,
  type ArgumentNode,
  type GraphQLArgument,
  type GraphQLInputType,
  type GraphQLNamedType,
  type NameNode,
} from 'graphql';
import type { DiagnosticCode, Span } from './diagnostic.js';
import type { Field, ParentValue } from './join.js';
import { fieldNode, spanOf } from './nodes.js';
import type { RuleContext } from './rule-context.js';
import { fieldOf, fieldsOf, isRootType, keyFieldsOf, valuePath } from './value-path.js';

export type Binding =
  | { readonly kind: 'parent'; readonly value: ParentValue }
  | { readonly kind: 'parameter'; readonly parameter: GraphQLArgument }
  | { readonly kind: 'request'; readonly type: GraphQLInputType };

/** What the names in a join string stand for, and which of them it uses. */
export class Scope {
  readonly usedParameters = new Set<string>();
  readonly usedRequestVariables = new Map<string, GraphQLInputType>();
  private readonly used = new Map<string, ParentValue>();
  /** A `@let` with errors is here without a value, so that its uses add no more errors. */
  private readonly lets = new Map<string, ParentValue | undefined>();

  constructor(private readonly context: RuleContext) {
    for (const directive of context.node.directives ?? []) {
      if (directive.name.value === 'let') directive.arguments?.forEach((each) => this.define(each));
    }
  }

  get usedParentValues(): ParentValue[] {
    return [...this.used.values()];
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
    const value =
      this.used.get(name) ??
      (this.lets.has(name)
        ? this.lets.get(name)
        : this.follow(name, [name], code, () => spanOf(at)));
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

  private define({ name, value }: ArgumentNode): void {
    const { field, reporter } = this.context;
    if (this.hasParentValue(name.value) || field.args.some((each) => each.name === name.value)) {
      const message = `"${name.value}" already names a parent value or a parameter. Choose another name.`;
      reporter.report('invalid-let', name, message);
    } else if (value.kind === Kind.STRING) {
      const names = value.value.split('.');
      const { start, end } = spanOf(value);
      const isVerbatim = end - start === value.value.length + 2;
      const spanOfStep = (step: number): Span => {
        const offset = start + 1 + names.slice(0, step).join('').length + step;
        const length = names[step]?.length ?? 0;
        return isVerbatim && length ? { start: offset, end: offset + length } : { start, end };
      };
      this.lets.set(name.value, this.follow(name.value, names, 'invalid-let', spanOfStep));
    } else {
      reporter.report('invalid-let', value, '@let takes a path in quotes, like "meta.author.id".');
      this.lets.set(name.value, undefined);
    }
  }

  private follow(
    name: string,
    path: readonly string[],
    code: DiagnosticCode,
    spanOfStep: (step: number) => Span,
  ): ParentValue | undefined {
    const { schema, parentType, reporter } = this.context;
    const fields: Field[] = [];
    let type: GraphQLNamedType = parentType;
    for (const [step, fieldName] of path.entries()) {
      const field = fieldOf(type, fieldName);
      const at = spanOfStep(step);
      if (!field) {
        const message = `"${type.name}" has no field "${fieldName}".`;
        const known = Object.keys(fieldsOf(type));
        reporter.reportUnknown(code, { at, name: fieldName, known, message });
        return undefined;
      }
      const isRootField = isRootType(schema, type);
      if (isRootField || field.args.some(isRequiredArgument)) {
        const why = isRootField ? 'is a root field' : 'needs arguments';
        const message = `"${type.name}.${fieldName}" ${why}, so a join cannot read it. Use another field.`;
        reporter.report(code, at, message);
        return undefined;
      }
      fields.push(field);
      type = getNamedType(field.type);
    }
    const steps = path.map((step) => fieldNode(step));
    const value = valuePath(steps, fields);
    if (value) return { ...value, name };

    const example = [...path, keyFieldsOf(type)[0]?.name ?? 'id'].join('.');
    const message =
      `"${path.join('.')}" is of type "${type.name}", but must be a scalar or an enum. ` +
      `Name a field inside it, with @let(ref: "${example}").`;
    reporter.report(code, spanOfStep(path.length - 1), message);
    return undefined;
  }
}
