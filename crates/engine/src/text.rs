//! A named text with lines, addressed by byte offsets.

use std::cell::OnceCell;
use std::ops::Range;

use memchr::{memchr2_iter, memmem};

pub struct Text<'a> {
    pub name: &'a str,
    pub content: &'a str,
    line_starts: OnceCell<Vec<usize>>,
}

impl<'a> Text<'a> {
    pub fn new(name: &'a str, content: &'a str) -> Self {
        Self { name, content, line_starts: OnceCell::new() }
    }

    /// Empty where the range is not in the text, as for a node that another plugin made.
    pub fn slice(&self, range: Range<usize>) -> &'a str {
        self.content.get(range).unwrap_or_default()
    }

    /// Counts from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset).max(1)
    }

    /// The line that holds `offset`, without its line end.
    pub fn line_range(&self, offset: usize) -> Range<usize> {
        let start = self.line_starts()[self.line(offset) - 1];
        let rest = self.slice(start..self.content.len());
        start..start + rest.find(['\r', '\n']).unwrap_or(rest.len())
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.content.as_bytes();
            let first = if self.content.starts_with('\u{feff}') { 3 } else { 0 };
            let ends_line = |&i: &usize| bytes[i] == b'\n' || bytes.get(i + 1) != Some(&b'\n');
            std::iter::once(first).chain(memchr2_iter(b'\n', b'\r', bytes).filter(ends_line).map(|i| i + 1)).collect()
        })
    }
}

/// For a whole source. This searches many bytes at a time, where `str::contains` does not in Wasm.
pub fn has(source: &str, part: &str) -> bool {
    memmem::find(source.as_bytes(), part.as_bytes()).is_some()
}

/// The offsets of `part` in a whole source.
pub fn offsets<'t>(source: &'t str, part: &'t str) -> impl Iterator<Item = usize> {
    memmem::find_iter(source.as_bytes(), part)
}

pub fn is_identifier_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$' || !(c.is_ascii() || c.is_whitespace())
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_identifier_char)
}

/// The identifier, or number, that `text` starts with.
pub fn leading_word(text: &str) -> &str {
    &text[..text.find(|c| !is_identifier_char(c)).unwrap_or(text.len())]
}

pub fn collapse_whitespace(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The identifier, or number, that `text` ends with.
pub fn trailing_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_identifier_char).len()..]
}

/// The offsets at which `word` stands as a whole word.
pub fn word_offsets<'t>(source: &'t str, word: &'t str) -> impl Iterator<Item = usize> {
    offsets(source, word)
        .filter(move |&at| !source[..at].ends_with(is_identifier_char) && leading_word(&source[at..]) == word)
}
