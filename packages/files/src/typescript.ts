// The project's own TypeScript.
import { WeftworkError } from "@weftwork/engine";
import type Ts from "typescript";
import { requirePackage } from "./packages.js";

/** It has the API of TypeScript 6, and can be installed beside 7. */
const SIX = "@typescript/typescript6";

/** `importers` are files to look for it from, in order. `otherwise` is what to do without it, as a sentence. */
export function loadTypeScript(importers: string[], otherwise: string): typeof Ts {
  const load = (name: string): Partial<typeof Ts> | undefined =>
    importers.reduce<Partial<typeof Ts> | undefined>((found, from) => found ?? requirePackage(name, from), undefined);
  const own = load("typescript");
  const usable = own?.createProgram ? own : load(SIX);
  if (usable && parseInt(usable.version ?? "") >= 5) return usable as typeof Ts;
  if (!own)
    throw WeftworkError.at(
      "missing-package",
      "typescript",
      "This package is not installed.",
      "Run `npm install -D typescript`.",
    );
  const isOld = parseInt(own.version ?? "") < 5;
  const remedy = isOld ? "Install TypeScript 5 or 6." : `Run \`npm install -D ${SIX}\`, which is then used.`;
  throw WeftworkError.at(
    "missing-package",
    "typescript",
    `Weftwork cannot use the API of TypeScript ${own.version}.`,
    `${remedy} ${otherwise}`,
  );
}
