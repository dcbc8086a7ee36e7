// Requests, responses, streams and the errors of HTTP clients. Their insides hold each credential many times over, as
// raw headers, buffers and encoded bodies. So only a few parts are picked out.
import { isObject, kindOf, nameOfClass, ownValue } from "../objects.js";

type Parts = Record<string, unknown>;

/** Each object that this file knows has or inherits one of these, or is a `Request` or `Response` of `fetch`. */
export const HTTP_KEYS = [
  "raw",
  "req",
  "request",
  "response",
  "isAxiosError",
  "rawHeaders",
  "headersSent",
  "_readableState",
  "_writableState",
];

/** Nothing for any other object. With `isSearch`, it gives what holds the credentials too. */
export function httpParts(object: object, isSearch: boolean): Parts | undefined {
  const value = object as Parts;
  const own = (key: string): unknown => ownValue(value, key);
  // Fastify, Koa and Hono wrap the real one.
  const inner = ["raw", "req"].map((key) => own(key)).find(isMessage);
  const message = (isMessage(value) ? value : inner) as Parts | undefined;
  const config = own("config") ?? own("options");
  const isClients =
    own("isAxiosError") ||
    ["request", "response"].some(
      (key) => isMessage(own(key)) || (ownValue(own(key), "status") !== undefined && "stack" in value),
    );
  if (!message && !isClients)
    return "_readableState" in value || "_writableState" in value
      ? { stream: nameOfClass(Object.getPrototypeOf(value) as object) }
      : undefined;
  // An object of the program's own may just hold one.
  if (message !== value && !config && Object.getPrototypeOf(value) === Object.prototype) return undefined;

  const request = (message ?? config ?? own("request") ?? {}) as Parts;
  const response = (message ?? own("response") ?? value) as Parts;
  const url = request.originalUrl ?? request.url ?? request.path;
  const status = response.statusCode ?? response.status ?? own("status");
  return {
    code: own("code"),
    method: request.method ?? undefined,
    url: url || undefined,
    status: typeof status === "number" ? status : undefined,
    ...(isSearch && { headers: request.headers, body: own("body"), auth: ownValue(config, "auth") }),
  };
}

/** Of Node's `http` or `http2`, or of `fetch`. */
function isMessage(value: unknown): boolean {
  return (
    isObject(value) && ("rawHeaders" in value || "headersSent" in value || /^Re(quest|sponse)$/.test(kindOf(value)))
  );
}
