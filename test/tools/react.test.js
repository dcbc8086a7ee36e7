// Advised components and hooks, under the real React Compiler and Fast Refresh.
import { expect, test } from "vitest";
import { project, succeed } from "../support/project.js";

const LINKED = ["react", "react-test-renderer", "react-refresh", "babel-plugin-react-compiler", "@babel", "@swc"];
const ASPECT = `
export const runs = [];
export const observe = (jp) => void runs.push(jp.signature.name);
export const pass = (jp) => (observe(jp), jp.proceed());`;
const WHENS = ["before", "after", "afterReturning", "afterThrowing", "around"];
const adviceFor = (when, pointcut) => ({ [when]: pointcut, use: when === "around" ? "pass" : "observe" });

/** What each script starts with. `weaves` has one way in for each host, and `load` gives the module of some code. */
const HEAD = `
import fs from "node:fs";
import path from "node:path";
import babel from "@babel/core";
import swc from "@swc/core";
import refresh from "react-refresh/runtime";
import { weaveSource } from "weftwork/transform";
import { runs } from "./aspect.js";
refresh.injectIntoGlobalHook(globalThis);
Object.assign(globalThis, { $RefreshSig$: refresh.createSignatureFunctionForTransform, IS_REACT_ACT_ENVIRONMENT: true });
const { act, createElement } = await import("react");
const { create } = await import("react-test-renderer");
const [filename, warnings] = [path.resolve("view.jsx"), []];
console.warn = (text) => warnings.push(text);
const withBabel = (code, plugins) => babel.transformSync(code, {
  filename, configFile: false, plugins, presets: [["@babel/preset-react", { runtime: "automatic" }]],
}).code;
const configOf = (advice) => ({ aspects: [{ module: "./aspect.js", advice }] });
const asText = (code, advice) => {
  const woven = weaveSource(code, { filename, config: configOf(advice) });
  warnings.push(...woven.warnings);
  return woven.code;
};
let count = 0;
const load = (code) => (fs.writeFileSync(\`out\${++count}.js\`, code), import(\`./out\${count}.js\`));
const { source, sets } = JSON.parse(fs.readFileSync("input.json"));
const results = {};`;

function outcome(script, source, sets) {
  const files = { "aspect.js": ASPECT, "input.json": { source, sets }, "check.js": `${HEAD}\n${script}` };
  return JSON.parse(succeed(project(files, { link: LINKED }).node("check.js")));
}

const TOTALS = `
import { forwardRef, memo, useEffect, useRef, useState } from "react";

const sum = (prices) => (globalThis.sums++, { amount: prices.reduce((a, b) => a + b) });

export function Declared({ prices }) {
  const [open, setOpen] = useState(false);
  const label = open ? "this one" : "that one";
  const toggle = () => setOpen(!open);
  function describe(event) {
    event.target.title = label;
  }
  const choose = ({ target }) => setOpen(target.checked);
  let parsed = null;
  try {
    parsed = JSON.parse(label);
  } catch {}
  return <output data={sum(prices)} title={parsed} onChange={choose} onClick={toggle} onFocus={describe} />;
}

export const Arrow = (props) => <output data={sum(props.prices)} />;

const Kept = memo(function Kept({ prices }) {
  return <output data={sum(prices)} />;
});
export const Memo = ({ prices }) => <Kept prices={prices} changes={Math.random()} />;

export const Forwarded = forwardRef(function Forwarded({ prices }, ref) {
  return <output ref={ref} data={sum(prices)} />;
});

function useTotal(prices) {
  const seen = useRef(0);
  useEffect(() => void seen.current++);
  return sum(prices);
}
export const Hooked = ({ prices }) => <output data={useTotal(prices)} />;

// React Compiler leaves these alone, so they can be called outside React.
const mails = { Welcome: ({ name }) => <b>{name}</b> };
const Badge = (first, second) => <i>{first + second}</i>;
mails.Welcome({ name: Badge(1, 2) });

export function OptedOut({ prices }) {
  "use no memo";
  return <output data={sum(prices)} />;
}`;

const MEMOISES = `
const prices = [1, 2];
for (const [set, advice] of Object.entries(sets)) {
  for (const host of ["babel", "text"]) {
    warnings.length = 0;
    const module = await load(host === "babel"
      ? withBabel(source, ["babel-plugin-react-compiler", ["weftwork/babel", configOf(advice)]])
      : withBabel(asText(source, advice), ["babel-plugin-react-compiler"]));
    const result = (results[\`\${set}, \${host}\`] = { repeats: [], advised: 0, warned: warnings.length > 0 });
    for (const [name, Component] of Object.entries(module)) {
      let root;
      globalThis.sums = runs.length = 0;
      await act(() => void (root = create(createElement(Component, { prices }))));
      await act(() => root.update(createElement(Component, { prices })));
      if (root.toJSON().props.data.amount !== 3) throw new Error(name);
      if (globalThis.sums > 1) result.repeats.push(name);
      result.advised += runs.filter((it) => it === name).length;
    }
  }
}
console.log(JSON.stringify(results));`;

test("React Compiler memoises under each kind of execution advice, which runs at each render", () => {
  const sets = Object.fromEntries(WHENS.map((when) => [when, [adviceFor(when, "execution(* *(..))")]]));
  const results = Object.entries(outcome(MEMOISES, TOTALS, sets));
  expect(results).toHaveLength(10);
  for (const [name, result] of results) {
    const advised = name.startsWith("afterThrowing") ? 0 : 12;
    expect.soft(result, name).toEqual({ repeats: ["OptedOut"], advised, warned: false });
  }
});

test("it memoises with advice inside a component too, or the build warns", () => {
  /** The pointcut, the components that work twice, and whether the build warns. */
  const kinds = {
    calls: ["call(* *(..)) && !call(* use*(..)) && withincode(* *(..))", ["OptedOut"], false],
    // It is compiled, but now depends on all of `props`.
    reads: ["get(* *)", ["Arrow", "OptedOut"], false],
    writes: ["set(* *)", ["OptedOut"], false],
    locals: ["local(*) && !local(seen) && withincode(* *(..))", ["OptedOut"], false],
    refs: ["local(seen)", ["Hooked", "OptedOut"], true],
    hooks: ["call(* use*(..))", ["Declared", "Hooked", "OptedOut"], true],
    holders: ["local(Arrow)", ["Arrow", "OptedOut"], true],
    wrappers: ["call(* forwardRef(..))", ["Forwarded", "OptedOut"], true],
  };
  const sets = Object.entries(kinds).flatMap(([kind, [pointcut]]) =>
    ["before", "around"].map((when) => [`${when} ${kind}`, [adviceFor(when, pointcut)]]),
  );
  for (const [name, { repeats, warned }] of Object.entries(outcome(MEMOISES, TOTALS, Object.fromEntries(sets)))) {
    expect.soft([repeats, warned], name).toEqual(kinds[name.split(/,? /)[1]].slice(1));
  }
});

const COUNTERS = `
import { memo, useRef, useState } from "react";

export function Declared({ onMount }) {
  const [mount] = useState(onMount);
  /* more hooks */
  return <b>{\`old \${mount}\`}</b>;
}

export const Arrow = ({ onMount }) => {
  const [mount] = useState(onMount);
  /* more hooks */
  return <b>{\`old \${mount}\`}</b>;
};

export const Memo = memo(function Inner({ onMount }) {
  const [mount] = useState(onMount);
  /* more hooks */
  return <b>{\`old \${mount}\`}</b>;
});

function useMount(onMount) {
  const [mount] = useState(onMount);
  /* more hooks */
  return mount;
}
export const Hooked = ({ onMount }) => <b>{\`old \${useMount(onMount)}\`}</b>;`;

const REFRESHES = `
const refreshing = ["react-refresh/babel", { skipEnvCheck: true }];
const hosts = {
  babel: (code, advice) => withBabel(code, [["weftwork/babel", configOf(advice)], refreshing]),
  text: (code, advice) => withBabel(asText(code, advice), [refreshing]),
  swc: (code, advice) => swc.transformSync(code, { filename, swcrc: false, jsc: {
    target: "es2022", parser: { syntax: "ecmascript", jsx: true },
    transform: { react: { runtime: "automatic", development: true, refresh: true } },
    experimental: { runPluginFirst: true, cacheRoot: "node_modules/weftwork/node_modules/.cache/swc", plugins: [["weftwork/swc", configOf(advice)]] },
  } }).code,
};
const edited = source.replaceAll("old", "new");
for (const [set, advice] of Object.entries(sets)) {
  for (const [host, compile] of Object.entries(hosts)) {
    globalThis.$RefreshReg$ = (type, id) => refresh.register(type, \`\${set} \${host} \${id}\`);
    const roots = {};
    for (const text of [source, edited, edited.replaceAll("/* more hooks */", "useRef();")]) {
      const module = await load(compile(text, advice));
      await act(() => void refresh.performReactRefresh());
      for (const [name, Component] of Object.entries(module)) {
        let mounts = 0;
        await act(() => void (roots[name] ??= create(createElement(Component, { onMount: () => ++mounts }))));
        (results[\`\${set}, \${host}, \${name}\`] ??= []).push(...roots[name].toJSON().children);
      }
    }
  }
}
console.log(JSON.stringify(results));`;

test("Fast Refresh keeps the state over an edit of the text, and mounts anew when a hook is added", () => {
  const sets = Object.fromEntries(WHENS.map((when) => [when, [adviceFor(when, "execution(* *(..))")]]));
  sets.inside = [adviceFor("around", "execution(* *(..)) || call(* use*(..)) || local(mount)")];
  const results = Object.entries(outcome(REFRESHES, COUNTERS, sets));
  expect(results).toHaveLength(6 * 3 * 4);
  for (const [name, shown] of results) expect.soft(shown, name).toEqual(["old 1", "new 1", "new 2"]);
});
