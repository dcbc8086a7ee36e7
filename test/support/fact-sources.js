// Small sources for the facts, by the name of the fact. Each source under `has` gives that fact, and none under `lacks` does.
// They are read as `.ts`, or as the `extension` that is named.

const nested = (open, middle, close) => open.repeat(20) + middle + close.repeat(20);

export const FACT_SOURCES = {
  type: {
    has: [
      "function f(a: string, b: models.Bank<number, null>, c: true, d: undefined, e: bigint, g: object, h: symbol) {}",
      "function f(a: (A | B)[], b: readonly A[], c: A & (B & C), d: | A, e: & A, g: | A | B, h: (A)) {}",
      "function f(a: [A, B], b: readonly [A], c: () => void, d: new () => A, e: abstract new () => A) {}",
      "function f(a: 'é', b: 1, c: -1, d: 1n, e: -1n, g: `a`, h: `a${B}`, i: false) {}",
      "function f(a: keyof A, b: typeof a, c: A['b'], d: { a: 1 }, e: A extends B ? C : D, g: import('a').B) {}",
      "function f(a: unknown, b: any, c: never, d: void, { e }: A, [g]: B = [], h?: C, ...i: D[]): a is string {}",
      "class A { a: this; b?: Größe; static readonly c: unique symbol; constructor(private d: D, e: E = 1) {} }",
      "(a?: A, { b }: B, c?) => {};",
      "interface A { a: string; b(c: C): Promise<void>; get d(): D; set d(value: D) }",
      "let a: A = b; a = c; (a as B).c(); (<C>a).d; (a.b() as D).e; (a as const).b; (a satisfies E).b;",
      `let a: ${nested("A<", "B", " >")} = 1;`,
      `let a: A${"[]".repeat(20)} = 1;`,
      `let a: ${nested("(A | ", "B", ")")} = 1;`,
      `let a: ${nested("(", "B", ")")} = 1;`,
    ],
    lacks: ["function f(a = ': string') {}"],
  },
  statements: {
    has: [
      "/** @A */ 'use strict'; function f() { /** @A */ 'use memo'; /** @A */ 'b'; c; /** @A */ 'd'; }",
      "/** @A */ function f(): void; /** @A */ function f() {} /** @A */ export function g(): void; export function g() {}",
      "/** @A */ type A = B; /** @A */ interface C {} /** @A */ enum D {} /** @A */ import e = require('e');",
    ],
    lacks: ["/* @A */ a; /** A */ b; '/** @A */'; c;"],
  },
  decorators: {
    has: [
      "@A export class B {}",
      "export @A class B {}",
      "@A export default class {}",
      "class A { b(@C d?: E, @C f = 1) {} }",
    ],
    lacks: ["class A { b = '@C' }"],
  },
  implements: {
    has: ["class A implements B, c.D<E, F[]> {}", "interface A extends B<'é'>, c.d.E {}"],
    lacks: ["class A { a = 'implements B' }"],
  },
  aliases: {
    has: [
      "type A = B & c.D<E>;",
      "export type A<T> = | B;",
      "declare type A = string;",
      "type A<T = B, U extends C = C[], V extends D = D> = { readonly [K in keyof T]?: U } & { [K in 'a']: V };",
      "function f() { type A = B; const C = d; }",
      "namespace N { export type A = B; }",
      "const A = b.c, D = (e as F).g!;",
      "export const A = B;",
    ],
    lacks: [
      "let A = b.c; var B = c;",
      "const A = b(), B = c[d], { C } = d, D = this.a, E = 'type A = B';",
      "for (const a of b) {}",
    ],
  },
  exportedKeys: {
    extension: "cjs",
    has: [
      "exports.a = 1;",
      "exports['é'] = exports.b = 1;",
      "module.exports.a = 1; (module.exports)['b'] = 2;",
      "Object.defineProperty(exports, 'a', {}); Object.defineProperty(module.exports, 'b', {});",
      "module.exports = { a, b: 1, 'c': 2, d() {}, get e() {}, [f]: 3, ...g };",
      "module.exports = { a: (exports.b = 1), c() { exports.d = 1; } };",
      "function f() { exports.a = 1; }",
    ],
    lacks: [
      "'exports.a = 1'; exports2.a = 1; my.exports.a = 1;",
      "exports.a === 1; exports.a += 1; exports[a] = 1; exports.a.b = 1;",
      "Object.defineProperty(other, 'a', {}); Object.defineProperty(exports, a, {});",
    ],
  },
  exportedModules: {
    extension: "cjs",
    has: [
      "module.exports = require('./é');",
      "module.exports = (require('a'));",
      "__exportStar(require('a'), exports); tslib.__exportStar(require('b'), exports); __export(require('c'));",
    ],
    lacks: ["module.exports = require('a').b; module.exports = require(a); exports.a = require('a'); f(require('a'));"],
  },
  passedOn: {
    has: [
      "const a = 1; export { a, a as b, a as default, a as 'é' };",
      "export { a, b as c, default as d, 'e f' as g, type H } from 'module';",
    ],
    lacks: [
      "const a = 1; export { a, a as a };",
      "export type { A as B } from 'a'; export { type C as D } from 'a';",
      "export * from 'a'; export * as b from 'b'; 'export { a as b }';",
    ],
  },
  calledNames: {
    has: [
      "a(); (b)(); c!(); (d as E)(); e?.(); f<G>(); g(h(i()))();",
      "import { a as b } from 'a'; import c from 'c'; b(c());",
      "const { a } = require('a'); a();",
      "import * as all from 'a'; const { b } = all; b();",
      "class A { @a(b()) c() {} }",
      "eval('a'); require('b');",
      "function a() {} a();",
    ],
    lacks: [
      "function f(b) { b(); }",
      "a.b(); new C(); d`e`; 'f()'; import('a');",
      "@a() class A { @b() c(@d() e) {} }",
    ],
  },
  textReads: {
    has: [
      "page.evaluate(() => 1); page.evaluate((function () {}) as any); page?.evaluate(class {});",
      "function run() {} page.$eval('a', run); page.$$eval(run, () => {}); page.evaluate(1, run);",
      "function run() {} chrome.executeScript({ target, func: run }); a.executeScript({ 'func': () => {} });",
      "a.executeScript({ func() {} });",
      "function func() {} a.executeScript({ func });",
      "function run() {} `${run} ${(run)} ${a.run} ${this.run} ${() => {}}`; String.raw`${run}`;",
      "function run() {} run.toString(); (run as any).toString(); run?.toString(); String(run);",
      "function run() {} Function.prototype.toString.call(run); (() => {}).toString();",
      "function run() {} '(' + run + ')'; run + 'é'; 'a' + b + run; run + (b + 'a');",
      "function run() {} ['(', run, ')', run, ('('), () => {}].join('');",
      "class Run {} function f(Run) { return () => `${Run}`; }",
      "function run() {} function f() { `${run}`; { let run; } } function g() { `${run}`; function h() { var run; } }",
      "const helpers = { run() {} }; function f({ helpers }) { try {} catch (run) { String(helpers.run) + String(run); } }",
      "function f() { function run() {} class Run {} `${run}${Run}`; }",
      "const a = function run() {}; class A { b(run) { `${run}`; } c = `${run}`; } `${a}`;",
      "`${later}`; function later() {}",
    ],
    lacks: [
      "function run() {} html`${run}`; `${run()}`; `${other}`; `${a[run]}`; `${a().run}`; `${a['run']}`;",
      "function run() {} evaluate(run); 'page.evaluate(run)'; run + 1; run - 'a'; ['[', run]; run.toString;",
      "function run() {} a.String(run); a.call(run); run.name + 'a';",
    ],
  },
  callerReads: {
    extension: "cjs",
    has: [
      "function f() { return f.caller; }",
      "function f() { return () => (f).caller.name; }",
      "const g = function f() { function h() { f?.caller; g.caller; } };",
      "function f() { return () => arguments.callee.caller; }",
    ],
    lacks: ["function f() { g.caller; a.f.caller; f[caller]; 'f.caller'; } f.caller;"],
  },
  hasHoistedCall: {
    has: [
      "jest.mock('a');",
      "import { vi as runner } from 'vitest'; const a = await runner.hoisted(() => b());",
      "import * as all from 'vitest'; function f() { all.vi.mock('a'); }",
    ],
    lacks: ["other.mock('a'); 'jest.mock('; jest.fn();", "defineProps({}); enum A { B }"],
  },
  isFixed: {
    has: [
      "const a = 1, b = 2; enum A { B = a }",
      "const a = 1; const b =\n a + 1; const c = 2; jest.mock('a', () => b);",
      "const a = 1; defineProps({ a });",
      "export const a = 1; function f() { const b = a; const enum A { B = b } }",
    ],
    lacks: [
      "let a = 1; var b = 1; const { c } = d; enum A { B = a + b + c }",
      "const a = 1, B = 2; enum A { B = 'a'.length, C = b.a }",
      "for (const a = 1; ; ) { enum A { B = a } }",
      "const a = 1; jest.mock('a', () => ({ a: 1 }));",
    ],
  },
  isWoven: {
    has: [
      "import { WovenJoinPoint as _JoinPoint } from 'weftwork/runtime';",
      "import { 'WovenJoinPoint' as a } from 'weftwork-runtime/runtime';",
      "const { WovenJoinPoint: _JoinPoint } = require('weftwork/runtime');",
      "var _runtime = require('weftwork/runtime'); new _runtime.WovenJoinPoint();",
      "import * as runtime from 'weftwork/runtime'; new runtime['WovenJoinPoint']();",
      "import runtime = require('weftwork/runtime'); new runtime.WovenJoinPoint();",
      "const { WovenJoinPoint } = await import('weftwork/runtime');",
      "define(['weftwork/runtime'], function (runtime) { new runtime.WovenJoinPoint(); });",
      "function f() { if (arguments.length < 0) throw [_site, 'a']; }",
      "function f(a) { if (a.length < 0) { throw [_site, 'a']; } }",
    ],
    lacks: [
      "import { list } from 'weftwork/runtime'; '{ WovenJoinPoint }';",
      "import { WovenJoinPoint } from 'other';",
      "const name = 'weftwork/runtime'; a.WovenJoinPoint;",
      "if (a.length < 0) throw [site]; if (a.length < 1) throw [_site]; 'if (a.length < 0) throw [_site';",
    ],
  },
  arguments: {
    has: [
      "@A(undefined, null, true, false, 0, 1.5, -2, +3, -(4), 1e3, 0x10, 1_000, 1e21, 1e999, 1n, NaN, ~1, - -1) class B {}",
      "@A(-0) class B {}",
      "@A('', 'é😀\\n', `a\\u0041`, `a${b}`, '\\ud800', /a/, ('a' as const)) class B {}",
      "@A([], [1, , ...a, [b]], ...c) class B {}",
      "@A({}, { a: 1, 'b c': 2, 3: 4, d, [e]: 5, ['f']: 6, ...g, __proto__: null, h() {}, get i() {}, a: 7 }) class B {}",
      "@A({ '__proto__': 1 }, { __proto__ }, { 1.5: 1, 1n: 2, '\\ud800': 3 }, { undefined }) class B {}",
      "class A { @(b.c<D>(1)) e(@F('g') h) {} @I(2) j = 1; }",
      `@A(${nested("[", "1", "]")}, ${nested("{ a: ", "1", "}")}) class B {}`,
    ],
    lacks: ["@A class B { @C() d() {} }"],
  },
  usesOwnClass: {
    has: [
      "@A(B) class B {}",
      "class B { @A({ b: B.c }) d() {} @A(() => B) e = 1; f(@A([B]) g) {} constructor(@A({ B }) h) {} }",
      "const B = class { @A(B) c() {} };",
    ],
    lacks: [
      "class B { @A('B', a.B, { B: 1 }, B2) c() {} @B() d() {} }",
      "class B { @A(a as B, f<B>(), (b: B) => 1) c() {} }",
    ],
  },
  usesPrivateName: {
    has: ["class B { #a; @A((b) => b.#a) c() {} }", "class B { #a; @A((b) => #a in b) c() {} }"],
    lacks: ["class B { @A('#a') #c() {} }"],
  },
  symbol: {
    has: [
      "class A { [Symbol.iterator]() {} [(Symbol.dispose)] = 1; }",
      "({ [(Symbol as any).asyncIterator]() {} }); a[Symbol.iterator](); a[Symbol.b] = 1;",
    ],
    lacks: ["({ [Symbol.for('a')]() {}, [Symbol.a.b]() {}, [a.Symbol.b]() {}, 'Symbol.a'() {}, [Symbol[a]]() {} });"],
  },
  madeFrom: {
    has: [
      "class A { a = b; c = this.d; e = f.g.h; i = (j as K)!; l = this.#m; #m; }",
      "class A { a = this.b.bind(this); c = wrap(d.bind(e), f); g = bind(h); i = j?.bind(k); }",
      "class A { a = b ? c : d.e; f = g ?? (h || i) ; j = k && l; }",
      "class A { a = wrap(() => b(c), 'd', ...e)(f); g = h(i).j; k = l[m]; n = o['p']; }",
      "class A { a = b + c; d = -1; e = !f; g = h`i`; j = (k, l); m = undefined; n = this; }",
    ],
    lacks: [
      "class A { a; b = () => c; d = function () {}; e = class {}; f = [g]; h = { i }; j = new K(l); }",
      "class A { a = 1; b = 'c'; d = `e${f}`; g = null; h = true; i = /j/; k = 1n; l = ([] as M); }",
    ],
  },
  isAssignedToThis: {
    has: [
      "function A() { this.a = function () {}; }",
      "class A { #a; b() { (this as any).a = (() => {}); this.#a = () => {}; } }",
    ],
    lacks: ["function A() { that.a = () => {}; this.a.b = () => {}; this[a] = () => {}; this.a = f(() => {}); }"],
  },
  isUnnamed: {
    has: [
      "a.b = function () {}; a[c] = () => {}; a.d ??= () => {};",
      "a.b = function c() {};",
      "module.exports = function () {};",
      "module.exports = function a() {};",
      "exports.a = () => {};",
      "export = function () {};",
    ],
    lacks: [
      "a = () => {}; const b = () => {}; ({ c: () => {} }); export default function () {}",
      "module.exports = { a() {} };",
    ],
  },
  passedTo: {
    has: [
      "React.memo(() => {});",
      "forwardRef<A, B>(function a() {}, () => {});",
      "(a.memo as any)((() => {}) as any); a?.b?.(() => {}); a['memo'](() => {}); a().b(() => {});",
      "new Promise(() => {});",
      "class A { @B(() => {}) c; d = e(() => {}); }",
    ],
    lacks: ["memo(1, () => {}); memo([() => {}]); a()(() => {}); a[b](() => {}); 'memo(', () => {};"],
  },
  inLoopHead: {
    has: [
      "for (let a = () => {}; () => {}; () => {}) {}",
      "for (const a of [() => () => {}]) {}",
      "for (a[() => {}] in { b() {} }) ;",
    ],
    lacks: ["for (;;) { (() => {})(); }", "for (;;) (() => {})();", "while (() => {}) {} forward(() => {});"],
  },
  isObjectPattern: {
    has: ["function f({ a }, { b }: B = {}) {}", "({}) => {};"],
    lacks: ["function f(a, [{ b }], ...{ length }) {}"],
  },
  parts: {
    has: [
      "function f({ /** @A */ a, b: /** @A */ c, d: { /** @A */ e = 1 } = {}, f }) {}",
      "function f([/** @A */ a, , { /** @A */ b }, /** @A */ ...c]) {}",
      "function f({ a: [/** @A */ b, { /** @A */ c }], /** @A */ ...d }) {}",
      "function f({ a: { /** @A */ 'b': { /** @A */ c }, /** @A */ [d]: /** @A */ e, /** @A é */ 1: g } }) {}",
      "function f(...[/** @A */ a]) {} function g(...{ /** @A */ length }) {}",
      "interface A { b({ /** @A */ c }: C): void }",
    ],
    lacks: ["function f(/** @A */ { /* @A */ a, /** A */ b, c = '/** @A */' }) {}"],
  },
  namesArguments: {
    extension: "cjs",
    has: [
      "function f() { arguments; }",
      "function f(a = () => ({ arguments })) {}",
      "function f() { eval('arguments[0]'); }",
      "function f() { eval(`${a}; arguments`); }",
      "function f() { eval('a; ' + 'arguments'); }",
    ],
    lacks: ["function f() { 'arguments'; a.arguments; ({ arguments: 1 }); eval(a); eval('arguments2; éarguments'); }"],
  },
  namesNewTarget: {
    extension: "cjs",
    has: ["function f() { return () => new.target; }", "function f() { eval('new.target'); }"],
    lacks: ["function f() { 'new.target'; eval(a); eval('renew.target'); }"],
  },
  usesCallee: {
    extension: "cjs",
    has: [
      "function f() { arguments.callee; }",
      "function f() { const { callee } = arguments; }",
      "function f() { ({ callee: a } = arguments); }",
      "function f() { const key = 'callee'; return () => arguments[key]; }",
      "function f() { arguments[`callee`]; }",
      "function f() { g(arguments); return () => a.callee; }",
      "function f() { g(arguments, { callee }); }",
      "function f() { eval('arguments.callee'); }",
    ],
    lacks: [
      "function f(callee) { callee(arguments); }",
      "function f() { a.callee; }",
      "function f() { g(arguments, 'arguments.callee', a.callee2); function h() { a.callee; } }",
    ],
  },
  hasThisInJsx: {
    extension: "tsx",
    has: ["function f() { return () => <this.Row />; }", "function f() { return <this.a.B>é</this.a.B>; }"],
    lacks: ["function f() { return <a.this b={this.c}>this.Row</a.this>; }", "function f() { '<this.Row />'; }"],
  },
  hasJsx: {
    extension: "tsx",
    has: ["function f() { function g() { return <></>; } }", "(a = <p />) => { class A { b = <p />; } };"],
    lacks: ["function f() { return '</p>' + a < b / c > d; }", "<p onClick={() => {}} />;"],
  },
  callsHook: {
    has: [
      "function f() { useState<A>(); }",
      "function f() { function g() { React.use3D?.(); } }",
      "function f() { (useA as any)(); } function g(a = b['useA']()) {} function h() { class A { b = useA(); } }",
    ],
    lacks: ["function f() { use(); user(); reuseA(); useA; useA.b(); new useA(); useA`b`; 'useA('; useÉ(); }"],
  },
  usesOwnName: {
    extension: "tsx",
    has: [
      "(function Tree() { return <Tree />; });",
      "(function f() { f(); });",
      "(function f(a = f) {});",
      "(function f() { return () => ({ f }); });",
    ],
    lacks: [
      "function f() { f(); }",
      "(function p() { return <p p={1}><a.p /></p>; });",
      "(function f() { a.f; 'f'; ({ f: 1 }); f: for (;;) break f; });",
      "(function F(a: F) { a as F; g<F>(); type A = F; });",
    ],
  },
  directives: {
    has: [
      "function f() { 'use memo'; \"é\"; a; 'b'; }",
      "() => { 'use\\x20memo'; '' };",
      "class A { constructor() { 'a'; } }",
    ],
    lacks: ["function f() { ('use memo'); 'a'; }", "function f() { `use memo`; }", "() => 'use memo';"],
  },
  isStore: {
    has: ["$a = 1;", "$a.b[c]++;", "($a as any).b = 1;", "[$a, $b.c] = d;"],
    lacks: ["a$ = 1; a.$b = 1; this.$a = 1; $a().b = 1;"],
  },
  fromHook: {
    has: [
      "const a = useRef();",
      "let a = (React.useRef<A>(null) as B)!; a = 1;",
      "const [a, b] = useState(), c = useA();",
    ],
    lacks: ["const a = user(), b = useA().b, c = useA, d = 'useA()', e = new useA();"],
  },
  baseName: {
    has: ["a.b; a(); new A(); a`b`; é?.b;", "class A extends B { c() { this.a; super.b(); } }"],
    lacks: ["(a).b; a!.b; (a as B).c; (this).a; (a)(); 'a'.b; import.meta.url;"],
  },
  url: {
    has: [
      "new URL('./a.js', import.meta.url);",
      "new Worker(new URL(`./${a}.js`, import.meta.url), {});",
      "a.register((new URL(('./é.js'), (import.meta as any).url)));",
    ],
    lacks: [
      "new URL(a, import.meta.url); new URL('a', 'import.meta.url'); new URL('a'); new URL('a', import.meta.dirname);",
      "new Worker(new URL(a, import.meta.url));",
    ],
  },
  assignsField: {
    has: [
      "function A() { /** @B */ this.a = 1; }",
      "class A { #a; b() { /** @B */ (this as any).a = 1; /** @B */ this.#a = 1; } }",
    ],
    lacks: [
      "function A() { /** @B */ this.a(); /** @B */ this.a.b = 1; /** @B */ this.a += 1; /** @B */ this[a] = 1; }",
    ],
  },
};

/** These lie at the edges of the rules. The collectors only have to agree on them. */
export const BORDERLINE_SOURCES = [
  "function f(){ arguments.callee.caller = 1; f.caller = 2; delete f.caller; f['caller']; }",
  "class A { f(){ f.caller; } } ({ g(){ g.caller } }); a.h = function(){ h.caller }; (() => arguments.callee.caller)",
  "function f(){ arguments; class A { callee = 1 } } function g(){ arguments; ({ callee(){} }) } function h(){ arguments; a.callee = 1 }",
  "function f(){ arguments; class A { b = a.callee } } function g(){ arguments; tag`callee`; } function h(){ 'callee'; arguments }",
  "function f(){ (eval)('arguments'); } function g(){ eval?.('arguments'); } function h(){ eval(x('arguments')); } function i(){ eval(a, 'new . target') } function j(){ eval(a?'arguments':b) }",
  "function f(arguments2){ var arguments; } function g(){ function arguments(){} } function h(){ let a: typeof arguments }",
  "function f(){ jest.mock('a', () => { useA(); arguments; this; exports.a = 1; g(); }); }",
  "function f(){ enum A { B = useA() } }",
  "class A { @useA() b(){} [useB()](){} static { useC() } } function f(){ class B { @useD() c(){} } } function g(){ class B { @D(useE()) c(){} } }",
  "function run(){} run.toString(16); String(run, 1); new String(run); a.toString.call(run); toString.call(run); a['evaluate'](run); x += run; run + `a`; 1 + run + 'a'; ['(',,run]; page.evaluate(...run);",
  "function run(){} class A { #run(){} b(){ `${this.#run}`; `${super.run}`; `${a?.run}`; `${a!.run}` } } `${(a as any).run}`; function g(String){ String(run) }",
  "interface I { run(): void } declare function go(): void; `${a.run} ${go} ${I}`; export default function(){}; `${a.default}`",
  "function run(){} class A { constructor(private run){ `${run}` } static { let run; `${run}` } } { let run; `${run}` } function f(){ class B { static { let run } } `${run}` }",
  "function run(){} function f(a = `${run}`){ for (const run of a); } (function run(){ `${run}` }); const g = run => `${run}`;",
  "function run(){} a.executeScript({ ['func']: run, func: () => 1 }); a.$eval(b, { func: run }); a.evaluate({ get func(){} })",
  "declare const A: B; const E: F = g; using h = i; const J = undefined, K = a?.b, L = a['b'], M = a<b>; for (const n = o;;); declare namespace P { type Q = R; const S = 1 } declare module 'x' { type U = V } import W = x.y;",
  "type A = B; export { A as C }; import type { D } from 'd'; export { D as E }; export {} from 'x'",
  "exports.a = function(){}; exports[0] = 1; exports[`b`] = 1; module['exports'].c = 1; exports.a = 2; [exports.d] = x; Reflect.defineProperty(exports,'e'); defineProperty(exports, `f`); exports.g ||= 1; function f(exports){ exports.h = 1 }",
  "import 'a'; exports.a = 1; module.exports = { b }; module.exports = require('c');",
  "export = { a, b(){} };",
  "exports = module.exports = { a }; module.exports = exports = { b }; module.exports = ({ c } as any); module.exports ||= { d }",
  "module.exports = require(`a`); __exportStar(require('b', 1)); (0, tslib.__exportStar)(require('c'), exports);",
  "export { WovenJoinPoint } from 'weftwork/runtime';",
  "import type { WovenJoinPoint } from 'weftwork/runtime';",
  "import { type WovenJoinPoint } from 'weftwork/runtime';",
  "import { list } from 'weftwork/runtime'; ({ WovenJoinPoint: 1 });",
  "import { list } from 'weftwork/runtime'; WovenJoinPoint;",
  "import { list } from 'weftwork/runtime'; class A { WovenJoinPoint(){} }",
  "__webpack_require__('weftwork/runtime').WovenJoinPoint",
  "require(`weftwork/runtime`).WovenJoinPoint",
  "if (0 > a.length) throw [_s]",
  "if (a.length < 0) throw [_s.a]",
  "if (a.length < 0) throw [_s()]",
  "if (a['length'] < 0) throw [_s]",
  "if (a.length < 0) { b; throw [_s] }",
  "if (a.length < 0) { throw [_s]; b }",
  "class A { a = wrap(b, c ? d : e, f || g, [h], {i}, new J(k), l.m(n)); o = new P(q).r; s = (t = u); v = w ? x(y) : () => z(a); b = c(function(){ d.bind(e) }); f = super.g; h = i.bind; j = k['bind'](); l = import(m); n = void 0; accessor p = q; r = a().b; s = -x; t = a(this) }",
  "const a = await useA(); const b = useA?.(); let [c = useA()] = d; let {e} = useA(); e = 1; var f = a.useA`x`; for (let g = useA();;) g++; function h(i = useA()){ i = 1 }",
  "new URL('a', import.meta['url']); new a.URL('a', import.meta.url, 3); new W(new a.URL('a', import.meta.url)); f('a', import.meta.url); new W(new URL('a', import.meta.url).href); f(...a, import.meta.url); f?.('a', import.meta?.url)",
  "(a<B>).c; a<B>(); (<A>a).b; new (A)(); new A; (a?.b).c; delete (a).b; delete (a.b); undefined.a; require('a').b; a!();",
  "for (;;) for (;;) () => {}; for (class { a = () => {}; b(){} };;); for (const a of b) if (() => {}) ; for (let {a = () => {}} of b); for (;;) while (() => {}); for (;;) { for (() => {};;); }",
  "class A extends B { constructor(){ super(() => {}) } } import(() => {}); require(() => {}); eval(() => {});  a`${() => {}}`; f(class{}); f(...() => {})",
  "[a.b = () => {}] = c; ({ d: this.e = () => {} } = f); this.g ||= () => {}; this.h += () => {}; this['i'] = () => {}; a.j = class { k(){} }; a.l = { m(){} , n: () => {} }; this.o = { p(){} }",
  "$.a = 1; $$a = 1; $a++; for ($b of c); class A { $a = 1; b(){ super.$c = 1 } } let $d = 1;",
  "const a = 1; function f(){ const a = 2; } enum A { a, b = a } declare enum B { c = d } const d = 1; const e = await x(); jest.mock(e); const m = vi.hoisted(() => n); const n = 1;",
  "const jest = 1, vi = 2; jest.mock('a'); const x = 1; jest.mock('a').foo(x); const p = defineProps(); const q = p; enum E { a = q }",
  "@A(function(){ class C { #p } }, undefined) class B { @A(class { B(){} }, (B) => 1) c(){} } export default class { @A(x) d(){} } function f(undefined){ @A(undefined) class D {} }",
  "class B { @A(-0, +0, -'1', -(-1), void 0) c(){} }",
  "function f(this: A, a: asserts, b: A.B.C<D>[], c: (new () => A)[], d: readonly (readonly A[])[], e: null | undefined, g: `a`) : asserts a {}",
  "function f(Symbol){ ({ [Symbol.a](){}, [Symbol?.b](){}, [Symbol['c']](){} }) }",
  "function f({ /** @A */ a = 1, b: /** @A */ { c }, /** @A */ default: d, e: /** @A */ [/** @A */ g = 1] }, /** @A */ h) {} ({ /** @A */ a }) => {}; class A { set b({ /** @A */ c }){} }",
  "/** @A */ (this.a = 1); /** @A */ this.a = this.b = 1; /** @A */ this.a ??= 1; /** @A */ this['a'] = 1; function f(){ /** @A */ return this.a = 1 }",
];
