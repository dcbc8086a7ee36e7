// Compares the text that `weaveSource` prints with the tree that the Babel plugin makes of the same source.
import { weaveSource } from "weftwork/transform";
import { load } from "./compilers.js";

const POSITIONS = /^(start|end|loc|range|extra|errors|comments|\w+Comments|shorthand|sourceType|trailingComma|_\w+)$/;

function parserOptions(filename) {
  const typed = /ts(x?)$/.exec(filename);
  const plugins = ["decorators-legacy", "decoratorAutoAccessors", "deprecatedImportAssert"];
  const dialect = [...(typed ? ["typescript"] : []), ...(!typed || typed[1] ? ["jsx"] : [])];
  return { sourceType: "unambiguous", allowReturnOutsideFunction: true, plugins: [...plugins, ...dialect] };
}

/** One line for each node, so that a difference is easy to find. */
function outline(node, lines = []) {
  if (Array.isArray(node)) node.forEach((it) => outline(it, lines));
  else if (node?.type !== "EmptyStatement") {
    const isShown = ([key, value]) =>
      !POSITIONS.test(key) && value !== "value" && (value || value === 0) && value.length !== 0;
    const entries = Object.entries(node ?? {}).filter(isShown);
    entries.sort(([a], [b]) => (a < b ? -1 : 1));
    lines.push(entries.map(([key, value]) => (typeof value === "object" ? key : `${key}=${value}`)).join(" "));
    entries.forEach(([, value]) => typeof value === "object" && outline(value, lines));
  }
  return lines;
}

const wordsOf = ({ value }) => value.replace(/\s+/g, " ").replaceAll("* /", "*/").trim();

/** Gives the trees of both, and the comments of the source that the text lacks. */
export function bothWays(source, filename, config) {
  const parserOpts = parserOptions(filename);
  const parse = (text) => load("@babel/parser").parse(text, parserOpts);
  const code = weaveSource(source, { filename, config, warn() {} })?.code ?? source;
  const settings = { filename, configFile: false, babelrc: false, sourceType: "unambiguous", ast: true, code: false };
  const { ast } = load("@babel/core").transformSync(source, {
    ...settings,
    parserOpts,
    plugins: [[load("weftwork/babel"), config]],
  });
  const printed = parse(code);
  const kept = new Set(printed.comments.map(wordsOf));
  const lost = parse(source).comments.filter((comment) => !kept.has(wordsOf(comment)));
  return { code, text: outline(printed.program), babel: outline(ast.program), lost: lost.map(wordsOf) };
}
