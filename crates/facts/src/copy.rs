//! The function of an advice that has `"inline": true`, as plain JavaScript that can be put into another file.
//! The SWC weaver's crate reads it out of the aspect's module, for both weavers.

use crate::places::Import;

#[derive(Debug, Clone, Default)]
pub struct AdviceCopy {
    pub is_async: bool,
    pub is_generator: bool,
    /// What stands between the parentheses, and between the braces.
    pub parameters: Vec<Piece>,
    pub body: Vec<Piece>,
    pub has_simple_parameters: bool,
    /// It may return something, which could be a promise.
    pub gives_value: bool,
    /// Its module is an ES module.
    pub is_from_module: bool,
    /// All that it reads of the join point. `None` where it needs the real one, as when it passes that on.
    pub reads: Option<Vec<Part>>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Piece {
    Text(String),
    /// A name that the function does not declare.
    Global(String),
    Export(String),
    /// The specifier is as the aspect's module has it.
    Import(Import),
    /// `jp.proceed(`, with the name that the join point has.
    Proceed(String),
    /// A free name that is called, and so must get no `this`.
    Called(Box<Piece>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    This,
    Target,
    Args,
    Key,
    Kind,
    /// One of `SIGNATURE_KEYS`.
    Signature(&'static str),
    ToString,
    Proceed,
    ProceedWithArguments,
}

/// The properties of a signature that are plain constants.
pub const SIGNATURE_KEYS: [&str; 5] = ["name", "declaringType", "file", "line", "returnType"];

impl AdviceCopy {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().chain(&self.body).filter_map(Piece::text)
    }

    pub fn imports(&self) -> impl Iterator<Item = &Import> {
        self.parameters.iter().chain(&self.body).filter_map(Piece::import)
    }
}

impl Piece {
    fn import(&self) -> Option<&Import> {
        match self {
            Piece::Import(import) => Some(import),
            Piece::Called(name) => name.import(),
            _ => None,
        }
    }

    fn text(&self) -> Option<&str> {
        match self {
            Piece::Text(text) | Piece::Global(text) => Some(text),
            Piece::Called(name) => name.text(),
            _ => None,
        }
    }
}
