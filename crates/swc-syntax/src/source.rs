//! The text of a file, and where SWC has placed it.

use swc_core::common::{BytePos, Span};
use weftwork_engine::facts;

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    /// The position of its first byte.
    pub start: BytePos,
}

impl<'a> Source<'a> {
    /// For a text that no host has placed.
    pub fn new(text: &'a str) -> Self {
        Self { text, start: BytePos(1) }
    }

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
