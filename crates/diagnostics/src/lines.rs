//! A named text with lines, and places in it.

use std::cell::OnceCell;
use std::fmt::{self, Display};
use std::ops::Range;

use memchr::memchr2_iter;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A file, or a range of one. Lines and columns count from 1, and columns count characters. The end is after the last.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Location {
    pub file: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
    pub end_line: Option<usize>,
    pub end_column: Option<usize>,
}

impl Location {
    pub fn of_file(file: &str) -> Self {
        Self { file: file.into(), ..Self::default() }
    }
}

/// The file, with its line where there is one.
impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

/// It is addressed by byte offsets.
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

    /// The line and the column, from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        let before = self.slice(self.line_starts()[line - 1]..offset);
        (line, 1 + before.chars().count())
    }

    pub fn locate(&self, range: Range<usize>) -> Location {
        let (line, column) = self.position(range.start);
        let (end_line, end_column) = self.position(range.end.clamp(range.start, self.content.len().max(range.start)));
        Location {
            file: self.name.into(),
            line: Some(line),
            column: Some(column),
            end_line: Some(end_line),
            end_column: Some(end_column),
        }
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
