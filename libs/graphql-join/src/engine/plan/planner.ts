import type { GraphQLResolveInfo, GraphQLSchema, SelectionSetNode } from 'graphql';
import { variablesOf } from '../../language/graphql-versions.js';
import type { Computed } from '../../language/check-computed.js';
import { FilterInputs } from '../../language/filter/filter-inputs.js';
import type { Filter } from '../../language/filter/filter.js';
import type { Join } from '../../language/join.js';
import { ClientSelections } from './client-selections.js';
import { readDocument, type ClientDocument, type DocumentFacts } from './document-facts.js';
import { FilterPlaces, FilteredArguments } from './filtered-arguments.js';
import { OperationPlan } from './operation-plan.js';
import { RecentMap } from './recent-map.js';

/** A document with n conditions has 2ⁿ plans, and a client could ask for them all. */
const MAX_PLANS_PER_DOCUMENT = 32;

/** A plan is larger than its document, and servers keep many thousands of documents. */
const RECENT_DOCUMENTS = 500;

const HEADER = ['operation', 'name', 'variableDefinitions', 'directives'] as const;

interface PlannedDocument {
  readonly facts: DocumentFacts;
  readonly mayJoin: boolean;
  readonly places: FilterPlaces | undefined;
  readonly plans: Map<string, OperationPlan>;
}

/** Plans operations, and keeps the recent plans while the server keeps their parsed documents. */
export class Planner {
  // By selection set, since `executeJoined` gives each request a copy of the operation around it.
  private readonly documents = new RecentMap<SelectionSetNode, PlannedDocument>(RECENT_DOCUMENTS);
  private readonly addedNames: readonly string[];

  constructor(
    /** With the join fields. */
    private readonly schema: GraphQLSchema,
    /** By `Type.field`. */
    private readonly joins: ReadonlyMap<string, Join>,
    private readonly computed: ReadonlyMap<string, Computed> = new Map(),
    readonly filters = new FilterInputs<Filter>(schema, new Map()),
  ) {
    const coordinates = [...joins.keys(), ...computed.keys()];
    this.addedNames = [...new Set(coordinates.map((each) => each.slice(each.indexOf('.') + 1)))];
  }

  /** False when the document has no join, computed field or filter in it, so that it need not be planned. */
  mayJoin(info: ClientDocument & Pick<GraphQLResolveInfo, 'variableValues'>): boolean {
    const { mayJoin, places } = this.documents.get(info.operation.selectionSet) ?? this.read(info);
    return mayJoin || places?.areUsedWith(variablesOf(info)) === true;
  }

  plan(
    document: ClientDocument,
    variables: Readonly<Record<string, unknown>>,
    isJit = false,
  ): OperationPlan {
    const known = this.documents.get(document.operation.selectionSet);
    const { facts, places, plans } =
      known && isCurrent(known.facts, document) ? known : this.read(document);
    const depths = places?.areUsedWith(variables) ? places.depthsOf(variables) : undefined;
    const signature =
      facts.conditions.map((name) => String(variables[name])).join() +
      (depths ? `;${[...depths].join()}` : '') +
      (isJit ? '!' : '');

    let plan = plans.get(signature);
    if (!plan) {
      const conditions = Object.fromEntries(
        facts.conditions.map((name) => [name, variables[name]]),
      );
      const selections = new ClientSelections(this.schema, facts, conditions, isJit);
      const filtered = places && depths && new FilteredArguments(places, depths, facts.prefix);
      plan = new OperationPlan(this.schema, this.joins, this.computed, facts, selections, filtered);
      if (plans.size >= MAX_PLANS_PER_DOCUMENT) plans.clear();
      plans.set(signature, plan);
    }
    return plan;
  }

  private read(document: ClientDocument): PlannedDocument {
    const facts = readDocument(document);
    const mayJoin = this.addedNames.some((name) => facts.fieldNames.has(name));
    const places = FilterPlaces.of(this.schema, this.filters, facts);
    const planned = { facts, mayJoin, places, plans: new Map<string, OperationPlan>() };
    this.documents.set(document.operation.selectionSet, planned);
    return planned;
  }
}

// Documents that are put together from parts can share a selection set and differ in the rest.
function isCurrent(facts: DocumentFacts, { operation, fragments }: ClientDocument): boolean {
  if (
    operation !== facts.operation &&
    HEADER.some((part) => operation[part] !== facts.operation[part])
  )
    return false;
  for (const name in fragments) if (fragments[name] !== facts.fragments[name]) return false;
  return true;
}
