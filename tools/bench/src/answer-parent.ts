/** What a child process sends back for each message. */
export type Reply<Value> = { readonly value: Value } | { readonly error: string };

/** Answers the parent's messages, and ends this process when the parent lets go of it. */
export function answerParent<Message, Value>(handle: (message: Message) => Promise<Value>): void {
  const send = (reply: Reply<Value>): unknown => process.send?.(reply);
  process.on('message', (message: Message) => {
    handle(message).then(
      (value) => send({ value }),
      (error: unknown) => send({ error: error instanceof Error ? error.message : String(error) }),
    );
  });
  process.on('disconnect', () => process.exit());
}
