//! The SWC weaver for hosts that hand over text. It rewrites the AST as the plugin does, and prints the result.
//!
//! SWC's printer is only given the nodes that weaving made or changed, and those around them. All else is copied from the
//! source, so it keeps its spelling, its types and its comments.

mod comments;
mod lines;
mod parentheses;
mod print;
mod source_map;
mod verbatim;
mod writer;

use swc_core::ecma::ast::Program;
use weftwork_engine::plan::Plan;
use weftwork_swc_syntax::collect::Collected;
use weftwork_swc_syntax::{Source, rewrite_places};

#[derive(Clone, Copy)]
pub struct Options {
    pub source_map: bool,
    /// Put `// @ts-nocheck` before the code, as woven code has no types of its own.
    pub unchecked: bool,
    /// Start each statement on the line that it has in the source. What weaving adds shares those lines.
    pub keeps_lines: bool,
    /// A later compiler moves the exports away from the other statements.
    pub hoists_exports: bool,
}

pub struct Printed {
    pub code: String,
    /// The `mappings` of a source map, if one was asked for.
    pub mappings: Option<String>,
}

/// Carries out the plan. `collected` must be of this very program. The error is a cause.
pub fn weave(
    mut program: Program,
    source: Source,
    collected: &Collected,
    plan: &Plan,
    options: Options,
) -> Result<Printed, String> {
    rewrite_places(&mut program, plan, &collected.nodes, source)?;
    print::print(program, source, &collected.facts.comments, plan, options).map_err(|error| error.to_string())
}
