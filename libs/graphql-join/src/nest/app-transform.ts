import type { GqlModuleOptions } from '@nestjs/graphql';
import type { GraphQLField, GraphQLSchema } from 'graphql';
import { type GraphQLJoinModuleOptions, guardsByUpstream } from './graphql-join.options.js';

/**
 * The app's `transformSchema`. It runs once, so there is always something that it does not see.
 * If it wraps root resolvers, as an authorisation layer does, the warnings say what that is.
 */
export class AppTransform {
  readonly warnings: string[] = [];

  constructor(
    private readonly transform: GqlModuleOptions['transformSchema'],
    private readonly options: GraphQLJoinModuleOptions,
  ) {}

  /** On the app's own schema, so that its checks also hold through a join. */
  async beforeJoins(schema: GraphQLSchema | undefined): Promise<GraphQLSchema | undefined> {
    if (!this.transform) return schema;
    const wasWrapped = watchResolvers(schema);
    // Nest, too, passes `undefined` to a transform that is the only source of the schema.
    const transformed = await this.transform(schema as GraphQLSchema);
    const fields = [...rootFields(transformed)];
    if (fields.length > 0 && fields.every(wasWrapped)) {
      this.warn("wraps all of the app's own root fields, but does not run on those of");
    }
    return transformed;
  }

  /** On the joined schema, for an app that has none of its own. */
  async afterJoins(schema: GraphQLSchema): Promise<GraphQLSchema> {
    if (!this.transform) return schema;
    const wasWrapped = watchResolvers(schema);
    const transformed = await this.transform(schema);
    if ([...rootFields(transformed)].some(wasWrapped)) {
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

export function hasRootFields(schema: GraphQLSchema | undefined): boolean {
  return rootFields(schema).size > 0;
}

type RootField = [coordinate: string, field: GraphQLField<unknown, unknown>];

function rootFields(schema: GraphQLSchema | undefined): Map<RootField[0], RootField[1]> {
  const types = [schema?.getQueryType(), schema?.getMutationType(), schema?.getSubscriptionType()];
  return new Map(
    types.flatMap((type) =>
      Object.values(type?.getFields() ?? {}).map((field): RootField => [
        `${type?.name}.${field.name}`,
        field,
      ]),
    ),
  );
}

/** Notes the resolvers now, since a transform may replace them in place. */
function watchResolvers(schema: GraphQLSchema | undefined): (field: RootField) => boolean {
  const before = new Map(
    [...rootFields(schema)].map(([coordinate, field]) => [coordinate, { ...field }]),
  );
  return ([coordinate, { resolve, subscribe }]) => {
    const old = before.get(coordinate);
    return old !== undefined && (old.resolve !== resolve || old.subscribe !== subscribe);
  };
}
