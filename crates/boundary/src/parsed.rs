//! Keeps the files that were parsed last, as several requests in a row are often about one.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use swc_core::atoms::hstr::global_atom_store_gc;
use swc_core::ecma::ast::Program;
use swc_ecma_parser::{FlowSyntax, Syntax};
use weftwork_engine::Diagnostic;
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::parse::{attempt, is_javascript, parse};

/// Of source text. An AST takes some twenty times as much.
const MAX_BYTES: usize = 2 << 20;
const MAX_FILES: usize = 512;
/// SWC keeps each long name that it has met, until it is told to let go of those that nothing uses.
const PARSES_BETWEEN_SWEEPS: usize = 1000;

struct Kept {
    /// It decides the dialect. Callers have different paths for one file.
    file_name: String,
    text: String,
    program: Program,
}

thread_local! {
    static KEPT: RefCell<VecDeque<Kept>> = RefCell::default();
    static PARSES: Cell<usize> = const { Cell::new(0) };
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The caller may change it, or hand it back to `keep` as it is.
pub fn take(path: &str, text: &str) -> Result<Program, Diagnostic> {
    let name = file_name(path);
    let is_it = |kept: &Kept| kept.file_name == name && kept.text == text;
    if let Some(kept) = KEPT.with_borrow_mut(|all| all.remove(all.iter().rposition(is_it)?)) {
        return Ok(kept.program);
    }
    PARSES.set((PARSES.get() + 1) % PARSES_BETWEEN_SWEEPS);
    if PARSES.get() == 0 {
        global_atom_store_gc();
    }
    parse(Source::new(text), path)
}

pub fn keep(path: &str, text: &str, program: Program) {
    KEPT.with_borrow_mut(|all| {
        let mut bytes: usize = all.iter().map(|it| it.text.len()).sum();
        while (bytes > MAX_BYTES || all.len() >= MAX_FILES)
            && let Some(oldest) = all.pop_front()
        {
            bytes -= oldest.text.len();
        }
        all.push_back(Kept { file_name: file_name(path).into(), text: text.into(), program });
    });
}

/// Flow is parsed into TypeScript's nodes. That serves to describe a file, but not to print it.
fn as_flow(path: &str, text: &str) -> Option<Program> {
    let syntax =
        FlowSyntax { jsx: true, all: true, enums: true, decorators: true, components: true, ..FlowSyntax::default() };
    is_javascript(path).then(|| attempt(Source::new(text), Syntax::Flow(syntax)).ok())?
}

pub fn read<T>(path: &str, text: &str, read: impl FnOnce(&Program) -> T) -> Result<T, Diagnostic> {
    let program = match take(path, text) {
        Ok(program) => program,
        Err(fault) => return as_flow(path, text).map(|program| read(&program)).ok_or(fault),
    };
    let result = read(&program);
    keep(path, text, program);
    Ok(result)
}
