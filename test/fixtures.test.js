// Every folder of `fixtures/` is woven by both compilers, snapshotted and run, and woven as text too. See `fixtures/README.md`.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { weaveSource } from "weftwork/transform";
import { COMPILERS, messagesOf, project, root, succeed } from "./support/project.js";

const fixtures = path.join(root, "fixtures");
const names = fs
  .readdirSync(fixtures, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !entry.name.startsWith("_"))
  .map(({ name }) => name);

describe.each(names)("%s", (name) => {
  const folder = path.join(fixtures, name);
  const settingsFile = path.join(folder, "fixture.json");
  const settings = fs.existsSync(settingsFile) ? JSON.parse(fs.readFileSync(settingsFile, "utf8")) : {};
  const input = path.join(fixtures, settings.like ?? name);
  // One expectation holds for both compilers, and no test writes it.
  const expected = fs.readFileSync(path.join(input, "expected.txt"), "utf8");
  const sources = fs
    .readdirSync(path.join(input, "src"), { recursive: true })
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file))
    .sort();
  const outputs = sources.map((file) => `src/${file.replaceAll("\\", "/").replace(/\.([cm]?)[jt]sx?$/, ".$1js")}`);

  const main = outputs.find((file) => file.startsWith("src/main."));

  function setUp() {
    const scratch = project({}, { copy: input, link: settings.link, env: { NODE_ENV: settings.environment ?? "" } });
    for (const [name, from] of Object.entries(settings.install ?? {})) {
      fs.renameSync(path.join(scratch.folder, from), path.join(scratch.folder, "node_modules", name));
    }
    return scratch;
  }

  test.each(COMPILERS)("%s", async (compiler) => {
    const scratch = setUp();
    if (settings.compile && compiler === "swc") succeed(scratch.weftwork("compile"));
    const build = scratch.weave(compiler, settings);
    if (settings.fails) {
      expect(build.status).toBe(1);
      expect(messagesOf(build.stderr)).toBe(expected);
      return;
    }
    succeed(build);

    const woven = outputs
      .filter((file) => !/^src\/aspects\b/.test(file))
      .map((file) => `// ${file}\n${scratch.read(file).trim()}\n`);
    await expect(woven.join("\n")).toMatchFileSnapshot(path.join(folder, `woven.${compiler}.snap`));
    const printed = build.stderr + succeed(scratch.node(main));
    expect(printed).toBe(expected);
  });

  test.each(settings.fails ? ["nothing"] : COMPILERS)("as text, then compiled by %s", (compiler) => {
    const [scratch, warnings, errors] = [setUp(), [], []];
    const config = settings.options?.config ?? settings.options;
    const options = { cwd: scratch.folder, config, environment: settings.environment, warn: (it) => warnings.push(it) };
    const results = sources.map((file) => {
      try {
        const woven = weaveSource(scratch.read(`src/${file}`), { ...options, filename: `src/${file}` });
        warnings.push(...(woven?.warnings ?? []));
        // No bundler follows here, so an aspect's import must name its compiled file.
        return woven && [`src/${file}`, woven.code.replace(/(?<=["']\.\.?\/[\w./-]*)\.ts(?=")/g, ".js")];
      } catch (error) {
        return void errors.push(error.message);
      }
    });
    if (settings.fails) return expect(`${errors.join("\n\n")}\n`).toBe(expected);

    expect(errors).toEqual([]);
    scratch.write(Object.fromEntries(results.filter(Boolean)));
    succeed(scratch.weave(compiler, { ...settings, weave: false }));
    expect(warnings.map((it) => `warning: ${it}\n`).join("") + succeed(scratch.node(main))).toBe(expected);
  });
});
