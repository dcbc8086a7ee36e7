// Sends commands through any client of ioredis or node-redis.

interface CallingClient {
  call(command: string, ...args: string[]): Promise<unknown>;
  status: string;
}

interface SendingClient {
  sendCommand(args: string[]): Promise<unknown>;
  isReady: boolean;
}

interface EvaluatingClient {
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  isOpen: boolean;
  /* eslint-disable @typescript-eslint/no-explicit-any -- A program may use these on any client that has no `call`. */
  sendCommand?: any;
  isReady?: any;
  /* eslint-enable @typescript-eslint/no-explicit-any */
}

/** A client or cluster of ioredis, or a client, pool, cluster or sentinel of node-redis. */
export type RedisClient = CallingClient | SendingClient | EvaluatingClient;

/** What ioredis has, and a hand-written client has not. */
interface Ioredis extends CallingClient {
  options: { keyPrefix?: unknown; enableAutoPipelining?: boolean };
  sendCommand(command: unknown): unknown;
}

export function isDown(client: RedisClient): boolean {
  // ioredis is also not ready while it first connects.
  if ("call" in client) return ["reconnecting", "close", "end"].includes(client.status);
  if (client.isReady !== undefined) return !client.isReady;
  return "isOpen" in client && !client.isOpen;
}

/** Runs a script. The client puts its `keyPrefix` before the keys, and a cluster picks its node by them. */
export async function evaluate(client: RedisClient, script: string, keys: string[], args: string[]): Promise<unknown> {
  // The clients would queue the command until Redis is back.
  if (isDown(client)) throw new Error("Redis is not connected.");
  const words = [script, String(keys.length), ...keys, ...args];
  // Its `eval` picks a node at random, and can spin for ever when it is redirected. It has no `keyPrefix`.
  if (isClusterOfNodeRedis4(client)) return client.sendCommand(keys[0], false, ["EVAL", ...words]);
  // In node-redis, `sendCommand` adds no `keyPrefix`, and takes other arguments on a cluster or sentinel.
  if (isEvaluating(client)) return client.eval(script, { keys, arguments: args });
  return send(client, "EVAL", words);
}

/** Gives undefined if the client can only run scripts. */
export async function send(client: RedisClient, command: string, args: string[]): Promise<unknown> {
  if (!("call" in client)) return client.sendCommand?.([command, ...args]);
  if (!isIoredis(client)) return client.call(command, ...args);
  // Older versions group scripts into pipelines by their text, and then refuse those that span two nodes of a cluster.
  const direct = client.options.enableAutoPipelining ? withOptions(client, { enableAutoPipelining: false }) : client;
  // Up to 5.8, ioredis finds the keys of a command only if its name is in lower case.
  return direct.call(command.toLowerCase(), ...args);
}

/** Gives a client on the same connection that adds no `keyPrefix`, or undefined if this one shows none. */
export function withoutKeyPrefix(client: RedisClient): RedisClient | undefined {
  const { options } = client as Partial<Ioredis>;
  if (!options?.keyPrefix) return undefined;
  if ("call" in client) return isIoredis(client) ? withOptions(client, { keyPrefix: "" }) : undefined;
  if (!client.sendCommand) return undefined;
  return {
    sendCommand: (args: string[]) => client.sendCommand(args),
    get isReady() {
      return !isDown(client);
    },
  };
}

function isEvaluating(client: RedisClient): client is EvaluatingClient {
  if ("call" in client || !("eval" in client)) return false;
  // A hand-written client that is used through `sendCommand` may have an `eval` of another kind.
  return "isOpen" in client || !("isReady" in client && "sendCommand" in client);
}

function isClusterOfNodeRedis4(client: RedisClient): client is EvaluatingClient & { getSlotMaster: unknown } {
  return "getSlotMaster" in client && !("withTypeMapping" in client);
}

function isIoredis(client: CallingClient): client is Ioredis {
  return "options" in client && "sendCommand" in client;
}

/** ioredis has no options for a single command. Its `call` builds one from `this.options`, and gives it to `this.sendCommand`. */
function withOptions(client: Ioredis, options: Ioredis["options"]): Ioredis {
  return Object.create(client, {
    options: { value: { ...client.options, ...options } },
    sendCommand: { value: (command: unknown) => client.sendCommand(command) },
  }) as Ioredis;
}
