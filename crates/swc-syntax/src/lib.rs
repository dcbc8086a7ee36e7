//! The SWC weaver's work on a syntax tree, for every host. `packages/babel-plugin` takes the same steps, in files of the
//! same names.

pub mod collect;
pub mod comments;
pub mod inline;
mod offer;
pub mod outline;
pub mod parse;
mod rewrite;
mod script;
mod source;
mod syntax;

pub use offer::offer;
pub use rewrite::{rewrite, rewrite_places};
pub use script::script;
pub use source::Source;
