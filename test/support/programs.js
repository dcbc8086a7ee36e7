// Generates small programs and pointcuts. A program prints what it computes and throws, and always ends.
import fc from "fast-check";

/** One of the forms, with each `«name»` filled from the generator of that name. */
function forms(tie, ...texts) {
  const fill = (text) => {
    const parts = text.split(/«(\w+)»/);
    return fc
      .tuple(...parts.map((part, n) => (n % 2 ? tie(part) : fc.constant(part))))
      .map((filled) => filled.join(""));
  };
  return fc.oneof(...texts.map(fill));
}

const grammar = fc.letrec((tie) => {
  const nested = (leaves, ...texts) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: leaves }, tie(leaves), { weight: 3, arbitrary: forms(tie, ...texts) });
  return {
    atom: fc.constantFrom("1", "2", "'s'", "a", "b", "null", "box", "item", "this", "list"),
    place: forms(tie, "a", "b", "box.n", "item.n", "item.size", "box[step('key')]", "step(box).m", "list[0]", "a.n"),
    operator: fc.constantFrom("=", "=", "+=", "*=", "||=", "&&=", "??="),
    expression: nested(
      "atom",
      ...[
        "«place»",
        "(«place» «operator» «expression»)",
        "«place»++",
        "(--«place»)",
        "step(«expression»)",
        "(«expression», «expression»)",
      ],
      ...[
        "box.call(«expression», ...list)",
        "a?.n",
        "b?.call?.(«expression»).n",
        "(item?.call)(«expression»)",
        "(delete a?.gone)",
        "step`x${«expression»}`",
      ],
      ...[
        "new Item(«expression»)",
        "([«place», «place» = «expression»] = [«expression»])",
        "({ n: «place», ...box.rest } = item)",
        "(«expression» ? «expression» : «expression»)",
      ],
      ...[
        "(function inner(a, b = «expression») { «simple» return arguments.length; }).call(item, «expression»)",
        "({ m(a) { return «expression»; } }).m(«expression»)",
      ],
    ),
    simple: forms(
      tie,
      "log(«expression»);",
      "«place» «operator» «expression»;",
      "if («expression») return «expression»;",
      "if (a === 2) throw «expression»;",
    ),
    statement: nested(
      "simple",
      ...[
        "{ «statement» «statement» }",
        "{ const { n, m = «expression» } = item; let c = «expression»; log(n, m, c); }",
        "{ var a; var [v] = list; log(v); }",
      ],
      ...[
        "try { «statement» } catch ({ name }) { log(name); } finally { «statement» }",
        "try { «statement» } catch { «statement» }",
      ],
      ...[
        "for (const x of [1, 2]) { «statement» if (x) continue; }",
        "for («place» of [«expression»]) «statement»",
        "out: for (let i = 0; i < 2; i++) { try { «simple» } finally { break out; } }",
      ],
      "switch («expression») { case 1: «statement» default: «statement» }",
    ),
    parameters: forms(tie, "a, b", "a, b = step(2)", "{ n: a } = item, ...b", "a = step(1), [b] = list"),
    body: forms(
      tie,
      "«statement» «statement» return «expression»;",
      "«statement» function hoisted() { return a; } log(hoisted());",
    ),
    unit: forms(
      tie,
      "function run(«parameters») { «body» } return run;",
      "const run = («parameters») => { «body» }; return run;",
      "async function run(«parameters») { box.n = await «expression»; «body» } return run;",
      "const run = async («parameters») => { await 0; «body» }; return run;",
      "function* run(«parameters») { box.n += yield «expression»; «body» } return (...args) => [...run(...args)];",
      "async function* run(«parameters») { yield a; «body» } return async (...args) => { for await (const x of run(...args)) log(x); };",
      "class Sub extends Item { #own = 1; static count = 0; run(«parameters») { log(this.#own++, super.call(a)); «body» } } return (...args) => new Sub().run(...args);",
      "class Sub extends Item { constructor(«parameters») { super(a); «body» } } return (...args) => new Sub(...args);",
      "class Sub extends Item { constructor(«parameters») { if (a) super(1); else super(2); «body» } } return (...args) => new Sub(...args);",
    ),
    designator: fc.constantFrom(
      ...[
        "execution(* *(..))",
        "execution(new(..))",
        "execution(* run(*, ..))",
        "execution(async * *(..))",
        "execution(set * *(..))",
        "call(* *(..))",
        "call(new(..))",
      ],
      ...[
        "call(* Item.*(..))",
        "call(* step(*))",
        "get(* *)",
        "get(* Item.n)",
        "set(* *)",
        "set(* *.n*)",
        "set(* Item+.*)",
        "local(*)",
        "local(a)",
      ],
    ),
    condition: fc.constantFrom(
      "within(Sub)",
      "withincode(* run(..))",
      "args(number, ..)",
      "this(Item)",
      "target(*)",
      "cflow(execution(* run(..)))",
      "cflowbelow(call(* *(..)))",
    ),
    pointcut: forms(
      tie,
      "«designator»",
      "«designator» || «designator» || «designator»",
      "(«designator» || «designator») && «condition»",
      "«designator» && !«condition»",
    ),
  };
});

/** It expects `log`, and leaves a promise in `exports.done`. */
export const program = fc.array(grammar.unit, { minLength: 2, maxLength: 3 }).map(
  (units) => `
class Item { n = 1; constructor(size) { this.size = size; } get size() { log("get"); return 3; } set size(value) { log("set", value); } call(value) { return value; } }
const step = (value) => (log("step", value), value);
const box = { n: 1, call(value) { return [this === box, value]; } }, item = new Item(1), list = [1, 2];
exports.done = (async () => {
  for (const make of [${units.map((unit) => `function () { ${unit} }`).join(",\n")}]) {
    for (const args of [[], [1, [2]], [item, undefined, 3], [2, [box]]]) {
      try { log(await make.call(item)(...args)); } catch (error) { log("threw", error instanceof Error ? error.name : error); }
    }
  }
  log(box, item, list);
})();`,
);

export const advice = fc.array(
  fc
    .tuple(fc.constantFrom("around", "before", "after", "afterReturning", "afterThrowing"), grammar.pointcut)
    .map(([when, pointcut]) => ({ [when]: pointcut, use: when })),
  { minLength: 1, maxLength: 4 },
);
