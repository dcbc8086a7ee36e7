// A guard is put before each token of generated programs. Every function in one lies on the way to `reached()`, so
// wherever the guard is, that call must not happen unless a message names the guard's line. SEED and RUNS search further.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { attempts } from "../support/attempts.js";
import { COMPILERS, project } from "../support/project.js";

/** Each runs BODY. Tokens are parted by spaces. */
const FORMS = [
  "function f ( a , b = 1 , ... c ) { BODY } f ( ) ;",
  "async function f ( ) { BODY } f ( ) . catch ( Boolean ) ;",
  "function * f ( ) { BODY } [ ... f ( ) ] ;",
  "function f ( a : string ) : void ; function f ( a : number ) : void ; function f ( a : unknown ) { BODY } f ( 1 ) ;",
  "const f = ( { a } = { } ) => { BODY } ; f ( ) ;",
  "const f : ( ) => void = function g ( ) { BODY } ; f ( ) ;",
  "const f = ( ( ) => { BODY } ) as ( ) => void ; f ( ) ;",
  "const f = wrap ( ( ) => { BODY } ) ; f ( ) ;",
  "const f = 1 ? a => { BODY } : null ; f ( ) ;",
  "const [ f = ( ) => { BODY } ] = [ ] ; f ( ) ;",
  "const { f } = { f ( ) { BODY } } ; f ( ) ;",
  "let f ; f ??= ( ) => { BODY } ; f ( ) ;",
  "function f ( ) { BODY } const g = f ; g ( ) ;",
  "function f ( ) { BODY } const o = { f , ... { } } ; o . f ( ) ;",
  "function f ( ) { BODY } wrap ( f ) ( ) ;",
  "const o = { f : wrap ( function ( ) { BODY } ) } ; o . f ( ) ;",
  "const o = { get f ( ) { BODY } } ; o . f ;",
  'const o = { [ "f" ] : ( ) => { BODY } } ; o ?. f ( ) ;',
  "const o = { } ; o . f = function ( ) { BODY } ; o . f ( ) ;",
  "function A ( ) { } A . prototype . f = function ( ) { BODY } ; new A ( ) . f ( ) ;",
  "[ 1 ] . map ( ( a ) => { BODY } ) ;",
  "( function ( ) { BODY } ) ( ) ;",
  "class A { public f ( a : number ) : void { BODY } } new A ( ) . f ( ) ;",
  "class A { static f ( ) { BODY } } A . f ( ) ;",
  "class A { constructor ( private a = 1 ) { BODY } } new A ( ) ;",
  "class A { f = ( ) => { BODY } ; } new A ( ) . f ( ) ;",
  "class A { f = wrap ( ( ) => { BODY } ) ; } new A ( ) . f ( ) ;",
  "class A { #f ( ) { BODY } g ( ) { this . #f ( ) ; } } new A ( ) . g ( ) ;",
  "class A { set f ( a ) { BODY } } new A ( ) . f = 1 ;",
  "class A { static { BODY } }",
  "class A { constructor ( ) { this . f = ( ) => { BODY } ; } } new A ( ) . f ( ) ;",
  "const A = class { f ( ) { BODY } } ; new A ( ) . f ( ) ;",
  "class A { @same f ( ) { BODY } } new A ( ) . f ( ) ;",
  "class A { f ( ) { } } class B extends A { f ( ) { BODY } } new B ( ) . f ( ) ;",
  "class A { f ( ) { BODY } } class B extends A { } new B ( ) . f ( ) ;",
  "abstract class A { abstract f ( ) : void ; } class B extends A { f ( ) { BODY } } new B ( ) . f ( ) ;",
  "interface A { f ( ) : void ; } class B implements A { f ( ) { BODY } } new B ( ) . f ( ) ;",
  "interface A { f : ( ) => void ; } const o : A = { f ( ) { BODY } } ; o . f ( ) ;",
  "type A = { f ( ) : void } ; const o : A = { f ( ) { BODY } } ; o . f ( ) ;",
  "if ( 1 ) { BODY } else { }",
  "outer : for ( const a of [ 1 ] ) try { BODY } finally { }",
  "switch ( 1 ) { case 1 : { BODY } }",
];
/** Each makes `start` run BODY, at the top of a module. */
const TOPS = [
  "export const start = ( ) => { BODY } ;",
  "export default function start ( ) { BODY }",
  "export default wrap ( start ) ; function start ( ) { BODY }",
  "const start = ( ) => { BODY } ; export { start , start as other } ;",
  "export class Top { static f ( ) { BODY } } const start = Top . f ;",
  "namespace N { export function f ( ) { BODY } } const start = N . f ;",
];
const PLAIN = (name) => `/** @${name} */`;
const STYLES = [
  PLAIN,
  (name) => `/**\n * Text.\n * @param a one\n * @${name}\n */`,
  (name) => `/**\n * @example\n * \`\`\`\n * f()\n * \`\`\`\n * @${name}\n */`,
  (name) => `/**\n * @example\n * f();\n * @${name}\n */`,
  (name) => `/** Text @${name} and more. */`,
  (name) => `/** @${name.toLowerCase()} */`,
  (name) => `/** @${name.slice(0, -1)} */`,
  (name) => `/* @${name} */`,
  (name) => `// @${name}\n`,
];
const GUARDS = ["Authorize", "OwnerOnly"];

const CONFIG = {
  annotations: { OwnerOnly: { required: true } },
  aspects: [
    "weftwork/aspects",
    {
      module: "./owner.js",
      advice: [{ before: "@annotation(OwnerOnly) || execution(* *(..)) && @within(OwnerOnly)", use: "refuse" }],
    },
  ],
};
const HEAD = "const wrap = (f) => () => f(), same = () => {};\n";

/** The guard goes before token `at`. Only its own tokens are on its line, or on the lines of its comment. */
function sourceOf([top, ...forms], at, comment) {
  const tokens = forms
    .reduce((outer, inner) => outer.replace("BODY", inner), top)
    .replace("BODY", "reached ( ) ;")
    .split(" ");
  return `${HEAD}${tokens.toSpliced(at % (tokens.length + 1), 0, comment).join(" ")}\nexport function attempt() { start(); }`;
}

function check(compiler, sources) {
  const { folder: cwd } = project({
    "weftwork.config.json": CONFIG,
    "owner.js": 'export function refuse() { throw new Error("refused"); }',
  });
  const results = attempts(
    compiler,
    sources.map((source) => ({ source, cwd, decorators: "legacy" })),
  );
  const isSaid = ({ error = "", warnings }) => /src\/input\.ts:\d+:\d+: .*@(authoriz|owneronl)/i.test(error + warnings);
  expect(sources.filter((_, n) => results[n].reached && !isSaid(results[n]))).toEqual([]);
  return {
    guarded: results.filter(({ threw, warnings }) => /refused/.test(threw) && !warnings).length,
    reported: results.filter(isSaid).length,
  };
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("with no guard, each form reaches its body and has no message", () => {
    const { folder: cwd } = project({ "weftwork.config.json": CONFIG });
    const programs = [...TOPS.map((top) => [top]), ...FORMS.map((form) => [TOPS[0], form])];
    const results = attempts(
      compiler,
      programs.map((it) => ({ source: sourceOf(it, 0, ""), cwd, decorators: "legacy" })),
    );
    expect(results).toEqual(programs.map(() => ({ reached: true, warnings: "" })));
  });

  test.each(GUARDS)("@%s before each token of each form", (name) => {
    const skipped = TOPS[0].split(" ").indexOf("BODY");
    const sources = [
      ...TOPS.flatMap((top) => top.split(" ").map((_, at) => sourceOf([top], at, PLAIN(name)))),
      ...FORMS.flatMap((form) => form.split(" ").map((_, at) => sourceOf([TOPS[0], form], skipped + at, PLAIN(name)))),
    ];
    const { guarded, reported } = check(compiler, sources);
    expect(guarded).toBeGreaterThan(FORMS.length);
    expect(guarded + reported).toBeGreaterThan(sources.length * 0.97);
  });

  test("any guard, written in any way, in forms inside each other", () => {
    const nested = fc.tuple(
      fc.constantFrom(...TOPS),
      fc.array(fc.constantFrom(...FORMS.filter((it) => !/async|label|outer/.test(it))), { minLength: 1, maxLength: 3 }),
    );
    const program = fc.tuple(nested, fc.nat(), fc.constantFrom(...STYLES), fc.constantFrom(...GUARDS));
    const samples = fc.sample(program, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 600),
    });
    const sources = samples.map(([[top, forms], at, style, name]) => sourceOf([top, ...forms], at, style(name)));
    const { guarded, reported } = check(compiler, sources);
    expect(guarded).toBeGreaterThan(0);
    expect(guarded + reported).toBeGreaterThan(sources.length * 0.9);
  }, 0);
});
