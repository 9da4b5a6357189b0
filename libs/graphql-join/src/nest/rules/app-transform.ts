import type { GqlModuleOptions } from '@nestjs/graphql';
import { isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { OPERATIONS } from '../../engine/resolvers/rebuild-schema.js';
import { fieldsOf, type Field } from '../../language/value-path.js';
import { fieldIn } from '../../schema/field-names.js';
import type { Joined } from '../../schema/join-upstreams.js';
import { guardsByUpstream, type GraphQLJoinModuleOptions } from '../graphql-join.options.js';
import type { FieldRules } from './field-rules.js';
import { applySchemaDirectives, delegatesTo, withTrueParents } from './schema-directives.js';

/**
 * The app's `transformSchema`. Whichever schema it gets, there is something that it does not see.
 * If it wraps root resolvers, as an authorisation layer does, the warnings say what that is.
 */
export class AppTransform {
  readonly warnings: string[] = [];
  private wrappedOwnFields: ReadonlySet<string> = new Set();

  constructor(
    private readonly transform: GqlModuleOptions['transformSchema'],
    private readonly options: GraphQLJoinModuleOptions,
  ) {}

  /** On the app's own schema, so that its checks also hold through a join. */
  async beforeJoins(schema: GraphQLSchema | undefined): Promise<GraphQLSchema | undefined> {
    if (!this.transform) return schema;
    const findWrapped = watchResolvers(schema);
    // Nest, too, passes `undefined` to a transform that is the only source of the schema.
    const transformed = await this.transform(schema as GraphQLSchema);
    this.wrappedOwnFields = findWrapped(transformed);
    const fields = rootFields(transformed);
    if (fields.length > 0 && fields.every((field) => this.wrappedOwnFields.has(field))) {
      this.warn("wraps all of the app's own root fields, but does not run on those of");
    }
    return transformed;
  }

  /** On the join fields that `beforeJoins` could not show it. */
  async onJoinFields(joined: Joined, rules: FieldRules): Promise<void> {
    const { transform, wrappedOwnFields, warnings } = this;
    if (!transform) return;
    const warn = (message: string): void => void warnings.push(message);
    await applySchemaDirectives({ transform, wrappedOwnFields, joined, rules, warn });
  }

  /** On the joined schema, for an app that has none of its own. */
  async afterJoins(schema: GraphQLSchema, rules: FieldRules): Promise<GraphQLSchema> {
    if (!this.transform) return schema;
    const findWrapped = watchResolvers(schema);
    const transformed = await withTrueParents(schema, rules, this.transform);
    const wrapped = findWrapped(transformed);
    const roots = new Set(rootFields(transformed));
    const isDelegated = delegatesTo(schema, transformed);
    for (const coordinate of wrapped) {
      if (roots.has(coordinate)) continue;
      rules.note(coordinate);
      // A join reads a namespace or a `@pick` path in the schema as it was before the transform.
      const resolve = fieldIn(transformed, coordinate)?.resolve;
      if (!isDelegated) rules.update(coordinate, { resolve });
    }
    if ([...roots].some((field) => wrapped.has(field))) {
      this.warn('wraps root fields, but joins do not pass through those wrappers when they call');
    }
    return transformed;
  }

  private warn(gap: string): void {
    const guarded = guardsByUpstream(this.options);
    const open = Object.keys(this.options.upstreams ?? {}).filter((name) => !guarded.has(name));
    if (open.length === 0) return;
    this.warnings.push(
      `transformSchema ${gap} ${open.map((name) => `upstream "${name}"`).join(' and ')}. If it ` +
        'checks access, give the upstream `guards`. If not, set `guards: []` to end this warning.',
    );
  }
}

/** As `Query.books`. */
export function rootFields(schema: GraphQLSchema | undefined): string[] {
  return OPERATIONS.flatMap((operation) => schema?.getRootType(operation) ?? []).flatMap((type) =>
    Object.keys(type.getFields()).map((name) => `${type.name}.${name}`),
  );
}

function objectFields(schema: GraphQLSchema | undefined): [coordinate: string, field: Field][] {
  return Object.values(schema?.getTypeMap() ?? {})
    .filter((type) => isObjectType(type) && !isIntrospectionType(type))
    .flatMap((type) =>
      Object.values(fieldsOf(type)).map((field): [string, Field] => [
        `${type.name}.${field.name}`,
        field,
      ]),
    );
}

/** Notes the resolvers now, since a transform may replace them in place. */
function watchResolvers(schema: GraphQLSchema | undefined): (after: GraphQLSchema) => Set<string> {
  const before = new Map(
    objectFields(schema).map(([coordinate, { resolve, subscribe }]) => [
      coordinate,
      { resolve, subscribe },
    ]),
  );
  return (after) => {
    const changed = objectFields(after).filter(([coordinate, { resolve, subscribe }]) => {
      const old = before.get(coordinate);
      return old !== undefined && (old.resolve !== resolve || old.subscribe !== subscribe);
    });
    return new Set(changed.map(([coordinate]) => coordinate));
  };
}
