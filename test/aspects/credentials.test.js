// Results that are secret by their function's name, and signed tokens.
import { describe, expect, test } from "vitest";
import { COMPILERS } from "../support/project.js";
import { outcome, woven } from "./support.js";

const HIDDEN = "[redacted]";

describe.each(COMPILERS)("%s", (compiler) => {
  test("a result is hidden by its function's name", async () => {
    const rows = [
      ["createAccessToken", "abc", HIDDEN],
      ["resetPassword", { temporary: "abc" }, HIDDEN],
      ["getApiKeys", ["abc"], HIDDEN],
      ["generate_token", 123456, HIDDEN],
      ["tokenFor", "abc", HIDDEN],
      ["isTokenValid", true, true],
      ["verifyPassword", false, false],
      ["findToken", null, null],
      ["revokeToken", undefined, undefined],
      ["tokenCount", 5, 5],
      ["countTokens", 5, 5],
      ["tokenize", ["a"], ["a"]],
      ["secretary", "Ann", "Ann"],
    ];
    const methods = rows.map(([name]) => `async ${name}(give) { return give(); }`);
    const { Service, logs } = woven(compiler, `@Log export class Service { ${methods.join("\n")} }`);
    for (const [name, result] of rows) expect(await new Service()[name](() => result)).toBe(result);
    const results = logs.filter(({ event }) => event === "returned").map(({ result }) => result);
    expect(results).toEqual(rows.map(([, , shown]) => shown));
  });

  test.each([
    ["a template", '/** @Log("made #{result}") */ function createToken() { return S; }', "createToken()"],
    ["a path", '/** @Log("made #{result.text}") */ function createToken() { return { text: S }; }', "createToken()"],
    [
      "a lambda",
      "class A { @Log((_, { result }) => `made ${result.text}`) createToken() { return { text: S }; } }",
      "new A().createToken()",
    ],
    [
      "a lambda that gives the result",
      "class A { @Log((_, { result }) => result) createToken() { return { pin: 'hunter' }; } }",
      "new A().createToken()",
    ],
    [
      "an audit record",
      '/** @Audit({ action: "#{result}", fields: { text: "Text" } }) */ function getSecret() { return { text: S }; }',
      "getSecret()",
    ],
    ["a getter", "class A { @Log get apiKey() { return S; } }", "new A().apiKey"],
    ["a setter", "class A { @Log set password(text) {} }", "(new A().password = S)"],
    ["a method that sets", "class A { @Log setCookie(name, value) {} }", "new A().setCookie('id', S)"],
    ["a private method", "class A { /** @Log */ #token() { return S; } m() { this.#token(); } }", "new A().m()"],
  ])("such a secret does not leak through %s", async (_, code, call) => {
    const { go, logs, failures } = woven(compiler, `const S = "hunter2222"; ${code}\nexport const go = () => ${call};`);
    await go();
    expect(failures).toEqual([]);
    expect(JSON.stringify(logs)).toContain(HIDDEN);
    expect(JSON.stringify(logs)).not.toContain("hunter");
  });

  test.each([
    ["Authorization: Bearer sk_live_4eC39HqL", `Authorization: Bearer ${HIDDEN}`],
    [
      ["Authorization", "Bearer 17|aGVsbG8="],
      ["Authorization", `Bearer ${HIDDEN}`],
    ],
    ["Bearer authentication failed", "Bearer authentication failed"],
  ])("a bearer token is hidden in %j", (given, shown) => {
    const { send, logs } = woven(compiler, "/** @Log */ export function send(text) { return text; }");
    send(given);
    expect(logs[1].result).toEqual(shown);
  });

  test("an audit record keeps its actor, though the secret result holds it too", () => {
    const { changePassword, logs } = woven(
      compiler,
      '/** @Audit({ action: "changed #{user.id} #{result}", actor: "#{user.email}" }) */ export function changePassword(user) { return user; }',
    );
    changePassword({ id: 7, email: "ann@example.com" });
    expect(logs).toMatchObject([{ action: `changed 7 ${HIDDEN}`, actor: "ann@example.com" }]);
  });

  test("@Redact on a part of the result shows the rest", () => {
    const source = '/** @Log @Redact("result.key") */ export function createApiKey() { return { id: 7, key: "abc" }; }';
    const { createApiKey, logs } = woven(compiler, source);
    createApiKey();
    expect(logs[1].result).toEqual({ id: 7, key: HIDDEN });
  });
});

describe("a signed token", () => {
  const encode = (text) => Buffer.from(text).toString("base64url");
  const header = encode('{"alg":"HS256","typ":"JWT"}');
  const payload = encode('{"sub":"ann"}');
  const SOURCE = "/** @Log */ export function echo(value, work) { return work ? work() : value; }";

  test.each([
    ["a JWT", `${header}.${payload}.c2lnbmF0-_dXJl`],
    ["an unsigned JWT", `${header}.${payload}.`],
    ["a JWS without its payload", `${header}..c2lnbmF0dXJl`],
    ["a JWE", `${encode('{"alg":"dir","enc":"A256GCM"}')}..aXY.Y2lwaGVy.dGFn`],
    ["a header with white space", `${encode('{\n  "typ": "JWT",\n  "alg": "none"\n}')}.${payload}.c2ln`],
    ["a token with padded parts", `${btoa('{"alg":"ES256"} ')}.${btoa('{"sub":"ann"}')}.c2lnbg==`],
  ])("%s is hidden wherever it stands", async (_, token) => {
    const { echo, logs } = woven("babel", SOURCE);
    const placed = (text) => [text, { deep: [{ id: text }] }, `Bearer%20${text}, ok`, `/in/${text}?a=1`, { [text]: 1 }];
    echo(placed(token));
    await outcome(() =>
      echo(0, () => {
        throw new Error(`"${token}" has expired`);
      }),
    );
    expect([logs[0].args.value, logs[1].result]).toEqual([placed(HIDDEN), placed(HIDDEN)]);
    expect(logs[3].error.message).toBe(`"${HIDDEN}" has expired`);
    expect(logs[3].error.stack).not.toContain(token);
  });

  test("is hidden where the limit of a text cuts through it", () => {
    const { echo, logs } = woven("babel", SOURCE);
    echo(`${" ".repeat(990)}${header}.${encode("x".repeat(9000))}.c2ln`);
    expect(logs[0].args.value.trim()).toMatch(/^\[redacted\]… \(\d+ more\)$/);
  });

  test("is hidden in its JSON form", () => {
    const { echo, logs } = woven("babel", SOURCE);
    const signed = { protected: header, signature: "c2ln" };
    echo([{ ...signed, payload }, { signatures: [signed] }, { protected: "yes" }]);
    expect(logs[0].args.value).toEqual([HIDDEN, { signatures: [HIDDEN] }, { protected: "yes" }]);
  });

  test("is not what only looks like one", () => {
    const { echo, logs } = woven("babel", SOURCE);
    const texts = ["surveyJsonParser.test.js", "frameworkController.prototype.get", `after ${payload}.`, "1.2.3"];
    echo(texts);
    expect(logs[0].args.value).toEqual(texts);
  });
});
