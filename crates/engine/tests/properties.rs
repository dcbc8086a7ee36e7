//! Seeded property tests: printing and parsing agree, and no input makes a parser panic.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config as Settings, RngSeed};
use weftwork_engine::config::{Input, Unread, decode};
use weftwork_engine::facts::{Body, Facts, Function, Marks, Span};
use weftwork_engine::pointcut::{Designator, Pointcut, parse};
use weftwork_engine::{Config, Outcome, Request, process};

fn settings(cases: u32) -> Settings {
    Settings { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Settings::default() }
}

/// Fills each `_` of one of the forms.
fn one_of(forms: &'static [&'static str], part: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (select(forms), prop::collection::vec(part, 4))
        .prop_map(|(form, parts)| parts.iter().fold(form.to_string(), |text, part| text.replacen('_', part, 1)))
}

fn type_pattern() -> impl Strategy<Value = String> {
    let names =
        &["*", "Bank", "*Service", "string", "src..*", "src.my-app.Bank", "'src/**'", "\"node:fs\".Stats", "Größe"][..];
    let forms = &[
        "(_)+",
        "(_)[]",
        "(_ || _)",
        "(_ && !_)",
        "(_ | _)",
        "Map<_, _>",
        "(@Log _)",
        "(!@(A || B) _)",
        "(@Log(level != 'a', n = -1) _)",
    ];
    select(names).prop_map(String::from).prop_recursive(3, 12, 2, |inner| one_of(forms, inner))
}

fn pointcut() -> impl Strategy<Value = String> {
    let designators = &[
        "execution(_ _.save*(_, ..))",
        "execution(@Log public !static get _ *(.., @Secret (_)) throws _)",
        "execution(get(..))",
        "call(_.new(_))",
        "get(_ _.#count)",
        "set(readonly *)",
        "local(_ total)",
        "handler(_)",
        "statement(@Quiet !@Loud)",
        "staticinitialization(_)",
        "within(_)",
        "withincode(* src..*(..))",
        "line(3..5)",
        "this(_)",
        "args(_, .., _)",
        "@args(*, Entity)",
        "@annotation(Log('a'))",
        "@within(@(@Meta *))",
        "if(isOn)",
        "adviceexecution()",
        "Logging.byId(_)",
    ];
    let operators = &["_ && _", "_ || _", "not (_) and (_ or _)", "!(_)", "cflow(_)", "cflowbelow(_)"];
    one_of(designators, type_pattern()).prop_recursive(3, 10, 3, |inner| one_of(operators, inner))
}

/// Text with a few pieces cut out, or put in.
fn mutated(text: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let pieces = &[
        "", "(", ")", "..", ".", "*", "@", "!", "\"", "'", "\\", "\\u", "{", "}", "[", "]", ",", "é", "😀", "\u{a0}",
        "\n", "\r", "*/", "`", "<", "0x", "/",
    ][..];
    (text, prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, select(pieces)), 0..4)).prop_map(
        |(text, edits)| {
            let mut chars: Vec<char> = text.chars().collect();
            for (place, length, piece) in edits {
                let start = place.index(chars.len() + 1);
                chars.splice(start..chars.len().min(start + length), piece.chars());
            }
            chars.into_iter().collect()
        },
    )
}

fn without_ranges(pointcut: Pointcut) -> Pointcut {
    match pointcut {
        Pointcut::And(parts) => Pointcut::And(parts.into_iter().map(without_ranges).collect()),
        Pointcut::Or(parts) => Pointcut::Or(parts.into_iter().map(without_ranges).collect()),
        Pointcut::Not(inner) => Pointcut::Not(Box::new(without_ranges(*inner))),
        Pointcut::Primitive(designator, _) => match *designator {
            Designator::Cflow { below, entry } => {
                Pointcut::Primitive(Box::new(Designator::Cflow { below, entry: without_ranges(entry) }), 0..0)
            }
            other => Pointcut::Primitive(Box::new(other), 0..0),
        },
    }
}

fn read(text: &str) -> Result<Config, Unread> {
    Config::read(&Input::new("config", text))
}

fn config_with(pointcut: &str) -> String {
    let advice = serde_json::json!({ "before": pointcut, "use": "log", "bind": {} });
    let annotations = r#"{ "Log": { "defaults": { "a": [1, "\u00e9"] }, "is": ["Audit"] } }"#;
    format!(
        r#"{{ "include": ["{{src,lib}}/+(a|[b-c])"], "annotations": {annotations}, "aspects": [{{ "module": "./a.js", "advice": [{advice}] }}] }}"#
    )
}

const COMMENTS: &[&str] = &[
    " @Log({ level: 'é', list: [1, -0x1f, `a`, \"\\u{1F600}\\ud83d\\ude00\"], }) @Other ",
    "\r\n * Prose with `@Log` and a@b.c\r\n * @throws {A | B} when\n * @example\n * ```\n * @Log\n * ```\n * @Log (1)\n",
];

proptest! {
    #![proptest_config(settings(3000))]

    #[test]
    fn a_printed_pointcut_parses_back_to_itself(text in pointcut()) {
        let parsed = parse(&text).map(without_ranges);
        prop_assert!(parsed.is_ok(), "{parsed:?}");
        let printed = parsed.clone().unwrap().to_string();
        prop_assert_eq!(parse(&printed).map(without_ranges), parsed, "{}", printed);
    }

    #[test]
    fn a_damaged_pointcut_parses_or_has_a_fault_inside_it(text in mutated(pointcut())) {
        if let Err(fault) = parse(&text) {
            prop_assert!(text.get(fault.range.clone()).is_some() && !fault.cause.is_empty() && !fault.remedy.is_empty(), "{fault:?}");
        }
    }

    #[test]
    fn a_damaged_config_is_read_or_has_located_errors(text in mutated(pointcut().prop_map(|pointcut| config_with(&pointcut)))) {
        if let Err(Unread::Invalid(diagnostics)) = read(&text) {
            prop_assert!(!diagnostics.is_empty());
            prop_assert!(diagnostics.iter().all(|it| it.message.starts_with("config:") && it.message.contains('^')), "{diagnostics:?}");
        }
    }

    #[test]
    fn any_bytes_are_decoded_or_refused(bytes in prop::collection::vec(select(&[0u8, 0xff, 0xfe, 0xef, 0xbb, 0xbf, 0xd8, b'{', b'\n'][..]), 0..8)) {
        match decode("config", &bytes) {
            Ok(text) => prop_assert_eq!(text.strip_prefix('\u{feff}'), None),
            Err(error) => prop_assert!(error.message.contains("Save it as UTF-8")),
        }
    }

    #[test]
    fn a_damaged_comment_is_woven_or_has_a_located_error(inner in mutated(select(COMMENTS).prop_map(String::from))) {
        let comment = format!("/**{}*/", format!("*{inner}").replace("*/", "* /").split_off(1));
        let (source, at) = (format!("{comment}() => {{}}"), comment.len());
        let marks = Marks { anchors: vec![at], decorators: Vec::new() };
        let function = Function { span: Span(at, source.len()), at, marks, body: Some(Body::default()), ..Function::default() };
        let facts = Facts { comments: vec![Span(0, at)], functions: vec![function], ..Facts::default() };
        let name = weftwork_engine::FileName::new("src/a");
        let request = Request { name: &name, bases: None, root: "/app", source: &source, facts: &facts, in_module_package: &|| true, index: None, imports: &HashMap::new(), block: None, constants: &[], can_index: false, is_async: &|_| false };
        let Outcome { diagnostics, plan, .. } = process(&read(&config_with("@annotation(Log)")).unwrap(), &request);
        prop_assert!(diagnostics.iter().all(|it| it.message.starts_with("src/a:")));
        prop_assert!(plan.comments.iter().flat_map(|edit| &edit.text).all(|text| !text.contains("*/")));
        prop_assert_eq!(plan.functions.is_empty(), plan.code.is_empty());
    }
}
