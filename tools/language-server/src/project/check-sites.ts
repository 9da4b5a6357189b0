import { checkConfig, type CheckedConfig, type JoinEntry } from '@graphql-join/language';
import { type GraphQLSchema, isInterfaceType } from 'graphql';
import type { TextFile } from '../files/text-file.js';
import { withoutOwnAdditions } from '../schema/served-schema.js';
import { withPrefix } from '../schema/prefixed-schema.js';
import type { MappedText } from '../source/mapped-text.js';
import type {
  FieldKeys,
  FieldName,
  Site,
  SourceComputedField,
  SourceJoin,
} from '../source/site.js';
import { checkJoinIfChanged } from './remembering-checker.js';
import { parseJoinIfChanged } from './remembering-parser.js';
import type { LoadedSchema } from './schema-finder.js';

/** One configuration, gathered from its sites and checked. */
export interface Config {
  readonly sites: readonly Site[];
  /** In the order that the indexes in `checked` count them. */
  readonly typeDefs: readonly MappedText[];
  readonly joins: readonly SourceJoin[];
  /** Their indexes go on from those of `joins`. */
  readonly computed: readonly SourceComputedField[];
  /** The types of the `variables` option, by name. */
  readonly variables: Readonly<Record<string, string>>;
  readonly fieldNames: readonly FieldName[];
  readonly hide: readonly string[];
  /** By upstream. */
  readonly expose: ReadonlyMap<string, readonly string[]>;
  /** As it was loaded. */
  readonly schema: GraphQLSchema;
  /** That schema is the one that clients see: it has the join fields, and lacks what is hidden. */
  readonly isServed: boolean;
  readonly schemaFiles: readonly TextFile[];
  readonly checked: CheckedConfig;
}

export function checkSites(sites: readonly Site[], loaded: LoadedSchema): Config {
  const typeDefs = sites.flatMap(({ typeDefs: usual, typeDefsOnInterface: other }) =>
    other && isInterfaceType(loaded.schema.getType(other.typeName)) ? other.typeDefs : usual,
  );
  const joins = sites.flatMap((site) => site.joins);
  const computed = sites.flatMap((site) => site.computed);
  const fieldNames = sites.flatMap((site) => site.fieldNames);
  const variables = Object.fromEntries(
    sites.flatMap((site) => [...site.variables].map(([name, type]) => [name, type.text])),
  );
  const entriesOf = (option: FieldName['option'], upstream?: string): string[] =>
    fieldNames
      .filter((each) => each.option === option && each.upstream === upstream)
      .map(({ text }) => text.text);
  const exposing = sites.flatMap((site) => site.upstreams).filter(({ exposes }) => exposes);

  const sdl = typeDefs.map(({ text }) => text);
  const lenient = sites.some(({ kind }) => kind === 'transform');
  const trimmed =
    loaded.isFromSchemaFile || lenient ? loaded.schema : withoutOwnAdditions(loaded.schema, sdl);
  const schema = loaded.isFromSchemaFile ? trimmed : withPrefix(trimmed, sites);
  const keysOf = ({ typeKey, fieldKey }: FieldKeys): Pick<JoinEntry, 'typeName' | 'fieldName'> => ({
    typeName: typeKey.text,
    fieldName: fieldKey.text,
  });
  const entries = [
    ...joins.map((join) => ({ ...keysOf(join), text: join.query.text })),
    ...computed.map((each) => ({
      ...keysOf(each),
      text: each.selectionSet?.text ?? '',
      computed: {},
    })),
  ];
  const config = { schema, typeDefs: sdl, joins: entries, variables, lenient };
  return {
    ...{ sites, typeDefs, joins, computed, variables, fieldNames },
    hide: entriesOf('hide'),
    expose: new Map(exposing.map(({ name }) => [name, entriesOf('expose', name)])),
    schema: loaded.schema,
    isServed: trimmed !== loaded.schema,
    schemaFiles: loaded.files,
    checked: checkConfig(config, checkJoinIfChanged, parseJoinIfChanged),
  };
}
