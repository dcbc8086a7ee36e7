//! Reads and validates the config. It knows no source file.

mod annotations;
mod aspects;
mod config;
mod declare;
mod demands;
mod environment;
mod file;
mod file_name;
mod locator;
mod modules;
pub mod names;
mod outline;
pub mod package;
mod probe;
pub mod proofs;
mod read;
mod reader;
mod ready_made;
mod rules;
mod scope;
mod type_names;
mod watched;
pub mod written;

pub use config::{
    Advice, Annotate, AnnotationDeclaration, Config, Finding, Introduce, LeftOut, Subject, Watched, When,
};
pub use demands::{Demands, Flow};
pub use environment::{ASSUMED, Doubt};
pub use file::{CONFIG_NAMES, UNNAMED_FILE, decode, needs_file_name, not_found, second_config};
pub use file_name::FileName;
pub use locator::{Lowering, Script, ValueSource};
pub use modules::Module;
pub use outline::Outline;
pub use read::{Unread, plain_json};
pub use reader::Input;
pub use rules::json_comments;
pub use scope::Scope;
pub use watched::one_argument;
