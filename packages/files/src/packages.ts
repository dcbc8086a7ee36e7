// Installed packages: Weftwork's own two, and those of the project that it asks for help.
import { createRequire } from "node:module";
import { asOwnWork } from "./lazy.js";

/** `weftwork/aspects` for `weftwork-runtime/aspects`. The engine knows both packages by the first name. */
export function canonical(specifier: string): string {
  return specifier.replace(/^weftwork-runtime(?=\/|$)/, "weftwork");
}

export function isOwnPackage(specifier: string): boolean {
  return /^weftwork(\/|$)/.test(canonical(specifier));
}

/** `@a/b` for `@a/b/c`. A relative specifier or a package's own `#name` has none. */
export function packageOf(specifier: string): string | undefined {
  return /^(@[^/]+\/)?[^/.#][^/]*/.exec(specifier)?.[0];
}

/** The file that `require` would load in `importer`, if there is one. */
export function findPackage(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

export function requirePackage<Module>(specifier: string, importer: string): Module | undefined {
  const file = findPackage(specifier, importer);
  return file === undefined ? undefined : asOwnWork(() => createRequire(importer)(file) as Module);
}
