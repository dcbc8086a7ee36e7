// Adapts the ways in which the language reads and writes to the one function that runs a place's advice.
import { isObject } from "./advice.js";
import { nodeModule } from "./host.js";
import type { Site } from "./site.js";

type Access = (target: unknown, key: PropertyKey, writes?: boolean, value?: unknown) => unknown;
type Write = (site: Site, self: unknown, target: unknown, key: PropertyKey, value: unknown, access?: Access) => unknown;
type Bag = Record<PropertyKey, unknown>;

/** Converts an object to the key that it stands for. A number stays one, for advice to see. */
export function propertyKey(key: unknown): unknown {
  return isObject(key) ? Reflect.ownKeys({ [key as unknown as string]: 0 })[0] : key;
}

/** A target for destructuring and loops: `assignee(…).value`. */
export function assignee(
  write: Write,
  site: Site,
  self: unknown,
  target: unknown,
  key: PropertyKey,
  access?: Access,
): object {
  return {
    set value(value: unknown) {
      write(site, self, target, key, value, access);
    },
  };
}

/** Gives the value that a variable starts with. The language stores it afterwards. A `var` may have a `previous` one. */
export function initialize(
  write: Write,
  site: Site,
  self: unknown,
  name: string,
  value: unknown,
  previous?: () => unknown,
): unknown {
  let held = previous?.();
  write(site, self, undefined, name, value, (_target, _key, writes, given) => (writes ? (held = given) : held));
  return held;
}

/**
 * The same for a field. With `early`, it is also stored at once where that can change nothing, so that after advice
 * finds it on the object.
 */
export function initializeField(
  write: Write,
  site: Site,
  target: Bag,
  key: PropertyKey,
  value: unknown,
  isDerived?: boolean,
  early?: boolean,
): unknown {
  // A base constructor may have returned a proxy, which would notice each look at it.
  const isOrdinary = !isDerived || isKnownOrdinary(target);
  const existing = isDerived && isOrdinary ? Object.getOwnPropertyDescriptor(target, key) : undefined;
  let held: unknown = existing?.value;
  let isStored = false;
  const read = (): unknown => (isStored ? target[key] : held);
  write(site, target, target, key, value, (_target, _key, writes, given) => {
    if (!writes) return read();
    // Where fields are compiled to assignments, an own property would hide an inherited setter.
    const isPlain = early && isOrdinary && (isStored || existing?.writable || !(key in target));
    isStored =
      !!isPlain &&
      Reflect.defineProperty(target, key, { value: given, writable: true, enumerable: true, configurable: true });
    return (held = given);
  });
  return read();
}

let isProxy: ((value: object) => boolean) | undefined;

/** Only Node can tell. */
function isKnownOrdinary(value: object): boolean {
  isProxy ??=
    nodeModule<{ types?: { isProxy(value: object): boolean } }>("node:util")?.types?.isProxy ?? ((): boolean => true);
  return !isProxy(value);
}

/** For a parameter property, which the compiler has assigned by now. Only a change is written. */
export function adviseAssigned(write: Write, site: Site, target: Bag, key: PropertyKey, value: unknown): void {
  let stored = value;
  let held: unknown;
  const store = (): void => {
    if (!Object.is(held, stored)) target[key] = stored = held;
  };
  write(site, target, target, key, value, (_target, _key, writes, given) => {
    if (writes) {
      held = given;
      store();
    }
    return held;
  });
  store();
}

/** What an object pattern reads in place of `source`. The keys in `readers` run their advice. */
export function view(source: unknown, readers: [string, (target: unknown) => unknown][]): unknown {
  // The pattern must fail as it would have.
  if (source === null || source === undefined) return source;
  const object = Object(source) as object;
  return new Proxy(
    {},
    {
      get(_, key) {
        const reader = readers.findIndex(([name]) => name === key);
        return reader < 0 ? (source as Bag)[key] : readers.splice(reader, 1)[0]?.[1](source);
      },
      ownKeys: () => Reflect.ownKeys(object),
      getOwnPropertyDescriptor(_, key) {
        const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
        return descriptor && { ...descriptor, configurable: true };
      },
    },
  );
}
