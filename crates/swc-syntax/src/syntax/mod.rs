//! Questions about SWC's AST, which both collecting and rewriting ask.

pub mod chain;
pub mod keys;
pub mod names;
pub mod nodes;
pub mod parameters;
pub mod sums;
