//! Finds where a part of the config was written. JSON that was made from scripts points back into those.

use std::collections::HashMap;
use std::ops::Range;

use jsonc_parser::ast::Value;
use jsonc_parser::common::Ranged;
use schemars::JsonSchema;
use serde::Deserialize;
use weftwork_diagnostics::{Code, Diagnostic, Fault, Location, Severity, Text};

/// What a config's JSON was made from.
#[derive(Default)]
pub struct Lowering {
    pub scripts: Vec<Script>,
    pub sources: Vec<ValueSource>,
}

/// A config file, or a module of aspect classes.
pub struct Script {
    pub name: String,
    pub text: String,
    /// As byte ranges, in order. Only those of a text that may silence a code are needed.
    pub comments: Vec<Range<usize>>,
}

/// Where one value of the JSON is written. Offsets count UTF-16 units.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct ValueSource {
    /// A JSON Pointer.
    pointer: String,
    /// The name of a script.
    pub file: String,
    start: usize,
    end: usize,
    /// An item of a list has none.
    key_start: Option<usize>,
}

/// A key or a value of the JSON, or a part of one.
pub struct Token<'v> {
    /// With any quotes.
    pub range: Range<usize>,
    /// For a string: what it says, and the part of that which is meant.
    pub string: Option<(&'v str, Range<usize>)>,
}

struct Pointer {
    path: String,
    is_key: bool,
}

pub struct Locator<'a> {
    json: Text<'a>,
    scripts: Vec<Text<'a>>,
    sources: HashMap<&'a str, &'a ValueSource>,
    /// By the offset of each key and value in the JSON.
    pointers: HashMap<usize, Pointer>,
}

impl<'a> Locator<'a> {
    pub fn new(json: Text<'a>, root: &Value, lowering: Option<&'a Lowering>) -> Self {
        let mut locator = Self { json, scripts: Vec::new(), sources: HashMap::new(), pointers: HashMap::new() };
        if let Some(Lowering { scripts, sources }) = lowering {
            locator.scripts = scripts.iter().map(|script| Text::new(&script.name, &script.text)).collect();
            locator.sources = sources.iter().map(|source| (source.pointer.as_str(), source)).collect();
            locator.add_pointers(root, String::new());
        }
        locator
    }

    pub fn locate(&self, token: &Token) -> Location {
        self.find(token).map_or_else(|| Location::of_file(self.json.name), |(text, range)| text.locate(range))
    }

    pub fn error(&self, code: Code, token: &Token, cause: String, remedy: String) -> Diagnostic {
        match self.find(token) {
            Some((text, range)) => Fault::new(range, cause, remedy).error(code, text),
            None => Diagnostic::new(code, Severity::Error, &Location::of_file(self.json.name), &cause, &remedy),
        }
    }

    fn add_pointers(&mut self, value: &Value, path: String) {
        for (position, item) in value.as_array().iter().flat_map(|array| array.elements.iter().enumerate()) {
            self.add_pointers(item, format!("{path}/{position}"));
        }
        for property in value.as_object().iter().flat_map(|object| &object.properties) {
            let path = format!("{path}/{}", property.name.as_str().replace('~', "~0").replace('/', "~1"));
            self.pointers.insert(property.name.start(), Pointer { path: path.clone(), is_key: true });
            self.add_pointers(&property.value, path);
        }
        self.pointers.insert(value.start(), Pointer { path, is_key: false });
    }

    fn find(&self, token: &Token) -> Option<(&Text<'a>, Range<usize>)> {
        if self.pointers.is_empty() {
            return Some((&self.json, self.range_in_json(token)));
        }
        let pointer = self.pointers.get(&token.range.start)?;
        // What a script computes is shown at the nearest thing around it that it spells out.
        let mut paths = std::iter::successors(Some(pointer.path.as_str()), |path| Some(path.rsplit_once('/')?.0));
        let source = paths.find_map(|path| self.sources.get(path))?;
        let script = self.scripts.iter().find(|script| script.name == source.file)?;
        let key_start = source.key_start.filter(|_| pointer.is_key && source.pointer == pointer.path);
        let start = byte_offset(script.content, key_start.unwrap_or(source.start));
        let end = byte_offset(script.content, source.end);

        let written = script.slice(start..end);
        let unquoted = written.strip_prefix(['"', '\'', '`']).unwrap_or(written);
        let range = match &token.string {
            Some((value, part)) if unquoted.starts_with(value) => {
                let first = end - unquoted.len();
                first + part.start..first + part.end
            }
            _ if written.starts_with(['{', '[']) => start..start + 1,
            _ => start..end,
        };
        Some((script, range))
    }

    /// In the text of a string, escapes are longer than in its value.
    fn range_in_json(&self, token: &Token) -> Range<usize> {
        let Some((value, part)) = &token.string else { return token.range.clone() };
        let step = |at: usize, c: char| match self.json.content.as_bytes().get(at..at + 2) {
            Some(b"\\u") => at + 6 * c.len_utf16(),
            Some([b'\\', _]) => at + 2,
            _ => at + c.len_utf8(),
        };
        let offset = |length: usize| value.get(..length).unwrap_or(value).chars().fold(token.range.start + 1, step);
        offset(part.start)..offset(part.end)
    }
}

fn byte_offset(text: &str, units: usize) -> usize {
    if text.is_ascii() {
        return units.min(text.len());
    }
    let mut passed = 0;
    for (byte, c) in text.char_indices() {
        if passed >= units {
            return byte;
        }
        passed += c.len_utf16();
    }
    text.len()
}
