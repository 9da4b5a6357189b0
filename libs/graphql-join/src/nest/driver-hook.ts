import { relative, resolve, sep } from 'node:path';
import {
  FileSystemHelper,
  GRAPHQL_SDL_FILE_HEADER,
  type AbstractGraphQLDriver,
  type GqlModuleOptions,
} from '@nestjs/graphql';
import { GraphQLError, lexicographicSortSchema, printSchema, type GraphQLSchema } from 'graphql';
import { adaptDriver } from './drivers/adapt-driver.js';
import { Subgraph } from './subgraph.js';

/** Turns the schema that Nest generated, if any, into the one to serve. */
export type JoinSchema = (
  generated: GraphQLSchema | undefined,
  options: GqlModuleOptions,
) => Promise<GraphQLSchema>;

type Generate = AbstractGraphQLDriver['generateSchema'];

/**
 * Nest has no hook for another module to change the served schema. `GraphQLModule.onModuleInit`
 * calls these two methods of the driver, so they are wrapped before it runs.
 */
export function hookIntoDriver(
  driver: AbstractGraphQLDriver,
  join: JoinSchema,
  schemaFile: unknown,
): void {
  const mergeDefaults = driver.mergeDefaultOptions.bind(driver);
  driver.mergeDefaultOptions = async (...args) =>
    withoutTypePath(await mergeDefaults(...args), schemaFile);

  const generate = driver.generateSchema.bind(driver);
  driver.generateSchema = (options) => generateJoined(generate, options, join);
  adaptDriver(driver);
}

async function generateJoined(
  generate: Generate,
  options: GqlModuleOptions,
  join: JoinSchema,
): Promise<GraphQLSchema> {
  const { path: joinedFile, otherSettings } = splitAutoSchemaFile(options);
  let subgraph: Subgraph | undefined;
  let isGenerated = false;

  const hooked: GqlModuleOptions = {
    ...options,
    autoSchemaFile: otherSettings,
    transformAutoSchemaFile: false,
    // Nest's check refuses a schema with no query, before the upstreams can add theirs.
    buildSchemaOptions: { ...options.buildSchemaOptions, skipCheck: true },
    transformSchema: async (generated: GraphQLSchema | undefined) => {
      isGenerated = true;
      subgraph = Subgraph.of(generated);
      const joined = await join(generated, options);
      // Nest sorts only where it has built a schema itself.
      const schema = options.sortSchema ? lexicographicSortSchema(joined) : joined;
      subgraph?.publish(schema);
      if (joinedFile !== undefined) {
        const sdl = subgraph ? await subgraph.print(schema) : printSchema(schema);
        const end = options.buildSchemaOptions?.addNewlineAtEnd ? '\n' : '';
        await new FileSystemHelper().writeFile(joinedFile, GRAPHQL_SDL_FILE_HEADER + sdl + end);
      }
      return schema;
    },
  };

  // A Federation gateway's driver returns null, whatever its type says.
  const run = async (settings: GqlModuleOptions): Promise<GraphQLSchema> =>
    (await generate(settings)) as GraphQLSchema;
  try {
    return await run(hooked);
  } catch (error) {
    if (isGenerated || !options.autoSchemaFile || !isEmptyDocumentError(error)) throw error;
    return run({ ...hooked, autoSchemaFile: false, typeDefs: [] });
  }
}

/** With `transformAutoSchemaFile` the file must show the joins, so Nest is not to write it. */
function splitAutoSchemaFile({ autoSchemaFile, transformAutoSchemaFile }: GqlModuleOptions): {
  path?: string;
  otherSettings: GqlModuleOptions['autoSchemaFile'];
} {
  if (!transformAutoSchemaFile || !autoSchemaFile || autoSchemaFile === true) {
    return { otherSettings: autoSchemaFile };
  }
  if (typeof autoSchemaFile === 'string') return { path: autoSchemaFile, otherSettings: true };
  const { path, ...otherSettings } = autoSchemaFile;
  return { path, otherSettings };
}

/** Nest prints a code-first schema and parses it again, which fails if the app has no types. */
function isEmptyDocumentError(error: unknown): boolean {
  return error instanceof GraphQLError && error.source?.body.trim() === '';
}

/** A pattern such as `./**\/*.graphql` would read `schemaFile` back as the app's own types. */
function withoutTypePath(options: GqlModuleOptions, file: unknown): GqlModuleOptions {
  if (typeof file !== 'string' || !options.typePaths?.length) return options;
  const exclusions = [resolve(file), relative('.', file)].map(
    // Nest turns backslashes into slashes, so special characters are escaped with brackets.
    (path) => `!${path.replaceAll(sep, '/').replace(/[*?()[{}]/g, '[$&]')}`,
  );
  return { ...options, typePaths: [options.typePaths, exclusions].flat() };
}
