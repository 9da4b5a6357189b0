import {
  Kind,
  assertObjectType,
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type InlineFragmentNode,
  type OperationDefinitionNode,
} from 'graphql';
import type { Computed } from '../../language/check-computed.js';
import type { Join } from '../../language/join.js';
import { responseKeyOf } from '../../language/nodes.js';
import { fieldsOf, isRootType, objectTypesOf, type Field } from '../../language/value-path.js';
import type { Selected } from '../values/failure.js';
import { listDepthOf } from '../values/nested-lists.js';
import type { ClientSelections } from './client-selections.js';
import type { DocumentFacts } from './document-facts.js';
import type { FilteredArguments } from './filtered-arguments.js';

/** One field of the client's query, with all the nodes that select it merged. */
export interface FieldPlan {
  readonly responseKey: string;
  readonly field: Field;
  readonly nodes: readonly FieldNode[];
  /** Absent for a scalar or an enum. */
  readonly objectType?: GraphQLCompositeType;
  readonly listDepth: number;
  readonly join?: Join;
  /** The most joins and filters nested here, its own included. */
  readonly joinDepth: number;
}

interface Selection {
  readonly subfields: readonly FieldPlan[];
  readonly width: number;
}

export type Branch =
  FieldNode | InlineFragmentNode | FragmentDefinitionNode | OperationDefinitionNode;

export function selectedBy({ nodes, field }: FieldPlan): Selected {
  return { fieldNodes: nodes, returnType: field.type };
}

/**
 * The fields of one operation, for one set of `@skip` and `@include` values. They are planned as
 * data reaches them, since fragments can describe far more fields than any response will have.
 */
export class OperationPlan {
  /** False when the operation has no computed field. */
  readonly mayCompute: boolean;
  private readonly ids = new Map<object, number>();
  private readonly fields = new Map<string, FieldPlan>();
  /** A short cut to `fields`, which each request takes for its root fields. */
  private readonly lastOfNode = new Map<FieldNode, { parentTypeName: string; plan: FieldPlan }>();
  private readonly children = new Map<FieldPlan, Map<string, Selection>>();
  private readonly depths = new Map<Branch, number>();
  private ownFields?: readonly FieldPlan[];

  constructor(
    readonly schema: GraphQLSchema,
    private readonly joins: ReadonlyMap<string, Join>,
    private readonly computed: ReadonlyMap<string, Computed>,
    readonly facts: DocumentFacts,
    readonly selections: ClientSelections,
    /** Absent when the client has written no filter. */
    readonly filtered?: FilteredArguments,
  ) {
    this.mayCompute = [...computed.keys()].some((each) =>
      facts.fieldNames.has(each.slice(each.indexOf('.') + 1)),
    );
  }

  computedAt(typeName: string, fieldName: string): Computed | undefined {
    return this.computed.get(`${typeName}.${fieldName}`);
  }

  joinAt(typeName: string, fieldName: string): Join | undefined {
    return this.joins.get(`${typeName}.${fieldName}`);
  }

  isRootType(type: GraphQLNamedType | undefined): boolean {
    return isRootType(this.schema, type);
  }

  /** The operation's own fields. */
  rootFields(): readonly FieldPlan[] {
    const { operation } = this.facts;
    const type = this.schema.getRootType(operation.operation);
    return (this.ownFields ??= type ? this.allFields([operation], type) : []);
  }

  /** The fields of any kind that an object of one type has below `nodes`. */
  allFields(nodes: readonly Branch[], type: GraphQLObjectType): FieldPlan[] {
    return this.collect(nodes, type).filter((each) => each !== undefined);
  }

  /** The joins and the fields with selections that an object of one type has below `plan`. */
  subfields(plan: FieldPlan, typeName: string): readonly FieldPlan[] {
    return this.selectionOf(plan, typeName).subfields;
  }

  /** How many fields of any kind such an object has in the response. */
  widthOf(plan: FieldPlan, typeName: string): number {
    return this.selectionOf(plan, typeName).width;
  }

  /** Types that share a field, as through an interface, share its plan and so its batch. */
  field(parentTypeName: string, nodes: readonly FieldNode[]): FieldPlan | undefined {
    const [first, second] = nodes;
    const last = first && !second ? this.lastOfNode.get(first) : undefined;
    if (last?.parentTypeName === parentTypeName) return last.plan;

    const parentType = this.schema.getType(parentTypeName);
    const field = first && fieldsOf(parentType)[first.name.value];
    if (!field) return undefined;

    const join = this.joinAt(parentTypeName, field.name);
    const type = getNamedType(field.type);
    const identity = join ?? (this.isRootType(parentType) ? field : type);
    const key = [identity, ...nodes].map((each) => this.idOf(each)).join();
    let plan = this.fields.get(key);
    if (!plan) {
      const objectType = isCompositeType(type) ? type : undefined;
      const below = objectType ? this.deepest(nodes, objectType) : 0;
      plan = {
        responseKey: responseKeyOf(first),
        field,
        nodes,
        objectType,
        listDepth: listDepthOf(field.type),
        join,
        joinDepth: Math.max(below, this.filtered?.depthAt(first) ?? 0) + (join ? 1 : 0),
      };
      this.fields.set(key, plan);
    }
    if (!second) this.lastOfNode.set(first, { parentTypeName, plan });
    return plan;
  }

  private selectionOf(plan: FieldPlan, typeName: string): Selection {
    let byType = this.children.get(plan);
    if (!byType) this.children.set(plan, (byType = new Map<string, Selection>()));
    let selection = byType.get(typeName);
    if (!selection) {
      const fields = this.collect(plan.nodes, assertObjectType(this.schema.getType(typeName)));
      const subfields = fields
        .filter((each) => each !== undefined)
        .filter((each) => each.join ?? each.objectType);
      byType.set(typeName, (selection = { subfields, width: fields.length }));
    }
    return selection;
  }

  /** `__typename` and the like have no plan. */
  private collect(nodes: readonly Branch[], type: GraphQLObjectType): (FieldPlan | undefined)[] {
    const fields = this.selections.collect(nodes, (on) => doTypesOverlap(this.schema, on, type));
    return [...fields.values()].map((same) => this.field(type.name, same));
  }

  /** A number that stands for the object within this plan. */
  idOf(object: object): number {
    if (!this.ids.has(object)) this.ids.set(object, this.ids.size);
    return this.ids.get(object) ?? 0;
  }

  private deepest(branches: readonly Branch[], type: GraphQLCompositeType): number {
    return branches.reduce((most, branch) => Math.max(most, this.depthBelow(branch, type)), 0);
  }

  private depthBelow(branch: Branch, type: GraphQLCompositeType): number {
    let depth = this.depths.get(branch);
    if (depth !== undefined) return depth;
    depth = 0;
    for (const selection of this.selections.below([branch])) {
      if (selection.kind === Kind.FIELD) {
        depth = Math.max(depth, this.depthAt(selection, type));
        continue;
      }
      const fragment = this.selections.fragmentOf(selection);
      const condition = fragment && (this.selections.conditionOf(fragment) ?? type);
      if (condition) depth = Math.max(depth, this.depthBelow(fragment, condition));
    }
    this.depths.set(branch, depth);
    return depth;
  }

  private depthAt(node: FieldNode, parentType: GraphQLCompositeType): number {
    const name = node.name.value;
    const type = getNamedType(fieldsOf(parentType)[name]?.type);
    const isJoin = objectTypesOf(this.schema, parentType).some((each) =>
      this.joinAt(each.name, name),
    );
    const below = isCompositeType(type) ? this.depthBelow(node, type) : 0;
    return (isJoin ? 1 : 0) + Math.max(below, this.filtered?.depthAt(node) ?? 0);
  }
}
