//! Input past a limit is refused, and input that could make a matcher run away is answered.

use weftwork_engine::Config;
use weftwork_engine::config::{Input, Unread};

fn errors(text: &str) -> Vec<String> {
    match Config::read(&Input::new("config", text)) {
        Err(Unread::Invalid(diagnostics)) => diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect(),
        _ => Vec::new(),
    }
}

fn pointcuts(count: usize, body: impl Fn(usize) -> String) -> String {
    let entries: Vec<_> = (1..=count).map(|n| format!(r#""p{n}": "{}""#, body(n))).collect();
    format!(r#"{{ "pointcuts": {{ "p0": "within(A)", {} }} }}"#, entries.join(", "))
}

#[test]
fn each_limit_has_one_error() {
    let cases = [
        (format!("{{{}}}", " ".repeat(1 << 20)), "larger than 1 MiB"),
        (format!(r#"{{ "exclude": {}{} }}"#, "[".repeat(600), "]".repeat(600)), "not valid JSON"),
        (pointcuts(2000, |_| "within(A)".into()), "more than 2000 entries"),
        (pointcuts(1, |_| vec!["within(A)"; 2000].join(" || ")), "longer than 20000 bytes"),
        (pointcuts(1, |_| format!("{}within(A)", "!".repeat(65))), "nests more than 64 deep"),
        (pointcuts(1, |_| format!("within(A{})", "[]".repeat(5000))), "nests more than 64 deep"),
        (
            pointcuts(1, |_| format!("execution({}A{} *(..))", "(".repeat(5000), ")".repeat(5000))),
            "nests more than 64 deep",
        ),
        (pointcuts(60, |n| format!("p{0}() || p{0}()", n - 1)), "too many or nest too deep"),
        (pointcuts(1000, |n| format!("p{}()", n - 1)), "too many or nest too deep"),
        (format!(r#"{{ "exclude": ["{}"] }}"#, "{a,b}".repeat(40)), "more than 1000 alternatives"),
        (format!(r#"{{ "exclude": ["{}"] }}"#, "{".repeat(100_000)), "longer than 2000 bytes"),
        (r#"{ "exclude": ["+(+(+(+(a))))"] }"#.into(), "nests groups more than 3 deep"),
    ];
    for (text, cause) in cases {
        let errors = errors(&text);
        assert!(errors.len() == 1 && errors[0].contains(cause), "{cause}: {:?}", errors.first());
    }
}

#[test]
fn input_at_the_limits_is_read() {
    assert_eq!(errors(&pointcuts(1999, |_| "within(A)".into())), [""; 0]);
    assert_eq!(errors(&pointcuts(1, |_| format!("{}within(A)", "!".repeat(60)))), [""; 0]);
    let chain: Vec<_> = (0..2000).map(|n| format!(r#""A{n}": {{ "is": ["A{}"] }}"#, (n + 1) % 2000)).collect();
    assert_eq!(errors(&format!(r#"{{ "annotations": {{ {} }} }}"#, chain.join(", "))), [""; 0]);
}

#[test]
fn a_config_full_of_faults_shows_the_first_fifty() {
    assert_eq!(errors(&pointcuts(1500, |_| "witin(A)".into())).len(), 50);
}
