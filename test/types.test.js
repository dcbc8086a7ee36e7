// What an editor knows of the published types. Each `@ts-expect-error` fails the test if the mistake is let through.
import path from "node:path";
import { expect, test } from "vitest";
import { project, root } from "./support/project.js";

const SOURCE = `
import { Around, Aspect, NoWeave, annotation, annotationsOf, defineConfig, type JoinPoint, type Values } from "weftwork";

export const Log = annotation({ level: "info" as "info" | "debug", depth: 1 });
export const Open = annotation();
export const Role = annotation<{ value: string }>();

@Aspect({ order: 1 })
export class Logging {
  @Around("@annotation(log)")
  trace(jp: JoinPoint<[number], string>, log: Values<typeof Log>): string {
    const level: "info" | "debug" = log.level;
    // @ts-expect-error
    log.colour;
    // @ts-expect-error
    jp.proceed(["text"]);
    // @ts-expect-error
    jp.signatur;
    return jp.proceed([jp.args[0] + jp.signature.line]) + level + jp.annotation<Values<typeof Role>>("Role")?.value;
  }
}

@Log
@Open
@NoWeave
export class Bank {
  @Open @NoWeave title(): string { return ""; }
  @Open @Open({ any: 1 }) field = 1;
  @Log() rate = 1;
  @Log static open(): void {}
  @Log({ level: "debug" }) @Role("admin") close(): void {}
  @Log get size(): number { return annotationsOf(Bank, "Log").length; }
  // @ts-expect-error
  @Log({ level: "loud" }) shout(): void {}
  // @ts-expect-error
  @Role(5) count(): void {}
}

defineConfig({ aspects: ["./a.js", false, { module: "./b.js", advice: [{ afterThrowing: "within(A)", throwing: "Error", use: "b" }] }] });
// @ts-expect-error
defineConfig({ inclde: [] });
// @ts-expect-error
defineConfig({ aspects: [{ module: "./b.js", advice: [{ befor: "within(A)", use: "b" }] }] });
`;

test.each([
  ["standard", false, ""],
  ["legacy", true, "export class Vault { constructor(@Log a: string) {} open(@Role('a') b: string) {} }"],
])("the API type-checks under %s decorators", (_, experimentalDecorators, more) => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2022",
    types: [],
    experimentalDecorators,
  };
  const scratch = project({ "tsconfig.json": { compilerOptions, files: ["main.ts"] }, "main.ts": SOURCE + more });
  expect(scratch.node(path.join(root, "node_modules/typescript/bin/tsc"))).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});
