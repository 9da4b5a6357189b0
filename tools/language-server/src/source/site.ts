import type { SourceRange } from '../files/text-file.js';
import type { MappedText } from './mapped-text.js';
import type { Call } from './syntax-tree.js';
import type { Item, Obstacle } from './value.js';

/** A call or decorator that hands joins to the library. */
export interface Site {
  readonly kind: 'forRoot' | 'feature' | 'core' | 'transform';
  readonly call: Call;
  /** The name that is called. */
  readonly at: SourceRange;
  readonly schemaFile?: MappedText;
  /** Why a `schemaFile` that is written cannot be read. */
  readonly schemaFileObstacle?: Obstacle;
  /** The `path` option. */
  readonly endpoint?: string;
  readonly typeDefs: readonly MappedText[];
  /** What a decorator stands for instead, if the schema has this type as an interface. */
  readonly typeDefsOnInterface?: {
    readonly typeName: string;
    readonly typeDefs: readonly MappedText[];
  };
  readonly joins: readonly SourceJoin[];
  readonly computed: readonly SourceComputedField[];
  /** The `variables` option: name → type. */
  readonly variables: ReadonlyMap<string, MappedText>;
  /** The entries of `hide` and `expose`, and the keys of `decorators`. */
  readonly fieldNames: readonly FieldName[];
  readonly upstreams: readonly SourceUpstream[];
  readonly gaps: readonly Gap[];
  /** Where a quick fix can add a join. A decorator has none. */
  readonly options?: Item;
}

/** The two keys above an entry of `resolvers`, or what stands for them in a decorator. */
export interface FieldKeys {
  readonly typeKey: MappedText;
  readonly fieldKey: MappedText;
}

export interface SourceEntry extends FieldKeys {
  /** The expression that gives its value. */
  readonly at: SourceRange;
}

export interface SourceJoin extends SourceEntry {
  readonly query: MappedText;
}

export interface SourceComputedField extends SourceEntry {
  readonly selectionSet?: MappedText;
}

export interface SourceUpstream {
  readonly name: string;
  /** It has `expose`, which may be empty. */
  readonly exposes: boolean;
  /** The properties of `prefix`, each with its value if that is known. */
  readonly prefix: readonly { readonly key: MappedText; readonly value?: MappedText }[];
}

/** A string such as `'Query.books'`. */
export interface FieldName {
  readonly option: 'hide' | 'expose' | 'decorators';
  readonly text: MappedText;
  /** The upstream whose `expose` it is in. */
  readonly upstream?: string;
}

/** A part of the options that cannot be known without running code. */
export interface Gap extends Obstacle {
  readonly in: 'typeDefs' | 'resolvers' | 'variables' | 'decorator' | FieldName['option'];
  /** What the gap is confined to, if anything: `Book`, `Book.author`, or a variable's name. */
  readonly name?: string;
  /** The entry of `resolvers` whose value it is. */
  readonly entry?: SourceEntry;
  /** Nothing says that the option is there at all, so it gets no hint. */
  readonly isPossibility?: boolean;
}

export function emptySite(kind: Site['kind'], call: Call, at: SourceRange): Site {
  const lists = { typeDefs: [], joins: [], computed: [], fieldNames: [], upstreams: [], gaps: [] };
  return { kind, call, at, variables: new Map(), ...lists };
}

export function coordinateOf({ typeKey, fieldKey }: FieldKeys): string {
  return `${typeKey.text}.${fieldKey.text}`;
}
