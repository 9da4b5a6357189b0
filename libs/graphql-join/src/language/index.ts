// The one door for the language server and the CLI, which import it as `@graphql-join/language`.
export * from './bind-arguments.js';
export * from './check-config.js';
export * from './check-join.js';
export * from './config.js';
export * from './diagnostic.js';
export * from './directives.js';
export * from './join.js';
export * from './join-field-sdl.js';
export * from './nodes.js';
export * from './parse.js';
export * from './reporter.js';
export * from './request-variables.js';
export * from './row-paths.js';
export * from './rule-context.js';
export * from './rules/variables-fit.js';
export * from './scope.js';
export * from './value-path.js';
