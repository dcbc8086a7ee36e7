// `weftwork build` on several threads, and with `--watch`.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, start } from "./support/processes.js";
import { COMPILERS, configWith, project, root, succeed } from "./support/project.js";

const MODELS = {
  ...configWith([{ before: "execution(* Model+.*(..))", use: "show" }]),
  "src/aspects.js": "export const show = (jp) => console.log(`${jp}`);",
  "src/base.ts": "export class Model {}\nexport class Base extends Model {}",
};
const subclass = (name) => `import { Base } from "./base.js";\nexport class ${name} extends Base { save() {} }`;

describe.each(COMPILERS)("%s", (compiler) => {
  test("a build that is shared among threads weaves each file, and reports errors in order", () => {
    const names = Array.from({ length: 820 }, (_, n) => `C${1000 + n}`);
    const main = names.map((name) => `new (await import("./${name}.js")).${name}().save();`).join("\n");
    const scratch = project({
      ...MODELS,
      ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, subclass(name)])),
      "run.js": main.replaceAll("./", "./dist/"),
    });
    const build = () => scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler);
    expect(succeed(build())).toBe(`Built 822 files into dist with ${compiler}.\n`);
    expect(succeed(scratch.node("run.js"))).toBe(names.map((name) => `execution(${name}.save)\n`).join(""));

    const broken = names.filter((_, n) => n % 20 === 0);
    scratch.write(Object.fromEntries(broken.map((name) => [`src/${name}.ts`, "class {"])));
    const { status, stderr } = build();
    expect([status, [...new Set(stderr.match(/C\d{4}/g))]]).toEqual([1, broken]);
  });

  test("--watch builds again only what an edit affects, and survives an error", async () => {
    const scratch = project({ ...MODELS, "src/main.ts": `${subclass("A")}\nnew A().save();`, "src/other.ts": "" });
    const args = [
      path.join(root, "dist/cli.js"),
      "build",
      "src",
      "--out-dir",
      "dist",
      "--compiler",
      compiler,
      "--watch",
    ];
    const watcher = start(process.execPath, args, { cwd: scratch.folder });
    const prints = () => scratch.node("dist/main.js").stdout;
    await eventually(watcher.output).toContain("Built 4 files");
    expect(prints()).toBe("execution(A.save)\n");

    scratch.write({ "src/base.ts": "export class Base {}" });
    await eventually(watcher.output).toContain("Built 2 files");
    await eventually(prints).toBe("");
    scratch.write({ "weftwork.config.json": "{" });
    await eventually(watcher.output).toContain("The config is not valid JSON");
    scratch.write(configWith([{ before: "execution(* save(..))", use: "show" }]));
    await eventually(prints).toBe("execution(A.save)\n");
    scratch.write({ "src/added.ts": "" });
    await eventually(() => fs.existsSync(path.join(scratch.folder, "dist/added.js"))).toBe(true);
  });
});
