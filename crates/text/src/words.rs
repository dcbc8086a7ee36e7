//! Identifiers, and searches for them.

use memchr::memmem;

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

/// The name that the text after an `@` may be meant as, and what follows that. Of `aspects.Log` it is the last part.
pub fn name_after(text: &str) -> (&str, &str) {
    let mut rest = text.trim_start_matches(' ');
    loop {
        let (word, after) = rest.split_at(leading_word(rest).len());
        match after
            .strip_prefix('.')
            .filter(|next| word.starts_with(char::is_lowercase) && next.starts_with(char::is_uppercase))
        {
            Some(next) => rest = next,
            None => return (word, after),
        }
    }
}
