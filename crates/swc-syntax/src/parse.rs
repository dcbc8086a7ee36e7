//! Parses source text, in the dialect that its path suggests.

use schemars::JsonSchema;
use serde::Serialize;
use swc_core::common::Spanned;
use swc_core::ecma::ast::Program;
use swc_core::ecma::parser::error::{Error, SyntaxError};
use swc_core::ecma::parser::{EsSyntax, Parser, StringInput, Syntax, TsSyntax};
use weftwork_engine::diagnostic::{Code, Diagnostic, Fault, Text};
use weftwork_engine::skip_trivia;

use crate::Source;

/// The most that a text has of what a compiler takes away.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Extras {
    None,
    Decorators,
    Types,
}

pub fn is_javascript(path: &str) -> bool {
    [".js", ".jsx", ".mjs", ".cjs"].iter().any(|ending| path.ends_with(ending))
}

/// What breaks a rule of the language but not its grammar is left for the host's compiler to report.
pub fn parse(source: Source, path: &str) -> Result<Program, Diagnostic> {
    let dts = [".d.ts", ".d.mts", ".d.cts"].iter().any(|ending| path.ends_with(ending));
    let typescript = |tsx| Syntax::Typescript(TsSyntax { tsx, dts, decorators: true, ..TsSyntax::default() });
    let first = if is_javascript(path) { javascript(true) } else { typescript(path.ends_with('x')) };
    // Elsewhere the parser guesses whether `await + 1` is a sum.
    let goal = [(".cjs", Goal::Script), (".mjs", Goal::Module), (".mts", Goal::Module)];
    let goal = goal.into_iter().find(|(ending, _)| path.ends_with(ending));
    goal.and_then(|(_, goal)| attempt_as(source, first, goal).ok()).map_or_else(|| attempt(source, first), Ok).or_else(
        |error| {
            attempt(source, typescript(true)).map_err(|_| {
                let span = source.span(error.span());
                let cause = format!("{}.", error.kind().msg().trim_end_matches('.'));
                Fault::new(span.0..span.1, cause, syntax_remedy(source.text))
                    .error(Code::SyntaxError, &Text::new(path, source.text))
            })
        },
    )
}

/// Flow's mark is a comment before the first code.
fn syntax_remedy(text: &str) -> &'static str {
    let header = &text[..text.len() - skip_trivia(text).len()];
    match header.contains("@flow") {
        true => "Only the Babel plugin reads Flow. Use weftwork/babel, or remove the types before this step.",
        false => "Fix this syntax error.",
    }
}

pub fn extras(source: Source) -> Extras {
    let parses = |decorators| attempt(source, javascript(decorators)).is_ok();
    match () {
        _ if parses(false) => Extras::None,
        _ if parses(true) => Extras::Decorators,
        _ => Extras::Types,
    }
}

fn javascript(decorators: bool) -> Syntax {
    Syntax::Es(EsSyntax {
        jsx: true,
        decorators,
        decorators_before_export: true,
        auto_accessors: decorators,
        import_attributes: true,
        explicit_resource_management: true,
        allow_return_outside_function: true,
        ..EsSyntax::default()
    })
}

pub fn attempt(source: Source, syntax: Syntax) -> Result<Program, Error> {
    attempt_as(source, syntax, Goal::Either)
}

enum Goal {
    Script,
    Module,
    Either,
}

fn attempt_as(source: Source, syntax: Syntax, goal: Goal) -> Result<Program, Error> {
    let input = StringInput::new(source.text, source.start, source.position(source.text.len()));
    let mut parser = Parser::new(syntax, input, None);
    let program = match goal {
        Goal::Script => parser.parse_commonjs()?.into(),
        Goal::Module => parser.parse_module()?.into(),
        Goal::Either => parser.parse_program()?,
    };
    parser.take_errors().into_iter().find(breaks_grammar).map_or(Ok(program), Err)
}

/// The parser goes on after these by guessing what was meant.
fn breaks_grammar(error: &Error) -> bool {
    use SyntaxError::*;
    matches!(
        error.kind(),
        Eof | Expected(..)
            | ExpectedIdent
            | ExpectedSemi
            | ExpectedSemiForExprStmt { .. }
            | InvalidExpr
            | InvalidPat
            | TS1003
            | TS1005
            | TS1109
            | TS1110
            | TS1185
            | Unexpected { .. }
            | UnexpectedChar { .. }
            | UnterminatedBlockComment
            | UnterminatedRegExp
            | UnterminatedStrLit
            | UnterminatedTpl
    )
}
