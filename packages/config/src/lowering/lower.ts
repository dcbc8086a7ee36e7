// Lowers a config that names aspect classes, or is a script, to the JSON that the engine reads.
import { WeftworkError, readConfig, type EngineConfig } from "@weftwork/engine";
import { canonical, isTypeScript, readText } from "@weftwork/files";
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
import { sourcesOf, withParts, type ConfigSource, type Parts, type Written } from "./sources.js";

type Entries = Record<string, unknown>;

export interface WrittenConfig {
  value: unknown;
  /** What messages call it. */
  name: string;
  text: string;
  /** A config in the plugin's options has none. */
  file: string | undefined;
  /** Gives nothing where there is no file. */
  locate(): Written | undefined;
}

export interface Lowered {
  json: string;
  /** Where each part of the JSON was written. */
  sources: ConfigSource[];
}

interface LoweredAspect {
  aspect: unknown;
  /** That of the entry in `aspects` which it comes from. */
  position: number;
  /** Set for a class whose source was read. */
  written?: Written;
}

export const READY_MADE = "weftwork/aspects";
const SETTINGS = ["module", "order", "environments", "optional", "required"];

function isEntries(value: unknown): value is Entries {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What is malformed is passed on as it is, for the engine to report. */
export function lower(written: WrittenConfig, modules: Modules): Lowered {
  const config = isEntries(written.value) ? { ...written.value } : {};
  const annotations: Annotations = new Map();
  const holders = new Set<Module>();

  const lowerAspect = (aspect: unknown, position: number): LoweredAspect[] => {
    const entry = typeof aspect === "string" ? { module: aspect } : aspect;
    if (
      !isEntries(entry) ||
      typeof entry.module !== "string" ||
      canonical(entry.module) === READY_MADE ||
      !Object.keys(entry).every((key) => SETTINGS.includes(key))
    )
      return [{ aspect, position }];
    const module = modules.load(entry.module);
    if (!module)
      throw faultAtModule(
        written,
        position,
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
        written,
        position,
        entry.module,
        "exports no @Aspect class.",
        'Export one, with Aspect imported from "weftwork", or list plain functions under "advice".',
      );
    found.forEach(([, holder]) => holders.add(holder));
    loaded.annotations.forEach(([name, declaration]) => annotations.set(name, { declaration }));
    // Few projects use all that a package offers.
    const defaults = entry.module.startsWith(".") ? {} : { optional: true };
    return classes.map(toAspect).map((it) => ({ ...it, aspect: { ...defaults, ...it.aspect, ...entry }, position }));
  };
  const aspects = Array.isArray(config.aspects) ? config.aspects.flatMap(lowerAspect) : [];
  if (Array.isArray(config.aspects)) config.aspects = aspects.map(({ aspect }) => aspect);

  const declarers = annotationModules(config, holders, modules);
  declarers.forEach((module) => readAnnotations(module, modules, annotations));
  const declared = Object.fromEntries([...annotations].map(([name, { declaration }]) => [name, declaration]));
  if (annotations.size > 0 && isEntries(config.annotations ?? {}))
    config.annotations = { ...declared, ...(config.annotations as object | undefined) };
  // An aspect's module is never woven, but one that only passes classes on does not name the files that hold them.
  const exclude = config.exclude ?? [];
  if (holders.size > 0 && Array.isArray(exclude))
    config.exclude = [
      ...(exclude as unknown[]),
      ...[...holders].map(({ path }) => path.replace(/[()[\]{}*?!]/g, "[$&]")),
    ];
  const json = JSON.stringify(config, null, 2);
  return { json, sources: sourcesOfLowered(JSON.parse(json), written.locate(), aspects, annotations) };
}

function sourcesOfLowered(
  config: unknown,
  root: Written | undefined,
  aspects: LoweredAspect[],
  annotations: Annotations,
): ConfigSource[] {
  if (!root) return [];
  const outside: Written = { ...root, parts: {} };
  const entries = root.parts.aspects ?? outside;
  const writtenAspects = aspects.map(({ position, written }, n) => {
    const entry = entries.parts[position];
    // An entry that is a string names the module.
    const own = entry && withParts(entry, { module: entry.parts.module ?? entry });
    return [n, written ? withParts(written, own?.parts) : own];
  });
  const listed = root.parts.annotations ?? outside;
  const declared = Object.fromEntries([...annotations].map(([name, { written }]) => [name, written]));
  const parts = {
    aspects: { ...entries, parts: Object.fromEntries(writtenAspects) as Parts },
    annotations: { ...listed, parts: { ...declared, ...listed.parts } },
  };
  return sourcesOf(config, withParts(root, parts));
}

/** Annotations are declared by the aspects' modules, by what those import, and by the files that are woven. */
function annotationModules(config: Entries, holders: Set<Module>, modules: Modules): Set<Module> {
  const scope = scopeOf(config);
  const imported = [...holders].flatMap((holder) => {
    const used = annotationsUsedIn(holder);
    // A package is read only for a name that is used as an annotation would be.
    const locals = [...holder.imports].filter(([local, { module }]) => module.startsWith(".") || used.has(local));
    return locals.flatMap(([local]) => modules.findLocal(holder, local)?.module ?? []);
  });
  const included = scope
    ? includedFiles(modules.root, scope, undefined, (file) => mayDeclareAnnotations(readText(file) ?? ""))
    : [];
  return new Set([...holders, ...imported, ...included.flatMap((file) => modules.read(file) ?? [])]);
}

/** Nothing where the globs have a fault, which the engine reports when it reads the whole config. */
function scopeOf({ include, exclude }: Entries): EngineConfig | undefined {
  try {
    return readConfig({ name: "", content: JSON.stringify({ include, exclude }), environment: "" });
  } catch (error) {
    if (error instanceof WeftworkError) return undefined;
    throw error;
  }
}

function faultAtModule(
  config: WrittenConfig,
  position: number,
  specifier: string,
  cause: string,
  remedy: string,
): WeftworkError {
  const list = config.locate()?.parts.aspects;
  const entry = list?.parts[position];
  const place = [entry?.parts.module, entry, list].find((it) => it?.file === config.file);
  const line = config.text.slice(0, place?.start ?? 0).split("\n").length;
  return WeftworkError.at(
    "invalid-config",
    { file: config.name, line },
    `The aspect module "${specifier}" ${cause}`,
    remedy,
  );
}
