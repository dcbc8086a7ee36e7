//! The SWC weaver. `packages/babel-plugin` takes the same steps, in files of the same names.

mod aspect_modules;
mod bases;
pub mod collect;
mod comments;
mod compiled;
pub mod inline;
mod offer;
pub mod outline;
pub mod parse;
mod project;
mod rewrite;
mod stripped;
mod syntax;
mod warnings;
mod weave;

use std::path::PathBuf;

pub use offer::offer;
pub use project::Prepared;
pub use rewrite::rewrite_places;
use swc_core::common::comments::Comments;
use swc_core::common::{BytePos, Span, SyntaxContext};
use swc_core::ecma::ast::Program;
pub use weave::weave;
use weftwork_engine::facts;

/// A program that may still have to be decoded, which is a good part of a plugin's time.
pub trait Tree {
    /// `None` where it cannot be.
    fn program(&mut self) -> Option<&mut Program>;
}

impl Tree for Program {
    fn program(&mut self) -> Option<&mut Program> {
        Some(self)
    }
}

/// What SWC tells a plugin.
pub struct Host<'a> {
    /// The plugin's options, as JSON.
    pub options: &'a str,
    pub filename: Option<String>,
    pub cwd: String,
    /// Where the files under `cwd` can be read. Nothing above it can.
    pub mount: PathBuf,
    pub environment: String,
    pub comments: Option<&'a dyn Comments>,
    /// The context of names that nothing declares.
    pub unresolved: &'a dyn Fn() -> SyntaxContext,
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    /// The position of its first byte.
    pub start: BytePos,
}

impl Source<'_> {
    /// A node that another plugin made has no position, and is taken to be at the start.
    pub fn offset(&self, position: BytePos) -> usize {
        Some(position.0.saturating_sub(self.start.0) as usize).filter(|&offset| offset <= self.text.len()).unwrap_or(0)
    }

    pub fn span(&self, span: Span) -> facts::Span {
        facts::Span(self.offset(span.lo), self.offset(span.hi))
    }

    pub fn position(&self, offset: usize) -> BytePos {
        self.start + BytePos(offset as u32)
    }
}
