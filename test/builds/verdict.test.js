// What a build says of its environment, and of advice that it did not weave.
import { describe, expect, test } from "vitest";
import { GUARD, PAY, guarded, main, refused } from "../support/guarded.js";
import { eventually, start } from "../support/processes.js";
import { COMPILERS, project, succeed } from "../support/project.js";

const FOR_PRODUCTION = { environments: ["production"] };
const SCRIPT = {
  "weftwork.config.js": `export default { include: ["src/**"], aspects: [process.env.NODE_ENV === "production" && ${JSON.stringify(GUARD)}] };`,
};
const inEnvironment = (files, NODE_ENV) => project(files, { env: { NODE_ENV } });
const scripted = () => Object.fromEntries(Object.entries(guarded(SCRIPT)).filter(([name]) => !name.endsWith(".json")));

describe.each(COMPILERS)("%s", (compiler) => {
  const run = (scratch) => scratch.weftwork("run", "--compiler", compiler, "src/main.js");
  const build = (scratch) => scratch.weftwork("build", "src", "--out-dir", "dist", "--compiler", compiler);

  test("an environment that was assumed warns of the aspect that it leaves out, and one that is named does not", () => {
    const files = guarded({}, FOR_PRODUCTION);
    const warning = `warning: weftwork.config.json:1: "./src/guard.js" is left out: it is for "production", and "development" was only assumed for this build.\n  Set NODE_ENV`;
    const unset = project(files);
    for (const { stderr } of [run(unset), build(unset), unset.weave(compiler)]) expect(stderr).toContain(warning);
    const named = inEnvironment(files, "development");
    succeed(named.weftwork("compile"));
    for (const { stderr } of [run(named), build(named), named.weave(compiler)]) expect(stderr).toBe("");
    expect(run(inEnvironment(files, "production"))).toEqual(refused("src/pay.js"));
  });

  test("a required aspect is never left out without a word", () => {
    const scratch = inEnvironment(guarded({}, { ...FOR_PRODUCTION, required: true }), "test");
    for (const { stderr } of [run(scratch), scratch.weave(compiler)])
      expect(stderr).toContain('this build is for "test". It is a guard.\n  Add "test" to the "environments"');
    scratch.write(guarded({}, { environments: ["production", "test"], required: true }));
    expect(run(scratch)).toEqual(refused("src/pay.js"));
  });

  test("advice that matches nothing warns, and a guard fails before anything is run or written", () => {
    const advice = [{ before: "execution(* pai(..))", use: "guard" }];
    const message =
      'weftwork.config.json:1: "guard" matches nothing: before execution(* pai(..))\n  Run `weftwork check` to see the nearest misses.\n';
    const plain = project(guarded({}, { advice }));
    for (const result of [run(plain), build(plain)])
      expect(result).toMatchObject({ status: 0, stderr: `warning: ${message}` });
    const required = project(guarded({}, { advice, required: true }));
    for (const result of [run(required), build(required)])
      expect(result).toEqual({ status: 1, stdout: "", stderr: message });
    expect(required.exists("dist")).toBe(false);
  });

  test("advice that matches only in a file that the program does not load warns, unless it is optional", () => {
    const scratch = project(guarded({ "src/main.js": "" }));
    expect(run(scratch).stderr).toMatch(
      /"guard" matches nothing in this build: .*\n {2}It would match in src\/pay.js, /,
    );
    scratch.write(guarded({ "src/main.js": "" }, { optional: true }));
    expect(run(scratch).stderr).toBe("");
  });

  test.each([
    ["@Authorize", "*Servise", 1, "puts @Authorize on nothing that its advice reads: *Servise"],
    ["@Authorize", "set(* *.total)", 1, "puts @Authorize on nothing that its advice reads: set(* *.total)"],
    ["@Retry", "execution(* pai(..))", 0, "puts @Retry on nothing: execution(* pai(..))"],
    ["@Authorise", "*Service", 0, "Did you mean @Authorize? If not, declare"],
  ])("annotate with %s on %s is reported", (annotation, annotate, status, message) => {
    const files = (entry) =>
      guarded(
        { "src/pay.js": "class PayService { total = 0; pay() {} }\nexport const pay = () => new PayService().pay();" },
        {},
        { aspects: ["weftwork/aspects"], declare: [entry] },
      );
    const scratch = project(files({ annotate, with: annotation }));
    expect(build(scratch)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(scratch.weftwork("check", "--strict")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(message),
    });
    scratch.write(files({ annotate: "*Service", with: "@Authorize" }));
    expect(run(scratch)).toEqual({ status: 0, stdout: expect.stringContaining("There is no policy"), stderr: "" });
  });

  test("configure says once that a program with policies was not woven, and nothing in one that was", () => {
    const setUp =
      'import { configure } from "weftwork/aspects";\nconfigure({ profiles: [] });\nconsole.error("then");\nconfigure({ policies: {} });\nconfigure({ policies: {} });';
    const scratch = project({
      "weftwork.config.json": { include: ["lib/**"], aspects: ["weftwork/aspects"] },
      "src/main.js": setUp,
    });
    expect(scratch.node("src/main.js").stderr).toMatch(
      /^then\nweftwork: configure\(\) was given policies, but no weaver built .*\n.*\n$/,
    );
    succeed(build(scratch));
    expect([run(scratch).stderr, scratch.node("dist/main.js").stderr]).toEqual(["then\n", "then\n"]);
  });
});

test("a server is told of advice that matches nothing while it runs", async () => {
  const scratch = project(guarded({ "src/main.js": "setInterval(() => {}, 1000);", "src/pay.js": "" }));
  const server = start(process.execPath, ["--import", "weftwork/register", "src/main.js"], { cwd: scratch.folder });
  await eventually(server.output).toContain('"guard" matches nothing: ');
});

test("check shows the environment and its source", () => {
  const [unset, named] = [
    project(guarded({}, FOR_PRODUCTION)),
    inEnvironment(guarded({}, FOR_PRODUCTION), "production"),
  ];
  expect(JSON.parse(unset.weftwork("check", "--json", "--strict").stdout)).toMatchObject({
    ok: false,
    environment: { name: "development", source: null },
  });
  expect(succeed(named.weftwork("check", "--strict"))).toContain('The environment is "production", from NODE_ENV.');
});

test("check reports a guard outside include: as an error if it is imported, and not at all in build output", () => {
  const asks = `/** @Authorize */ ${PAY}`;
  const files = {
    "lib/pay.js": asks,
    "tools/pay.js": asks,
    "dist/pay.js": asks,
    "old/pay.js": asks,
    "src/main.js": main("../lib/pay.js"),
  };
  const scratch = project(guarded(files, {}, { aspects: ["weftwork/aspects"], exclude: ["old/**"] }));
  const { diagnostics } = JSON.parse(scratch.weftwork("check", "--json").stdout);
  expect(diagnostics.map(({ severity, file }) => `${severity} ${file}`)).toEqual([
    "error lib/pay.js",
    "warning tools/pay.js",
  ]);
});

test("a script config that reads NODE_ENV warns if it is not set, and SWC refuses one compiled for another", () => {
  const unset = project(scripted());
  expect(unset.weftwork("compile").stderr).toContain(
    "weftwork.config.js: This config reads NODE_ENV, which is not set",
  );
  const compiled = ".weftwork/weftwork.config.js/config.json";
  expect(JSON.parse(unset.read(compiled)).environment).toEqual({ name: "development", isRead: true });

  const production = inEnvironment({ ...scripted(), [compiled]: unset.read(compiled) }, "production");
  expect(production.weave("swc")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Run `NODE_ENV=production weftwork compile`"),
  });
  succeed(production.weftwork("compile"));
  succeed(production.weave("swc"));
  expect(production.node("src/main.js")).toEqual(refused("src/pay.js"));
});

test("what was compiled with no record of the environment still opens", () => {
  const scratch = inEnvironment(scripted(), "production");
  succeed(scratch.weftwork("compile"));
  const compiled = ".weftwork/weftwork.config.js/config.json";
  scratch.write({ [compiled]: { ...JSON.parse(scratch.read(compiled)), environment: undefined } });
  succeed(scratch.weave("swc"));
  expect(scratch.node("src/main.js")).toEqual(refused("src/pay.js"));
});

test("a near spelling of the environment is reported", () => {
  const check = (name) =>
    inEnvironment(guarded({}, { environments: [name] }), "production").weftwork("check", "--strict");
  expect(check("prodution")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Did you mean "production"?'),
  });
  expect([check("production").status, check("staging").status]).toEqual([0, 0]);
});
