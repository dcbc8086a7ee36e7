//! Turns an analysis into errors and warnings. It knows no emitted code.
//!
//! What plainly asks for an aspect and would have no effect is an error for a guard, and a warning otherwise. What may
//! have been meant is a warning.

mod arguments;
mod classes;
mod comments;
mod computed;
mod doubts;
mod effects;
mod guards;
mod heritage;
mod inlining;
mod left_out;
mod linter;
mod marks;
mod obstacles;
mod promises;
mod prose;
mod react;
mod readers;
mod values;

use weftwork_analysis::Analysis;
use weftwork_config::Scope;
use weftwork_diagnostics::{Code, Diagnostic};

use linter::Linter;

pub use inlining::{SharedPackage, shared_packages};

/// In source order, each once, and at the level that the user wants. `is_async` tells that of an advice's function.
pub fn lint(analysis: &Analysis, is_async: &dyn Fn(usize) -> bool) -> Vec<Diagnostic> {
    let linter = Linter::new(analysis);
    let of_advice = [
        linter.check_obstacles(),
        linter.check_findings(),
        linter.check_undecided(),
        linter.check_promises(is_async),
        linter.check_computed_arguments(),
        linter.check_inlined_imports(),
        linter.check_react(),
        linter.check_readers(),
    ];
    let of_annotations = [
        linter.check_marks(),
        linter.check_comments(),
        linter.check_effects(),
        linter.check_arguments(),
        linter.check_values(),
        linter.check_classes(),
        linter.check_heritage(),
    ];
    linter.finish(of_advice.into_iter().chain(of_annotations).flatten())
}

/// For a file that the config leaves out. `analysis` may show what it would get.
pub fn lint_left_out(analysis: &Analysis, scope: &Scope) -> Vec<Diagnostic> {
    let linter = Linter::new(analysis);
    linter.finish(linter.check_left_out(scope))
}

/// Set where the analysis could not be finished. It must be made again with the index, or else this be reported.
pub fn missing_index(analysis: &Analysis) -> Option<Diagnostic> {
    let missing = analysis.questions.missing_index.as_ref()?;
    let name = &missing.name;
    let cause =
        format!("A pointcut needs to know how {name} is declared in another file, and there is no project index.");
    let remedy = "Run `weftwork compile` before the build, or keep `weftwork compile --watch` running.";
    Some(Linter::new(analysis).error(Code::MissingIndex, missing.at, cause, remedy))
}

/// The positions of the `annotate` rules that do something in the file.
pub fn effective_rules(analysis: &Analysis) -> Vec<usize> {
    if analysis.file.ledger.picking.is_empty() { Vec::new() } else { Linter::new(analysis).effective_rules() }
}
