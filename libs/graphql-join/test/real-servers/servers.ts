import { fork } from 'node:child_process';
import { once } from 'node:events';

export interface RealServers {
  urls: { postgraphile: string; json: string };
  /** One query at a time. */
  sql(query: string): Promise<Record<string, any>[]>;
  stop(): Promise<unknown>;
}

/** Serves the `public` tables that `sql` makes by PostGraphile, and `json` by json-graphql-server. */
export async function startServers(sql: string, json: object): Promise<RealServers> {
  const child = fork(new URL('serve.js', import.meta.url), {
    // Optimising all of Postgres's WebAssembly takes longer than the tests do.
    execArgv: ['--liftoff-only'],
    env: { ...process.env, GRAPHILE_ENV: 'production' },
  });
  const exit = once(child, 'exit');
  async function ask(message: string | object): Promise<any> {
    child.send(message);
    const [reply] = await Promise.race([once(child, 'message'), exit]);
    if (typeof reply !== 'object' || !reply) throw new Error(`The servers exited with ${reply}.`);
    if (reply.error) throw new Error(reply.error);
    return reply;
  }

  return {
    urls: await ask({ sql, json }),
    sql: async (query) => (await ask(query)).rows,
    stop: () => (child.kill(), exit),
  };
}
