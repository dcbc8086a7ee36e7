// Reads the aliases and conditions of a host's config, which each spells in its own way.
import path from "node:path";
import type { Resolution } from "@weftwork/modules";

type Target = string | false | null | undefined | (string | false | null | undefined)[];

/** An object, Vite's list, or webpack's. */
export type Aliases =
  | Record<string, Target>
  | { find?: string | RegExp; replacement?: string; name?: string; alias?: Target; onlyModule?: boolean }[];

/** A relative target starts at `root`. */
export function resolutionOf(root: string, given: Aliases | false | undefined, conditions: string[] = []): Resolution {
  const entries: [string | RegExp, Target][] = Array.isArray(given)
    ? given.map((it) => [it.find ?? `${it.name}${it.onlyModule ? "$" : ""}`, it.replacement ?? it.alias])
    : Object.entries(given || {});
  const aliases = entries.flatMap(([find, targets]) =>
    [targets].flat().flatMap((target): NonNullable<Resolution["aliases"]> => {
      if (typeof target !== "string") return [];
      const to = target.startsWith(".") ? path.resolve(root, target) : target;
      // In webpack, a `$` at the end asks for the whole specifier, and one `*` stands for any text.
      if (typeof find !== "string" || !/\$$|\*/.test(find)) return [[find, to]];
      const pattern = find
        .replace(/\$$/, "")
        .replace(/[^\w*]/g, "\\$&")
        .replace("*", "(.*)");
      return [[new RegExp(`^${pattern}$`), to.replace("*", () => "$1")]];
    }),
  );
  // Vite writes "development|production", and webpack "..." for its defaults.
  return { aliases, conditions: conditions.filter((it) => /^[\w@][^|]*$/.test(it)) };
}
