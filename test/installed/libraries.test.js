// Packages from npm, woven whole with advice on every kind of join point, do real work with the same results.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ADVICE_SETS, OBSERVER } from "../support/observer.js";
import { COMPILERS, project, succeed } from "../support/project.js";

const WORK = {
  lodash: `
    const _ = require("lodash");
    const people = _.times(200, (n) => ({ id: n, team: "abc"[n % 3], tags: _.range(n % 5), meta: { at: new Date(n * 1e9) } }));
    print(_(people).groupBy("team").mapValues((team) => _.sumBy(team, "id")).value());
    print(_.orderBy(people, ["team", "id"], ["desc", "asc"]).slice(0, 9), _.isEqual(_.cloneDeep(people), people));
    print(_.template("<% _.each(users, (u) => { %><%- u %>,<% }) %>")({ users: ["<a>", "b"] }), _.camelCase("Déjà vu again"));
    print(_.curry((a, b, c) => [a, b, c])(1)(_, 3)(2), _.merge({ a: [{ b: 1 }] }, { a: [{ c: 2 }] }), _.isNative(Array.prototype.map));
    print(_.functions(_).map((name) => [name, _[name].length]));`,
  acorn: `
    const acorn = require("acorn");
    const source = require("node:fs").readFileSync(require.resolve("lodash/core.js"), "utf8");
    const hash = (value) => require("node:crypto").createHash("sha256").update(JSON.stringify(value)).digest("hex");
    print(hash(acorn.parse(source, { ecmaVersion: "latest", locations: true })));
    print(acorn.parse("class A { static async *#b([c = 1], ...d) { for await (e of f?.g ?? \`\${h}\`) /(?<i>j)/v; } }", { ecmaVersion: "latest" }));
    try { acorn.parse("let a; let a;", { ecmaVersion: "latest" }); } catch (error) { print(error.message); }`,
  express: `
    const express = require("express");
    const app = express().use(express.json()).use(express.urlencoded({ extended: true }));
    app.get("/users/:id", (request, response) => response.cookie("seen", "1").json([request.params, request.query]));
    app.post("/echo", (request, response) => response.status(201).send(request.body));
    app.get("/fail", async () => { throw new RangeError("on purpose"); });
    app.use((error, request, response, next) => response.status(error.status ?? 500).send(error.name));
    const server = app.listen(0, "127.0.0.1", async () => {
      const post = (type, body) => ({ method: "POST", headers: { "content-type": type }, body });
      const requests = [["/users/7?a=1&a=2"], ["/echo", post("application/json", '{"a":[1]}')], ["/echo", post("application/json", "{")],
        ["/echo", post("application/x-www-form-urlencoded", "a[b]=1")], ["/fail"], ["/nowhere"]];
      for (const [route, options] of requests) {
        const response = await fetch("http://127.0.0.1:" + server.address().port + route, options);
        print(response.status, [...response.headers].filter(([name]) => name !== "date"), await response.text());
      }
      server.closeAllConnections();
      server.close();
    });`,
  "react-dom": `
    process.env.NODE_ENV = "production";
    const { Component, Suspense, createContext, createElement: h, use, useContext, useId, useMemo, useReducer } = require("react");
    const { renderToPipeableStream, renderToString } = require("react-dom/server");
    const Theme = createContext("light");
    const Row = ({ n }) => h("li", { id: useId(), className: useContext(Theme), style: { marginTop: n } }, useMemo(() => n * n, [n]), "<&>");
    class List extends Component { render() { return h("ul", null, this.props.items.map((n) => h(Row, { key: n, n }))); } }
    const App = () => h(Theme, { value: "dark" }, h(List, { items: useReducer((a) => a, [1, 2, 3])[0] }));
    print(renderToString(h(App)));
    const late = new Promise((resolve) => setTimeout(resolve, 5, "late"));
    const stream = renderToPipeableStream(h(Suspense, { fallback: "wait" }, h(() => use(late)), h(App)), { onAllReady: () => stream.pipe(process.stdout) });`,
};

describe.each(COMPILERS)("%s", (compiler) => {
  test.each(Object.keys(WORK))("%s", (name) => {
    const main = `const print = (...values) => console.log(JSON.stringify(values));\n${WORK[name]}`;
    const scratch = project(
      { "main.cjs": main, "observer.cjs": OBSERVER },
      { link: [...Object.keys(WORK), "react"], linkFrom: import.meta.dirname },
    );
    const installed = path
      .relative(scratch.folder, path.join(import.meta.dirname, "node_modules"))
      .replaceAll("\\", "/");
    scratch.write({
      "weftwork.config.json": {
        include: [`${installed}/**`],
        aspects: [{ module: "./observer.cjs", advice: ADVICE_SETS.around }],
      },
    });

    const woven = scratch.weftwork("run", "--compiler", compiler, "--no-source-maps", "main.cjs");
    expect(succeed(woven)).toBe(succeed(scratch.node("main.cjs")));
    expect(woven.stdout.length).toBeGreaterThan(400);
    expect(Number(/advice ran (\d+)/.exec(woven.stderr)[1])).toBeGreaterThan(10_000);
  });
});
