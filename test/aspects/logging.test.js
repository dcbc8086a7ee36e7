// `@Log`, `@Audit` and `@Redact`
import { once } from "node:events";
import http from "node:http";
import { Writable } from "node:stream";
import pino from "pino";
import { describe, expect, test, vi } from "vitest";
import winston from "winston";
import { COMPILERS } from "../support/project.js";
import { outcome, woven } from "./support.js";

const SECRET = 'hunter "2"/x';
const events = (logs) => logs.map(({ message, args, result, error }) => [message, error?.message ?? args ?? result]);

describe.each(COMPILERS)("%s", (compiler) => {
  test("logs calls, results and errors of every form of function", async () => {
    const it = woven(
      compiler,
      `
      @Log export class A {
        add(a, ...more) { return a + more.length; }
        async fail() { throw new RangeError("no"); }
        *count() { yield 1; return "done"; }
        async *stream() { yield 1; throw new Error("cut"); }
        @Log({ enabled: false }) quiet() { return this.hidden(); }
        private hidden() { function nested() {} nested(); }
      }
      /** @Log({ level: "debug" }) */ export const later = (): Promise<number> => Object.assign(Promise.resolve(4), { cancel: 1 });`,
    );
    const a = new it.A();
    expect([a.add(1, 0, 0), await outcome(() => a.fail()), [...a.count()], a.quiet()]).toEqual([
      3,
      "RangeError: no",
      [1],
      undefined,
    ]);
    expect(
      await outcome(async () => {
        for await (const n of a.stream()) it.logs.push({ message: n });
      }),
    ).toBe("Error: cut");
    const promise = it.later();
    expect([promise.cancel, await promise]).toEqual([1, 4]);
    expect(events(it.logs)).toEqual([
      ["A.add called", { a: 1, more: [0, 0] }],
      ["A.add returned", 3],
      ["A.fail called", {}],
      ["A.fail threw", "no"],
      ["A.count called", {}],
      ["A.count returned", "done"],
      ["A.stream called", {}],
      [1, undefined],
      ["A.stream threw", "cut"],
      ["later called", {}],
      ["later returned", 4],
    ]);
    expect([it.logs[3].level, it.logs.at(-1).level]).toEqual(["error", "debug"]);
  });

  test("does not start a lazy thenable, or run a getter", () => {
    const it = woven(compiler, "/** @Log */ export const same = (value) => value;");
    const then = vi.fn();
    const value = {
      then,
      get lazy() {
        throw new Error("ran");
      },
    };
    expect(it.same(value)).toBe(value);
    expect([then.mock.calls, it.logs[0].args.value]).toEqual([[], { then: "[function]", lazy: "[getter]" }]);
  });

  test("is safe on cycles, huge values and odd ones", () => {
    const it = woven(compiler, "/** @Log({ result: false }) */ export function take(value) {}");
    const cycle = { list: [] };
    cycle.list.push(cycle);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    let [deep, wide] = [{}, []];
    for (let n = 0; n < 100_000; n++) deep = { deep };
    for (let n = 0; n < 40; n++) wide = Array(40).fill(wide);
    it.take([cycle, proxy, 5n, NaN, new Map([["a", new Set([1])]]), new Date(0), Buffer.alloc(9), Symbol("s")]);
    expect(it.logs[0].args.value).toEqual([
      { list: ["[circular]"] },
      "[unreadable]",
      "5",
      "NaN",
      { a: [1] },
      "1970-01-01T00:00:00.000Z",
      "[Uint8Array of 9 bytes]",
      "Symbol(s)",
    ]);
    for (const huge of [deep, wide, "x".repeat(1e7), new Array(1e9), new Set(Array(1e5).keys())]) it.take(huge);
    expect(Math.max(...it.logs.map((record) => JSON.stringify(record).length))).toBeLessThan(10_000);
  });

  test("writes to pino, and keeps to its level", () => {
    const lines = [];
    const logger = pino({ level: "info" }, { write: (line) => lines.push(JSON.parse(line)) });
    const it = woven(
      compiler,
      '/** @Log("got #{n}") */ export function a(n) {}\n/** @Log({ level: "debug" }) */ export function b() { throw 1; }',
      { logger },
    );
    it.a(1);
    expect(it.b).toThrow();
    expect(lines).toMatchObject([
      { level: 30, msg: "got 1", function: "a", args: { n: 1 } },
      { level: 50, msg: "b threw", error: 1 },
    ]);
  });

  test("gives pino an err, and winston its message first", () => {
    const source =
      '/** @Log({ message: "100%s of #{n}", level: "trace" }) */ export function a(n) { if (n) throw new RangeError("no"); }';
    const lines = [];
    const stream = new Writable({ write: (line, _, done) => (lines.push(JSON.parse(line)), done()) });
    expect(() => woven(compiler, source, { logger: pino(stream) }).a(1)).toThrow("no");
    const logger = winston.createLogger({ level: "silly", transports: [new winston.transports.Stream({ stream })] });
    woven(compiler, source, { logger }).a(0);
    expect(lines).toMatchObject([
      {
        err: { type: "RangeError", message: "no", stack: expect.stringContaining(" at ") },
        error: { name: "RangeError" },
      },
      { level: "silly", message: "100%s of 0", args: { n: 0 } },
    ]);
  });

  test("shows a request, a response and a client's error as a summary", async () => {
    const it = woven(compiler, "/** @Log */ export function take(...all) {}");
    const server = http.createServer(
      (request, response) => (it.take(request, response), response.writeHead(401).end()),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    const options = { headers: { authorization: "Basic hunter22" } };
    const request = http.get(`http://127.0.0.1:${server.address().port}/a?token=hunter2&b=1`, options);
    const [response] = await once(request, "response");
    it.take(
      Object.assign(new Error("refused"), { request, response, config: { data: "hunter3", method: "get" } }),
      request.socket,
    );
    server.close().closeAllConnections();
    expect(it.logs.flatMap(({ args }) => args?.all ?? [])).toEqual([
      { method: "GET", url: "/a?token=[redacted]&b=1" },
      { status: 200 },
      { name: "Error", message: "refused", stack: expect.any(String), method: "get", status: 401 },
      { stream: "Socket" },
    ]);
  });

  test("does not take the program's own error with a status for a client's", () => {
    const it = woven(compiler, "/** @Log */ export function f(a) {}");
    it.f(Object.assign(new Error("gone"), { status: 404, orderId: 7 }));
    expect(it.logs[0].args.a).toMatchObject({ message: "gone", status: 404, orderId: 7 });
  });

  test("shows a word that only starts like a secret name, and a small count beside one", () => {
    const it = woven(compiler, "/** @Log */ export function f(a) {}");
    it.f({ secretary: "A", tokenizer: "5 words", tokenCount: 5 });
    expect(it.logs[0].args.a).toEqual({ secretary: "A", tokenizer: "5 words", tokenCount: 5 });
  });

  test("a ValidationError quotes no secret", async () => {
    const schema = "z.string().refine(() => false, { error: ({ input }) => input })";
    const it = woven(
      compiler,
      `export class A { @Validate({ args: [${schema}, ${schema}] }) m(door, /** @Redact */ pin) {} }`,
    );
    expect(await outcome(() => new it.A().m("north", SECRET))).toBe(
      "ValidationError: A.m got invalid arguments. door: north; pin: [redacted]",
    );
  });

  test("writes one line to the console by default", () => {
    const info = vi.spyOn(console, "info").mockImplementation(() => {});
    woven(compiler, '/** @Log({ message: "#{n}", args: false }) */ export function a(n) {}', { logger: undefined }).a(
      "x\nforged",
    );
    expect(info.mock.calls).toEqual([
      [expect.stringMatching(/^x\\u000aforged \{"function":"a","event":"returned","ms":[\d.]+\}$/)],
    ]);
    info.mockRestore();
  });

  test("a logger or lambda that fails is reported, and the call goes on", () => {
    const it = woven(compiler, "export class A { @Log(({ a }) => a.b.c) m(a) { return 1; } }", {
      logger: {
        info: () => {
          throw new Error("disk full");
        },
      },
    });
    expect(new it.A().m({})).toBe(1);
    expect(it.failures).toEqual([
      expect.stringContaining("Cannot read properties of undefined"),
      expect.stringMatching(/^subject\d+.ts:1: @Log failed: "disk full"$/),
    ]);
  });

  test("audits labelled fields, of each item of a list too, and failures", async () => {
    const it = woven(
      compiler,
      `
      class Person { @Audit("Full name") name = "A"; @Audit({ value: "Tax number", hidden: true }) taxId = "123"; note = "taxed as 123"; }
      /** @Audit({ action: "listed #{result.length}", actor: "#{by}", fields: { note: "Note" } }) */
      export async function list(by) { if (!by) throw new Error("who?"); return [new Person()]; }`,
    );
    await it.list("clerk");
    await outcome(it.list);
    expect(it.logs).toMatchObject([
      {
        action: "listed 1",
        actor: "clerk",
        outcome: "success",
        fields: [{ "Full name": "A", "Tax number": "[redacted]", Note: "taxed as [redacted]" }],
      },
      { level: "warn", outcome: "failure", error: { message: "who?" } },
    ]);
  });

  test.each([
    ["a marked parameter", "/** @Log */ function f(/** @Redact */ a) { return a; }", "f(S)"],
    ["a path from the parameter's name", '/** @Log */ function f(/** @Redact("a.pin") */ a) {}', "f({ pin: S })"],
    [
      "a marked name in a pattern",
      "/** @Log */ function f({ a: { /** @Redact */ pin }, b }) {}",
      "f({ a: { pin: S } })",
    ],
    ["a marked item of a pattern", "/** @Log */ function f([a, /** @Redact */ pin]) {}", "f([0, S])"],
    ["a private field", "class U { /** @Redact */ #pin = S; @Log m() { return this.#pin; } }", "new U().m()"],
    [
      "plain data with a class as its type",
      "class U { @Redact pin; } /** @Log */ function f(all: U[]) {}",
      "f([{ pin: S }])",
    ],
    [
      "a word of a name",
      "/** @Log */ function f(a) { return a['X-Api-Key']; }",
      "f({ 'X-Api-Key': S, newPassword: S })",
    ],
    [
      "a URL as text",
      "/** @Log */ function f(a, b) {}",
      "f('postgres://app:hunter2@localhost/db', '/in?a=1&id_token=hunter2')",
    ],
    [
      "a request of fetch",
      "/** @Log */ function f(a) { throw new Error(a.headers.get('cookie')); }",
      "f(new Request('http://localhost/', { headers: { cookie: S } }))",
    ],
    [
      "JSON and a nested query, as text",
      "/** @Log */ function f(a, b) {}",
      "f(JSON.stringify({ password: S }), '/a?user%5Bpassword%5D=hunter2')",
    ],
    ["a plural", "/** @Log */ function f(a) {}", "f({ apiKeys: [S], PGPASSWORD: 'hunter3' })"],
    ["one cookie", "/** @Log */ function f(cookie) { return cookie.slice(4); }", "f('sid=hunter222')"],
    ["a rest parameter", "/** @Log */ function f(/** @Redact */ ...all) { return all[1]; }", "f(0, S)"],
    ["a whole function", "/** @Log @Redact */ function f() { return arguments[0]; }", "f(S)"],
    [
      "a path, through a list",
      '/** @Log @Redact("a.cards.number") */ function f(a) { return a.cards[0].number; }',
      "f({ cards: [{ number: S }] })",
    ],
    [
      "a name that a parameter takes out",
      '/** @Log("#{pin}") @Redact("pin") */ function f({ pin }) {}',
      "f({ pin: S })",
    ],
    [
      "a path in the result",
      '/** @Log @Audit({ fields: { key: "Key" } }) @Redact("result.key") */ function f() { return { key: S, copy: S }; }',
      "f()",
    ],
    [
      "a marked field",
      "class U { @Redact pin = S; } class V extends U {} /** @Log */ function f(u) { return u.pin; }",
      "f(new V())",
    ],
    [
      "a marked field of this",
      'class U { @Redact pin = S; @Log("#{this.pin}") m() { throw new Error(this.pin); } }',
      "new U().m()",
    ],
    [
      "a marked class",
      "@Redact class Card { n = S; } /** @Log */ function f(a) { return a.card.n; }",
      "f({ card: new Card() })",
    ],
    ["a usual name", "/** @Log */ function f(a) { return a.get('API_KEY'); }", "f(new Map([['API_KEY', S]]))"],
    ["a URL", "/** @Log */ function f(a) {}", "f(new URL('https://localhost/?token=' + encodeURIComponent(S)))"],
    [
      "a template",
      '/** @Log("#{a.b} #{args[0].b} #{args}") @Counted("#{a.b}") */ function f(/** @Redact */ a) {}',
      "f({ b: S })",
    ],
    [
      "a lambda",
      "class A { @Log({ message: ({ a }) => `is ${a}`, format: { a: ({ a }) => ({ [a]: 1 }) } }) m(/** @Redact */ a) {} }",
      "new A().m(S)",
    ],
    [
      "an error, its cause and its fields",
      "/** @Log @Audit */ function f(password) { throw Object.assign(new Error(JSON.stringify(password), { cause: new Error(password) }), { url: encodeURIComponent(password) }); }",
      "f(S)",
    ],
    ["a thrown string", "/** @Log */ function f(password) { throw `bad ${password}`; }", "f(S)"],
    [
      "a text that is cut in its middle",
      "/** @Log */ function f(password) { return 'x'.repeat(993) + password; }",
      "f(S)",
    ],
    [
      "a call inside",
      "/** @Log */ function g(b) {} async function f(/** @Redact */ a) { await null; g(`is ${a}`); }",
      "f(S)",
    ],
    [
      "a caller that the error reaches",
      "async function g(/** @Redact */ a) { throw new Error(a); } /** @Log */ async function f() { await g(S).catch((cause) => { throw new Error(cause.message, { cause }); }); }",
      "f()",
    ],
    [
      "a header without its scheme",
      "/** @Log */ function f(headers) { return headers.authorization.slice(7); }",
      "f({ authorization: 'Bearer ' + S })",
    ],
    [
      "a secret too large to search",
      "/** @Log */ function f(/** @Redact */ a) { return a.at(-1); }",
      "f([...Array(9000).keys(), S])",
    ],
    [
      "a validation's message",
      "class A { @Log @Validate(z.string().refine(() => false, { error: ({ input }) => input })) m(password) {} }",
      "new A().m(S)",
    ],
  ])("no secret leaks through %s", async (_, code, call) => {
    const it = woven(compiler, `const S = ${JSON.stringify(SECRET)}; ${code}\nexport const go = () => ${call};`);
    await outcome(it.go);
    const put = JSON.stringify([it.logs, it.measurements, it.failures]);
    expect(put).toContain("[redacted]");
    expect(put).not.toContain("hunter");
  });

  test("keeps the end of a long secret only, and leaves the caller's error whole", async () => {
    const it = woven(
      compiler,
      "/** @Log */ export function pay(/** @Redact({ keep: 4 }) */ card) { throw new Error(card); }",
    );
    expect([await outcome(() => it.pay("4000111122223333")), await outcome(() => it.pay("98765"))]).toEqual([
      "Error: 4000111122223333",
      "Error: 98765",
    ]);
    expect(events(it.logs).filter(([message]) => message === "pay called")).toEqual([
      ["pay called", { card: "…3333" }],
      ["pay called", { card: "[redacted]" }],
    ]);
  });

  test.each([
    ['@Log("#{a.__proto__}")', 'A path may not use "__proto__".'],
    ['@Log("#{a.constructor.name}")', 'A path may not use "constructor".'],
    ['@Log("#{a.b()}")', '"a.b()" is not a property path.'],
    [
      '@Log("#{process.env}")',
      "#{process.env} names nothing here. Start it with one of: a, this, args, context, result.",
    ],
    ['@Log("#{a")', 'A #{ in "#{a" is not closed.'],
    ['@Log({ levl: "info" })', 'It has no option "levl".'],
    ['@Log({ format: { b: "x" } })', 'There is no parameter "b" to format.'],
    ['@Log({ level: "loud" })', '"level" must be one of trace, debug, info, warn, error.'],
    ['@Redact("b.pin")', '"b.pin" names nothing here.'],
  ])("%s is refused", async (tag, cause) => {
    const { f } = woven(compiler, `\n/** ${tag} */ export function f(a) {}`);
    expect(await outcome(f)).toContain(`TypeError: line 2: ${tag.split("(")[0]} on f: ${cause}`);
  });

  test("a template reads data, and neither methods nor what is in an argument's text", () => {
    const it = woven(
      compiler,
      '/** @Log("#{a.toString} #{a.list[0]} #{a.list.map} #{a.size} #{a.no.more}") */ export function f(a) {}',
    );
    it.f(
      new (class {
        list = ["#{a.size}"];
        get size() {
          return 3;
        }
      })(),
    );
    expect(it.logs[0].message).toBe("undefined #{a.size} undefined 3 undefined");
  });
});
