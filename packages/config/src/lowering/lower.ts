// Lowers a config that names aspect classes, or is a script, to the JSON that the engine reads.
import { WeftworkError, readConfig } from "@weftwork/engine";
import { canonical, isTypeScript, textIfPresent } from "@weftwork/files";
import type { Module, Modules } from "@weftwork/modules";
import { includedFiles } from "../scope/included.js";
import {
  annotationsUsedIn,
  mayDeclareAnnotations,
  readAnnotations,
  type Annotations,
} from "./annotation-declarations.js";
import { readAspectClasses, toAspect } from "./aspect-classes.js";
import { loadAspectClasses } from "./compiled-aspects.js";

type Origin = [name: string, text: string];
type Entries = Record<string, unknown>;

export const READY_MADE = "weftwork/aspects";
const SETTINGS = ["module", "order", "environments", "optional", "required"];

function isEntries(value: unknown): value is Entries {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What is malformed is passed on as it is, for the engine to report in `origins`. */
export function lower(written: unknown, origin: Origin, modules: Modules): { json: string; origins: Origin[] } {
  const config = isEntries(written) ? { ...written } : {};
  const annotations: Annotations = new Map();
  const holders = new Set<Module>();

  const lowerAspect = (aspect: unknown): unknown[] => {
    const entry = typeof aspect === "string" ? { module: aspect } : aspect;
    if (
      !isEntries(entry) ||
      typeof entry.module !== "string" ||
      canonical(entry.module) === READY_MADE ||
      !Object.keys(entry).every((key) => SETTINGS.includes(key))
    )
      return [aspect];
    const module = modules.load(entry.module);
    if (!module)
      throw faultAtModule(
        origin,
        entry.module,
        "cannot be found.",
        "A path starts with ./ and is from the config's folder. A package must be installed.",
      );
    const found = readAspectClasses(module, modules);
    const loaded =
      found.length === 0 && !isTypeScript(module.file) ? loadAspectClasses(module) : { classes: [], annotations: [] };
    const classes = [...found.map(([aspectClass]) => aspectClass), ...loaded.classes];
    if (classes.length === 0)
      throw faultAtModule(
        origin,
        entry.module,
        "exports no @Aspect class.",
        'Export one, with Aspect imported from "weftwork", or list plain functions under "advice".',
      );
    found.forEach(([, holder]) => holders.add(holder));
    loaded.annotations.forEach(([name, declaration]) => annotations.set(name, declaration));
    // Few projects use all that a package offers.
    const defaults = entry.module.startsWith(".") ? {} : { optional: true };
    return classes.map((aspectClass) => ({ ...defaults, ...toAspect(aspectClass), ...entry }));
  };
  if (Array.isArray(config.aspects)) config.aspects = config.aspects.flatMap(lowerAspect);

  const declarers = annotationModules(config, origin, holders, modules);
  declarers.forEach((module) => readAnnotations(module, modules, annotations));
  if (annotations.size > 0 && isEntries(config.annotations ?? {}))
    config.annotations = { ...Object.fromEntries(annotations), ...(config.annotations as object | undefined) };
  // An aspect's module is never woven, but one that only passes classes on does not name the files that hold them.
  const exclude = config.exclude ?? [];
  if (holders.size > 0 && Array.isArray(exclude))
    config.exclude = [
      ...(exclude as unknown[]),
      ...[...holders].map(({ path }) => path.replace(/[()[\]{}*?!]/g, "[$&]")),
    ];
  return {
    json: JSON.stringify(config, null, 2),
    origins: [origin, ...[...holders, ...declarers].map((module): Origin => [module.path, module.source])],
  };
}

/** Annotations are declared by the aspects' modules, by what those import, and by the files that are woven. */
function annotationModules(config: Entries, origin: Origin, holders: Set<Module>, modules: Modules): Set<Module> {
  const content = JSON.stringify({ include: config.include, exclude: config.exclude });
  const scope = readConfig({ name: origin[0], content, environment: "", origins: [origin] });
  const imported = [...holders].flatMap((holder) => {
    const used = annotationsUsedIn(holder);
    // A package is read only for a name that is used as an annotation would be.
    const locals = [...holder.imports].filter(([local, { module }]) => module.startsWith(".") || used.has(local));
    return locals.flatMap(([local]) => modules.findLocal(holder, local)?.module ?? []);
  });
  const included = scope
    ? includedFiles(modules.root, scope).filter((file) => mayDeclareAnnotations(textIfPresent(file) ?? ""))
    : [];
  return new Set([...holders, ...imported, ...included.flatMap((file) => modules.read(file) ?? [])]);
}

function faultAtModule([name, text]: Origin, specifier: string, cause: string, remedy: string): WeftworkError {
  const line = text.slice(0, Math.max(text.indexOf(specifier), 0)).split("\n").length;
  return WeftworkError.at(`${name}:${line}`, `The aspect module "${specifier}" ${cause}`, remedy);
}
