//! The SWC weaver as a plugin. It keeps nothing between files, and has no driver to find its config or its index.

mod aspect_modules;
mod bases;
mod compiled;
mod disk;
mod host;
mod manifests;
mod project;
mod stripped;
mod warnings;
mod weave;

pub use disk::Disk;
pub use host::{Host, Tree};
pub use weave::weave;
pub use weftwork_swc_syntax::Source;
