//! Each lint, on code that it must report and on a neighbour that it must not.

mod support;

use serde_json::{Value, json};
use support::Case;
use weftwork_engine::config::{Doubt, Input};
use weftwork_engine::{Config, Diagnostic, config_warnings, process};
use weftwork_swc_syntax::offer;

fn ready_made() -> Value {
    json!({ "aspects": ["weftwork/aspects"] })
}

fn advice(advice: Value) -> Value {
    json!({ "aspects": [{ "module": "./aspects.js", "advice": [advice] }] })
}

fn before(pointcut: &str) -> Value {
    advice(json!({ "before": pointcut, "use": "see" }))
}

fn around(pointcut: &str) -> Value {
    advice(json!({ "around": pointcut, "use": "see" }))
}

fn required(mut config: Value) -> Value {
    config["aspects"][0]["required"] = true.into();
    config
}

fn with(mut config: Value, key: &str, value: Value) -> Value {
    config[key] = value;
    config
}

/// Each code, with `!` after that of an error.
fn codes(diagnostics: &[Diagnostic]) -> String {
    let each = diagnostics.iter().map(|it| format!("{}{}", it.code.name(), if it.is_error() { "!" } else { "" }));
    each.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check_case(case: &Case, expected: &str) {
    let found = case.run(|config, request| {
        let outcome = process(config, request);
        let of_config = config_warnings(config, &Doubt::default(), None);
        codes(&[of_config, Vec::from_iter(outcome.needs_index), outcome.diagnostics].concat())
    });
    assert_eq!(found.as_deref(), Ok(expected), "{}", case.source);
}

#[track_caller]
fn check(config: &Value, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        check_case(&Case::new(config.clone(), source), expected);
    }
}

/// Each case is the lines of a doc comment on a function.
#[track_caller]
fn check_docs(cases: &[(&str, &str)]) {
    for (lines, expected) in cases {
        let source = format!("/**\n * {}\n */\nexport async function run(id) {{}}", lines.replace('\n', "\n * "));
        check_case(&Case::new(ready_made(), &source), expected);
    }
}

#[test]
fn marks() {
    check(
        &ready_made(),
        &[
            ("/** @Log @Timed */ function f() {}", ""),
            ("/** @Log @Log */ function f() {}", "repeated-annotation!"),
            ("/** @Retry(count) */ function f() {}", "non-literal-argument!"),
            ("function f(/** @Retry */ id) {}", "wrong-target!"),
            ("/** @Authorize('a', 'b') */ function f() {}", "extra-argument!"),
            ("/** @Validate({ args: { di: 'id' } }) */ function f(id) {}", "unknown-parameter!"),
            ("class A { @Validate({ /* } */ args: { di: /}/ } }) f(id) {} }", "unknown-parameter!"),
            ("class A { @Validate({ args: { id: '{ di: 1 }' + x } }) f(id) {} }", ""),
        ],
    );
}

#[test]
fn comments() {
    check(
        &ready_made(),
        &[
            ("/** @Cachedd */ function f() {}", "misspelt-annotation"),
            ("// @Authorize('a')\nfunction f() {}", "ignored-annotation"),
            ("/** Authorize('a') */ function f() {}", "ignored-annotation"),
            ("/** @Authorize('a') */ import 'x';", "annotation-without-effect!"),
            ("interface A { /** @Timed */ f(): void }", "annotation-without-effect"),
            ("class A { f() {} /** @Timed */\n g() {} }", "trailing-annotation"),
            ("const text = '/** @Cachedd */';", ""),
        ],
    );
    check(&json!({}), &[("/** @Authorize('a') */ function f() {}", "aspects-not-listed")]);
}

#[test]
fn prose() {
    check_docs(&[
        ("Finds a user\n@Cached", ""),
        ("Finds a user. @Cached", ""),
        ("@Cached() as the table is slow", ""),
        ("It must never be wrapped in `@Cached`.", ""),
        ("It must never be wrapped in the\n@Cached decorator of the others.", "annotation-in-prose"),
        ("It must never be wrapped in\n@Cached", "annotation-in-prose"),
        ("Nobody may make it\n@Cached.", "annotation-in-prose"),
        ("Nobody may make it @Cached\nbecause it counts.", "annotation-in-prose"),
        ("@Given a basket\n@When the buyer adds another", "annotation-in-prose"),
        ("@Authorize admin", "annotation-in-prose"),
    ]);
}

#[test]
fn ordinary_tags() {
    check_docs(&[
        ("@validates Requirements 2.4", ""),
        ("@validated", ""),
        ("@idempotent", ""),
        ("@redact the names before they are shown", ""),
        ("@idempotent({ key: 'a' })", "misspelt-annotation"),
        ("@authorize admin", "misspelt-annotation"),
    ]);
}

#[test]
fn tags_that_markdown_sets_off() {
    check_docs(&[
        ("Avoid these:\n- @Cached", "annotation-in-prose"),
        ("Avoid these:\n1. @Cached", "annotation-in-prose"),
        ("Usage:\n\n    @Cached\n    Load() {}", "annotation-in-prose"),
        ("Never say `x.\n@Cached` here", "annotation-in-prose"),
        ("Uses `a`.\n@Cached\nSee `b`.", ""),
        ("Loads it.\n\n@Cached", ""),
    ]);
}

#[test]
fn no_weave_in_prose() {
    check_docs(&[
        ("It must never be marked\n@NoWeave like the helpers are.", "annotation-in-prose"),
        ("Do not use\n@NoWeave", "annotation-in-prose"),
        ("@NoWeave as it is sent to a page", ""),
        ("Runs in a page.\n@NoWeave", ""),
    ]);
}

#[test]
fn guards_below_an_example() {
    check_docs(&[
        ("@example\n  run(7);\n\n@Authorize('a')", ""),
        ("@example\nrun(7);\n\n@Authorize('a')", ""),
        ("@example\nrun(7);\n@Authorize('a')", "ignored-annotation!"),
        ("@example\n  run(7);\n@Authorize('a')\nOnly for admins: see below.", ""),
        ("@example run(7);\n\n@Log @Authorize('a')", "ignored-annotation!"),
        ("@example run(7);\n\n@Authorize('a')\nsee(docs)", "ignored-annotation!"),
        ("@example class A {\n\n@Authorize('a')\n@Get() m() {}\n}", "ignored-annotation!"),
        ("@example\nimport 'a';\n\n@Authorize('a')\nclass A {}", ""),
        ("@example\nclass A {\n  n = 1;\n\n  @Authorize('a')\n  m(): void;\n}", ""),
    ]);
    let source = "/**\n * @example\n *   run(7);\n *\n * @Authorize('a')\n */\nfunction run() {}";
    assert_eq!(Case::new(ready_made(), source).run(process).unwrap().advised.len(), 1);
}

#[test]
fn guards_as_values() {
    check(
        &ready_made(),
        &[
            ("import { Authorize } from 'weftwork/aspects';\nconst admin = Authorize /* */ ('a');", "guard-as-value"),
            ("import { Authorize as Allow } from 'weftwork/aspects';\nAllow('a');", "guard-as-value"),
            ("export {\n  Authorize, // }\n} from 'weftwork/aspects';", "guard-as-value"),
            ("import { Validate } from 'other';\nValidate(1);", ""),
            ("const text = `\nAuthorize('a')\n`;", ""),
        ],
    );
}

#[test]
fn classes_and_heritage() {
    let guarded = "interface Admin { /** @Authorize('a') */ remove(): void }\n";
    let inherited = with(ready_made(), "annotations", json!({ "Authorize": { "inherited": true } }));
    check(
        &ready_made(),
        &[
            ("/** @Authorize('a') */ class A { f() {} get total() { return 1; } }", "unguarded-member"),
            ("/** @Authorize('a') */ class A { f() {} constructor() { this\n.drop = () => {}; } }", "unguarded-member"),
            ("/** @Authorize('a') */ class A { f() {} g = this.f /* */ .bind(this); }", "unguarded-member"),
            ("/** @Authorize('a') */ class A { f() {} g = name('.bind('); }", ""),
            ("class A { /** @Authorize('a') */ f() {} }\nclass B extends A { f() {} }", "guard-not-inherited"),
            ("class A { /** @History */ total = 0; }", "missing-index!"),
        ],
    );
    check(
        &inherited,
        &[
            (&format!("{guarded}class A implements Admin {{ remove() {{}} }}"), ""),
            (
                &format!("{guarded}type R = Pick<\nAdmin,\n'remove'>;\nclass A implements R {{ remove() {{}} }}"),
                "guard-not-inherited",
            ),
        ],
    );
}

#[test]
fn guards_behind_aliases() {
    let config = with(ready_made(), "annotations", json!({ "Authorize": { "inherited": true } }));
    let admin = "export interface Admin { /** @Authorize('a') */ remove(): void }";
    let class = "class A implements R { remove() {} }";
    let cases = [
        ("type R = Admin;", true),
        ("type R<T = Admin> = T;", true),
        ("interface R extends Pick<Admin, 'remove'> {}", true),
        ("type R = { [K in keyof Admin]: Admin[K] };", true),
        ("type R = Part<Admin>; type Part<T> = Omit<T, 'id'>;", true),
        ("type R = R & S; type S<T = S> = T & S<R> & Admin;", true),
        ("type R = Store<Admin>; type Store<T> = { remove(item: T): void };", false),
        ("type R = Admin[];", false),
    ];
    for (declaration, is_lost) in cases {
        let other = format!("{admin}\nexport {declaration}");
        // Where no class takes the guard, it is reported on the interface too.
        let beside = format!("{other}\nclass B implements Admin {{ remove() {{}} }}\n{class}");
        let importing = format!("import type {{ R }} from './other';\n{class}");
        let expected = if is_lost { "guard-not-inherited" } else { "" };
        check_case(&Case::new(config.clone(), &beside), expected);
        check_case(&Case { other: Some(&other), ..Case::new(config.clone(), &importing) }, expected);
    }
}

#[test]
fn obstacles_are_errors_for_required_advice() {
    let cases = [
        (before("call(* f(..))"), "with (a) { f(); }"),
        (before("local(* b)"), "const [a, b = a] = list;"),
        (around("local(* size)"), "const size = 1;\nenum Size { Small = size }"),
        (before("call(* doMock(..))"), "jest /* */\n.doMock('a');"),
        (before("call(Worker.new(..))"), "new Worker(/* */ new URL('./a.js', import.meta.url));"),
    ];
    for (config, source) in cases {
        check(&config, &[(source, "advice-not-woven")]);
        check(&required(config), &[(source, "advice-not-woven!")]);
    }
    check(&before("call(* *(..))"), &[("jest.doMock('a');", "")]);
    check(&around("statement(@Step)"), &[("function* f() { /** @Step */ yield 1; }", "advice-not-woven!")]);
}

#[test]
fn shapes_that_limit_advice() {
    let scattered = "class A extends B { constructor(a) { if (a) super(1); else super(2); } }";
    check(&around("execution(new(..))"), &[(scattered, "advice-before-super")]);
    check(&before("execution(new(..))"), &[(scattered, "")]);
    check(&ready_made(), &[("class A { @Authorize('a') @Wrap f = () => {}; }", "decorator-before-guard")]);
    let bound = advice(json!({ "before": "args(a, b)", "bind": { "a": "*", "b": "*" }, "use": "see" }));
    check(&bound, &[("function f(a, b) {}", "bind-order")]);
}

#[test]
fn doubts_and_declarations() {
    check(&before("execution(string *(..))"), &[("function f() {}\nfunction g() {}", "undecided-match")]);
    let declare = |pointcut: &str| json!({ "declare": [{ "error": pointcut, "message": "No." }] });
    check(&declare("call(* eval2(..))"), &[("eval2();", "declared!"), ("'eval2()';", "")]);
    check(&declare("call(* Bank.save(..))"), &[("function f(bank) { bank.save(); }", "undecided-match")]);
    check(
        &before("execution(* Base+.*(..))"),
        &[("import { A } from './a';\nclass B extends A { f() {} }", "missing-index!")],
    );
}

#[test]
fn promises() {
    let sources = ["function f(): Promise<void> {}", "function f(): void {}"];
    check(
        &advice(json!({ "after": "execution(* f())", "use": "see" })),
        &[(sources[0], "unsettled-promise"), (sources[1], "")],
    );
    check(
        &advice(json!({ "around": "execution(* f())", "use": "waits" })),
        &[(sources[0], ""), (sources[1], "async-advice")],
    );
}

#[test]
fn computed_arguments() {
    let other = Some("export class Bank { @Log(level) save() {} }");
    let source = "import { Bank } from './other.ts';\nnew Bank().save();";
    let bound = advice(json!({ "before": "call(* *(..)) && @annotation(it)", "bind": { "it": "Log" }, "use": "see" }));
    check_case(&Case { other, ..Case::new(before("call(@Log * *(..))"), source) }, "hidden-arguments");
    check_case(&Case { other, ..Case::new(bound, source) }, "hidden-arguments computed-values!");
    check(&before("within(@Zone(id = 1) *)"), &[("@Zone(id) class A { constructor() {} }", "computed-values!")]);
}

#[test]
fn inlining() {
    let config = advice(json!({ "before": "execution(* f())", "use": "see", "inline": true }));
    let aspects = "import log from 'log';\nexport function see() { log(); }";
    check_case(&Case { aspects, ..Case::new(config.clone(), "function f() {}") }, "cannot-inline!");
    check_case(&Case { aspects, ..Case::new(config, "export function f() {}") }, "");
}

#[test]
fn react() {
    for (source, expected) in [
        ("function Total() { useState /* */ (0); }", "react-tooling"),
        ("function Total() { return <p>{useState(0)}</p>; }", "react-tooling"),
        ("function total() { useState(0); return '</p>'; }", ""),
    ] {
        check_case(&Case { path: "main.tsx", ..Case::new(before("call(* useState(..))"), source) }, expected);
    }
}

#[test]
fn readers() {
    check(
        &before("execution(* f(..))"),
        &[
            ("function f() {}\npage\n.evaluate(/* */ f);", "function-inspected"),
            ("function f() { return f\n.caller; }", "function-inspected"),
            ("function f() {}\nconst text = 'page.evaluate(f)';", ""),
            ("function f() {}\nfunction g(f) { page.evaluate(f); }", ""),
        ],
    );
}

#[test]
fn files_that_are_left_out() {
    let config = with(ready_made(), "include", json!(["src/**"]));
    check(
        &config,
        &[
            ("/** @Timed */ function f() {}", "file-left-out"),
            ("/** @Authorize('a') */ function f() {}", "file-left-out!"),
        ],
    );
}

#[test]
fn rules_set_levels_but_spare_errors_about_guards() {
    let rules = |code: &str, level: &str| with(ready_made(), "rules", json!({ code: level }));
    let slip = "/** @Cachedd */ function f() {}";
    check(&rules("misspelt-annotation", "off"), &[(slip, "")]);
    check(&rules("misspelt-annotation", "error"), &[(slip, "misspelt-annotation!")]);
    check(
        &rules("repeated-annotation", "warning"),
        &[
            ("/** @Log @Log */ function f() {}", "repeated-annotation"),
            ("/** @Authorize('a') @Authorize('b') */ function f() {}", "repeated-annotation!"),
        ],
    );
}

#[test]
fn a_comment_silences_one_code_at_one_place() {
    let slip = "/**\n * Text.\n * @Cachedd\n */\nfunction f() {}\n";
    check(
        &ready_made(),
        &[
            (&format!("// weftwork-ignore misspelt-annotation: theirs\n{slip}"), ""),
            (
                &format!("/* weftwork-ignore declared, misspelt-annotation: theirs */\n{slip}{slip}"),
                "misspelt-annotation",
            ),
            (&format!("// weftwork-ignore declared: another code\n{slip}"), "misspelt-annotation"),
            (&format!("// weftwork-ignore misspelt-anotation: a slip\n{slip}"), "invalid-ignore misspelt-annotation"),
            (&format!("// weftwork-ignore misspelt-annotation\n{slip}"), "invalid-ignore"),
            (&format!("'// weftwork-ignore misspelt-annotation: a string'\n{slip}"), "misspelt-annotation"),
            ("// weftwork-ignore wrong-target: no\nlet /** @Authorize('a') */ a;", "annotation-without-effect!"),
        ],
    );
    let jsx = "<p>\n{/* weftwork-ignore misspelt-annotation: theirs */}\n<b on={/** @Cachd */ () => 1} />\n</p>";
    check_case(&Case { path: "main.tsx", ..Case::new(ready_made(), jsx) }, "");
    let unsilenced = jsx.replace("weftwork-ignore", "");
    check_case(&Case { path: "main.tsx", ..Case::new(ready_made(), &unsilenced) }, "misspelt-annotation");
    let silenced = "// weftwork-ignore undecided-match: known\nfunction f() {}\n";
    check(
        &before("execution(string *(..))"),
        &[(silenced, ""), (&format!("{silenced}function g() {{}}"), "undecided-match")],
    );
}

#[test]
fn only_the_chosen_annotations_have_a_meaning() {
    let config = json!({ "aspects": [{ "module": "weftwork/aspects", "only": ["Log"] }] });
    check(
        &config,
        &[
            ("/** @When the buyer pays\n@Cachedd */ function f() {}", ""),
            ("/** @Authorize('a') */ function f() {}", "aspects-not-listed"),
        ],
    );
    let outcome = Case::new(config, "/** @Log @Cached */ function f() {}").run(process).unwrap();
    assert_eq!(outcome.advised.len(), 1);
}

#[test]
fn the_config_itself() {
    check(&before("execution(* constructor(..))"), &[("", "constructor-name")]);
    let elsewhere = json!({ "aspects": [{ "module": "weftwork/aspects", "environments": ["test"] }] });
    check(&elsewhere, &[("/** @Authorize('a') */ function f() {}", "aspect-left-out")]);
    let mut own = before("@annotation(Timeout)");
    own["aspects"] = json!([own["aspects"][0], "weftwork/aspects"]);
    check(&own, &[("", "yielded-annotation")]);
}

#[test]
fn an_export_is_missing_only_where_the_tree_says_so() {
    let text = before("within(A)").to_string();
    let config = Config::read(&Input::new("config", &text)).unwrap();
    let cases = [
        ("export async function* see() {}", ""),
        ("export const other = 1, /* */\n see = 2;", ""),
        ("const see = 1; export { see };", ""),
        ("export @Aspect() class see {}", ""),
        ("export * from './b.js';", ""),
        ("exports\n.see = 1;", ""),
        ("module.exports = makeAdvice();", ""),
        ("module.exports = { ...others };", ""),
        ("module.exports = { seen };", "missing-export"),
        ("export function seen() {} // export { see }", "missing-export"),
        ("async function see() {} see('export *');", "missing-export"),
    ];
    for (source, expected) in cases {
        assert_eq!(codes(&config.modules[0].check(&offer("aspects.js", source).unwrap())), expected, "{source}");
    }
}
