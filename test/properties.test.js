// Generated programs under generated pointcuts. Set SEED and RUNS to search further than CI does.
import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { weaveSource } from "weftwork/transform";
import { compile, load } from "./support/compilers.js";
import { advice, program } from "./support/programs.js";

async function execute(code) {
  const [printed, trace, exports] = [[], [], {}];
  const observer = Object.fromEntries(
    ["around", "before", "after", "afterReturning", "afterThrowing"].map((when) => [
      when,
      (jp) => {
        trace.push(`${when} ${jp} ${jp.signature.line} ${jp.args.length} ${jp.enclosing?.name}`);
        return when === "around" ? jp.proceed() : undefined;
      },
    ]),
  );
  const log = (...values) =>
    void printed.push(
      inspect(
        values.map((value) => (value === globalThis ? "global" : value)),
        { depth: 2 },
      ),
    );
  new Function("require", "exports", "log", code)(
    (name) => (name === "observer" ? observer : load(name)),
    exports,
    log,
  );
  await exports.done;
  return { printed, trace };
}

test("a program prints the same woven and unwoven, and has the same trace under both compilers and as text", async () => {
  // Some generated constructors get a warning, which only SWC's plugin then prints.
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const numRuns = Number(process.env.RUNS ?? 200);
  let advised = 0;
  const property = fc.asyncProperty(program, advice, async (text, advice) => {
    const source = `"use strict";${text}`;
    const config = { aspects: [{ module: "observer", advice }] };
    const unwoven = await execute(source);
    const babel = await execute(compile.babel(source, "program.cjs", config).code);
    const swc = await execute(compile.swc(source, "program.cjs", config).code);
    expect(babel.printed).toEqual(unwoven.printed);
    expect(swc).toEqual(babel);
    const woven = weaveSource(source, { filename: "program.cjs", config, warn() {} });
    expect(await execute(woven?.code ?? source)).toEqual(babel);
    advised += Number(babel.trace.length > 0);
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns, endOnFailure: true });
  expect(advised).toBeGreaterThan(numRuns / 2);
}, 0);
