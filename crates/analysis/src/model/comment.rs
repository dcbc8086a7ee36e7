//! Finds the tags of a doc comment, and the other places where a comment names an annotation.
//!
//! A tag counts where it starts a line, or where nothing but tags follows it on its line. So a sentence that
//! mentions `@Log` annotates nothing. Nor does code in backticks or under `@example`.

use std::ops::Range;

use weftwork_text::literal::{Literal, read_arguments};
use weftwork_text::words::{is_identifier_char, leading_word, name_after};

#[derive(Debug, PartialEq)]
pub struct Tag {
    pub name: String,
    /// The error is the offset of what is not a literal.
    pub arguments: Result<Vec<Literal>, usize>,
    pub range: Range<usize>,
    /// What follows on its line.
    pub text: String,
}

/// Offsets are from the start of the comment.
#[derive(Default)]
pub struct Scan {
    /// The comment, with its delimiters and margins blanked.
    pub text: String,
    pub tags: Vec<Tag>,
    /// The lines that are code.
    code: Vec<Range<usize>>,
    /// Lines of tags under an `@example` that do not seem to be part of it.
    strays: Vec<Range<usize>>,
}

/// An `@name` outside code, whether or not it counts as a tag.
pub struct Mention<'c> {
    pub name: &'c str,
    pub start: usize,
    pub has_arguments: bool,
    pub starts_line: bool,
    /// Its line starts with it, or with another tag.
    pub is_among_tags: bool,
    pub is_in_example: bool,
    /// As `@ Log` and `@aspects.Log` are.
    pub is_misshapen: bool,
}

/// An `@example` while it is read. It lasts up to the next tag in lower case, or one that is less indented than its code.
#[derive(Default)]
struct Example {
    /// Its code has ended with a fence or a blank line, and nothing but tags has followed.
    is_finished: bool,
    /// That of its first line of code.
    indent: Option<usize>,
    /// The lines of tags that nothing has followed yet. In code, they would decorate something.
    trailing: Vec<(Range<usize>, Vec<Tag>)>,
    /// The indent of the `@example` itself.
    margin: usize,
    has_code: bool,
    /// How many braces its code has opened, and not closed.
    depth: isize,
    /// A blank line has followed its code, and then only tags at the margin. A formatter puts other tags there.
    is_set_off: bool,
}

impl Example {
    /// Whether the tags before a line decorate it. `code` is the line without its own tags.
    fn decorates(&self, code: &str) -> bool {
        if self.is_set_off {
            let is_class = ["class", "export", "abstract"].contains(&leading_word(code));
            return self.depth == 0 && (is_class || code.ends_with(['{', '}']));
        }
        code.contains(['(', '{', '}', ';', '=', ':']) || (!self.is_finished && !code.contains(' '))
    }

    fn take_code(&mut self, code: &str) {
        self.depth += code.matches('{').count().cast_signed() - code.matches('}').count().cast_signed();
        self.has_code |= !code.is_empty();
        (self.is_finished, self.is_set_off) = (false, false);
    }
}

pub fn scan(comment: &str) -> Scan {
    if !comment.contains('@') {
        return Scan::default();
    }
    let (text, mut scan) = (without_margins(comment), Scan::default());
    let (mut at, mut in_fence, mut example) = (0, false, None::<Example>);
    while at < text.len() {
        let (start, line) = (at, line_at(&text, at));
        let fence = line.find("```").filter(|_| line.matches("```").count() % 2 == 1);
        let opens = !in_fence && fence.is_some_and(|n| matches!(line[..n].trim(), "" | "@example"));
        let mut found = if in_fence || !line.contains('@') { Vec::new() } else { tags_on_line(&text, at) };
        at = found.last().map_or(at, |last| last.range.end);
        let after = line_at(&text, at).trim();
        at += line_at(&text, at).len() + 1;

        let indent = line.len() - line.trim_start().len();
        let starts_with_tag = found.first().is_some_and(|tag| tag.range.start == start + indent);
        if starts_with_tag && example.as_ref().is_some_and(|it| it.indent.is_some_and(|code| indent < code)) {
            scan.finish(example.take());
        }
        let has_example_tag = found.iter().any(|tag| tag.name == "example");
        while let Some(n) = found.iter().position(|tag| tag.name.starts_with(char::is_lowercase)) {
            let (rest, is_example) = (found.split_off(n + 1), found[n].name == "example");
            let skipped = if example.is_some() { n } else { 0 };
            scan.finish(example.take());
            scan.tags.extend(found.drain(skipped..n + usize::from(!is_example)));
            (found, example) = (rest, is_example.then(|| Example { margin: indent, ..Example::default() }));
        }
        let was_in_fence = in_fence;
        in_fence =
            if in_fence { !line.contains("```") } else { opens && text.get(at..).is_some_and(|it| it.contains("```")) };
        // A fence that is never closed is as good as the start of an example.
        if opens && !in_fence {
            example.get_or_insert_default();
        }
        match &mut example {
            _ if in_fence || was_in_fence => {
                scan.code.push(start..at);
                if let Some(example) = &mut example {
                    scan.strays.extend(example.trailing.drain(..).map(|(line, _)| line));
                    example.is_finished = true;
                }
            }
            None => scan.tags.append(&mut found),
            Some(example) if !found.is_empty() && after.is_empty() && line.trim_start().starts_with('@') => {
                example.is_set_off &= indent <= example.margin;
                example.trailing.push((start..at, found))
            }
            Some(example) if line.trim().is_empty() => {
                example.is_finished |= example.indent.is_some() && example.trailing.is_empty();
                example.is_set_off |= example.has_code && example.trailing.is_empty();
            }
            Some(example) => {
                if !has_example_tag {
                    example.indent.get_or_insert(indent);
                }
                example.is_set_off &= !example.trailing.is_empty() || (starts_with_tag && indent <= example.margin);
                let is_code = example.decorates(after);
                let lines = example.trailing.drain(..).map(|(line, _)| line);
                if is_code { &mut scan.code } else { &mut scan.strays }.extend(lines);
                let is_prose_with_tags = !found.is_empty() && !is_code;
                if is_prose_with_tags { &mut scan.strays } else { &mut scan.code }.push(start..at);
                example.take_code(after);
            }
        }
    }
    scan.finish(example);
    Scan { text, ..scan }
}

impl Scan {
    fn finish(&mut self, example: Option<Example>) {
        let Some(Example { is_finished, trailing, .. }) = example else { return };
        for (line, tags) in trailing {
            if is_finished { self.tags.extend(tags) } else { self.strays.push(line) }
        }
    }

    /// Those inside the arguments of a tag are left out, and so are addresses and the scopes of packages.
    pub fn mentions(&self) -> Vec<Mention<'_>> {
        let text = &self.text;
        let mention = |(start, _): (usize, &str)| {
            let before = text[..start].rsplit('\n').next().unwrap_or_default();
            let is_quoted = before.matches('`').count() % 2 == 1 && text[start..].contains('`');
            let is_argument = self.tags.iter().any(|tag| tag.range.start < start && start < tag.range.end);
            let is_address =
                before.ends_with(is_identifier_char) && !before.trim_end_matches(is_identifier_char).ends_with('@');
            if is_quoted || is_argument || is_address || is_among(&self.code, start) {
                return None;
            }
            let (name, rest) = name_after(&text[start + 1..]);
            let is_misshapen = text.len() - rest.len() != start + 1 + name.len();
            (!name.is_empty() && !rest.starts_with('/')).then(|| Mention {
                name,
                start,
                has_arguments: rest.starts_with('('),
                starts_line: before.trim().is_empty(),
                is_among_tags: before.trim_start().chars().next().is_none_or(|first| first == '@'),
                is_in_example: is_among(&self.strays, start),
                is_misshapen,
            })
        };
        text.match_indices('@').filter_map(mention).collect()
    }
}

fn is_among(lines: &[Range<usize>], offset: usize) -> bool {
    lines.iter().any(|line| line.contains(&offset))
}

/// Blanks the delimiters and the stars that start lines. Offsets stay as they are.
fn without_margins(comment: &str) -> String {
    let body = comment.get(2..).unwrap_or_default();
    let (inner, lead) = match comment.starts_with("/*") {
        true => (body.strip_suffix("*/").unwrap_or(body).trim_end_matches('*'), '*'),
        false => (body, '/'),
    };
    let (inner, skipped) = (inner.trim_start_matches(lead), inner.len() - inner.trim_start_matches(lead).len());
    let blank = |(number, line): (usize, &str)| match line.trim_start().strip_prefix('*') {
        Some(rest) if number > 0 => " ".repeat(line.len() - rest.len()) + rest,
        _ => line.to_string(),
    };
    " ".repeat(2 + skipped) + &inner.split_inclusive('\n').enumerate().map(blank).collect::<String>()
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
