//! A position in a pointcut's text. The grammar is sensitive to spaces, so there is no separate lexer.

use weftwork_diagnostics::Fault;
use weftwork_text::words::{is_identifier_char, leading_word};

pub const MAX_LENGTH: usize = 20_000;
pub const MAX_NESTING: usize = 64;

pub type Parsed<T> = Result<T, Fault>;

#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        if text.len() > MAX_LENGTH {
            let cause = format!("This pointcut is longer than {MAX_LENGTH} bytes.");
            return Err(Fault::new(0..1, cause, "Split it into named pointcuts."));
        }
        Ok(Self { text, at: 0, depth: 0 })
    }

    /// What follows, spaces included.
    pub fn adjacent(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// What follows after any spaces. Does not move.
    pub fn ahead(&self) -> &'a str {
        let rest = self.adjacent();
        if rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) { rest } else { rest.trim_start() }
    }

    /// Moves to the next token, and gives its offset.
    pub fn start(&mut self) -> usize {
        self.at = self.text.len() - self.ahead().len();
        self.at
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.ahead().starts_with(token);
        if found {
            self.at = self.start() + token.len();
        }
        found
    }

    pub fn eat_adjacent(&mut self, token: &str) -> bool {
        self.adjacent().starts_with(token) && self.eat(token)
    }

    /// Takes a whole word, in lower or upper case.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let word = leading_word(self.ahead());
        let is_one_case = || word == keyword || !word.contains(|c: char| c.is_ascii_lowercase());
        word.eq_ignore_ascii_case(keyword) && is_one_case() && self.eat(word)
    }

    pub fn word(&mut self) -> &'a str {
        let word = leading_word(self.ahead());
        self.eat(word);
        word
    }

    /// Takes the name, with any wildcards, that starts right here. Folders may hold `-`.
    pub fn name_pattern(&mut self) -> &'a str {
        let rest = self.adjacent();
        let length = rest.find(|c| !is_identifier_char(c) && !"*#-".contains(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn expect(&mut self, token: &str, remedy: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("\"{token}\""), remedy)) }
    }

    pub fn expected(&mut self, what: &str, remedy: &str) -> Fault {
        let start = self.start();
        let rest = self.adjacent();
        let token = match leading_word(rest) {
            "" => &rest[..rest.chars().next().map_or(0, char::len_utf8)],
            word => word,
        };
        let found = if token.is_empty() { "the pointcut ends here".into() } else { format!("found \"{token}\"") };
        Fault::new(start..start + token.len(), format!("Expected {what}, but {found}."), remedy)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let cause = format!("This pointcut nests more than {MAX_NESTING} deep.");
            return Err(Fault::new(self.at..self.at, cause, "Write it with fewer parentheses and negations."));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// One or more items. A single one is given as it is, and several are combined.
    pub fn chain<T>(
        &mut self,
        separator: impl Fn(&mut Self) -> bool,
        item: impl Fn(&mut Self) -> Parsed<T>,
        combine: impl FnOnce(Vec<T>) -> T,
    ) -> Parsed<T> {
        let first = item(self)?;
        if !separator(self) {
            return Ok(first);
        }
        Ok(combine([first].into_iter().chain(self.separated(separator, item)?).collect()))
    }

    pub fn separated<T>(
        &mut self,
        separator: impl Fn(&mut Self) -> bool,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while separator(self) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Items with commas between them, up to a closing parenthesis, which is left.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.ahead().starts_with(')') { Ok(Vec::new()) } else { self.separated(|cursor| cursor.eat(","), item) }
    }
}
