//! The small notations that the engine reads and writes. Nothing here knows a source file or a config.

pub mod glob;
pub mod literal;
pub mod path;
pub mod wildcard;
pub mod words;
