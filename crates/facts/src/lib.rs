//! What a weaver tells the engine about one file: plain descriptions of places in its code.
//!
//! Both weavers give the same facts for the same source. All come from the syntax tree, so comments, parentheses and line
//! breaks change only their offsets. Where a fact is about an expression, parentheses, casts and `!` around it do not count.

pub mod block;
mod code;
pub mod copy;
mod definitions;
mod file;
mod places;
mod source_text;
pub mod spelling;

pub use code::*;
pub use definitions::*;
pub use file::*;
pub use places::*;
pub use source_text::{SourceText, words_from};
