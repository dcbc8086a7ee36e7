// Arguments that can be used only once: streams, the bodies of requests, and iterators.
import { searchObjects, type Bounds } from "../calls/contents.js";
import { kindOf } from "../objects.js";

/** How far into the arguments they are looked for, as in `send({ input: { files: [{ stream }] } })`. */
const BOUNDS: Bounds = { deepest: 5, mostObjects: 1000 };

/** What the host itself reads from a web stream leaves it locked. */
const WEB_STREAM_METHODS = [
  "getReader",
  "getWriter",
  "pipeTo",
  "pipeThrough",
  "values",
  "cancel",
  Symbol.asyncIterator,
];

/** Tells whether something has been used since the watch began. */
export interface Watch {
  isUsed(): boolean;
  stop?(): void;
}

type Members = Record<PropertyKey, unknown>;

/** Gives nothing if there is nothing to watch. */
export function watchArguments(args: unknown[]): Required<Watch> | undefined {
  const watches: Watch[] = [];
  searchObjects(args, BOUNDS, (value) => {
    const own = watchesOf(value as Members);
    watches.push(...(own ?? []));
    return own !== undefined;
  });
  if (watches.length === 0) return undefined;
  return {
    isUsed: () => watches.some((watch) => watch.isUsed()),
    stop: () => watches.forEach((watch) => watch.stop?.()),
  };
}

/** Gives nothing for an object that may only hold such things. */
function watchesOf(value: Members): Watch[] | undefined {
  const kind = kindOf(value);
  if (kind === "ReadableStream" || kind === "WritableStream")
    return [watchState(() => [value.locked]), ...WEB_STREAM_METHODS.map((key) => watchMethod(value, key))];
  if ("bodyUsed" in value && "headers" in value) return [watchState(() => [value.bodyUsed])];
  if ("pipe" in value && "on" in value) return watchNodeStream(value);
  const isIterator = "next" in value && (Symbol.iterator in value || Symbol.asyncIterator in value);
  return isIterator && typeof value.next === "function"
    ? [watchMethod(value, "next"), watchMethod(value, "return")]
    : undefined;
}

function watchNodeStream(stream: Members): Watch[] {
  // A client's socket, the terminal and a logger are there to be used again and again.
  const isLog = stream.writableObjectMode === true && stream.readableFlowing === true;
  if ("remoteAddress" in stream || stream.fd === 1 || stream.fd === 2 || isLog) return [];
  const watches: Watch[] = [];
  if ("write" in stream) watches.push(watchMethod(stream, "write"), watchMethod(stream, "end"));
  // A server's request whose body was parsed before the call has nothing left to lose.
  if ("read" in stream && stream.readableEnded !== true) {
    watches.push(watchState(() => [stream.readableDidRead, stream.readableFlowing, stream.destroyed]));
    if (stream.readableDidRead !== false) watches.push(watchMethod(stream, "read"));
  }
  return watches;
}

function watchState(stateNow: () => unknown[]): Watch {
  const before = stateNow();
  return { isUsed: () => stateNow().some((part, position) => part !== before[position]) };
}

/** The object stays the very same. Its method is covered by one that counts, until the watch ends. */
function watchMethod(object: Members, key: PropertyKey): Watch {
  const method = object[key];
  if (typeof method !== "function") return { isUsed: () => false };
  const own = Object.getOwnPropertyDescriptor(object, key);
  let isUsed = false;
  function counting(this: unknown, ...args: unknown[]): unknown {
    isUsed = true;
    return Reflect.apply(method as () => unknown, this, args);
  }
  const cover = { value: counting, configurable: true, writable: true, enumerable: own?.enumerable };
  // Of a frozen one it cannot be known.
  if (!Reflect.defineProperty(object, key, cover)) return { isUsed: () => true };
  return {
    isUsed: () => isUsed,
    stop() {
      if (object[key] !== counting) return;
      if (own) Reflect.defineProperty(object, key, own);
      else Reflect.deleteProperty(object, key);
    },
  };
}
