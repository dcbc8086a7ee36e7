//! A missing export is reported only where the module's text leaves no doubt.

use weftwork_engine::Config;
use weftwork_engine::config::Input;

#[test]
fn an_export_is_missing_only_where_the_text_says_so() {
    let text = r#"{ "aspects": [{ "module": "./a.js", "advice": [{ "before": "within(A)", "use": "time" }] }] }"#;
    let config =
        Config::read(&Input { name: "config", text, environment: "", origins: &[], is_sorted: false }).unwrap();
    let cases = [
        ("export async function* time() {}", false),
        ("export const other = 1, time = 2;", false),
        ("const time = 1; export { time };", false),
        ("export @Aspect() class time {}", false),
        ("export * from './b.js';", false),
        ("exports.time = 1;", false),
        ("module.exports = makeAdvice();", false),
        ("module.exports = { ...others };", false),
        ("module.exports = { timer };", true),
        ("export function timer() {}", true),
        ("async function time() {}", true),
    ];
    for (source, is_missing) in cases {
        assert_eq!(!config.modules[0].check(Some(source)).is_empty(), is_missing, "{source}");
    }
}
