// `weftwork/testing`. With it, scenario 27: recording each annotated route, and testing that advice alone.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { joinPoint, run, runFile, weave, weaveFile } from "weftwork/testing";
import { COMPILERS, configWith, project, root } from "./support/project.js";

const ROUTES = {
  ...configWith([{ around: "@annotation(route)", bind: { route: "Route" }, use: "record" }], {
    annotations: { Route: {} },
  }),
  "src/aspects.js": `export const records = [];
    export async function record(jp, route) {
      const response = await jp.proceed();
      records.push({ route: route.value, request: jp.args[0], response });
      return response;
    }`,
  "src/routes.ts": `import { greeting } from "./greeting.js";
    /** @Route("/hello") */
    export async function hello(request: { name: string }) { return greeting(request.name); }`,
  "src/greeting.ts": "export const greeting = (name: string) => `Hello, ${name}`;",
};
const RECORD = { route: "/hello", request: { name: "A" }, response: "Hello, A" };

describe.each(COMPILERS)("%s", (compiler) => {
  test("weave gives the same text from any folder", () => {
    const [first, second] = ["a-", "other-"].map((prefix) => project(ROUTES, { prefix }).folder);
    const woven = weaveFile("src/routes.ts", { cwd: first, compiler });
    expect(weave(ROUTES["src/routes.ts"], { cwd: second, compiler, filename: "src/routes.ts" })).toBe(woven);
    expect(woven).toContain('import { record as _record } from "./aspects.js";');
    expect(woven).not.toContain(path.basename(first));
  });

  test("run traces advice as the exports are used, with fresh modules each time", async () => {
    const { folder: cwd } = project(ROUTES);
    for (let n = 0; n < 2; n++) {
      const { exports, trace, load } = runFile("src/routes.ts", { cwd, compiler });
      expect(trace).toEqual([]);
      expect(await exports.hello({ name: "A" })).toBe("Hello, A");
      expect(trace).toEqual([{ advice: "record", joinPoint: "execution(hello)", args: [{ name: "A" }] }]);
      expect(load("./aspects.js").records).toEqual([RECORD]);
    }
  });

  test("run takes a config object, weaves imports, and does not trace an `if`", () => {
    const { folder: cwd } = project({
      ...ROUTES,
      "src/aspects.js": "export const see = () => {}, always = () => true;",
    });
    const config = {
      aspects: [{ module: "./src/aspects.js", advice: [{ after: "execution(* *(..)) && if(always)", use: "see" }] }],
    };
    const { trace } = run('import { greeting } from "./greeting"; greeting("B");', { cwd, compiler, config });
    expect(trace).toEqual([{ advice: "see", joinPoint: "execution(greeting)", args: ["B"] }]);
  });

  test("run traces the methods of aspect classes", () => {
    const { folder: cwd } = project({
      "weftwork.config.json": { aspects: ["./src/count.ts"] },
      "src/count.ts": `import { Aspect, Around } from "weftwork";
        @Aspect export class Count { #calls = 0; @Around("execution(* f())") next() { return ++this.#calls; } }`,
    });
    const { exports, trace } = run("export function f() {}", { cwd, compiler });
    expect([exports.f(), exports.f(), trace.map(({ advice }) => advice)]).toEqual([1, 2, ["Count.next", "Count.next"]]);
  });

  test("what cannot be woven or run is refused", () => {
    const options = { cwd: path.join(root, "examples/bank"), compiler };
    expect(() => weave("", { ...options, filename: "a.ts" })).toThrow("a.ts: The config leaves this file out");
    expect(() => weave("", { ...options, compilr: "swc" })).toThrow('There is no option "compilr".');
    expect(() => weaveFile("src/none.ts", options)).toThrow("src/none.ts: There is no such file.");
    expect(() => run("export const a = await 1;", options)).toThrow("cannot use top-level await");
  });
});

describe("joinPoint", () => {
  test("tests the route's advice alone", async () => {
    const { record, records } = await import(path.join(project(ROUTES).folder, "src/aspects.js"));
    const jp = joinPoint({ args: [{ name: "A" }], proceed: async ({ name }) => `Hello, ${name}` });
    expect(await record(jp, { value: "/hello" })).toBe("Hello, A");
    expect([records, jp.proceeded]).toEqual([[RECORD], [[{ name: "A" }]]]);
  });

  test("looks like a woven one", () => {
    const { folder: cwd } = project({
      ...configWith([{ around: "execution(* *(..))", use: "give" }]),
      "src/aspects.js": "export const give = (jp) => jp;",
    });
    const source = "/** @Area('eu') */ export class A { /** @Log({ a: 1 }) */ m(/** @Id({}) */ id: string): void {} }";
    const self = new (run(source, { cwd }).exports.A)();
    const made = joinPoint({
      ...{ name: "m", declaringType: "A", file: "src/input.ts", modifiers: ["public"], returnType: "void" },
      parameters: [{ name: "id", type: "string", annotations: { Id: {} } }],
      annotations: { Log: { a: 1 } },
      classAnnotations: { Area: { value: "eu" } },
      this: self,
      args: ["7"],
    });
    const view = (jp) => [`${jp}`, jp.kind, jp.this, jp.target, jp.args, jp.key, jp.signature, jp.annotation("Area")];
    expect(view(made)).toEqual(view(self.m("7")));
  });

  test("reads a place", () => {
    const places = [{ target: { balance: 3 } }, { value: 4 }];
    expect(places.map((place) => joinPoint({ kind: "set", name: "balance", ...place }).read())).toEqual([3, 4]);
  });
});
