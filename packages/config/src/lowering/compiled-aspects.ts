// Reads a module whose decorators have been compiled away, as a package's are. It has to be run for that, which
// happens in a process of its own: loading is asynchronous, and the module may start timers.
import type * as ChildProcess from "node:child_process";
import { pathToFileURL } from "node:url";
import { WeftworkError } from "@weftwork/engine";
import { lazy } from "@weftwork/files";
import type { AspectClass, AspectMethod } from "./aspect-classes.js";
import type { Module } from "@weftwork/modules";
import { nameOf, parser } from "@weftwork/syntax";

const childProcess = lazy<typeof ChildProcess>("node:child_process");

const TIMEOUT_SECONDS = 30;

const PROBE = `
import fs from "node:fs";
const loaded = await import(process.argv[1]);
const exported = Object.entries({ ...loaded.default, ...loaded }).filter(([, value]) => typeof value === "function");
const recorded = (value) => Object.getOwnPropertyDescriptor(value ?? {}, Symbol.for("weftwork.decorators"))?.value ?? [];
const methodsOf = (prototype) => {
  if (!prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { value }]) =>
    name === "constructor" ? [] : recorded(value).map((entry) => ({ ...entry, name, text: String(value) })));
  return [...methodsOf(Object.getPrototypeOf(prototype)).filter(({ name }) => own.every((method) => method.name !== name)), ...own];
};
const nameOf = (value) => exported.find((entry) => entry[1] === value)?.[0];
const classes = exported.flatMap(([name, value]) =>
  nameOf(value) === name ? recorded(value).map(({ options }) => ({ exported: name, options, methods: methodsOf(value.prototype) })) : []);
const annotations = exported.flatMap(([name, { defaults, options }]) => (defaults && options ? [[name, { defaults, ...options }]] : []));
fs.writeSync(3, JSON.stringify({ classes, annotations }, (_, value) => (typeof value === "function" ? nameOf(value) ?? null : value)));
process.exit(0);
`;

interface Probed {
  classes: (Omit<AspectClass, "methods"> & { methods: (Omit<AspectMethod, "parameters"> & { text: string })[] })[];
  annotations: [string, object][];
}

export function loadAspectClasses(module: Module): { classes: AspectClass[]; annotations: [string, object][] } {
  const run = childProcess().spawnSync(
    process.execPath,
    ["--input-type=module", "--eval", PROBE, pathToFileURL(module.file).href],
    {
      encoding: "utf8",
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      timeout: TIMEOUT_SECONDS * 1000,
    },
  );
  if (run.status !== 0 || !run.output[3]) {
    const cause = run.error ? `it took more than ${TIMEOUT_SECONDS} seconds` : /^\w*Error.*$/m.exec(run.stderr)?.[0];
    throw WeftworkError.at(
      "invalid-config",
      module.path,
      `This module shows no @Aspect class, and loading it failed: ${cause ?? "it ended the process"}`,
      "Export an @Aspect class, or list the module's advice in the config.",
    );
  }
  const { classes, annotations } = JSON.parse(run.output[3]) as Probed;
  const withParameters = ({ text, ...method }: Probed["classes"][number]["methods"][number]): AspectMethod => ({
    ...method,
    parameters: parametersOf(text),
  });
  return { classes: classes.map((found) => ({ ...found, methods: found.methods.map(withParameters) })), annotations };
}

/** The text is that of a method, or of a function where classes were compiled away too. */
function parametersOf(text: string): AspectMethod["parameters"] {
  const node = parser().parseExpression(/^(async\s+)?function\b/.test(text) ? text : `{ ${text} }`, {
    errorRecovery: true,
  });
  const method = node.type === "ObjectExpression" ? node.properties[0] : node;
  return (method && "params" in method ? method.params : []).map((parameter) => [
    nameOf(parameter.type === "AssignmentPattern" ? parameter.left : parameter) ?? "",
  ]);
}
