//! The annotations that a text may have.

use weftwork_text::wildcard::matches_name;
use weftwork_text::words::{has, is_identifier_char, leading_word, offsets};

use crate::syntax::ends_in_comment;

/// What follows each `@`.
pub struct Marks<'t> {
    source: &'t str,
    names: Vec<&'t str>,
    /// A comment names an annotation by its own name, but a decorator may have been imported under another.
    may_have_decorator: bool,
}

impl<'t> Marks<'t> {
    pub fn of(source: &'t str) -> Self {
        let mut marks = Self { source, names: Vec::new(), may_have_decorator: false };
        for at in offsets(source, "@") {
            let mut rest = source[at + 1..].trim_start_matches(' ');
            loop {
                let name = leading_word(rest);
                if !marks.names.contains(&name) {
                    marks.names.push(name);
                }
                let Some(next) = rest[name.len()..].strip_prefix('.') else { break };
                rest = next;
            }
            let before = &source[..at];
            marks.may_have_decorator =
                marks.may_have_decorator || !(before.ends_with(['"', '\'']) || ends_in_comment(before));
        }
        marks
    }

    /// Whether some annotation's name may match the pattern.
    pub fn may_have(&self, pattern: &str) -> bool {
        let is_spelled = || match pattern.contains('*') {
            true => pattern.split('*').all(|part| has(self.source, part)),
            false => has_word(self.source, pattern),
        };
        let may_start_so =
            |name: &str| pattern.starts_with('*') || name.as_bytes().first() == pattern.as_bytes().first();
        self.names.iter().any(|name| may_start_so(name) && matches_name(pattern, name))
            || (self.may_have_decorator && (is_spelled() || has(self.source, "\\u")))
    }

    /// Whether a class may have a decorator, or a tag that is none of JSDoc's.
    pub fn may_be_on_class(&self) -> bool {
        self.may_have_decorator || self.names.iter().any(|name| name.starts_with(char::is_uppercase))
    }
}

/// The offsets of a name, where it is not a part of a longer one.
pub fn word_offsets<'t>(source: &'t str, word: &'t str) -> impl Iterator<Item = usize> {
    offsets(source, word)
        .filter(move |&at| leading_word(&source[at..]) == word && !source[..at].ends_with(is_identifier_char))
}

fn has_word(source: &str, word: &str) -> bool {
    word_offsets(source, word).next().is_some()
}
