import type { SubschemaConfig, Transform } from '@graphql-tools/delegate';
import type { GraphQLSchema } from 'graphql';
import { rootNamesOf } from '../engine/resolvers/rebuild-schema.js';
import { DEFAULT_LIMITS } from '../engine/settings.js';
import { isObject } from '../engine/values/objects.js';
import { delegatedSource, type GraphQLTools } from '../upstreams/delegated.js';
import { checkTransformOptions } from './check-options.js';
import { CONSOLE } from './host.js';
import { addJoins } from './join-upstreams.js';
import { mergeUpstreams } from './merge.js';
import type { JoinDefinitions } from './options.js';
import { isStitched, stitchOnto, wrapUnder } from './redirect-subschema.js';

export interface JoinTransformOptions extends JoinDefinitions {
  graphqlTools?: GraphQLTools;
}

/** A graphql-tools transform that adds joins within one schema. */
export class GraphQLJoinTransform implements Transform {
  private readonly options: JoinTransformOptions;
  // graphql-tools transforms a schema more than once.
  private readonly warned = new Set<string>();

  /** GraphQL Mesh passes the options as `config`. */
  constructor(options: JoinTransformOptions | { config: JoinTransformOptions }) {
    this.options = isWrapped(options) ? options.config : options;
    checkTransformOptions(this.options);
  }

  transformSchema(schema: GraphQLSchema, subschema?: SubschemaConfig): GraphQLSchema {
    const transforms = subschema?.transforms ?? [];
    const position = transforms.indexOf(this);
    if (!subschema || position < 0) return this.join({ schema });

    const joined = this.join({ ...subschema, transforms: transforms.slice(0, position) });
    const later = transforms.slice(position + 1);
    if (isStitched(subschema)) return stitchOnto(joined, later, subschema);
    return later.length > 0 ? wrapUnder(joined, later, subschema) : joined;
  }

  private join(subschema: SubschemaConfig): GraphQLSchema {
    const source = {
      name: subschema.name ?? 'schema',
      ...delegatedSource(subschema, this.options.graphqlTools),
    };
    return addJoins(mergeUpstreams([source], rootNamesOf(source.schema)), {
      definitions: [this.options],
      settings: { limits: DEFAULT_LIMITS, variables: {}, log: CONSOLE.log },
      lenient: true,
      warn: (message) => {
        if (!this.warned.has(message)) CONSOLE.warn(message);
        this.warned.add(message);
      },
    }).schema;
  }
}

function isWrapped(options: unknown): options is { config: JoinTransformOptions } {
  return isObject(options) && 'config' in options;
}
