import {
  Kind,
  responsePathAsArray,
  type FieldNode,
  type GraphQLResolveInfo,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { readDocument } from '../../engine/plan/document-facts.js';
import { REMOTE_MARKER } from '../../engine/plan/target.js';
import { LocalObject } from '../../engine/values/local-object.js';
import { isArray, isObject } from '../../engine/values/objects.js';
import { responseKeyOf } from '../../language/nodes.js';

interface Place {
  readonly selection: Selection;
  /** What the engine puts before the aliases of the keys that it adds. */
  readonly keyPrefix: string;
}

const originals = new WeakMap<object, unknown>();
const places = new WeakMap<readonly FieldNode[], Place>();
const keyPrefixes = new WeakMap<OperationDefinitionNode, string>();

/**
 * A remote object is keyed by the client's aliases, so with `{ id: nickname }` a client could choose
 * what a guard takes for the parent's id. This gives a copy in which each key is its field's name.
 *
 * @param isShared The type has in-process objects too, which are given as they are.
 */
export function parentUnderOwnNames(
  parent: unknown,
  info: GraphQLResolveInfo,
  isShared: boolean,
): unknown {
  if (!isObject(parent) || originals.has(parent)) return parent;
  const isLocal = parent instanceof LocalObject;
  if (isShared && !isLocal && !(REMOTE_MARKER in parent)) return parent;
  const view = isLocal ? copyOf(LocalObject.sourceOf(parent)) : fromReply(parent, info);
  originals.set(view, parent);
  return view;
}

/** What a computed field returned has its own names already. */
function copyOf(object: unknown): object {
  return isObject(object) ? { __proto__: Reflect.getPrototypeOf(object), ...object } : {};
}

function fromReply(parent: Readonly<Record<string, unknown>>, info: GraphQLResolveInfo): object {
  const { selection, keyPrefix } = placeOf(info);
  const view = selection.rename(parent);
  // The engine fetches the `id` of a type that has a rule, as it does the keys of a join.
  const ofKeys = `${keyPrefix}${info.parentType.name}_`;
  for (const key in parent) {
    if (key.startsWith(ofKeys)) view[key.slice(ofKeys.length)] ??= parent[key];
  }
  return view;
}

export function originalParent(view: unknown): unknown {
  return (isObject(view) && originals.get(view)) || view;
}

function placeOf(info: GraphQLResolveInfo): Place {
  const { fieldNodes, operation, fragments, path } = info;
  let place = places.get(fieldNodes);
  if (!place) {
    const selection = responsePathAsArray(path.prev)
      .filter((key) => typeof key === 'string')
      .reduce((outer, key) => outer.below(key), new Selection([operation.selectionSet], fragments));
    const keyPrefix = keyPrefixes.get(operation) ?? readDocument(info).prefix;
    keyPrefixes.set(operation, keyPrefix);
    places.set(fieldNodes, (place = { selection, keyPrefix }));
  }
  return place;
}

/** The client's fields at one place in the response, whatever their type conditions. */
class Selection {
  private readonly nodes = new Map<string, FieldNode[]>();
  private readonly children = new Map<string, Selection>();

  constructor(
    sets: readonly SelectionSetNode[],
    private readonly fragments: GraphQLResolveInfo['fragments'],
  ) {
    const unread = new Set(sets);
    for (const set of unread) {
      for (const node of set.selections) {
        if (node.kind === Kind.FIELD) {
          const key = responseKeyOf(node);
          const same = this.nodes.get(key);
          if (same) same.push(node);
          else this.nodes.set(key, [node]);
        } else {
          const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
          if (fragment) unread.add(fragment.selectionSet);
        }
      }
    }
  }

  below(key: string): Selection {
    let child = this.children.get(key);
    if (!child) {
      const sets = this.nodes.get(key)?.flatMap(({ selectionSet }) => selectionSet ?? []);
      this.children.set(key, (child = new Selection(sets ?? [], this.fragments)));
    }
    return child;
  }

  rename(object: Readonly<Record<string, unknown>>): Record<string, unknown> {
    const view: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(object)) {
      // A key that the client did not write is the gateway's own.
      const nodes = this.nodes.get(key) ?? [];
      const name = nodes[0]?.name.value ?? key;
      if (nodes.some((node) => node.name.value !== name)) continue;
      if (name !== key && Object.hasOwn(view, name)) continue;
      view[name] = nodes[0]?.selectionSet ? this.below(key).renameAll(value) : value;
    }
    return view;
  }

  private renameAll(value: unknown): unknown {
    if (isArray(value)) return value.map((item) => this.renameAll(item));
    return isObject(value) && !(value instanceof Error) ? this.rename(value) : value;
  }
}
