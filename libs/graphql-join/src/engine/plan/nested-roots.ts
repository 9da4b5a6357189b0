import { memoize1 } from '@graphql-tools/utils';
import {
  Kind,
  OperationTypeNode,
  getNamedType,
  isCompositeType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf, isRootType, objectTypesOf } from '../../language/value-path.js';
import { limitExceeded } from '../values/error-codes.js';
import type { Branch, FieldPlan, OperationPlan } from './operation-plan.js';
import type { Target } from './target.js';

/** Fragments can put root fields at billions of places in a few lines. */
const MAX_STEPS = 10_000;

/** A field on the way to a root type, as objects of one type have it. */
interface Step {
  readonly typeName: string;
  readonly plan: FieldPlan;
}

/** A root field below another field, as `me` is in `signIn { query { me } }`. */
export interface NestedRoot {
  readonly plan: FieldPlan;
  readonly type: GraphQLObjectType;
  readonly operation: OperationTypeNode;
  readonly route: readonly Step[];
}

export interface NestedRoots {
  /** Those that can stay in their parent's request. */
  readonly carried: readonly NestedRoot[];
  /** Some are calls of their own, here or below the carried ones. */
  readonly hasCalls: boolean;
}

const NONE: NestedRoots = { carried: [], hasCalls: false };

/** The composite types whose objects may be of a root type. Most schemas return none of them. */
const returnedRootsOf = memoize1((schema: GraphQLSchema): ReadonlySet<GraphQLCompositeType> => {
  const fields = Object.values(schema.getTypeMap()).flatMap((type) =>
    Object.values(fieldsOf(type)),
  );
  const returned = [...new Set(fields.map(({ type }) => getNamedType(type)))];
  const mayBeRoot = (type: GraphQLCompositeType): boolean =>
    objectTypesOf(schema, type).some((each) => isRootType(schema, each));
  return new Set(returned.filter(isCompositeType).filter(mayBeRoot));
});

/** Finds the root fields that are selected below the fields of one upstream. */
export class NestedRootFinder {
  private readonly found = new Map<FieldPlan, NestedRoots>();
  private readonly reaches = new Map<Branch, boolean>();
  private readonly returnedRoots: ReadonlySet<GraphQLCompositeType>;
  private steps = 0;

  constructor(
    private readonly plan: OperationPlan,
    private readonly upstream: Target,
    private readonly hasRule?: (typeName: string, fieldName: string) => boolean,
  ) {
    this.returnedRoots = returnedRootsOf(plan.schema);
  }

  below(field: FieldPlan): NestedRoots {
    if (this.returnedRoots.size === 0) return NONE;
    let roots = this.found.get(field);
    if (!roots) this.found.set(field, (roots = this.find(field)));
    return roots;
  }

  private find(field: FieldPlan): NestedRoots {
    const { objectType, nodes } = field;
    if (!objectType) return NONE;
    const mayNest =
      this.returnedRoots.has(objectType) ||
      nodes.some((node) => this.leadsToRoot(node, objectType));
    if (!mayNest) return NONE;

    const parts = objectTypesOf(this.plan.schema, objectType).flatMap((type) =>
      this.plan.isRootType(type)
        ? this.plan.allFields(nodes, type).map((plan) => this.ofRootField(type, plan))
        : this.plan.subfields(field, type.name).map((plan) => this.through(type.name, plan)),
    );
    const carried = parts.flatMap((part) => part.carried);
    this.steps += carried.length + 1;
    if (this.steps > MAX_STEPS) {
      throw limitExceeded('The query has root fields at too many places. Ask for fewer fields.');
    }
    return { carried, hasCalls: parts.some(({ hasCalls }) => hasCalls) };
  }

  private ofRootField(type: GraphQLObjectType, plan: FieldPlan): NestedRoots {
    const operation = [OperationTypeNode.QUERY, OperationTypeNode.MUTATION].find(
      (each) => this.plan.schema.getRootType(each) === type,
    );
    if (!operation || !this.isUpstreams(type.name, plan)) return { carried: [], hasCalls: true };
    return { carried: [{ plan, type, operation, route: [] }], hasCalls: this.below(plan).hasCalls };
  }

  private through(typeName: string, plan: FieldPlan): NestedRoots {
    if (!this.isUpstreams(typeName, plan)) return NONE;
    const { carried, hasCalls } = this.below(plan);
    // What is below a field that the app may deny has to wait for that decision.
    if (carried.length > 0 && this.hasRule?.(typeName, plan.field.name)) {
      return { carried: [], hasCalls: true };
    }
    const step: Step = { typeName, plan };
    return {
      carried: carried.map((root) => ({ ...root, route: [step, ...root.route] })),
      hasCalls,
    };
  }

  private isUpstreams(typeName: string, { join, field }: FieldPlan): boolean {
    return !join && field.name in fieldsOf(this.upstream.schema.getType(typeName));
  }

  /** Reads each node once, so that only the fields that matter are planned. */
  private leadsToRoot(branch: Branch, type: GraphQLCompositeType): boolean {
    const { selections } = this.plan;
    let leads = this.reaches.get(branch);
    if (leads !== undefined) return leads;
    leads = selections.below([branch]).some((node) => {
      if (node.kind !== Kind.FIELD) {
        const fragment = selections.fragmentOf(node);
        return !!fragment && this.leadsToRoot(fragment, selections.conditionOf(fragment) ?? type);
      }
      const next = getNamedType(fieldsOf(type)[node.name.value]?.type);
      return (
        isCompositeType(next) && (this.returnedRoots.has(next) || this.leadsToRoot(node, next))
      );
    });
    this.reaches.set(branch, leads);
    return leads;
  }
}
