//! What cannot be shown through `@swc/core` here: hosts that give Windows paths, or no comments.

use swc_core::common::{BytePos, SyntaxContext};
use swc_core::ecma::ast::{ModuleDecl, ModuleItem, Program};
use swc_core::ecma::parser::{Parser, StringInput, Syntax, TsSyntax};
use weftwork_swc_plugin::{Disk, Host, Source, weave};

const CONFIG: &str = r#"{ "include": ["src/**"], "aspects": [{ "module": "./lib/log.js", "advice": [{ "before": "@annotation(Log)", "use": "log" }] }] }"#;

/// Gives the modules that the woven file imports, or the errors.
fn imports(text: &str, cwd: &str, filename: Option<&str>) -> Result<Vec<String>, Vec<String>> {
    imports_under(CONFIG, text, cwd, filename)
}

fn imports_under(options: &str, text: &str, cwd: &str, filename: Option<&str>) -> Result<Vec<String>, Vec<String>> {
    let source = Source { text, start: BytePos(100) };
    let input = StringInput::new(text, source.start, source.start + BytePos(text.len() as u32));
    let parsed = Parser::new(Syntax::Typescript(TsSyntax::default()), input, None).parse_module();
    let mut program = Program::Module(parsed.map_err(|error| vec![format!("{error:?}")])?);
    let host = Host {
        options,
        filename: filename.map(String::from),
        cwd: cwd.into(),
        disk: Disk::new(env!("CARGO_TARGET_TMPDIR")),
        environment: String::new(),
        comments: None,
        unresolved: &SyntaxContext::empty,
    };
    let errors: Vec<_> =
        weave(&mut program, Some(source), &host).into_iter().filter(|it| it.is_error()).map(|it| it.message).collect();
    let specifier = |item: &ModuleItem| match item {
        ModuleItem::ModuleDecl(ModuleDecl::Import(import)) => import.src.value.as_str().map(String::from),
        _ => None,
    };
    if errors.is_empty() {
        Ok(program.as_module().iter().flat_map(|module| &module.body).filter_map(specifier).collect())
    } else {
        Err(errors)
    }
}

const ANNOTATED: &str = "const url = `//${'/*'}`; /** @Log */ export function add(): void {}";

#[test]
fn a_file_is_placed_by_an_absolute_relative_or_windows_name() {
    for (cwd, filename) in [
        ("/app", "/app/src/a/b.ts"),
        ("/app", "./src/a/b.ts"),
        (r"C:\app", r"C:\app\src\a\b.ts"),
        (r"c:\app", r"C:\app\src\a\b.ts"),
        (r"C:\app", r"src\a\b.ts"),
    ] {
        assert_eq!(
            imports(ANNOTATED, cwd, Some(filename)).unwrap(),
            ["weftwork/runtime", "../../lib/log.js"],
            "{filename}"
        );
    }
}

#[test]
fn a_file_on_another_drive_is_refused_if_it_has_advice() {
    let options = CONFIG.replace(r#""include": ["src/**"], "#, "");
    let imports_of = |text| imports_under(&options, text, r"C:\app", Some(r"D:\lib\a.ts"));
    let message = "../../D:/lib/a.ts: Its woven code cannot import lib/log.js, as no relative path leads to another drive.\n  \
        Keep the aspect and the woven code on one drive, or weave with a bundler's plugin.";
    assert_eq!(imports_of(ANNOTATED).unwrap_err(), [message]);
    assert_eq!(imports_of("export const Log = 1;").unwrap(), [""; 0]);
}

#[test]
fn a_file_with_no_name_is_not_left_out_in_silence() {
    assert!(imports(ANNOTATED, "/app", None).unwrap_err()[0].contains("gave no file name"));
}

#[test]
fn members_with_no_body_are_not_woven() {
    let text = "export abstract class A { /** @Log */ abstract a(): void }\n/** @Log */ declare function b(): void;\ninterface C { /** @Log */ c(): void }";
    assert_eq!(imports(text, "/app", Some("src/a.ts")).unwrap(), [""; 0]);
}
