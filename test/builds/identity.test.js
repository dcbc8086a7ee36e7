// A file has one identity: for globs, for the search for its config, and as an aspect's module.
import { describe, expect, test } from "vitest";
import { GUARD, PAY, guarded, main, refused } from "../support/guarded.js";
import { COMPILERS, project, succeed } from "../support/project.js";

const EVERYTHING = [{ before: "execution(* *(..))", use: "guard" }];

describe.each(COMPILERS)("%s", (compiler) => {
  const run = (scratch, ...args) => scratch.weftwork("run", "--compiler", compiler, ...args);

  test("a nearer config that takes a guard away is reported, until it has the aspect or the file is excluded", () => {
    const files = { "src/bill/pay.js": PAY, "src/main.js": main("./bill/pay.js") };
    const nested = "src/bill/weftwork.config.json";
    const scratch = project(guarded({ ...files, [nested]: { aspects: [] } }, { required: true, optional: true }));
    const message = `src/bill/pay.js:1:17: "guard" is not woven at execution(pay), as ${nested} is nearer to it.`;
    expect(run(scratch, "src/main.js").stderr).toContain(message);
    expect(scratch.weftwork("check", "--strict")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(message),
    });
    scratch.write({ [nested]: { aspects: [{ ...GUARD, module: "../guard.js" }] } });
    expect(run(scratch, "src/main.js")).toEqual(refused("pay.js"));
    scratch.write(guarded({ ...files, [nested]: { aspects: [] } }, { required: true }, { exclude: ["src/bill/**"] }));
    succeed(scratch.weftwork("check", "--strict"));
  });

  test("a linked folder matches include and pointcuts by its link, and is named by its real path", () => {
    const advice = [{ before: "execution(* *(..)) && within('src/shared/**')", use: "guard" }];
    const scratch = project(guarded({ "shared/pay.js": PAY, "src/main.js": main("./shared/pay.js") }, { advice }));
    scratch.link("src/shared", "../shared");
    expect(run(scratch, "src/main.js")).toEqual(refused("shared/pay.js"));
    expect(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler).stderr).toBe("");
    expect(scratch.node("dist/main.js")).toEqual(refused("shared/pay.js"));
    expect(succeed(scratch.weftwork("check", "--strict"))).toContain("Checked 3 files, with advice at 1 place");
  });

  test("a link in exclude leaves its folder out, and a link that loops does no harm", () => {
    const files = { "shared/pay.js": PAY, "src/main.js": main("./shared/pay.js") };
    const scratch = project(guarded(files, { optional: true }, { include: ["**"], exclude: ["src/shared/**"] }));
    scratch.link("src/shared", "../shared");
    scratch.link("src/up", "..");
    expect(run(scratch, "src/main.js")).toEqual({ status: 0, stdout: "unguarded\n", stderr: "" });
  });

  test("a config that is named through a link holds for the files beside it", () => {
    const files = Object.entries(guarded()).map(([name, text]) => [`releases/1/${name}`, text]);
    const scratch = project(Object.fromEntries(files));
    scratch.link("current", "releases/1");
    expect(run(scratch, "--config", "current/weftwork.config.json", "current/src/main.js")).toEqual(
      refused("src/pay.js"),
    );
    succeed(scratch.weftwork("build", "current/src", "--out-dir", "dist", "--compiler", compiler));
    expect(scratch.node("dist/main.js")).toEqual(refused("src/pay.js"));
  });

  test.each(["node_modules/.pnpm/billing@1/node_modules/billing", "packages/billing"])(
    "a dependency that lies in %s",
    (folder) => {
      const files = {
        [`${folder}/index.js`]: PAY,
        [`${folder}/package.json`]: { type: "module", main: "index.js" },
        "src/main.js": main("billing"),
      };
      const scratch = project(guarded(files, {}, { include: ["src/**", "node_modules/billing/**"] }));
      scratch.link("node_modules/billing", `../${folder}`);
      expect(run(scratch, "src/main.js")).toEqual(refused(`${folder}/index.js`));
    },
  );

  test("a guard in a dependency that is not included warns, and says what to add", () => {
    const files = {
      "node_modules/@shop/billing/index.mjs": `/** @Authorize */ ${PAY}`,
      "src/main.js": main("@shop/billing/index.mjs"),
    };
    const scratch = project(guarded(files, {}, { aspects: ["weftwork/aspects"] }));
    const [, glob] = /index.mjs:1:5: @Authorize has no effect[^]*Add "(.*)" to "include"/.exec(
      run(scratch, "src/main.js").stderr,
    );
    scratch.write({ "weftwork.config.json": { include: ["src/**", glob], aspects: ["weftwork/aspects"] } });
    expect(run(scratch, "src/main.js")).toEqual({
      status: 0,
      stdout: expect.stringContaining("There is no policy"),
      stderr: "",
    });
  });

  test.each([
    ["src/(admin)/pay.js", "src/(admin)/**"],
    ["src/[id]/(.)photo/pay.js", "src/[id]/(.)photo/*.js"],
  ])("%s is taken in by %s", (file, glob) => {
    const scratch = project(guarded({ [file]: PAY, "src/main.js": main(`../${file}`) }, {}, { include: [glob] }));
    expect(run(scratch, "src/main.js")).toEqual(refused(file));
  });

  test.each([
    ["src/.server/pay.js", ["src/**"], "passes over names that start with a dot"],
    ["lib/pay.js", ["src/**", "lib"], "names a folder, and not the files in it"],
  ])("%s is just missed by %j, which is said with what to add", (file, include, cause) => {
    const files = { [file]: PAY, "src/main.js": `import "./pay.js";\n${main(`../${file}`)}` };
    const scratch = project(guarded(files, {}, { include }));
    const { stdout, stderr } = run(scratch, "src/main.js");
    expect([stdout, stderr, scratch.weftwork("check", "--strict").status]).toEqual([
      "unguarded\n",
      expect.stringContaining(cause),
      1,
    ]);
    scratch.write(guarded(files, { required: true }, { include }));
    expect(run(scratch, "src/main.js")).toMatchObject({ status: 1, stdout: "" });
    const [, glob] = /Add "(.*)" to "include"/.exec(stderr);
    scratch.write(guarded(files, {}, { include: [...include, glob] }));
    expect(run(scratch, "src/main.js")).toEqual(refused(file));
    scratch.write(guarded(files, {}, { include, exclude: [glob] }));
    expect(run(scratch, "src/main.js").stderr).toBe("");
  });

  test("build takes the hidden files that the others import", () => {
    const files = { "src/.server/pay.js": PAY, "src/.cache/junk.js": "(", "src/main.js": main("./.server/pay.js") };
    const scratch = project(guarded(files, {}, { include: ["src/**", "src/.server/**"] }));
    succeed(scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler));
    expect(scratch.node("dist/main.js")).toEqual(refused("src/.server/pay.js"));
  });

  test("each file has its nearest config, or else that of the entry which reaches out to it", () => {
    const scratch = project(
      guarded({
        "app/weftwork.config.json": {
          include: ["*.js", "../lib/**"],
          aspects: [{ ...GUARD, module: "../src/guard.js" }],
        },
        "app/main.js": ["../src/main.js", "./own.js", "./out.js"].map((it) => `import "${it}";`).join(""),
        "app/own.js": main(),
        "app/pay.js": PAY,
        "app/out.js": main("../lib/pay.js"),
        "lib/pay.js": PAY,
      }),
    );
    expect(run(scratch, "app/main.js")).toEqual(refused("src/pay.js", "pay.js", "../lib/pay.js"));
  });

  test("a second config in the folder is named, by the command and by the plugin", () => {
    const scratch = project(guarded({ "weftwork.config.mjs": "export default {};" }));
    const warning =
      "warning: weftwork.config.mjs: This config is not read, as weftwork.config.json is in the same folder.";
    expect(run(scratch, "src/main.js").stderr).toContain(warning);
    expect(scratch.weftwork("check", "--strict").status).toBe(1);
    expect(scratch.weave(compiler).stderr).toContain(warning);
  });

  test.each([
    ["#guard", { "package.json": { type: "module", imports: { "#guard": { node: "./src/guard.js" } } } }],
    ["#lib/guard", { "package.json": { type: "module", imports: { "#lib/*": "./src/*.js" } } }],
    ["kit", { "src/package.json": { name: "kit", type: "module", exports: "./guard.js" } }],
  ])("the aspect's module %s is never woven, by the command or by the plugin", (module, files) => {
    const scratch = project(guarded(files, { module, advice: EVERYTHING }));
    scratch.link("node_modules/kit", "../src");
    expect(run(scratch, "src/main.js")).toEqual(refused("src/pay.js"));
    succeed(scratch.weave(compiler));
    expect(scratch.node("src/main.js")).toEqual(refused("src/pay.js"));
  });

  test("a file that only mentions the runtime is woven", () => {
    const mentions =
      '// import { WovenJoinPoint as _a } from "weftwork/runtime";\nexport const names = ["WovenJoinPoint", "weftwork/runtime"];\n';
    expect(run(project(guarded({ "src/pay.js": mentions + PAY })), "src/main.js")).toEqual(refused("src/pay.js"));
  });
});
