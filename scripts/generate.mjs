// Writes `schema.json`, and the TypeScript types that the Rust ones decide. With `--check`, it fails on a stale file.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { compile } from "json-schema-to-typescript";
import * as prettier from "prettier";
import { root } from "./root.mjs";

/** @typedef {import("json-schema-to-typescript").JSONSchema} Schema */

const cargo = ["run", "--quiet", "--locked", "-p", "weftwork-boundary", "--example", "schemas"];
const { config, boundary, constants } = /** @type {{ config: Schema, boundary: Schema[], constants: object }} */ (
  JSON.parse(execFileSync("cargo", cargo, { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }))
);

/**
 * A reference that has a description of its own would become a second type.
 * @param {unknown} schema
 * @returns {Schema}
 */
function withPlainReferences(schema) {
  return JSON.parse(JSON.stringify(schema), (_, value) =>
    value?.$ref && value.description ? { description: value.description, allOf: [{ $ref: value.$ref }] } : value,
  );
}

/**
 * One type for each definition.
 * @param {Record<string, Schema>} definitions
 * @param {string} from
 */
async function typesOf(definitions, from) {
  const schema = withPlainReferences({ type: "object", definitions });
  const options = { additionalProperties: false, bannerComment: "", format: false, unreachableDefinitions: true };
  const text = (await compile(schema, "Root", options))
    .replace(/^export interface Root \{\s*\}/m, "")
    .replace(/\/\*\*\s+\*\s+This interface was referenced[^]*?\*\//g, "")
    .replace(/\s+\*\s+\* This interface was referenced[^]*?\*\//g, " */")
    .replace(/\/\*\*\s+\* @minItems[^]*?\*\//g, "")
    .replace(/\s+\*\s+\* @minItems[^]*?\*\//g, " */")
    .replace(/\/\*\*\s+\* (.*?)\s+\*\//g, "/** $1 */")
    .replace(/: \{\s*\}/g, ": object")
    .replace(/export interface (\w+) \{\s*\}/g, "export type $1 = Record<string, never>;");
  return `// Made from ${from} by \`npm run generate\`. Do not edit.\n\n${text}`;
}

/** @param {Schema} schema @returns {Record<string, Schema>} */
function definitionsOf({ $schema: _, title = "", definitions, ...own }) {
  return { ...definitions, [title]: own };
}

const shared = Object.assign({}, ...boundary.map(definitionsOf));
// The rules that tie keys together are for editors. `config.ts` states them as unions.
const keys = Object.entries(definitionsOf(config)).map(([name, { oneOf: _, dependencies: __, ...own }]) => [name, own]);

const declarations = Object.entries(constants).map(
  ([name, value]) => `export const ${name} = ${JSON.stringify(value)};`,
);

const files = {
  "schema.json": JSON.stringify({
    ...config,
    title: "Weftwork config",
    allowComments: true,
    allowTrailingCommas: true,
  }),
  "packages/api/src/config-keys.ts": await typesOf(Object.fromEntries(keys), "crates/config/src/written.rs"),
  "packages/engine/src/boundary.ts": `${await typesOf(shared, "crates/boundary")}
export const KINDS: readonly Kind[] = ${JSON.stringify(shared.Kind.enum)};

${declarations.join("\n\n")}`,
};

for (const [name, text] of Object.entries(files)) {
  const filepath = path.join(root, name);
  const formatted = await prettier.format(text, { ...(await prettier.resolveConfig(filepath)), filepath });
  if (!process.argv.includes("--check")) fs.writeFileSync(filepath, formatted);
  else if (fs.readFileSync(filepath, "utf8") !== formatted) {
    console.error(`${name} is stale. Run \`npm run generate\` and commit it.`);
    process.exitCode = 1;
  }
}
