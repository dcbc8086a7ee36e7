//! Turns an analysis into the code that runs the advice. Both weavers emit this code, so they cannot disagree.
//!
//! It decides nothing about what applies, reports nothing, and cannot search the file's text.

mod edits;
mod module;
mod planner;

pub use edits::*;
pub use module::Output;
pub use planner::emit;
