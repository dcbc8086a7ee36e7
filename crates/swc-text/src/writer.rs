//! Takes what SWC's printer writes, and puts the source's own text and comments in.

use std::io::Result;
use std::mem::take;
use std::ops::Range;

use swc_core::common::{BytePos, Span};
use swc_core::ecma::codegen::text_writer::WriteJs;
use weftwork_swc_syntax::Source;

use crate::comments::{Comments, is_line_break};
use crate::lines::Lines;
use crate::source_map::Marks;
use crate::verbatim::{MARKER, Piece};
use crate::{Options, Printed};

pub struct Writer<'s> {
    source: Source<'s>,
    pieces: Vec<Piece>,
    comments: Comments<'s>,
    out: String,
    indent: usize,
    /// Where the last line that the writer ended is over. A line break in a template literal or in JSX ends none.
    line_start: usize,
    marks: Option<Marks>,
    /// Set where statements keep their lines. A line is then only broken to reach that of the next statement.
    kept: Option<Lines>,
    /// The source offset of the next token.
    origin: Option<usize>,
    /// The piece whose marker has just been printed, if a semicolon is to follow that.
    open: Option<Piece>,
}

impl<'s> Writer<'s> {
    pub fn new(source: Source<'s>, pieces: Vec<Piece>, comments: Comments<'s>, options: Options) -> Self {
        let (mut out, marks) = (String::with_capacity(source.text.len() * 2), options.source_map.then(Marks::default));
        let kept = options.keeps_lines.then(|| Lines::of(source.text));
        // A component's script has blanks in place of what comes before it.
        out +=
            if options.keeps_lines { &source.text[..source.text.len() - source.text.trim_start().len()] } else { "" };
        let line_start = out.len();
        Self { source, pieces, comments, out, indent: 0, line_start, marks, kept, origin: None, open: None }
    }

    pub fn finish(mut self) -> Printed {
        self.reach(self.source.text.len());
        Printed { mappings: self.marks.map(|marks| marks.encode(&self.out, self.source.text)), code: self.out }
    }

    /// Whole lines that come from no source.
    pub fn lines(&mut self, text: &str) {
        self.end_line();
        self.out += text.trim_end();
        self.break_line();
    }

    /// Statements that come from no source.
    pub fn statements(&mut self, code: &str) {
        if self.kept.is_none() {
            return self.lines(code);
        }
        self.end_line();
        code.lines().for_each(|line| self.out.extend([line, " "]));
        self.line_start = self.out.len();
    }

    pub fn end_statement(&mut self) {
        self.end_line();
    }

    /// The comments after `offset` that must stay above the imports.
    pub fn file_comments(&mut self, offset: usize) {
        self.print_comments(self.comments.about_file(offset));
    }

    /// Those at the end of the file, and any that stood where no token is left. No code may follow, as some of them would
    /// then be about that. Rollup warns of a `@__PURE__` with no call.
    pub fn remaining_comments(&mut self) {
        for index in self.comments.within(0..usize::MAX) {
            self.comments.take(index).filter(|it| !it.contains("__PURE__")).into_iter().for_each(|it| self.lines(&it));
        }
    }

    fn is_at_line_start(&self) -> bool {
        self.out.len() == self.line_start
    }

    fn end_line(&mut self) {
        self.origin = None;
        if !self.is_at_line_start() {
            self.out.push(if self.kept.is_some() { ' ' } else { '\n' });
            self.line_start = self.out.len();
        }
    }

    /// For a line that nothing may follow, such as one that ends in a `//` comment.
    fn break_line(&mut self) {
        if !self.is_at_line_start() {
            self.out.push('\n');
            self.line_start = self.out.len();
        }
        self.origin = None;
    }

    fn reach(&mut self, offset: usize) {
        if self.kept.as_mut().is_some_and(|lines| lines.catch_up(&mut self.out, offset)) {
            self.line_start = self.out.len();
        }
    }

    /// `origin` is its offset in the source.
    fn start_token(&mut self, origin: Option<usize>) {
        if self.is_at_line_start() {
            origin.into_iter().for_each(|offset| self.reach(offset));
            let depth = if self.kept.is_none() || self.out.ends_with('\n') { self.indent } else { 0 };
            (0..depth).for_each(|_| self.out += "  ");
        }
    }

    fn token(&mut self, span: Option<Span>, text: &str) -> Result<()> {
        if let Some(piece) = text.strip_prefix(MARKER).and_then(|n| self.pieces.get(n.parse::<usize>().ok()?)) {
            self.piece(piece.clone());
            return Ok(());
        }
        span.map_or(Ok(()), |span| self.add_srcmap(span.lo))?;
        self.start_token(self.origin);
        if let (Some(origin), Some(marks)) = (self.origin.take(), &mut self.marks) {
            marks.add(self.out.len(), origin);
        }
        self.out += text;
        Ok(())
    }

    fn piece(&mut self, piece: Piece) {
        match &piece {
            Piece::Inline(range) => {
                self.copy(range.clone());
                self.print_comments(self.comments.closing(range.end));
                return;
            }
            Piece::BeforeParenthesis(offset) => {
                self.out.truncate(self.out.trim_end_matches(", ").len());
                return self.print_comments(self.comments.before(*offset));
            }
            Piece::Lines { range, .. } => self.copy(range.clone()),
            Piece::Comments(offset) => self.print_comments(self.comments.before(*offset)),
        }
        self.open = Some(piece);
    }

    fn copy(&mut self, range: Range<usize>) {
        self.print_comments(self.comments.before(range.start));
        self.start_token(Some(range.start));
        self.origin = None;
        let mut at = range.start;
        for index in self.comments.within(range.clone()) {
            let span = self.comments.span(index);
            self.copy_code(at..span.0);
            // A comment that is gone may have been all that parted two tokens, or two lines.
            let gap = || if self.source.text[span.0..span.1].contains(is_line_break) { "\n" } else { " " }.into();
            self.out += &self.comments.copy(index).unwrap_or_else(gap);
            if self.source.text[span.0..span.1].contains('\n') {
                self.kept.iter_mut().for_each(|lines| _ = lines.catch_up(&mut self.out, span.1));
            }
            at = span.1;
        }
        self.copy_code(at..range.end);
    }

    fn copy_code(&mut self, range: Range<usize>) {
        let code = self.source.text.get(range.clone()).unwrap_or_default();
        self.marks.iter_mut().for_each(|marks| marks.add_tokens(self.out.len(), range.start, code));
        self.out += code;
    }

    /// A line break inside a line could end its statement, as after `return`. So there a comment becomes `/* one line */`.
    fn print_comments(&mut self, indexes: Range<usize>) {
        let has_own_lines = self.is_at_line_start();
        for index in indexes {
            let Some(comment) = self.comments.take(index) else { continue };
            self.start_token(Some(self.comments.span(index).0));
            let space = if self.out.ends_with([' ', '(', '[']) { "" } else { " " };
            if has_own_lines {
                self.out += &comment;
                let rest = self.source.text[self.comments.span(index).1..].trim_start_matches([' ', '\t']);
                if rest.is_empty() || rest.starts_with(is_line_break) { self.break_line() } else { self.out.push(' ') }
            } else if let Some(text) = comment.strip_prefix("//") {
                self.out.extend([space, "/*", &text.replace("*/", "* /"), " */ "]);
            } else {
                self.out.extend([space, &comment.replace(is_line_break, " "), " "]);
            }
        }
    }
}

impl WriteJs for Writer<'_> {
    fn add_srcmap(&mut self, position: BytePos) -> Result<()> {
        let Some(offset) = position.0.checked_sub(self.source.start.0).map(|it| it as usize) else { return Ok(()) };
        let place = offset.checked_sub(self.source.text.len() + 1);
        if place.is_none() && self.source.text.is_char_boundary(offset) {
            self.print_comments(self.comments.before(offset));
            self.print_comments(self.comments.closing(offset));
        }
        self.origin = Some(place.unwrap_or(offset));
        Ok(())
    }

    fn write_semi(&mut self, span: Option<Span>) -> Result<()> {
        match take(&mut self.open) {
            Some(Piece::Lines { range, lacks_semicolon }) => {
                self.out += if lacks_semicolon { ";" } else { "" };
                for index in self.comments.ending_line(range.end) {
                    self.comments.take(index).into_iter().for_each(|comment| self.out.extend([" ", &comment]));
                }
                // The line break may be what ends the statement.
                let is_last = self.comments.ends_line(range.end);
                if is_last { self.break_line() } else { self.end_line() }
            }
            Some(_) => {}
            None => self.token(span, ";")?,
        }
        Ok(())
    }

    fn write_line(&mut self) -> Result<()> {
        self.end_line();
        Ok(())
    }

    fn write_space(&mut self) -> Result<()> {
        if !self.is_at_line_start() {
            self.out.push(' ');
        }
        Ok(())
    }

    fn increase_indent(&mut self) -> Result<()> {
        self.indent += 1;
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result<()> {
        self.indent = self.indent.saturating_sub(1);
        Ok(())
    }

    fn write_keyword(&mut self, span: Option<Span>, text: &'static str) -> Result<()> {
        self.token(span, text)
    }

    fn write_operator(&mut self, span: Option<Span>, text: &str) -> Result<()> {
        self.token(span, text)
    }

    fn write_punct(&mut self, span: Option<Span>, text: &'static str, _: bool) -> Result<()> {
        self.token(span, if text == "=>" { &" => "[usize::from(self.out.ends_with(' '))..] } else { text })
    }

    fn write_lit(&mut self, span: Span, text: &str) -> Result<()> {
        self.token(Some(span), text)
    }

    fn write_str_lit(&mut self, span: Span, text: &str) -> Result<()> {
        self.token(Some(span), text)
    }

    fn write_symbol(&mut self, span: Span, text: &str) -> Result<()> {
        self.token(Some(span), text)
    }

    fn write_comment(&mut self, text: &str) -> Result<()> {
        self.token(None, text)
    }

    fn write_param(&mut self, text: &str) -> Result<()> {
        self.token(None, text)
    }

    fn write_property(&mut self, text: &str) -> Result<()> {
        self.token(None, text)
    }

    fn write_str(&mut self, text: &str) -> Result<()> {
        self.token(None, text)
    }

    fn care_about_srcmap(&self) -> bool {
        true
    }

    fn commit_pending_semi(&mut self) -> Result<()> {
        Ok(())
    }

    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }
}
