// Runs scripts on any client of ioredis or node-redis.

/** A client or cluster of ioredis, or a client, pool, cluster or sentinel of node-redis. */
export type RedisClient =
  | { call(command: string, ...args: string[]): Promise<unknown>; status: string }
  | { sendCommand(args: string[]): Promise<unknown>; isReady: boolean }
  | { eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>; isOpen: boolean };

export function isDown(client: RedisClient): boolean {
  // ioredis is also not ready while it first connects.
  if ("call" in client) return ["reconnecting", "close", "end"].includes(client.status);
  return "isReady" in client && client.isReady !== undefined ? !client.isReady : "isOpen" in client && !client.isOpen;
}

export async function evaluate(client: RedisClient, script: string, keys: string[], args: string[]): Promise<unknown> {
  // The clients would queue the command until Redis is back.
  if (isDown(client)) throw new Error("Redis is not connected.");
  const words = [script, String(keys.length), ...keys, ...args];
  if ("call" in client) return client.call("EVAL", ...words);
  return "eval" in client ? client.eval(script, { keys, arguments: args }) : client.sendCommand(["EVAL", ...words]);
}

export function inTime<Answer>(answer: Promise<Answer>, milliseconds: number): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`Redis did not answer within ${milliseconds} ms.`)), milliseconds);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
