//! Decides what applies at each place of a file. It writes no code, reports nothing, and cannot search the file's text.
//!
//! A [`Model`] gives the facts their meaning. [`analyse`] matches the config against each shadow of it. The [`Analysis`]
//! that it gives is all that the lints, the emitted code and a survey go by.

mod action;
mod analysis;
mod annotate;
mod classes;
pub mod index;
mod matcher;
mod model;
mod obstacle;
mod questions;
mod shadows;
pub mod spelled;
mod visit;

pub use action::{Action, Role};
pub use analysis::{Analysis, Coverage, Found, Place, PlaceId, Unseen};
pub use annotate::Model;
pub use classes::{ClassMarks, Retained, RetainedOn};
pub use matcher::{Matcher, Reach, Residue, Test, Unknown, Value};
pub use model::{
    Annotation, Arguments, Bearer, ComponentLimit, Declared, File, Form, Input, MarkFault, Member, NO_WEAVE, Origin,
    Parameter, Receiver, Shadow, Shape, Slot, Type, Written, comment,
};
pub use obstacle::Obstacle;
pub use questions::{MissingIndex, UndecidedRule};
pub use shadows::analyse;
