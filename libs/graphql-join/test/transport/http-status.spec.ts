import { buildHTTPExecutor } from '@graphql-tools/executor-http';
import { describe, expect, it } from '@jest/globals';
import { parse } from 'graphql';
import { Failure } from '../../src/engine/values/failure.js';
import { isRequestTooLarge } from '../../src/engine/values/request-too-large.js';
import { coded, connect } from '../faults/connect.js';
import { type Answer, inTurn, send, serve } from '../faults/servers.js';

const OK = { data: { ok: true } };
const REFUSAL = { errors: [{ message: 'No.' }] };

describe('a 403', () => {
  it('with Retry-After is tried again, as a 429 is', async () => {
    const server = await serve(inTurn(send(REFUSAL, 403, { 'retry-after': '0' }), send(OK)));
    expect(await connect(server).call()).toEqual(OK);
    expect(server.requests).toHaveLength(2);
  });

  it('with a Retry-After past the timeout makes the upstream unavailable', async () => {
    const server = await serve(send(REFUSAL, 403, { 'retry-after': '60' }));
    await expect(connect(server).call()).rejects.toMatchObject(coded('UNAVAILABLE'));
    expect(server.requests).toHaveLength(1);
  });

  it('with Retry-After does not repeat a mutation', async () => {
    const server = await serve(send(REFUSAL, 403, { 'retry-after': '0' }));
    await expect(connect(server).call('mutation { a }')).rejects.toThrow('is unavailable');
    expect(server.requests).toHaveLength(1);
  });

  it('without Retry-After gives its errors', async () => {
    const server = await serve(send(REFUSAL, 403));
    expect(await connect(server).call()).toMatchObject(REFUSAL);
    expect(server.requests).toHaveLength(1);
  });
});

describe('a 413', () => {
  async function errorOf(answer: Answer) {
    const server = await serve(answer);
    const call = connect(server).call();
    const error = await call.then(({ errors }) => errors[0]).catch((thrown) => thrown);
    expect(server.requests).toHaveLength(1);
    return error;
  }

  it.each<[string, Answer]>([
    ['nothing', send('', 413)],
    ['HTML', send('<h1>413</h1>', 413, { 'content-type': 'text/html' })],
    ["Nest's JSON", send({ statusCode: 413, message: 'request entity too large' }, 413)],
    ['GraphQL errors', send(REFUSAL, 413)],
    ['broken gzip', send('x', 413, { 'content-encoding': 'gzip' })],
  ])('is recognised when its body is %s', async (_, answer) => {
    expect(isRequestTooLarge(new Failure(await errorOf(answer)))).toBe(true);
  });

  it("keeps the upstream's own message", async () => {
    expect(await errorOf(send(REFUSAL, 413))).toMatchObject({ message: 'No.' });
  });

  it("is recognised from graphql-tools' executor", async () => {
    const { url } = await serve(send('<h1>413</h1>', 413, { 'content-type': 'text/html' }));
    const result: any = await buildHTTPExecutor({ endpoint: url })({ document: parse('{ ok }') });
    expect(isRequestTooLarge(result.errors[0])).toBe(true);
  });

  it('is not another refusal', async () => {
    expect(isRequestTooLarge(await errorOf(send(REFUSAL, 400)))).toBe(false);
  });
});
