//! Weftwork's engine, as the two weavers see it. It knows no AST and does no IO.
//!
//! A weaver reads a [`Config`], describes one file as [`facts::Facts`], and gets back an [`Outcome`]: diagnostics, and the
//! code to put at each advised place, as templates with holes for the file's own expressions.

mod config_warnings;
mod pipeline;
pub mod survey;

pub use config_warnings::config_warnings;
pub use pipeline::{Outcome, Request, process};
pub use weftwork_analysis::index;
pub use weftwork_config::{self as config, Config, FileName};
pub use weftwork_diagnostics::{self as diagnostic, Code, Diagnostic};
pub use weftwork_emit as plan;
pub use weftwork_facts::{self as facts, block, copy, spelling};
pub use weftwork_lints::SharedPackage;
pub use weftwork_pointcut as pointcut;
pub use weftwork_prefilter::{Interest, interest, may_be_woven, may_export, may_have_guard, possible_advice};
pub use weftwork_text::literal::skip_trivia;
pub use weftwork_text::words::has;
pub use weftwork_text::{glob, path};
