//! Reads the config's `rules`, and the comments in it that silence a code.

use std::collections::BTreeMap;
use std::ops::Range;

use jsonc_parser::ast::Value;
use weftwork_diagnostics::{Code, Diagnostic, IGNORE, Ignore, Level, Text, read_ignores, suggest};
use weftwork_text::words::has;

use crate::reader::{self, Input, Reader};

pub fn read_levels(reader: &mut Reader, value: Option<&Value>) -> BTreeMap<Code, Level> {
    let entries = value.map(|value| reader.map(value, "rules")).unwrap_or_default();
    let mut levels = BTreeMap::new();
    for (key, value) in entries.0 {
        let Some(code) = Code::named(key.value) else {
            reader.report_string(key, format!("There is no code \"{}\".", key.value), Code::remedy_for(key.value));
            continue;
        };
        let Some(written) = reader.string(value, key.value) else { continue };
        match Level::ALL.into_iter().find(|level| level.name() == written.value) {
            None => {
                let remedy = match written.value {
                    "warn" => "Write \"warning\".".into(),
                    other => suggest(other, &Level::ALL.map(Level::name)),
                };
                reader.report_string(written, format!("There is no level \"{}\".", written.value), remedy);
            }
            Some(level) if code.is_fatal() && level != Level::Error => {
                let cause = format!("\"{}\" cannot be lowered, as nothing can be woven after it.", key.value);
                reader.report_string(key, cause, "Remove this rule, and follow the remedy of that error.");
            }
            Some(level) => {
                levels.insert(code, level);
            }
        }
    }
    levels
}

/// What the comments of the config silence, and what is wrong with those comments.
pub fn read_comments(input: &Input) -> (Vec<Ignore>, Vec<Diagnostic>) {
    let Some(lowering) = input.lowering else {
        return read_ignores(&Text::new(input.name, input.text), &json_comments(input.text));
    };
    let mut ignores = Vec::new();
    let mut faults = Vec::new();
    for script in &lowering.scripts {
        let (own_ignores, own_faults) = read_ignores(&Text::new(&script.name, &script.text), &script.comments);
        ignores.extend(own_ignores);
        faults.extend(own_faults);
    }
    (ignores, faults)
}

/// The comments of a JSON text, unless it cannot silence a code.
pub fn json_comments(text: &str) -> Vec<Range<usize>> {
    if has(text, IGNORE) { reader::comments(text) } else { Vec::new() }
}
