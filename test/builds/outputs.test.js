// What is a project's build output and what is its source, and what `verify` makes of each.
import { expect, test } from "vitest";
import { PAY, guarded, main } from "../support/guarded.js";
import { project, succeed } from "../support/project.js";

const READY_MADE = { "weftwork.config.json": { aspects: ["weftwork/aspects"] } };
const GUARDED = `/** @Authorize */ ${PAY}`;

test("a folder is not taken for output by its name alone", () => {
  const sources = {
    "src/coverage/pay.js": GUARDED,
    "src/routes/dist/pay.js": GUARDED,
    "build/pay.js": `import "../out/pay.js";\n${GUARDED}`,
    "app/coverage/pay.js": GUARDED,
    "out/pay.js": GUARDED,
    "typed/dist/pay.ts": GUARDED,
    "lazy/dist/pay.js": GUARDED,
    "aliased/dist/pay.js": GUARDED,
  };
  const outputs = {
    "dist/pay.js": GUARDED,
    "coverage/pay.js": GUARDED,
    "public/dist/pay.js": GUARDED,
    "mapped/dist/pay.js": GUARDED,
    "mapped/dist/pay.js.map": "{}",
  };
  const scratch = project({
    ...READY_MADE,
    ...sources,
    ...outputs,
    ...Object.fromEntries(["typed", "lazy", "aliased"].map((name) => [`${name}/package.json`, {}])),
    "app/layout.js": "",
    "public/vendor.js": "",
    ".gitignore": "/coverage\npublic/*/\n",
    "jsconfig.json": { compilerOptions: { paths: { "~/*": ["./aliased/*"] } } },
    "src/main.js": `import "../build/pay.js";
      import "../coverage/pay.js";
      import "~/dist/pay.js";
      // import "../dist/pay.js";
      export const load = () => import("../lazy/dist/pay.js");`,
  });
  const { matches } = JSON.parse(scratch.weftwork("match", "execution(* pay(..))", "--json").stdout);
  expect(matches.map(({ file }) => file).sort()).toEqual(Object.keys(sources).sort());
});

test.each(["src/coverage", "build"])("verify, check and init take %s for sources", (folder) => {
  const files = { [`${folder}/pay.js`]: GUARDED, "src/main.js": main(`../${folder}/pay.js`) };
  const copy = Object.fromEntries(Object.entries(files).map(([name, text]) => [`dist/${name}`, text]));
  const scratch = project({ ...READY_MADE, ...files, ...copy });
  expect(scratch.weftwork("verify", "dist")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`${folder}/pay.js:1:35: execution(pay) is in dist/${folder}/pay.js without`),
  });
  scratch.write({ "weftwork.config.json": { include: ["src/*"], aspects: ["weftwork/aspects"] } });
  expect(scratch.weftwork("check").stdout).toContain(`error: ${folder}/pay.js:1:5: @Authorize has no effect`);

  const started = project({ ...files, ...copy, [`${folder}/pay.js`]: PAY, "index.js": 'import "./src/main.js";' });
  succeed(started.weftwork("init"));
  expect(started.weftwork("run", "index.js").stdout).toBe("[trace] execution(pay)\nunguarded\n");
  expect(started.read("weftwork.config.json")).toContain('"dist/**"');
});

test("verify fails where it finds none of the advised places, and warns where the sources have none", () => {
  const scratch = project(guarded({ "src/ui/view.js": "export function view() {}" }));
  succeed(scratch.weftwork("build", "src", "--out-dir", "dist"));
  expect(scratch.weftwork("verify", "dist/ui")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(
      "dist/ui: No advised place was found here, though the sources have some, such as execution(pay) in src/pay.js.",
    ),
  });
  scratch.write({ "src/pay.js": "" });
  expect(scratch.weftwork("verify", "dist/ui", "--strict")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("warning: dist/ui: No advice matches in the sources"),
  });
});

test.each([
  ["paths", { "jsconfig.json": { compilerOptions: { paths: { "$lib/*": ["./src/lib/*"] } } } }, "$lib/pay.js"],
  ["baseUrl", { "jsconfig.json": { compilerOptions: { baseUrl: "src" } } }, "lib/pay.js"],
  [
    "what it extends",
    {
      "jsconfig.json": { extends: "./.kit/tsconfig.json" },
      ".kit/tsconfig.json": { compilerOptions: { paths: { "$lib/*": ["../src/lib/*"] } } },
    },
    "$lib/pay.js",
  ],
])("the commands follow jsconfig.json: %s", (_, files, specifier) => {
  const advice = [{ before: "call(* 'src/lib/pay.js'.pay(..))", use: "guard" }];
  const scratch = project(guarded({ ...files, "src/lib/pay.js": PAY, "src/main.js": main(specifier) }, { advice }));
  expect(succeed(scratch.weftwork("check", "--strict"))).toContain("with advice at 1 place");
  expect(succeed(scratch.weftwork("run", "src/main.js"))).toBe("refused src/main.js\n");
});

test("a jsconfig.json that cannot be read stops nothing", () => {
  const scratch = project(guarded({ "jsconfig.json": { extends: "./.kit/tsconfig.json" } }));
  expect(succeed(scratch.weftwork("run", "src/main.js"))).toBe("refused src/pay.js\n");
});
