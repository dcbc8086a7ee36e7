//! Finds the tags of a doc comment.
//!
//! A tag counts where it starts a line, or where nothing but tags follows it on its line. So a sentence that
//! mentions `@Log` annotates nothing. Nor does code in backticks or under `@example`.

use std::ops::Range;

use crate::literal::{Literal, read_arguments};
use crate::text::leading_word;

#[derive(Debug, PartialEq)]
pub struct Tag {
    pub name: String,
    /// The error is the offset of what is not a literal.
    pub arguments: Result<Vec<Literal>, usize>,
    pub range: Range<usize>,
    /// What follows on its line.
    pub text: String,
}

/// Offsets are from the start of `comment`, which has its delimiters.
pub fn tags(comment: &str) -> Vec<Tag> {
    let mut tags = Vec::new();
    if !comment.contains('@') {
        return tags;
    }
    let text = without_margins(comment);
    let (mut at, mut in_fence, mut in_example) = (0, false, false);
    while at < text.len() {
        let line = line_at(&text, at);
        in_fence ^= line.trim_start().starts_with("```");
        let found = if in_fence || !line.contains('@') { Vec::new() } else { tags_on_line(&text, at) };
        at = found.last().map_or(at, |last| last.range.end);
        at += line_at(&text, at).len() + 1;
        for tag in found {
            let is_jsdoc = tag.name.starts_with(char::is_lowercase);
            in_example = tag.name == "example" || (in_example && !is_jsdoc);
            if !in_example {
                tags.push(tag);
            }
        }
    }
    tags
}

/// Blanks the delimiters and the stars that start lines. Offsets stay as they are.
fn without_margins(comment: &str) -> String {
    let inner = comment.get(3..comment.len().saturating_sub(2)).unwrap_or_default().trim_end_matches('*');
    let blank = |(number, line): (usize, &str)| match line.trim_start().strip_prefix('*') {
        Some(rest) if number > 0 => " ".repeat(line.len() - rest.len()) + rest,
        _ => line.to_string(),
    };
    format!("   {}", inner.split_inclusive('\n').enumerate().map(blank).collect::<String>())
}

fn line_at(text: &str, at: usize) -> &str {
    text[at..].split('\n').next().unwrap_or_default()
}

fn tags_on_line(text: &str, line_start: usize) -> Vec<Tag> {
    let mut found = Vec::new();
    // How many of `found` are certain, as the line starts with them.
    let (mut certain, mut at, mut in_code, mut after_prose) = (0, line_start, false, false);
    while let Some(c) = text[at..].chars().next().filter(|&c| c != '\n') {
        let can_start = !in_code && (at == line_start || text[..at].ends_with(char::is_whitespace));
        if let Some(tag) = (c == '@' && can_start).then(|| tag_at(text, at)).flatten() {
            at = tag.range.end;
            found.push(tag);
            certain += usize::from(!after_prose);
            continue;
        }
        in_code ^= c == '`';
        if !c.is_whitespace() && found.last().is_none_or(|tag: &Tag| tag.arguments.is_ok()) {
            after_prose = true;
            found.truncate(certain);
        }
        at += c.len_utf8();
    }
    for tag in found.iter_mut().filter(|tag| matches!(tag.name.as_str(), "throws" | "exception")) {
        tag.text = line_at(text, tag.range.end).trim().into();
    }
    found
}

fn tag_at(text: &str, start: usize) -> Option<Tag> {
    let name = Some(leading_word(&text[start + 1..])).filter(|name| !name.is_empty())?;
    let mut end = start + 1 + name.len();
    let rest = &text[end..];
    if rest.starts_with(['/', '-']) {
        return None;
    }
    // With a space before it, a parenthesis is more often prose than arguments.
    let spaces = rest.len() - rest.trim_start_matches(' ').len();
    let arguments = match read_arguments(&rest[spaces..]) {
        Ok((arguments, length)) if rest[spaces..].starts_with('(') => {
            end += spaces + length;
            Ok(arguments)
        }
        Err(offset) if rest.starts_with('(') => Err(end + offset),
        _ => Ok(Vec::new()),
    };
    Some(Tag { name: name.into(), arguments, range: start..end, text: String::new() })
}

/// The types of `@throws {A | B}`, `@throws {@link A}` and `@throws A`.
pub fn thrown_types(tag: &Tag) -> Vec<&str> {
    let types = match tag.text.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some((braced, _)) => braced.trim().trim_start_matches("@link"),
        None => Some(leading_word(&tag.text))
            .filter(|word| word.ends_with("Error") || word.ends_with("Exception") || *word == tag.text)
            .unwrap_or_default(),
    };
    types.split('|').map(str::trim).filter(|name| !name.is_empty()).collect()
}
