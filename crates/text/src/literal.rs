//! JavaScript literals: read from annotation arguments, and written into emitted code. They are never evaluated.

use std::fmt::{self, Display, Write};

use serde::{Deserialize, Serialize};

use crate::words::leading_word;

const MAX_NESTING: usize = 64;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Literal>),
    Object(Entries),
}

pub type Entries = Vec<(String, Literal)>;

/// Sets each of `over` in `base`, as `{ ...base, ...over }` does.
pub fn overlay(base: &mut Entries, over: &Entries) {
    for (key, value) in over {
        match base.iter_mut().find(|(existing, _)| existing == key) {
            Some(entry) => entry.1 = value.clone(),
            None => base.push((key.clone(), value.clone())),
        }
    }
}

/// `text` as a JavaScript string.
pub fn quote(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\0'..='\x1f' | '\u{2028}' | '\u{2029}' => drop(write!(quoted, "\\u{:04x}", c as u32)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// `name` as the key of an object literal.
pub fn object_key(name: &str) -> String {
    match name {
        // Written plainly, this key would set the object's prototype.
        "__proto__" => format!("[{}]", quote(name)),
        _ if is_plain_name(name) => name.to_string(),
        _ => quote(name),
    }
}

/// What follows an object to read its property `name`.
pub fn property(name: &str) -> String {
    if is_plain_name(name) { format!(".{name}") } else { format!("[{}]", quote(name)) }
}

/// Leaves out `$`, which starts the holes of templates.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Undefined => f.write_str("void 0"),
            Literal::Null => f.write_str("null"),
            Literal::Bool(value) => write!(f, "{value}"),
            Literal::Number(value) => write!(f, "{value}"),
            Literal::String(value) => f.write_str(&quote(value)),
            Literal::Array(items) => write!(f, "[{}]", join(items, ", ")),
            Literal::Object(entries) => {
                write!(
                    f,
                    "{{ {} }}",
                    join(entries.iter().map(|(key, value)| format!("{}: {value}", object_key(key))), ", ")
                )
            }
        }
    }
}

/// Reads the `(a, b)` that `text` starts with. Gives the length that it took, or where it met something else.
pub fn read_arguments(text: &str) -> Result<(Vec<Literal>, usize), usize> {
    let mut reader = Reader { text, at: 0, depth: 0 };
    let arguments = reader.eat('(').then(|| reader.list(')', Reader::value)).flatten();
    arguments.map(|arguments| (arguments, reader.at)).ok_or(reader.at)
}

/// Reads the literal that `text` starts with, and gives the length that it took.
pub fn read_value(text: &str) -> Option<(Literal, usize)> {
    let mut reader = Reader { text, at: 0, depth: 0 };
    reader.value().map(|value| (value, reader.at))
}

/// `text` from its first token on.
pub fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let comment_end = match text.get(..2) {
            Some("//") => text.split_once('\n'),
            Some("/*") => text[2..].split_once("*/"),
            _ => None,
        };
        match comment_end {
            Some((_, rest)) => text = rest,
            None => return text,
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = skip_trivia(&self.text[self.at..]);
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, expected: char) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += usize::from(found);
        found
    }

    fn list<T>(&mut self, close: char, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.depth += 1;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push((self.depth <= MAX_NESTING).then(|| item(self)).flatten()?);
            if !self.eat(',') && !self.rest().starts_with(close) {
                return None;
            }
        }
        self.depth -= 1;
        Some(items)
    }

    fn value(&mut self) -> Option<Literal> {
        if self.eat('[') {
            return self.list(']', Self::value).map(Literal::Array);
        }
        if self.eat('{') {
            let mut entries = Entries::new();
            overlay(&mut entries, &self.list('}', Self::entry)?);
            return Some(Literal::Object(entries));
        }
        if self.rest().starts_with(['"', '\'', '`']) {
            return self.string().map(Literal::String);
        }
        let word = leading_word(self.rest());
        let value = match word {
            "undefined" => Literal::Undefined,
            "null" => Literal::Null,
            "true" | "false" => Literal::Bool(word == "true"),
            _ => return self.number().map(Literal::Number),
        };
        self.at += word.len();
        Some(value)
    }

    fn entry(&mut self) -> Option<(String, Literal)> {
        let word = leading_word(self.rest());
        self.at += word.len();
        let key = if word.is_empty() { self.string()? } else { word.to_string() };
        self.eat(':').then(|| self.value()).flatten().map(|value| (key, value))
    }

    fn number(&mut self) -> Option<f64> {
        let rest = self.rest();
        let token =
            &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && !"._+-".contains(c)).unwrap_or(rest.len())];
        let unsigned = token.strip_prefix(['-', '+']).unwrap_or(token);
        let digits = unsigned.replace('_', "").to_lowercase();
        let in_radix = |radix| u64::from_str_radix(&digits[2..], radix).ok().map(|value| value as f64);
        let value = match digits.as_bytes() {
            _ if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => None,
            [b'0', b'x', ..] => in_radix(16),
            [b'0', b'o', ..] => in_radix(8),
            [b'0', b'b', ..] => in_radix(2),
            _ => digits.parse::<f64>().ok().filter(|value| value.is_finite()),
        }?;
        self.at += token.len();
        Some(if token.starts_with('-') { -value } else { value })
    }

    fn string(&mut self) -> Option<String> {
        let mut chars = self.rest().chars();
        let quote = chars.next().filter(|c| "\"'`".contains(*c))?;
        let mut units: Vec<u16> = Vec::new();
        loop {
            let c = match chars.next()? {
                c if c == quote => break,
                '$' if quote == '`' && chars.as_str().starts_with('{') => return None,
                '\n' if quote != '`' => return None,
                '\r' => continue,
                '\\' => match chars.next()? {
                    escape @ ('u' | 'x') => {
                        let rest = chars.as_str();
                        let (digits, rest) = match rest.strip_prefix('{') {
                            Some(braced) => braced.split_once('}')?,
                            None => rest.split_at_checked(if escape == 'u' { 4 } else { 2 })?,
                        };
                        chars = rest.chars();
                        let code = u32::from_str_radix(digits, 16).ok()?;
                        // Half of a surrogate pair is no character yet.
                        let Some(c) = char::from_u32(code) else {
                            units.push(u16::try_from(code).ok()?);
                            continue;
                        };
                        c
                    }
                    '\n' | '\r' | '1'..='9' => return None,
                    escape => "nrtbfv0".find(escape).map_or(escape, |n| char::from(b"\n\r\t\x08\x0c\x0b\0"[n])),
                },
                c => c,
            };
            units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
        }
        let value = String::from_utf16(&units).ok()?;
        self.at = self.text.len() - chars.as_str().len();
        Some(value)
    }
}
