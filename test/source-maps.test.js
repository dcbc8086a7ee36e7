// A real debugger stops where the source says, and a stack trace shows the source's line and column.
import { Session } from "node:inspector";
import vm from "node:vm";
import { TraceMap, generatedPositionFor, originalPositionFor } from "@jridgewell/trace-mapping";
import { describe, expect, onTestFinished, test } from "vitest";
import { compile, load } from "./support/compilers.js";
import { ADVICE_SETS } from "./support/observer.js";
import { COMPILERS } from "./support/project.js";

const TYPESCRIPT = `interface Order { total: number }

class Shop {
  checkOut(order: Order, discount: number): void {
    order.total -= discount;
    [order]
      .map((item) => item)
      .forEach(function check(item: Order): void {
        if (item.total < 0) throw new RangeError("negative");
      });
  }
}
new Shop().checkOut({ total: 5 }, 7);`;
// The same columns, for where the plugin gets the source itself.
const JAVASCRIPT = TYPESCRIPT.replace(/^interface.*|: (Order|number|void)/g, (text) => " ".repeat(text.length));

function woven(compiler, set, throughTypeScript) {
  const config = { aspects: [{ module: "observer", advice: ADVICE_SETS[set] }] };
  const first =
    throughTypeScript &&
    load("typescript").transpileModule(TYPESCRIPT, { compilerOptions: { target: "es2022", sourceMap: true } });
  const source = first ? first.outputText.replace(/\/\/# source.*/, "") : JAVASCRIPT;
  const inputSourceMap = first
    ? compiler === "swc"
      ? first.sourceMapText
      : JSON.parse(first.sourceMapText)
    : undefined;
  const { code, map } = compile[compiler](source, "shop.cjs", config, { sourceMaps: true, inputSourceMap });
  return { code, map: new TraceMap(map) };
}

function errorOf(code, filename) {
  const observer = { observe() {}, pass: (jp) => jp.proceed() };
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 100;
  try {
    vm.compileFunction(code, ["require"], { filename })((name) => (name === "observer" ? observer : load(name)));
  } catch (error) {
    return error;
  } finally {
    Error.stackTraceLimit = limit;
  }
}

describe.each(
  COMPILERS.flatMap((compiler) =>
    ["before", "after", "around"].flatMap((set) => [false, true].map((input) => [compiler, set, input])),
  ),
)("%s, %s advice, input map: %s", (compiler, set, throughTypeScript) => {
  const filename = `${compiler}-${set}-${throughTypeScript}.js`;

  test("a stack trace has each of the source's frames, in order", () => {
    const { code, map } = woven(compiler, set, throughTypeScript);
    const frames = [...errorOf(code, filename).stack.matchAll(new RegExp(`${filename}:(\\d+):(\\d+)`, "g"))]
      .map(([, line, column]) => originalPositionFor(map, { line: Number(line), column: column - 1 }))
      .map(({ line, column }) => `${line}:${column + 1}`);
    // Where `new`, `forEach` and `checkOut` are written.
    const expected = ["9:35", "8:8", "13:12"];
    expect([...new Set(frames.filter((frame) => expected.includes(frame)))]).toEqual(expected);
  });

  test("a breakpoint is hit before its statement, and sees the variables", () => {
    const { code, map } = woven(compiler, set, throughTypeScript);
    const { line, column } = generatedPositionFor(map, { source: map.sources[0], line: 5, column: 4 });
    const session = new Session();
    session.connect();
    onTestFinished(() => session.disconnect());
    const seen = [];
    session.on(
      "Debugger.paused",
      ({
        params: {
          callFrames: [{ callFrameId, location }],
        },
      }) => {
        const place = originalPositionFor(map, { line: location.lineNumber + 1, column: location.columnNumber });
        session.post(
          "Debugger.evaluateOnCallFrame",
          { callFrameId, expression: "`${order.total} ${discount}`" },
          (_, { result }) => seen.push([place.line, result.value]),
        );
      },
    );
    session.post("Debugger.enable");
    session.post("Debugger.setBreakpointByUrl", {
      url: `paused-${filename}`,
      lineNumber: line - 1,
      columnNumber: column,
    });
    errorOf(code, `paused-${filename}`);
    expect(seen).toEqual([[5, "5 7"]]);
  });
});
