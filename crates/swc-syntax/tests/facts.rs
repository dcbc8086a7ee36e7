//! The facts that come from the tree alone. Each case is checked as it is written, and again with a comment and a line break
//! at each `·`.

use serde_json::{Value, json};
use swc_core::common::BytePos;
use weftwork_engine::Interest;
use weftwork_engine::pointcut::Kinds;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::parse::parse;
use weftwork_swc_syntax::{Source, offer};

/// It has all that a search of the text would take for code.
const GAP: &str =
    "/* exports.z = useZ(<a/>, arguments.callee.caller, new.target, `${f}`, \"use memo\") */ // type Z = f\n";

/// Each case is a source and the JSON that `query` finds in its facts, or under `offer` in what it offers.
#[track_caller]
fn check(query: &str, cases: &[(&str, &str)]) {
    let mut failures = Vec::new();
    for (source, expected) in cases {
        let expected: Value = serde_json::from_str(&expected.replace('\'', "\"")).unwrap_or_default();
        for gap in [" ", GAP] {
            let text = source.replace('·', gap);
            let steps: Vec<_> = query.split('.').collect();
            let found = describe(&text).map(|facts| select(&facts, &steps, &text));
            if found.as_ref() != Some(&expected) {
                failures.push(format!("{text}\n  expected {expected}\n  found    {}", json!(found)));
            }
        }
    }
    assert!(failures.is_empty(), "{query}\n{}", failures.join("\n"));
}

fn describe(text: &str) -> Option<Value> {
    let source = Source { text, start: BytePos(100) };
    let interest = Interest { kinds: Kinds::all(), wants_called_names: true, ..Interest::default() };
    let mut facts = json!(collect(&parse(source, "a.tsx").ok()?, source, interest).facts);
    let offer = offer("a.tsx", text)?;
    facts["offer"] = json!({ "names": offer.names, "more": offer.may_have_more, "async": offer.async_names });
    Some(facts)
}

/// A step is a key, a position, `*` for each item, `a,b` for several keys, `word` for the word at an offset, `sign` for the
/// character there, or `text` for the text of a span.
fn select(value: &Value, steps: &[&str], text: &str) -> Value {
    let Some((&step, rest)) = steps.split_first() else { return value.clone() };
    match (step, value) {
        (_, Value::Null) => Value::Null,
        ("*", Value::Array(items)) => items.iter().map(|item| select(item, rest, text)).collect(),
        ("word", _) => {
            let after = &text[value.as_u64().unwrap_or_default() as usize..];
            after.split(|c: char| !c.is_alphanumeric()).next().into()
        }
        ("sign", _) => text[value.as_u64().unwrap_or_default() as usize..].get(..1).into(),
        ("text", _) => {
            let offset = |index: usize| value[index].as_u64().unwrap_or_default() as usize;
            text[offset(0)..offset(1)].replace(GAP, " ").into()
        }
        (_, Value::Array(items)) => select(&items[step.parse::<usize>().unwrap_or_default()], rest, text),
        _ if step.contains(',') => step.split(',').map(|key| select(&value[key], rest, text)).collect(),
        _ => select(&value[step], rest, text),
    }
}

#[test]
fn commonjs_exports() {
    check(
        "exportedKeys,exportedModules",
        &[
            ("exports·.·a·=·1; module·.·exports·[·'b'·]·=·2", "[['a', 'b'], []]"),
            ("Object·.·defineProperty·(·module.exports·,·'a'·, {})", "[['a'], []]"),
            ("module·.·exports·=·{ a, 'b': 1, c() {}, [d]: 1 }", "[['a', 'b', 'c'], []]"),
            ("if (x) (exports as any).a = exports.b = 1", "[['a', 'b'], []]"),
            ("module.exports·=·require·(·'a'·); tslib.__exportStar(·require('b'), exports)", "[[], ['a', 'b']]"),
            ("__export(·require('a'))", "[[], ['a']]"),
            ("'exports.a = 1'; other.exports.b = 1; exports.c == 1; exports[d] = 1; e = require('e')", "[[], []]"),
        ],
    );
}

#[test]
fn names_that_are_passed_on() {
    check(
        "passedOn.*.name,exported,module",
        &[
            ("export·{·a·as·b, c }", "[['a', 'b', null]]"),
            ("export { a, b as 'c d' }·from·'m'", "[['a', 'a', 'm'], ['b', 'c d', 'm']]"),
            ("export type { A } from 'm'; export { type B as C }; 'export { a as b }'", "[]"),
        ],
    );
    check("passedOn.*.at.word", &[("export {·a·as·b }", "['a']")]);
}

#[test]
fn called_names() {
    check(
        "calledNames.*.name,import",
        &[
            ("import { G as H } from 'm'; H·(); (g)·?.()", "[['H', { 'module': 'm', 'name': 'G' }], ['g', null]]"),
            ("class A { @G(h()) a() {} }", "[['h', null]]"),
            ("function f(g) { g(); f(); a.b(); new C(); 'G()' }", "[['f', null]]"),
        ],
    );
    let source = Source::new("g()");
    let facts = collect(&parse(source, "a.js").unwrap(), source, Interest::default()).facts;
    assert!(facts.called_names.is_empty());
}

#[test]
fn aliases() {
    check(
        "aliases.*.name,target",
        &[
            ("export type·A<T>·=·B·&·[]", "[['A', { 'intersection': [{ 'named': ['B', []] }, 'tuple'] }]]"),
            ("const·A·=·(b·.·c as any)", "[['A', { 'named': ['b.c', []] }]]"),
            ("let A = b; const B = c(), { C } = d; 'type D = E'", "[]"),
        ],
    );
}

#[test]
fn types() {
    check(
        "declarations.0.variables.0.type.form",
        &[
            ("let a:·m·.·B<·string·> = 1", "{ 'named': ['m.B', [{ 'named': ['string', []] }]] }"),
            ("let a: readonly·(·this·)[] = 1", "{ 'array': { 'named': ['this', []] } }"),
            ("let a: |·'a|b'·|·-1 | true = 1", "{ 'union': ['literal', 'literal', { 'named': ['true', []] }] }"),
            ("let a: | null = 1", "{ 'named': ['null', []] }"),
            ("let a: (() => A) | (new () => A) = 1", "{ 'union': ['function', 'function'] }"),
            ("let a: keyof A | typeof b | {} | A['b'] = 1", "{ 'union': ['other', 'other', 'other', 'other'] }"),
        ],
    );
    let deep = format!("let a: A{} = 1", "[]".repeat(40));
    check(&format!("declarations.0.variables.0.type.form{}", ".array".repeat(17)), &[(&deep, "'other'")]);
    let named = "{ 'named': ['m.B', ['tuple']] }";
    check(
        "classes.0.implements.0.form",
        &[("class A implements m·.·B<·[]> {}", named), ("interface A extends m.B<[]> {}", named)],
    );
    check("classes.0.fields.0.type.form", &[("class A { a:·m.B<[]> }", named)]);
    check("functions.0.returnType.form", &[("function f():·m.B<[]> {}", named)]);
    check("chains.0.base.type.form", &[("(a: m.B<[]>) => a.b", named), ("(a as·m.B<[]>).b", named)]);
    check("chains.0.links.0.cast.form", &[("(a.b as·m.B<[]>).c", named)]);
}

#[test]
fn text_reads() {
    check(
        "textReads.*.path",
        &[
            ("page·.·evaluate·<T>(·f·); function f() {}", "[['f']]"),
            ("page.$eval('a, b',·() => {}); page.evaluate(class {})", "[[], []]"),
            ("function func() {} a.executeScript({·func }); a.executeScript({ func() {} })", "[['func'], []]"),
            ("class A { f() { `${·this·.·f·}`; String·.·raw`${A}` } }", "[['this', 'f'], ['A']]"),
            ("function f() {} f·.·toString·(); String(·f!); g.toString·.·call(f)", "[['f'], ['f'], ['f']]"),
            ("function f() {} f·+·'a'; 'a' + 1 + (f); f + ('a' + 1); ['(',·f]", "[['f'], ['f'], ['f'], ['f']]"),
            ("function f() {} html`${f}`; f + 1 + 'a'; 'a' + f(); f.toString(2); evaluate(f); `${g}`", "[]"),
            ("function f() {} 'page.evaluate(f) ${f} String(f)'", "[]"),
        ],
    );
    check(
        "textReads.*.declaredIn.word",
        &[
            ("function f() {} () => `${f}`", "[null]"),
            ("function f() {} async ({ f }) => function () { `${f}` }", "['async']"),
            ("function f() {} async (f) => function () { `${f}`; { let·f } }", "['function']"),
            ("function f() {} async () => { `${f}`; () => { let f }; 'let f' }", "[null]"),
        ],
    );
}

#[test]
fn caller_reads() {
    check(
        "callerReads.*.function",
        &[
            ("function f() { function g() { f·.·caller; g.caller } }", "[0, 1]"),
            ("function f() { () => arguments·.·callee·.·caller }", "[0]"),
            ("function f() { call.caller; a.f.caller; 'f.caller' } f.caller", "[]"),
        ],
    );
    check("callerReads.*.at.word", &[("(function f() { f.·caller })", "['caller']")]);
}

#[test]
fn hoisted_calls_and_fixed_constants() {
    check(
        "hasHoistedCall",
        &[
            ("jest·.·mock·('a')", "true"),
            ("import { vi as v } from 'vitest'; const a = await v.hoisted(f)", "true"),
            ("defineProps(); other.mock('a'); 'jest.mock(1)'", "false"),
        ],
    );
    check(
        "declarations.*.isFixed",
        &[
            ("const·a = 1, b =·a·+·1, c = 2; enum E { X =·b, c = 'c' }", "[true, true, false]"),
            ("const a = 1; let b = 2; jest.mock('c', () => a + b); const c = 3", "[true, false, false]"),
            ("const a = () => b, b = () => a; defineProps(a)", "[true, true]"),
            ("for (const a = 1; ; ) { const b = 1; enum E { X = a + b } }", "[false, true]"),
        ],
    );
}

#[test]
fn woven_code() {
    check(
        "isWoven",
        &[
            ("import {·WovenJoinPoint·as·_J } from·'weftwork/runtime'", "true"),
            ("const {·WovenJoinPoint: _J } = require(·'weftwork-runtime/runtime')", "true"),
            ("var _r = _interop(require('weftwork/runtime')); new _r·.·WovenJoinPoint()", "true"),
            ("define(['weftwork/runtime'], (r) => r.WovenJoinPoint)", "true"),
            ("import r = require('weftwork/runtime'); r.WovenJoinPoint", "true"),
            ("if·(a·.·length·<·0)·throw [·_site, b]", "true"),
            ("if (a.length < 0) { throw [_site] }", "true"),
            ("import { list } from 'weftwork/runtime'; f('WovenJoinPoint')", "false"),
            ("a.WovenJoinPoint; 'if (a.length < 0) throw [_site]'; if (a.length < 0) throw [b]", "false"),
        ],
    );
}

#[test]
fn decorators() {
    check(
        "classes.0.marks.decorators.0.arguments",
        &[
            ("@D class A {}", "[]"),
            ("@D·<T>(·undefined, null,·(true as any)) class A {}", "['undefined', 'null', { 'bool': true }]"),
            ("@D(-·0x10, 1e999, -0, 1n) class A {}", "[{ 'number': -16.0 }, 'computed', 'computed', 'computed']"),
            ("@D(`\\x61`, `${a}`, '\\ud800') class A {}", "[{ 'string': 'a' }, 'computed', 'computed']"),
            ("@D([·, ...a, null], ...b) class A {}", "[{ 'array': ['computed', 'computed', 'null'] }, 'computed']"),
            (
                "@D({·a·:·null, 1: null, b, c() {} }) class A {}",
                "[{ 'object': [['a', 'null'], ['1', 'null'], ['b', 'computed'], ['c', 'computed']] }]",
            ),
            (
                "@D({ ...a, ['b']: 1, __proto__: null }) class A {}",
                "[{ 'object': [[null, 'computed'], [null, 'computed'], [null, 'computed']] }]",
            ),
        ],
    );
    check(
        "functions.0.marks.decorators.0.usesOwnClass,usesPrivateName",
        &[
            ("class A { @D(·A.b) a() {} }", "[true, false]"),
            ("class A { #b; @D(b.#b) a() {} }", "[false, true]"),
            ("class A { @D(·'A #b', b.A, { A: 1 }) a() {} }", "[false, false]"),
        ],
    );
    check("classes.0.marks.decorators.0.usesOwnClass", &[("@D(() =>·A) class A {}", "true")]);
    check("functions.0.parameters.0.marks.decorators.0.usesOwnClass", &[("class A { a(@D(A) b) {} }", "true")]);
}

#[test]
fn fields() {
    check("classes.0.fields.*.key.symbol", &[("class A { [Symbol·.·iterator]; [a.b] }", "['iterator', null]")]);
    check(
        "classes.0.fields.0.madeFrom.binds,names",
        &[
            ("class A { a =·this.b·.·bind·(this) }", "[true, []]"),
            ("class A { a = b ?·c.d : e ??·wrap(·f, 'g.bind(h)', i + j) }", "[false, ['d', 'e', 'f']]"),
            ("class A { a =·(() => {}) }", "null"),
            ("class A { a = new B(c) }", "null"),
            ("class A { a = `${b}` }", "null"),
        ],
    );
}

#[test]
fn functions() {
    check(
        "functions.*.isAssignedToThis,isUnnamed",
        &[
            ("this·.·a·=·() => {}; b.c = () => {}; d = () => {}", "[[true, true], [false, true], [false, false]]"),
            ("module.exports = () => {}", "[[false, true]]"),
            ("module.exports = { a() {} }", "[[false, false]]"),
        ],
    );
    check(
        "functions.*.passedTo",
        &[("React·.·memo·<P>(·(() => {}), () => {}); new A(function () {})", "['memo', null, 'A']")],
    );
    check(
        "functions.*.inLoopHead",
        &[
            ("for·(let a = () => () => {}; ; ) b = () => {}", "[true, false, false]"),
            ("for (a of [() => {}]) { () => {} } while (() => {});", "[true, false, false]"),
        ],
    );
}

#[test]
fn parameters() {
    check(
        "functions.0.parameters.*.isObjectPattern",
        &[("(·{ a } = {}, [b], ...{ c }) => {}", "[true, false, false]")],
    );
    check(
        "functions.0.parameters.0.parts.*.path",
        &[
            ("({ a = '}', b·:·{ /** @S */·c }, /** d */ d }) => {}", "[['b', 'c']]"),
            ("({ a: /** @S */ b, c: [/** @S */ d, { /** @S */ e }] }) => {}", "[['a'], ['c'], ['c']]"),
            ("({ a: { 'b': { /** @S */ c }, /** @S */ ...d } }) => {}", "[['a'], ['a']]"),
            ("([/** @S */ ...a]) => {}", "[[]]"),
            ("function f({ a = /** @S */ b }) {}", "[]"),
        ],
    );
}

#[test]
fn a_parameter_ends_at_its_name_or_closing_bracket() {
    check(
        "functions.0.parameters.*.span.text",
        &[
            ("(a·:·A, b·?·:·B, c·?·) => {}", "['a', 'b', 'c']"),
            ("({·a }·:·A = {}, [b]·:·B, ...c·:·C) => {}", "['{ a }', '[b]', 'c']"),
            ("async (größe·?·:·A) => {}", "['größe']"),
            ("function f({ a }·?·:·A, [b]·?·, c·?·:·C, ...[d]·:·D) {}", "['{ a }', '[b]', 'c', '[d]']"),
            ("interface I { f({ a }·?·:·A, b·?·): void }", "['{ a }', 'b']"),
        ],
    );
}

#[test]
fn a_class_starts_at_its_first_decorator() {
    check(
        "classes.0.span.text",
        &[
            ("@A·@B·class C {}", "'@A @B class C {}'"),
            ("@A·@B·export·class C {}", "'@A @B export class C {}'"),
            ("@A·export default·class {}", "'@A export default class {}'"),
            ("export·@A·@B·class C {}", "'@A @B class C {}'"),
            ("export default·@A·class {}", "'@A class {}'"),
        ],
    );
    check(
        "classes.0.marks.anchors.*.sign",
        &[
            ("@A·class C {}", "['@', '@']"),
            ("@A·abstract class C {}", "['@', '@']"),
            ("@A·export·class C {}", "['@', '@']"),
            ("@A·export default·class {}", "['@', '@']"),
            ("export·@A·class C {}", "['e', '@']"),
            ("export default·@A·class {}", "['e', '@']"),
            ("export·class C {}", "['e', 'c']"),
        ],
    );
    check(
        "statements.*.span.text",
        &[
            ("/** @S */ @A·export class C {}", "['@A export class C {}']"),
            ("/** @S */ @A·abstract class C {}", "['@A abstract class C {}']"),
            ("@A /** @S */ export class C {}", "[]"),
        ],
    );
}

#[test]
fn only_a_variable_is_a_mention() {
    check(
        "functions.0.body.usesOwnName",
        &[
            ("(function f() { a as·f; a satisfies typeof f; g<f>(); new G<f>() })", "false"),
            ("(function f() { type f·= 1; type A = typeof f })", "false"),
            ("(function f() { interface f { f(): void } class A<f> implements f {} })", "false"),
            ("(function f() { f·: for (;;) { if (a) break f; continue f } })", "false"),
            ("(function f() { <f·f='f'></f> })", "false"),
            ("(function f() { (f as A)<B>() })", "true"),
            ("(function f() { a: f() })", "true"),
            ("(function f() { <f.a /> })", "true"),
            ("(function _f() { <_f /> })", "true"),
        ],
    );
    check(
        "classes.0.marks.decorators.0.usesOwnClass",
        &[("@D(a as·A, b<A>()) class A {}", "false"), ("@D(() => A as B) class A {}", "true")],
    );
}

#[test]
fn a_computed_key_is_at_what_its_parentheses_hold() {
    check(
        "functions.*.at.word",
        &[
            ("({ [·(·a·)·]() {}, [((b as B))]: () => {} })", "['a', 'b']"),
            ("class A { [·(·a)]() {} } interface I { [(·b)](): void }", "['a', 'b']"),
        ],
    );
    check("classes.0.fields.0.at.word", &[("class A { [(·a)] = 1 }", "'a'")]);
    // The rewriter finds the key by this span.
    check("functions.0.key.span.text", &[("class A { [·(·a.b as C·)·]() {} }", "'a.b'")]);
}

#[test]
fn a_string_is_a_directive_only_at_the_start_of_a_file_or_function() {
    check(
        "statements.*.form",
        &[
            ("'c';·/** @A */ 'd'; a; /** @A */ 'd';", "['definition', 'expression']"),
            ("/** @A */ 'd'; import 'a'; /** @A */ 'd';", "['definition', 'expression']"),
            ("() => {·/** @A */ 'd'; a; /** @A */ 'd'; }", "['definition', 'expression']"),
            ("{ /** @A */ 'd'; } if (a) /** @A */ 'd';", "['expression', 'expression']"),
            ("class A { static { /** @A */ 'd'; } } namespace N { /** @A */ 'd'; }", "['expression', 'expression']"),
        ],
    );
}

#[test]
fn bodies() {
    check(
        "functions.0.body.namesArguments,namesNewTarget,usesCallee",
        &[
            ("function f() { () => arguments·.·callee; new·.·target }", "[true, true, true]"),
            ("function f() { const {·callee } = arguments }", "[true, false, true]"),
            ("function f() { g(arguments, 'callee') }", "[true, false, true]"),
            ("function f() { eval(·'arguments.callee' + `new.target${a}`) }", "[true, true, true]"),
            ("function f(callee) { g(arguments,·callee, 'a callee') }", "[true, false, false]"),
            ("function f() { eval(a); 'arguments new.target'; eval('$arguments') }", "[false, false, false]"),
            ("function f() { a.callee; function g() { arguments } }", "[false, false, false]"),
        ],
    );
    check(
        "functions.0.body.hasJsx,hasThisInJsx,callsHook",
        &[
            ("function f() { () => <·this.a.B·/> }", "[true, true, false]"),
            ("function f() { function g() { <this.A />; React·.·use3D·<T>() } }", "[true, false, true]"),
            ("function f() { <></> }", "[true, false, false]"),
            ("function useF() {·'<a/> useA()'; user(); useB; new useC() }", "[false, false, false]"),
        ],
    );
    check(
        "functions.0.body.usesOwnName",
        &[
            ("(function·f() { () => f })", "true"),
            ("(function F() { <F /> })", "true"),
            ("(function·f() {·a.f; 'f' })", "false"),
            ("function f() { f }", "false"),
        ],
    );
    check("functions.0.body.directives", &[("() => {·'use memo';·'\\x61'; b; 'c' }", "['use memo', 'a']")]);
}

#[test]
fn writes_and_statements() {
    check("writes.*.isStore", &[("$a = 1; (·$a.b)[c]++; a.$b = 1; $a().b = 1", "[true, true, false, false]")]);
    check(
        "declarations.*.variables.0.fromHook",
        &[("let a =·React·.·useRef·<T>(), b = c(useRef), d = 'useRef()'", "['useRef', null, null]")],
    );
    check("writes.*.variable.fromHook", &[("let a = useRef(); a = 1", "['useRef']")]);
    check(
        "statements.*.assignsField",
        &[("/** @S */ this·.·a·=·1; /** @S */ this.a(); /** @S */ this.a.b = 1", "[true, false, false]")],
    );
}

#[test]
fn chains() {
    check(
        "chains.*.baseName",
        &[
            ("a·.b; this·.b; (a).b; a!.b", "['a', 'this', null, null]"),
            ("class A extends B { a() { super·.a } }", "['super']"),
        ],
    );
    check(
        "chains.*.links.0.url",
        &[
            ("new Worker(·new·URL(·`a`,·import·.·meta·.·url))", "[null, 'relative', 'url']"),
            ("new URL(a, import.meta.url)", "[null, null]"),
            ("new URL('a', 'import.meta.url')", "[null]"),
        ],
    );
}

#[test]
fn offered_names() {
    check(
        "offer.names,more",
        &[
            ("export·const { a } = z; export·{ z as b }; export default 1", "[['a', 'b', 'default'], false]"),
            ("export * as a from 'm'; export { b } from 'm'; export @D class C {}", "[['C', 'a', 'b'], false]"),
            ("export type A = 1; export interface B {} namespace N { export const c = 1 }", "[[], false]"),
            ("function a() {} 'export * from, exports.b = module.exports'", "[[], false]"),
            ("exports·.·a = 1; module.exports.b ??= exports.z; this.c = 1", "[['a', 'b', 'c'], false]"),
            ("Object.defineProperty(exports, 'a', {}); require.main === module.parent", "[['a'], false]"),
            ("module·.·exports·=·{ a, b: f(...c) }", "[['a', 'b', 'default'], false]"),
            ("module.exports = { a, ...b }", "[['a', 'default'], true]"),
            ("const all = (module.exports = { a })", "[['a'], true]"),
            ("export·*·from 'm'", "[[], true]"),
            ("export·=·a", "[[], true]"),
            ("module.exports = a", "[[], true]"),
            ("exports·[a] = 1", "[[], true]"),
            ("Object.assign(exports, a)", "[[], true]"),
            ("__export(require('a'))", "[[], true]"),
            ("register({ module })", "[[], true]"),
        ],
    );
    assert!(offer("a.js", "export function (").is_none());
}

#[test]
fn offered_async_names() {
    check(
        "offer.async",
        &[
            ("export async function·a() {} export const b: T =·async () => {}", "['a', 'b']"),
            ("async function a() {} export { a as b }; export default async function c() {}", "['b', 'default']"),
            ("exports.a =·async function z() {}; const b = async () => {}; exports.c = b", "['a', 'c']"),
            ("module.exports = { async a() {}, b:·async () => {}, c() {} }", "['a', 'b']"),
            ("class A { async a() {} static b = async () => {}; async *c() {} }", "['a', 'b']"),
            ("const all = { async a() {} }; module.exports = all", "['a']"),
            ("const all = { async a() {} }; export const { a } = all", "['a']"),
            ("export function a() { async function a() {} } export async function* b() {}", "[]"),
            ("async function a() {} export const b = 'async b'", "[]"),
        ],
    );
}

#[test]
fn a_long_sum_needs_no_deep_recursion() {
    let sum = format!("function f() {{}} class A {{ a = 'a'{} + f }}", " + b".repeat(2000));
    check("textReads.*.path", &[(&sum, "[['f']]")]);
}
