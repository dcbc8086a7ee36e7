// SWC compiles each export to a getter that cannot be changed, where tsc and Babel write a plain property. Node cannot see
// the names of such getters when an ES module imports the file, and a test cannot mock them. This mends its output.

/** The statement that defines them. SWC has one form for a single export, and one for several. */
const DEFINITION =
  /^(?:Object\.defineProperty\(exports, (?!"__esModule")(".*"), \{|_export\(exports, \{)\n(?: .*\n)+\}\);$/m;
const GETTER = /^ +get(?:: function| (\S+) )\(\) \{\n +return (.*);$/gm;
const DECLARATION = /^(const|class|(?:async )?function\*?|let(?= \S+ = class )|(let|var)) ([\p{ID_Continue}$]+)/gmu;

/** No line of the code moves, so its source map still holds. */
export function withPlainExports(code: string): string {
  const found = code.includes('"__esModule"') && DEFINITION.exec(code);
  if (!found) return code;
  const [definition, only = ""] = found;
  const exported = [...definition.matchAll(GETTER)].map(([, key = only, local = ""]) => ({
    name: key.startsWith('"') ? key : `"${key}"`,
    local,
  }));
  // A variable keeps its getter, so that importers see each new value.
  const declarations = [...code.matchAll(DECLARATION)].map(([, keyword, variable, name]) => ({
    keyword,
    variable,
    name,
  }));
  // What starts a line runs before the end of the module, as the decorators of a class do.
  const isAssigned = (local: string): boolean =>
    new RegExp(`(?<![\\w$.]|^(?:let )?)${local.replaceAll("$", "\\$")} [|&?]*= `, "m").test(code);
  // A line of a template or a comment may look like a declaration. It can only make an export keep its getter.
  const isFixed = (local: string): boolean => {
    const own = declarations.filter(({ name }) => name === local);
    if (own.length === 0 || own.some(({ variable }) => variable)) return false;
    return own.every(({ keyword }) => keyword === "const") || !isAssigned(local);
  };
  const fixed = exported.filter(({ local }) => isFixed(local));

  // A property that is there already stays configurable as it becomes a getter.
  const declared = exported.map(({ name }) => `exports[${name}] = void 0; `).join("");
  const settled = fixed.map(({ name, local }) => `delete exports[${name}]; exports[${name}] = ${local};\n`).join("");
  return `${code.slice(0, found.index)}${declared}${code.slice(found.index).trimEnd()}\n${settled}`;
}
