//! Globs with micromatch's meaning. The glob crates lack its extglobs and its rule for dot files.
//!
//! Matching tracks the set of positions that a pattern can reach, so it is never exponential.

const MAX_LENGTH: usize = 2000;
const MAX_ALTERNATIVES: usize = 1000;
const MAX_NESTING: usize = 4;

#[derive(Debug, Clone, PartialEq)]
pub struct Glob {
    pub source: String,
    pub negated: bool,
    alternatives: Vec<Vec<Segment>>,
}

#[derive(Debug, Clone, PartialEq)]
enum Segment {
    Globstar,
    Name(Vec<Token>),
}

#[derive(Debug, Clone, PartialEq)]
enum Token {
    Char(char),
    AnyChar,
    Star,
    /// `written` also matches as it stands, for folders such as `[id]`.
    Class {
        negated: bool,
        ranges: Vec<(char, char)>,
        written: Vec<char>,
    },
    /// `operator` is one of `@?*+!`. With none, `written` also matches as it stands, for folders such as `(admin)`.
    Group {
        operator: char,
        written: Option<Vec<char>>,
        alternatives: Vec<Vec<Token>>,
    },
}

impl Glob {
    /// The error is a cause, for the caller to place.
    pub fn parse(source: &str) -> Result<Self, String> {
        let negated = source.starts_with('!') && !source.starts_with("!(");
        let pattern = if negated { &source[1..] } else { source };
        if pattern.is_empty() {
            return Err("This glob is empty.".into());
        }
        if pattern.split('\\').skip(1).any(|escaped| escaped.starts_with(|c: char| c.is_alphanumeric() || c == '*')) {
            return Err("A backslash in a glob is an escape, not a separator.".into());
        }
        if pattern.len() > MAX_LENGTH {
            return Err(format!("This glob is longer than {MAX_LENGTH} bytes."));
        }
        let alternatives = expand_braces(pattern.strip_prefix("./").unwrap_or(pattern))?
            .iter()
            .map(|alternative| alternative.split('/').map(parse_segment).collect())
            .collect::<Result<_, _>>()?;
        Ok(Self { source: source.into(), negated, alternatives })
    }

    pub fn matches(&self, path: &str) -> bool {
        self.matches_unless(path, |name| name.first() == Some(&'.'))
    }

    /// With wildcards that match names that start with a dot too.
    pub fn matches_hidden(&self, path: &str) -> bool {
        self.matches_unless(path, |name| name == ['.', '.'])
    }

    fn matches_unless(&self, path: &str, is_hidden: IsHidden) -> bool {
        let names: Vec<Vec<char>> = path.split('/').map(|name| name.chars().collect()).collect();
        let matched =
            self.source == path || self.alternatives.iter().any(|segments| matches_path(segments, &names, is_hidden));
        matched != self.negated
    }
}

/// As in micromatch's lists: a later glob overrides an earlier one, and a list of negations starts from all.
pub fn list_matches(globs: &[Glob], path: &str) -> bool {
    let initial = !globs.is_empty() && globs.iter().all(|glob| glob.negated);
    globs
        .iter()
        .fold(initial, |kept, glob| if glob.negated { kept && glob.matches(path) } else { kept || glob.matches(path) })
}

/// The glob that matches just this path.
pub fn escape(path: &str) -> String {
    path.chars().map(|c| if "()[]{}*?".contains(c) { format!("[{c}]") } else { c.to_string() }).collect()
}

/// Whether wildcards pass over a name.
type IsHidden = fn(&[char]) -> bool;

fn matches_path(segments: &[Segment], names: &[Vec<char>], is_hidden: IsHidden) -> bool {
    let mut reached = vec![false; names.len() + 1];
    reached[0] = true;
    for segment in segments {
        match segment {
            Segment::Globstar => {
                (1..reached.len()).for_each(|n| reached[n] |= reached[n - 1] && !is_hidden(&names[n - 1]));
            }
            Segment::Name(tokens) => {
                (1..reached.len())
                    .rev()
                    .for_each(|n| reached[n] = reached[n - 1] && matches_name(tokens, &names[n - 1], is_hidden));
                reached[0] = false;
            }
        }
    }
    reached[names.len()]
}

fn matches_name(tokens: &[Token], name: &[char], is_hidden: IsHidden) -> bool {
    let hidden = is_hidden(name) && matches!(tokens.first(), Some(Token::Star | Token::AnyChar));
    // Most segments are a plain name, or a star and an ending.
    let is_spelled = |tokens: &[Token], name: &[char]| tokens.iter().zip(name).all(|(it, &c)| *it == Token::Char(c));
    let is_plain = |tokens: &[Token]| tokens.iter().all(|token| matches!(token, Token::Char(_)));
    match tokens {
        _ if hidden => false,
        _ if is_plain(tokens) => tokens.len() == name.len() && is_spelled(tokens, name),
        [Token::Star, ending @ ..] if is_plain(ending) => {
            name.len().checked_sub(ending.len()).is_some_and(|start| is_spelled(ending, &name[start..]))
        }
        _ => advance(tokens, name, only(0, name))[name.len()],
    }
}

fn only(position: usize, name: &[char]) -> Vec<bool> {
    (0..=name.len()).map(|n| n == position).collect()
}

fn advance(tokens: &[Token], name: &[char], from: Vec<bool>) -> Vec<bool> {
    tokens.iter().fold(from, |from, token| step(token, name, &from))
}

fn step(token: &Token, name: &[char], from: &[bool]) -> Vec<bool> {
    let single = |accepts: &dyn Fn(char) -> bool| -> Vec<bool> {
        (0..from.len()).map(|n| n > 0 && from[n - 1] && accepts(name[n - 1])).collect()
    };
    let or_as_written = |mut to: Vec<bool>, written: &[char]| {
        (0..name.len())
            .filter(|&n| from[n] && name[n..].starts_with(written))
            .for_each(|n| to[n + written.len()] = true);
        to
    };
    match token {
        Token::Char(expected) => single(&|c| c == *expected),
        Token::AnyChar => single(&|_| true),
        Token::Star => {
            let first = from.iter().position(|&reached| reached).unwrap_or(from.len());
            (0..from.len()).map(|n| n >= first).collect()
        }
        Token::Class { negated, ranges, written } => {
            or_as_written(single(&|c| ranges.iter().any(|&(low, high)| (low..=high).contains(&c)) != *negated), written)
        }
        Token::Group { operator, written, alternatives } => {
            let mut to = if matches!(operator, '?' | '*') { from.to_vec() } else { vec![false; from.len()] };
            for start in 0..from.len() {
                if from[start] || (matches!(operator, '*' | '+') && to[start]) {
                    let ends: Vec<_> =
                        alternatives.iter().map(|tokens| advance(tokens, name, only(start, name))).collect();
                    (start..from.len()).for_each(|n| to[n] |= ends.iter().any(|end| end[n]) != (*operator == '!'));
                }
            }
            written.iter().fold(to, |to, written| or_as_written(to, written))
        }
    }
}

fn parse_segment(text: &str) -> Result<Segment, String> {
    if text == "**" {
        return Ok(Segment::Globstar);
    }
    parse_tokens(&text.chars().collect::<Vec<_>>(), 0).map(Segment::Name)
}

fn parse_tokens(mut rest: &[char], depth: usize) -> Result<Vec<Token>, String> {
    if depth >= MAX_NESTING {
        return Err(format!("This glob nests groups more than {} deep.", MAX_NESTING - 1));
    }
    let mut tokens = Vec::new();
    while let Some(&first) = rest.first() {
        let open = usize::from("@?*+!".contains(first));
        let (token, length) = if let Some(parts) = split_group(&rest[open..], ['(', '|', ')']) {
            let alternatives = parts.iter().map(|part| parse_tokens(part, depth + 1)).collect::<Result<_, _>>()?;
            let length = open + group_length(&parts);
            let (operator, written) = if open == 1 { (first, None) } else { ('@', Some(rest[..length].to_vec())) };
            (Token::Group { operator, written, alternatives }, length)
        } else {
            match rest {
                ['\\', escaped, ..] => (Token::Char(*escaped), 2),
                ['*', ..] => (Token::Star, 1),
                ['?', ..] => (Token::AnyChar, 1),
                ['[', ..] => parse_class(rest).unwrap_or((Token::Char('['), 1)),
                _ => (Token::Char(first), 1),
            }
        };
        tokens.push(token);
        rest = &rest[length..];
    }
    Ok(tokens)
}

fn parse_class(text: &[char]) -> Option<(Token, usize)> {
    let close = 2 + text.get(2..)?.iter().position(|&c| c == ']')?;
    let negated = matches!(text[1], '^' | '!');
    let mut rest = &text[1 + usize::from(negated)..close];
    let mut ranges = Vec::new();
    while let Some(&low) = rest.first() {
        let (high, length) = if let [_, '-', high, ..] = rest { (*high, 3) } else { (low, 1) };
        ranges.push((low, high));
        rest = &rest[length..];
    }
    Some((Token::Class { negated, ranges, written: text[..=close].to_vec() }, close + 1))
}

/// The parts of the closed group that `text` starts with.
fn split_group(text: &[char], [open, separator, close]: [char; 3]) -> Option<Vec<&[char]>> {
    if text.first() != Some(&open) {
        return None;
    }
    let (mut depth, mut start, mut parts) = (0, 1, Vec::new());
    for (n, &c) in text.iter().enumerate().skip(1).filter(|&(n, _)| text[n - 1] != '\\') {
        if depth == 0 && (c == separator || c == close) {
            parts.push(&text[start..n]);
            start = n + 1;
            if c == close {
                return Some(parts);
            }
        }
        depth += i32::from(c == open) - i32::from(c == close);
    }
    None
}

fn group_length(parts: &[&[char]]) -> usize {
    1 + parts.iter().map(|part| part.len() + 1).sum::<usize>()
}

fn expand_braces(pattern: &str) -> Result<Vec<String>, String> {
    let (mut pending, mut done) = (vec![pattern.to_string()], Vec::new());
    while let Some(pattern) = pending.pop() {
        let chars: Vec<char> = pattern.chars().collect();
        let group = (0..chars.len()).filter(|&n| n == 0 || chars[n - 1] != '\\').find_map(|n| {
            let parts = split_group(&chars[n..], ['{', ',', '}'])?;
            Some((n, n + group_length(&parts), brace_choices(&parts)?))
        });
        match group {
            Some((start, end, choices)) => {
                let (head, tail) = (String::from_iter(&chars[..start]), String::from_iter(&chars[end..]));
                pending.extend(choices.iter().map(|choice| format!("{head}{choice}{tail}")));
            }
            None => done.push(pattern),
        }
        if pending.len() + done.len() > MAX_ALTERNATIVES {
            return Err(format!("The braces of this glob make more than {MAX_ALTERNATIVES} alternatives."));
        }
    }
    Ok(done)
}

fn brace_choices(parts: &[&[char]]) -> Option<Vec<String>> {
    match parts {
        [[low, '.', '.', high]] => Some(vec![format!("[{low}-{high}]")]),
        [_] => None,
        _ => Some(parts.iter().map(|part| part.iter().collect()).collect()),
    }
}
