import type { Diagnostic, Extras, ModuleOutline, Outcome } from "./boundary.js";
import { WeftworkError } from "./diagnostic.js";
import { ask, sound, type Content } from "./wasm.js";

export * from "./boundary.js";
export { readConfig, type ConfigInput, type EngineConfig, type ModuleFile } from "./config.js";
export * from "./diagnostic.js";
export { expectFiles } from "./v8-flags.js";
export { engineStamp } from "./wasm.js";

/** The position of a method in a plan's class of templates. */
export type Template = number;

/** What of the config takes effect in a file, by position in its `advice` and its `annotate` entries. */
export type Effects = Pick<Outcome, "advised" | "annotated">;

/** Decodes a JSON config as the engine does: with comments and trailing commas, in UTF-8 or UTF-16. */
export function parseConfig(name: string, content: Content): { value: unknown; text: string } {
  const { json, text } = sound(ask("parse", { name }, content, name)[0]);
  return { value: JSON.parse(json), text };
}

/** `path` gives the dialect, and is what a syntax error calls the file. */
export function outlineOf(path: string, source: string): ModuleOutline {
  return sound(ask("outline", { path }, source, path)[0]);
}

/** The most that the source has of what a compiler takes away. */
export function extrasOf(path: string, source: string): Extras {
  return ask("extras", {}, source, path)[0];
}

/** Whether a weaver has been over the source. */
export function isWoven(path: string, source: string): boolean {
  return ask("isWoven", { path }, source, path)[0];
}

/** `named` is the path that the plugin's options gave, if any. */
export function configNotFound(named?: string): WeftworkError {
  return WeftworkError.of([ask("message", { notFound: { named } })[0]]);
}

export function secondConfig(ignored: string, used: string): Diagnostic {
  return ask("message", { secondConfig: { ignored, used } })[0];
}

export function needsFileName(): WeftworkError {
  return WeftworkError.of([ask("message", "needsFileName")[0]]);
}

/** What the SWC plugin compares to tell that a file has changed. */
export function fingerprint(bytes: Uint8Array): string {
  return ask("fingerprint", {}, bytes)[0];
}

export function matchesGlobs(globs: string[], path: string): boolean {
  return ask("glob", { globs, path })[0];
}
