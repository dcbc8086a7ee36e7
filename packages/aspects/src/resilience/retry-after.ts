// The header by which a server asks for a pause.
import { causesOf } from "../calls/error-test.js";

interface HttpError {
  headers?: unknown;
  response?: { headers?: unknown };
}

/** In milliseconds: what the `Retry-After` of the error's response asks for, as seconds or as a date. */
export function retryAfter(error: unknown): number {
  for (const cause of causesOf(error) as HttpError[]) {
    const headers = Object(cause.response?.headers ?? cause.headers) as Partial<Headers> & Record<string, unknown>;
    const text = String(headers.get?.("retry-after") ?? headers["retry-after"] ?? headers["Retry-After"] ?? "").trim();
    const pause = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
    if (pause > 0) return pause;
  }
  return 0;
}
