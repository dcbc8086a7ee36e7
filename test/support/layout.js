// Changes how a source is written, and not what it means.
import fc from "fast-check";
import { format } from "prettier";
import { load } from "./compilers.js";

const { parse } = load("@babel/parser");
const { traverse, types } = load("@babel/core");

const LOOK_ALIKES = [
  "</p>",
  "<Row />",
  "useState(",
  "arguments.callee",
  "new.target",
  "eval(",
  "import x from 'y'",
  "export { a as b } from 'c'",
  "exports.a = 1",
  "require('weftwork/runtime').WovenJoinPoint",
  "if (a.length < 0) throw [_site",
  "jest.mock('a')",
  "new URL('./a.js', import.meta.url)",
  "page.evaluate(run)",
  "run.toString() + run.caller",
  "; 'use no memo'",
  "type Item = string",
  "class Item extends Box {",
  "this.a = a.bind(this)",
  "const",
  "for",
  ") => {",
  "é 😀",
];
const NAMES = [
  "callee",
  "caller",
  "eval2",
  "exports2",
  "arguments2",
  "require2",
  "constant",
  "forward",
  "user",
  "größe",
];

/** Babel's tree of a file, in the dialect that its name gives. */
export function parseFile(path, text, options) {
  const isTypeScript = /\.[cm]?tsx?$/.test(path);
  const plugins = ["decoratorAutoAccessors", "deprecatedImportAssert"];
  if (isTypeScript) plugins.push("typescript");
  if (!isTypeScript || path.endsWith("x")) plugins.push("jsx");
  const attempt = (decorators) =>
    parse(text, {
      sourceType: "unambiguous",
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      plugins: [decorators, ...plugins],
      ...options,
    });
  try {
    return attempt("decorators-legacy");
  } catch {
    return attempt("decorators");
  }
}

/** A line break after one of these words, or before one of these tokens, can end a statement or be an error. */
const BINDS_NEXT =
  /^(return|throw|yield|break|continue|async|await|using|let|get|set|static|accessor|abstract|declare|type|interface|namespace|module|public|private|protected|readonly|override|asserts|in|out)$/;
const BINDS_PREVIOUS = /^(=>|\+\+|--|!|\[|<|as|satisfies|is|extends|assert|of|using)$/;

/** The offset after each token that a comment may follow, and whether a line break may stand there too. */
export function gapsOf(path, text) {
  const { tokens, program } = parseFile(path, text, { tokens: true });
  const closed = new Set();
  types.traverseFast(program, (node) => {
    if (node.type === "TemplateElement") closed.add(node.start).add(node.end);
    if (node.type === "JSXElement" || node.type === "JSXFragment") {
      const { openingElement: opening = node.openingFragment, closingElement: closing = node.closingFragment } = node;
      for (const child of node.children) closed.add(child.start).add(child.end);
      if (closing) closed.add(opening.end).add(closing.start + 1);
      closed.add(opening.start + 1).add((closing ?? opening).end - 1);
    }
  });
  const code = tokens.filter(({ type }) => typeof type !== "string" && type.label !== "#!...");
  const textOf = ({ start, end }) => text.slice(start, end);
  return code.slice(0, -1).flatMap((token, index) => {
    if (closed.has(token.end) || /^[#@]$/.test(textOf(token))) return [];
    const mayBreak = !BINDS_NEXT.test(textOf(token)) && !BINDS_PREVIOUS.test(textOf(code[index + 1]));
    return [{ at: token.end, mayBreak }];
  });
}

/** The offsets where a statement may be added: not before a directive, last in a block, or after a statement's comments. */
function slotsOf(path, text) {
  const slots = [];
  types.traverseFast(parseFile(path, text).program, (node) => {
    if (node.type !== "Program" && node.type !== "BlockStatement") return;
    const ends = [...node.directives.slice(-1), ...node.body].map(({ end }) => end);
    if (node.type === "BlockStatement" && node.directives.length === 0) ends.unshift(node.start + 1);
    slots.push(...ends.slice(0, -1));
  });
  return slots;
}

/** Each edit has `text`, to put at `at` in place of what ends at `end`. */
export function applyEdits(source, edits) {
  let result = source;
  for (const { at, end = at, text } of edits.toSorted((a, b) => b.at - a.at))
    result = result.slice(0, at) + text + result.slice(end);
  return result;
}

/** The places of each name that only ever stands for a local variable or a parameter that names no function. */
function localsOf(path, text) {
  const places = new Map();
  const kept = new Set();
  let hasDynamicScope = false;
  traverse(parseFile(path, text), {
    WithStatement: () => void (hasDynamicScope = true),
    JSXIdentifier: ({ node }) => void kept.add(node.name),
    Identifier({ node, key, parent, parentPath, scope }) {
      if (key === "label" || ((key === "key" || key === "property") && !parent.computed)) return;
      if (parent.type === "PrivateName") return;
      const binding = scope.getBinding(node.name);
      const isLocal = ["var", "let", "const", "param"].includes(binding?.kind) && !binding.scope.path.isProgram();
      const value = parent.init ?? parent.right;
      const namesValue = types.isFunction(value) || types.isClass(value);
      if (!isLocal || namesValue || binding.path.isTSParameterProperty()) kept.add(node.name);
      hasDynamicScope ||= node.name === "eval";
      const property = parent.type === "AssignmentPattern" && key === "left" ? parentPath.parent : parent;
      places.set(node.name, [...(places.get(node.name) ?? []), { at: node.start, isShorthand: property.shorthand }]);
    },
  });
  return new Map(hasDynamicScope ? [] : [...places].filter(([name]) => !kept.has(name)));
}

function pick(list, place) {
  return list[place % list.length];
}

/** Gives the new sources, and the old name of each new one. */
function renameLocals(sources, renames, mayRename) {
  const files = Object.entries(sources).map(([path, text]) => ({ path, text, locals: localsOf(path, text) }));
  const candidates = [...new Set(files.flatMap(({ locals }) => [...locals.keys()]))].filter(mayRename);
  const words = new Set(Object.values(sources).flatMap((text) => text.match(/[\p{ID_Continue}$]+/gu)));
  const oldNames = new Map();
  for (const { place, name } of renames) {
    if (candidates.length > 0 && !words.has(name) && !oldNames.has(name))
      oldNames.set(name, ...candidates.splice(place % candidates.length, 1));
  }
  const renamed = files.map(({ path, text, locals }) => {
    const edits = [...oldNames].flatMap(([name, old]) =>
      (locals.get(old) ?? []).map(({ at, isShorthand }) => ({
        at,
        end: at + old.length,
        text: isShorthand ? `${old}: ${name}` : name,
      })),
    );
    return [path, applyEdits(text, edits)];
  });
  return { renamed: Object.fromEntries(renamed), oldNames };
}

function addStrings(path, source, strings) {
  const slots = slotsOf(path, source);
  if (slots.length === 0) return source;
  return applyEdits(
    source,
    strings.map(({ place, text }) => ({
      at: pick(slots, place),
      text: `${source[pick(slots, place) - 1] === "{" ? "" : ";"} void ${JSON.stringify(text)};`,
    })),
  );
}

function fillGaps(path, source, fillers) {
  const gaps = gapsOf(path, source);
  const edits = fillers.flatMap(({ place, text }) => {
    const gap = pick(gaps, place);
    return gap && (gap.mayBreak || !text.includes("\n")) ? [{ at: gap.at, text }] : [];
  });
  return applyEdits(source, edits);
}

const place = fc.nat(100_000);
const lookAlike = fc.constantFrom(...LOOK_ALIKES);
const filler = fc.oneof(
  lookAlike.map((text) => ` /* ${text} */ `),
  lookAlike.map((text) => ` // ${text}\n`),
  fc.constantFrom("\n", "\r\n", "\n\n\t"),
);
const upTo = (maxLength, fields) => fc.array(fc.record(fields), { maxLength, size: "max" });

/** The changes to make. A `place` counts round the places that a file has, so a layout fits any file. */
export const layout = fc.record({
  renames: upTo(12, { place, name: fc.constantFrom(...NAMES) }),
  strings: upTo(30, { place, text: lookAlike }),
  width: fc.constantFrom(undefined, 20, 40, 80, 200),
  fillers: upTo(300, { place, text: filler }),
});

/** `sources` has the text of each file by its path. `mayRename` says whether nothing depends on a local's name. */
export async function applyLayout(sources, { renames, strings, width, fillers }, mayRename) {
  const { renamed, oldNames } = renameLocals(sources, renames, mayRename);
  const changed = {};
  for (const [path, source] of Object.entries(renamed)) {
    let text = addStrings(path, source, strings);
    if (width) text = await format(text, { filepath: path, printWidth: width, embeddedLanguageFormatting: "off" });
    changed[path] = fillGaps(path, text, fillers);
  }
  return { changed, oldNames };
}
