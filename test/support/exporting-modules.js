// Random TypeScript modules that export in every way, each with a list of steps that use it from CommonJS.
import fc from "fast-check";

// In these, `$` stands for the name that is declared and exported. Each value is a number, or a function that returns one.
const VARIABLES = [
  "export let $: any = 1;",
  "export var $: any = () => 2;",
  "export let $: any;",
  "export let $: any = 3, $Next = $ + 1;",
  "export let $: any = () => 4, $Next = (() => $())();",
  "export let { $, $Next = $ + 1, ...$Rest } = { $: 5, more: 6 } as any;",
  "export let [$, { key: $Next = 8 }] = [7, {}] as any;",
  "export var $: any = 9, $Next = [$++, $];",
];
const COPIES = [
  "let $: any = 11; export { $ };",
  "export { $ }; var $: any = () => 12;",
  "let $: any; export { $, $ as $Alias };",
  'let { $, $Own } = { $: 13, $Own: 14 } as any; export { $, $ as "$ é" };',
  "export let $: any = 15; export { $ as $Alias };",
  "export function $(): any { return 16; }",
  "function $(): any { return 17; } export { $, $ as $Alias };",
  "export class $ { static self = $; }",
];
const CONSTANTS = [
  "export const $: any = 18;",
  "export const $: any = function () { return this === undefined ? 19 : -19; };",
  "export const $: any = function $() { return typeof $; };",
  "const $: any = () => 20; export { $ };",
  "export enum $ { A = 21, B }",
  "export namespace $ { export const inner = 22; }",
];
const PASSED_ON = [
  'export { live as $ } from "./other.js";',
  'export { raise as $ } from "./other.js";',
  'export { default as $ } from "./other.js";',
  'export * as $ from "./leaf.js";',
  'import { live as $ } from "./other.js"; export { $ };',
  'import * as $ from "./leaf.js"; export { $ };',
  'export * from "./other.js";',
];
const DEFAULTS = [
  "",
  "export default 23;",
  "export default function () { return 24; }",
  "export default function named() { return 25; }",
  "export default class {}",
  "let chosen = 26; export default chosen; chosen++;",
  "let chosen = 27; export { chosen as default }; chosen++;",
];

const READS = [
  "return $;",
  "return { $ }.$;",
  "return typeof $ === 'function' && !$.self ? $() : $;",
  "return typeof $ === 'function' && !$.self ? $`` : `${typeof $}`;",
  "return typeof $ === 'function' && !$.self ? $?.() : [$];",
  "const { value = $ } = {} as any; return value;",
  "return (($: any) => $)(28);",
  "{ let $ = 29; $++; } $: for (;;) break $; return $;",
  "try { throw 30; } catch ($) { return $; }",
  "return class { static $ = $; }.$;",
  "return [`\nconst $ = 31;\n`, 'é😀', $];",
];
const WRITES = [
  "return $ = 32;",
  "return $ = () => 33;",
  "return $ ??= 34;",
  "return $ &&= 35;",
  "if (typeof $ === 'number') return $ += 36;",
  "if (typeof $ === 'number') return [$++, $];",
  "if (typeof $ === 'number') return --$;",
  "[$] = [37];",
  "[, ...$] = [0, 38];",
  "({ $ } = { $: 39 });",
  "({ $ = 40 } = {} as any);",
  "return ({ key: [$] } = { key: [41] }).key;",
];
/** In a loop's head, tsc misses a write to an export that is a copy. So it is no oracle for those. */
const LOOPS = ["for ($ of [42, 43]);", "for ($ in { key: 0 }) {}", "for ({ $ } of [{ $: 44 }]) if ($) continue;"];

const oneOf = (list) => fc.constantFrom(...list);
const entry = (declarations, writes) =>
  fc.record({ declaration: oneOf(declarations), read: oneOf(READS), write: oneOf(writes), writesAtOnce: fc.boolean() });
const entries = fc.oneof(entry(VARIABLES, [...WRITES, ...LOOPS]), entry(COPIES, WRITES), entry(CONSTANTS, [""]));

function sourceOf({ passedOn, own, byDefault }) {
  const named = (text, name) => text.replace(/\$(?!\{)/g, name);
  const lines = own.map(({ declaration, read, write, writesAtOnce }, n) => {
    const access = `export function read$() { ${read} }\nexport function write$() { ${write} }`;
    return named(`${declaration}\n${access}\n${writesAtOnce ? "write$();" : ""}`, `v${n}`);
  });
  const requests = passedOn.map((text, n) => named(text, `passed${n}`));
  return ['import "./other.js";', ...requests, ...lines, byDefault].join("\n");
}

/** It is in a cycle with the random module, and notes which of that module's functions are there before its body runs. */
const OTHER = `import * as subject from "./subject.js";
export const early = Object.keys(subject).filter((name) => !name.startsWith("passed") && typeof subject[name] === "function").sort();
export let live = 1;
export function raise() { return ++live; }
export default 45;`;

const step = fc.record({ action: oneOf(["write", "write", "assign", "mock", "restore", "raise"]), index: fc.nat(5) });

export const exportingModule = fc
  .record({
    passedOn: fc.uniqueArray(oneOf(PASSED_ON), { maxLength: 2 }),
    own: fc.array(entries, { maxLength: 4 }),
    byDefault: oneOf(DEFAULTS),
    steps: fc.array(step, { minLength: 3, maxLength: 8 }),
  })
  .map(({ steps, ...parts }) => ({
    steps,
    files: { "subject.ts": sourceOf(parts), "other.ts": OTHER, "leaf.ts": "export const leaf = 46;" },
  }));

/** A CommonJS program. For each module in the folder that it is given, it prints a line of all that its steps showed. */
export const OBSERVER = `const { mock } = require("node:test");
const shown = (value) => typeof value === "function" ? ["function", value.mock ? "mock" : ""] : value;
const attempt = (action) => { try { return shown(action()); } catch (error) { return error.name; } };

function stateOf(subject) {
  return Object.keys(subject).sort().map((name) => {
    const { get, writable, configurable } = Object.getOwnPropertyDescriptor(subject, name);
    const value = name.startsWith("read") ? attempt(() => subject[name]()) : shown(subject[name]);
    return [name, get ? "getter" : writable, value, name.startsWith("passed") && configurable];
  });
}

async function observe(folder, steps) {
  const subject = require(folder + "/subject.js");
  const other = require(folder + "/other.js");
  const imported = await import(folder + "/subject.js");
  const hiddenFromNode = Object.keys(subject).filter((name) => !(name in imported));
  const seen = [other.early, stateOf(subject)];
  const count = Object.keys(subject).filter((name) => name.startsWith("read")).length;
  for (const { action, index } of steps) {
    const name = "v" + (index % count);
    const actions = {
      write: () => subject["write" + name](),
      assign: () => Reflect.set(subject, name, 100 + index),
      mock: () => mock.method(subject, name, () => 200 + index),
      restore: () => mock.reset(),
      raise: () => other.raise(),
    };
    seen.push([action, name, attempt(actions[action]), stateOf(subject)]);
  }
  return { hiddenFromNode, seen };
}

(async () => {
  for (const [n, steps] of require("./steps.json").entries())
    console.log(JSON.stringify(await observe("./" + process.argv[2] + "/m" + n, steps)));
})();`;
