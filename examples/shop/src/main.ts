import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import {
  AuthorizationError,
  DuplicateCallError,
  StoreUnavailableError,
  ValidationError,
  withContext,
} from "weftwork/aspects";
import { Catalog, NotFoundError, SoldOutError } from "./catalog.js";
import { Orders, type NewOrder } from "./orders.js";
import { DeclinedError } from "./payments.js";
import { setUp, totals, userOf } from "./setup.js";

const MAX_BODY = 10_000;

class BadBodyError extends Error {}

const STATUSES: [new (...args: never[]) => Error, number][] = [
  [BadBodyError, 400],
  [ValidationError, 400],
  [DeclinedError, 402],
  [AuthorizationError, 403],
  [NotFoundError, 404],
  [DuplicateCallError, 409],
  [SoldOutError, 409],
  [StoreUnavailableError, 503],
];

const catalog = new Catalog();
const orders = new Orders(catalog);

async function bodyOf(request: IncomingMessage): Promise<unknown> {
  let text = "";
  for await (const chunk of request.setEncoding("utf8")) if (text.length <= MAX_BODY) text += chunk;
  try {
    return JSON.parse(text.slice(0, MAX_BODY));
  } catch {
    throw new BadBodyError(`The body must be JSON of at most ${MAX_BODY} characters.`);
  }
}

async function route(request: IncomingMessage): Promise<[status: number, body: unknown]> {
  const line = `${request.method} ${request.url}`;
  if (line.startsWith("GET /products/")) return [200, await catalog.find(line.slice("GET /products/".length))];
  // `@Validate` checks the body.
  if (line === "POST /orders") return [201, await orders.place((await bodyOf(request)) as NewOrder)];
  if (line === "GET /orders") return [200, orders.list()];
  if (line === "GET /metrics") return [200, Object.fromEntries(totals)];
  throw new NotFoundError("There is no such route.");
}

function refusal(error: Error): [status: number, body: unknown] {
  const [, status = 500] = STATUSES.find(([type]) => error instanceof type) ?? [];
  const hidden = { 402: "The card was declined.", 500: "The shop failed." }[status];
  return [status, { error: hidden ?? error.message }];
}

await setUp(process.env.REDIS_URL);
const server = createServer(async (request, response) => {
  const context = { user: userOf(request.headers.authorization) };
  const [status, body] = await withContext(context, () => route(request)).catch(refusal);
  response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
});
server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  const store = process.env.REDIS_URL ? "Redis" : "memory";
  console.log(`The shop is on http://127.0.0.1:${(server.address() as AddressInfo).port}, with its locks in ${store}.`);
});
