import {
  Kind,
  responsePathAsArray,
  type FieldNode,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';
import { REMOTE_MARKER } from '../../engine/plan/target.js';
import { isArray, isObject } from '../../engine/values/objects.js';
import { responseKeyOf } from '../../language/nodes.js';

const originals = new WeakMap<object, unknown>();
const selections = new WeakMap<readonly FieldNode[], Selection>();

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
  if (isShared && !(REMOTE_MARKER in parent)) return parent;
  const view = selectionAround(info).rename(parent);
  originals.set(view, parent);
  return view;
}

export function originalParent(view: unknown): unknown {
  return (isObject(view) && originals.get(view)) || view;
}

function selectionAround({
  fieldNodes,
  operation,
  fragments,
  path,
}: GraphQLResolveInfo): Selection {
  let selection = selections.get(fieldNodes);
  if (!selection) {
    selection = responsePathAsArray(path.prev)
      .filter((key) => typeof key === 'string')
      .reduce((outer, key) => outer.below(key), new Selection([operation.selectionSet], fragments));
    selections.set(fieldNodes, selection);
  }
  return selection;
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
