// What the CLI uses of the engine. None of it does I/O.
export { readDocument } from './plan/document-facts.js';
export type { FieldPlan, OperationPlan } from './plan/operation-plan.js';
export { Planner } from './plan/planner.js';
export { addJoinFields } from './resolvers/add-join-fields.js';
export { DEFAULT_LIMITS } from './settings.js';
