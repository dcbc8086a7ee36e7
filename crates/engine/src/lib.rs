//! Weftwork's pointcut engine. It knows no AST and does no IO.
//!
//! A weaver reads a [`Config`], describes one file as [`facts::Facts`], and gets back a [`plan::Plan`]: the
//! code to put at each advised place, as templates with holes for the file's own expressions.

mod account;
pub mod block;
pub mod config;
pub mod copy;
pub mod diagnostic;
pub mod facts;
mod file_name;
pub mod glob;
pub mod index;
mod literal;
mod matcher;
mod model;
mod names;
mod package;
pub mod path;
pub mod plan;
pub mod pointcut;
mod prefilter;
pub mod spelling;
pub mod survey;
mod text;
mod wildcard;

pub use config::Config;
pub use diagnostic::Diagnostic;
pub use file_name::FileName;
pub use literal::skip_trivia;
pub use plan::plan;
pub use prefilter::{Interest, config_warnings, interest, possible_advice};
