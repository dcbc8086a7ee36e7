// What is special to SWC: a host that strips types first, and a plugin that cannot run JavaScript.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { configWith, messagesOf, project, root, succeed } from "./support/project.js";

const ASPECTS = { "src/aspects.js": "export const show = (jp) => console.log(`${jp}`);" };
const LATE = { swc: { runPluginFirst: false } };

describe("without runPluginFirst", () => {
  const weave = (name, source, before, more) => {
    const scratch = project({ ...ASPECTS, [`src/${name}`]: source, ...configWith([{ before, use: "show" }], more) });
    return [scratch.weave("swc", LATE), scratch];
  };

  test.each([
    ["a modifier", "main.ts", "class A { private a() {} }", "execution(private * *(..))"],
    ["a type that the signature shows", "main.ts", "function a(b: string) {}", "execution(* *(..))"],
    ["a decorator in JavaScript", "main.js", "const Log = () => {};\nclass A { @Log a() {} }", "@annotation(Log)"],
    [
      "a declared decorator that must be erased",
      "main.ts",
      "class A { @Log a() {} }",
      "execution(b())",
      { annotations: { Log: {} } },
    ],
  ])("the loss of %s stops the build", (_, name, source, pointcut, more) => {
    const [{ status, stderr }] = weave(name, source, pointcut, more);
    expect(status).toBe(1);
    expect(messagesOf(stderr))
      .toBe(`src/${name}: SWC removed this file's types or decorators before Weftwork ran, and weaving depends on them.
  Set "jsc": { "experimental": { "runPluginFirst": true } } in the SWC options.\n`);
  });

  test.each([
    ["plain JavaScript", "main.js", "/** @Log */ function a() {} a();", "execution(a)\n"],
    [
      "types elsewhere in the file",
      "main.ts",
      "const n: number = 1;\n/** @Log */ function a() {} a();",
      "execution(a)\n",
    ],
    [
      "a method that only its lost modifier rules out",
      "main.ts",
      "class A { /** @Log */ private a() {} } new A().a();",
      "",
    ],
    ["a file with no match", "main.ts", "// Log\nfunction a(b: string) {} a('');", ""],
  ])("%s is woven rightly", (_, name, source, printed) => {
    const [build, scratch] = weave(name, source, "execution(@Log !private * *(..))");
    succeed(build);
    expect(succeed(scratch.node("src/main.js"))).toBe(printed);
  });
});

describe("what `weftwork compile` writes", () => {
  const fixture = (name) => project({}, { copy: path.join(root, "fixtures", name) });
  const REMEDY = "Run `weftwork compile` before the build";

  test.each([
    ["aspect-classes", "weftwork.config.ts: The SWC plugin cannot run a script config or read aspect classes"],
    ["project-index", "A pointcut needs to know how Person is declared in another file"],
  ])("is asked for by name in %s", (name, cause) => {
    const { status, stderr } = fixture(name).weave("swc");
    expect(status).toBe(1);
    expect(stderr).toContain(cause);
    expect(stderr).toContain(REMEDY);
  });

  test.each([
    ["aspect-classes", "weftwork.config.ts", "\n// edited"],
    ["aspect-classes", "src/aspects/logging.ts", "\n// edited"],
    ["aspect-classes", "src/annotations.ts", "\n// edited"],
    ["project-index", "src/models/core/model.ts", "\n// edited"],
    ["project-index", "tsconfig.json", "\n"],
    ["project-index", "src/main.ts", '\nimport * as core from "./models/core/model.js";'],
  ])("is refused in %s once %s has changed, and works when made again", (name, file, addition) => {
    const scratch = fixture(name);
    succeed(scratch.weftwork("compile"));
    scratch.write({ [file]: scratch.read(file) + addition });
    const outputs = () => fs.readdirSync(path.join(scratch.folder, "src"), { recursive: true });
    const before = outputs();
    const { status, stderr } = scratch.weave("swc");
    expect(status).toBe(1);
    expect(stderr).toContain(`is stale: ${file} has changed.`);
    expect(stderr).toContain(REMEDY);

    for (const made of outputs().filter((output) => !before.includes(output)))
      fs.rmSync(path.join(scratch.folder, "src", made));
    succeed(scratch.weftwork("compile"));
    succeed(scratch.weave("swc"));
    expect(succeed(scratch.node("src/main.js"))).toBe(scratch.read("expected.txt"));
  });

  test("has no index where no pointcut can need one, and is the same from any folder", () => {
    const [first, second] = [fixture("aspect-classes"), fixture("aspect-classes")];
    for (const scratch of [first, second]) succeed(scratch.weftwork("compile"));
    expect(fs.readdirSync(path.join(first.folder, ".weftwork/weftwork.config.ts"))).toEqual(["config.json"]);
    expect(first.read(".weftwork/weftwork.config.ts/config.json")).toBe(
      second.read(".weftwork/weftwork.config.ts/config.json"),
    );
  });
});
