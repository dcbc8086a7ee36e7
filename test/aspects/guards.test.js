// `@Authorize`, `@Validate`, `@When`, `@ReplaceWith` and `@History`
import { describe, expect, test, vi } from "vitest";
import { AuthorizationError, Log, configure, historyOf, withContext } from "weftwork/aspects";
import { z } from "zod";
import { COMPILERS } from "../support/project.js";
import { outcome, woven } from "./support.js";

describe.each(COMPILERS)("%s", (compiler) => {
  const GUARDED = `export const ran = [];
    /** @Authorize("p") */ export function sync() { ran.push(1); }
    /** @Authorize("p") */ export async function later() { ran.push(1); }
    /** @Authorize("p") */ export function typed(): Promise<Array<string | number>> { ran.push(1); return Promise.resolve([]); }
    /** @Authorize("p") */ export async function* stream() { ran.push(1); }`;

  test.each([
    ["false", () => false],
    ["a value that is only truthy", () => "yes"],
    ["nothing", () => {}],
    [
      "an error",
      () => {
        throw new Error("down");
      },
    ],
    ["a rejection", () => Promise.reject(new Error("down"))],
    ["a promise of false", async () => false],
    ["no policy at all", undefined],
  ])("@Authorize refuses on %s", async (_, p) => {
    const it = woven(compiler, GUARDED, { policies: { p } });
    expect(it.sync).toThrow();
    for (const call of [it.later, it.typed, () => it.stream().next()]) await expect(call()).rejects.toThrow();
    expect(it.ran).toEqual([]);
  });

  test("@Authorize waits only where the function can", async () => {
    const it = woven(compiler, GUARDED, { policies: { p: async () => true } });
    expect(await outcome(it.sync)).toBe(
      "TypeError: line 2: @Authorize on sync: It has to wait for a promise, so the call was refused. Make the function async.",
    );
    await Promise.all([it.later(), it.typed(), it.stream().next()]);
    expect(it.ran).toHaveLength(3);
  });

  test("@Authorize sees each request's own context, and guards the cache", async () => {
    const it = woven(
      compiler,
      `@Authorize(({ id }, { context }) => Promise.resolve(context?.id === id)) export class A {
      @Cached async read(id, context) { return id; }
      @Authorize({ enabled: false }) open() { return "open"; }
      @Authorize(undefined) broken() {}
      @Authorize("toString") inherited() {}
    }`,
    );
    const a = new it.A();
    const asked = [
      [1, 1],
      [2, 1],
      [2, 2],
      [1, 2],
    ].map(([id, wanted]) =>
      withContext({ id }, async () => (await null, a.read(wanted, { id: wanted }).catch(({ name }) => name))),
    );
    expect(await Promise.all(asked)).toEqual([1, "AuthorizationError", 2, "AuthorizationError"]);
    await expect(a.read(1)).rejects.toBeInstanceOf(AuthorizationError);
    expect([a.open(), await outcome(() => a.broken()), await outcome(() => a.inherited())]).toEqual([
      "open",
      expect.stringContaining('"policy" must be a string or a lambda.'),
      expect.stringContaining('There is no policy "toString".'),
    ]);
  });

  test("@Validate checks arguments and results, by name, position, mark and type", async () => {
    const schemas = {
      Order: z.object({ items: z.array(z.number("not a number")) }),
      Free: z.string().refine(async (name) => name !== "x", "taken"),
    };
    const it = woven(
      compiler,
      `
      /** @Validate({ args: { order: "Order" }, result: "Order" }) */ export function named(n, order) { return n ? order : { items: ["r"] }; }
      /** @Validate({ args: [null, "Free"] }) */ export async function placed(n, name) { return name; }
      export function marked(n, /** @Validate("Order") */ order) { return n; }
      @Validate export class A { typed(order: Order) { return 1; } other(n: number) { return n; } }
      export class B { @Validate({ args: { n: z.coerce.number() }, transform: true }) add(n, m) { return n + m; } }
      const args = { ordr: "Order" }; class C { @Validate({ args }) static typo(order) {} } export const { typo } = C;
      /** @Validate */ export function bare(order) {}
      /** @Validate("Free") */ export function sync(name) {}`,
      { schemas },
    );
    const [good, bad] = [{ items: [1], extra: 1 }, { items: [1, "2"] }];
    const calls = [
      () => it.named(1, good),
      () => it.named(1, bad),
      () => it.named(0, good),
      () => it.placed(0, "y"),
      () => it.placed(0, "x"),
      () => it.marked(1, bad),
      () => new it.A().typed(bad),
      () => new it.A().other(2),
      () => new it.B().add("1", 2),
      it.typo,
      it.bare,
      () => it.sync("y"),
    ];
    expect(await Promise.all(calls.map(outcome))).toEqual([
      good,
      "ValidationError: named got invalid arguments. order.items.1: not a number",
      "ValidationError: named gave an invalid result. result.items.0: not a number",
      "y",
      "ValidationError: placed got invalid arguments. name: taken",
      "ValidationError: marked got invalid arguments. order.items.1: not a number",
      "ValidationError: A.typed got invalid arguments. order.items.1: not a number",
      2,
      3,
      expect.stringContaining('There is no parameter "ordr".'),
      expect.stringContaining("It has no schema."),
      expect.stringContaining("Make the function async."),
    ]);
  });

  test("@Validate finds a schema in a list or an optional type, and says where it cannot", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const it = woven(
      compiler,
      `@Validate export class Shop {
        list(orders: readonly Order[]) {}
        generic(orders: Array<Order | null> | undefined) {}
        rest(...orders: Order[]) {}
        partial(order: Partial<Order>) {}
        unrelated(options: { Order: number }) {}
      }
      export const each = (orders) => orders.map((/** @Validate("Order") */ order) => order.n);
      export class Cart { set order(/** @Validate */ order: Order) {} }
      /** @Validate({ value: "Order", args: { next: "Order" } }) */ export function both(first, next) {}`,
      { schemas: { Order: z.object({ n: z.number("not a number") }) } },
    );
    const [shop, good, bad] = [new it.Shop(), { n: 1 }, { n: "" }];
    const calls = [
      () => [shop.list([good]), shop.generic([null, good]), shop.generic(), shop.rest(), shop.unrelated(bad)].join(""),
      () => shop.list([good, bad]),
      () => shop.list(good),
      () => shop.generic([bad]),
      () => shop.rest(good, bad),
      () => it.each([bad]),
      () => (new it.Cart().order = bad),
      () => it.both(bad, bad),
      () => [shop.partial(bad), shop.partial(bad)].join(""),
    ];
    const issues = (await Promise.all(calls.map(outcome))).map((text) => text.replace(/.*arguments\. /, ""));
    expect(issues).toEqual([
      "",
      "orders.1.n: not a number",
      "orders: Expected an array",
      "orders.0.n: not a number",
      "orders.1.n: not a number",
      "order.n: not a number",
      "order.n: not a number",
      "first.n: not a number; next.n: not a number",
      "",
    ]);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/ts:5: @Validate on Shop.partial: "order" is not checked/)],
    ]);
    warn.mockRestore();
  });

  test("@When goes by profile and condition", async () => {
    const it = woven(
      compiler,
      `
      /** @When(["a", "b"]) */ export const listed = () => "ran";
      /** @When({ profile: "!b", otherwise: "skipped" }) */ export const negated = (): Promise<string> => Promise.resolve("ran");
      /** @When("!#{order.held}") */ export const free = (order) => "ran";
      /** @When({ condition: "open" }) */ export const named = async () => "ran";
      /** @When */ export const bare = () => "ran";`,
      { profiles: ["b"], conditions: { open: async () => false } },
    );
    expect([it.listed(), it.negated(), it.free({ held: 1 }), it.free({}), await it.named()]).toEqual([
      "ran",
      expect.any(Promise),
      undefined,
      "ran",
      undefined,
    ]);
    expect(await it.negated()).toBe("skipped");
    configure({ profiles: [] });
    expect([it.listed(), await it.negated(), await outcome(it.bare)]).toEqual([
      undefined,
      "ran",
      expect.stringContaining('needs a "profile" or a "condition"'),
    ]);
  });

  test("@ReplaceWith runs a method, a function or another object's method", async () => {
    const it = woven(
      compiler,
      `
      @ReplaceWith("stub") export class A {
        tag = "a";
        real(n) {}
        stub(n) { return this.tag + n; }
        @ReplaceWith({ with: function (n) { return this.tag + -n; }, condition: "#{n}" }) chosen(n) { return "own"; }
        @ReplaceWith("constructor") odd() {}
      }
      /** @ReplaceWith("fake") */ export async function send(n) {}`,
      {
        replacements: {
          fake: {
            tag: "f",
            send(n) {
              return this.tag + n;
            },
          },
        },
      },
    );
    const a = new it.A();
    expect([a.real(1), a.chosen(1), a.chosen(0), await it.send(2), await outcome(() => a.odd())]).toEqual([
      "a1",
      "a-1",
      "own",
      "f2",
      expect.stringContaining('There is no "constructor".'),
    ]);
  });

  test("@History keeps the values of fields and variables, for each instance", () => {
    const it = woven(
      compiler,
      `
      export class A { @History(2) #n = 1; /** @History({ veto: "frozen" }) */ m = 1; bump() { this.#n++; } }
      @History export class B { x = 1; set(other) { this.x = undefined; this.x = 3; other.x = 9; } }
      /** @History({ name: "${compiler} total" }) */ let total = 0;
      export function add(n) { total += n; }
      /** @History */ export function sum() { let ${compiler} = 1; ${compiler} *= 5; ${compiler}++; }`,
      { vetoes: { frozen: ({ previous }) => previous === 2 } },
    );
    const [a, other, b] = [new it.A(), new it.A(), new it.B()];
    for (const n of [1, 2, 3]) void [a.bump(), it.add(n)];
    b.set(other);
    it.sum();
    expect([
      historyOf(a, "#n"),
      historyOf(other, "#n"),
      historyOf(b, "x"),
      historyOf(other, "x"),
      historyOf(`${compiler} total`),
      historyOf(compiler),
    ]).toEqual([[2, 3], [], [1, undefined], [], [0, 1, 3], [1, 5]]);
  });

  test("a named veto stops a write", () => {
    const it = woven(
      compiler,
      '/** @History({ veto: "frozen" }) */ let state = 1;\nexport const move = (next) => ((state = next), state);',
      { vetoes: { frozen: ({ previous }) => previous === 2 } },
    );
    expect([it.move(2), it.move(3)]).toEqual([2, 2]);
  });

  test("an annotation that counts as a ready-made one has its advice, and a config can change its defaults", async () => {
    const config = {
      annotations: {
        StaffOnly: { is: ["Authorize"], defaults: { policy: "staff" } },
        Retry: { defaults: { attempts: 5 } },
      },
      aspects: ["weftwork/aspects"],
      include: ["subject*"],
      declare: [{ annotate: "execution(* flaky(..))", with: "@Retry" }],
    };
    const it = woven(
      compiler,
      "/** @StaffOnly */ export function f() {}\nlet n = 0; export function flaky() { throw ++n; }",
      { policies: { staff: () => false } },
      { config },
    );
    expect([await outcome(it.f), await outcome(it.flaky)]).toEqual([
      'AuthorizationError: f was refused by the policy "staff".',
      5,
    ]);
    expect(() => woven(compiler, "/** @StaffOnly @Authorize */ function f() {}", {}, { config })).toThrow(
      "@Authorize is here twice.",
    );
  });

  test.each([
    ["/** @Cached */ function* f() {}", "cannot run a generator"],
    ["class A { /** @Retry */ constructor() {} }", "cannot skip or repeat a constructor"],
    ["/** @Cached */ const f = wrap(() => {});", "@Cached is not allowed on a variable."],
  ])("%s fails the build", (source, message) => {
    expect(() => woven(compiler, source)).toThrow(message);
  });
});

test("a decorator that was not woven, and an unknown setting, are refused", () => {
  expect(() => Log({})).toThrow("@Log was not woven.");
  expect(() => configure({ loger: console })).toThrow('configure() has no setting "loger".');
});
