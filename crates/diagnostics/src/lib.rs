//! Errors and warnings as data. Their words are put together here, so that both compilers show the same.

mod code;
mod diagnostic;
mod fault;
mod lines;
mod rules;
mod suggestion;

pub use code::Code;
pub use diagnostic::{Diagnostic, Fix, Related, Severity};
pub use fault::Fault;
pub use lines::{Location, Text};
pub use rules::{IGNORE, Ignore, Level, Rules, read_ignores};
pub use suggestion::{nearest, suggest};
