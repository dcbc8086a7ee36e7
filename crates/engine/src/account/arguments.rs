//! Reports arguments of annotations that would be passed over.

use super::{Bearer, Written};
use crate::config::one_argument;
use crate::literal::{Literal, join, skip_trivia};
use crate::model::{Arguments, File, Member};
use crate::text::{is_identifier, leading_word};

impl File<'_> {
    pub(super) fn check_arguments(&self) {
        for (&start, written) in self.ledger.written.borrow().iter() {
            let name = &written.annotation.name.name;
            // A decorator that stays in the output gets all its arguments itself.
            let is_erased = written.arguments.is_none() || self.config.declaration(name).is_some();
            let surplus = written.has_several_arguments && is_erased && self.config.takes_one_argument(name);
            let surplus = surplus.then(|| one_argument(name)).map(|(cause, remedy)| (cause, remedy.to_string()));
            for (cause, remedy) in surplus.into_iter().chain(self.unknown_parameter(written)) {
                self.report_annotation(self.severity_of(name), start, name, cause, remedy);
            }
        }
    }

    /// For an annotation that is declared with `byParameter`.
    fn unknown_parameter(&self, written: &Written) -> Option<(String, String)> {
        let name = &written.annotation.name.name;
        let lineage = self.config.lineage(name);
        let option = lineage.iter().find_map(|name| self.config.declaration(name)?.by_parameter.as_ref())?;
        let (functions, owner): (Vec<&Member>, _) = match *written.bearers.first()? {
            Bearer::Function(function) => (vec![&self.functions[function]], "this function"),
            Bearer::Class(class) => (self.classes[class].members.iter().collect(), "any method of this class"),
            _ => return None,
        };
        let mut known: Vec<_> = functions.iter().flat_map(|it| &it.parameters).map(|it| it.name.as_str()).collect();
        known.retain(|name| is_identifier(name));
        known.sort_unstable();
        known.dedup();
        let keys = self.keys_of(written, option);
        let unknown = keys.into_iter().find(|key| is_identifier(key) && !known.contains(&key.as_str()))?;
        let choices = if known.is_empty() { String::new() } else { format!(", or name one of: {}", join(known, ", ")) };
        Some((
            format!("@{name} has \"{unknown}\" under \"{option}\", which is not a parameter of {owner}."),
            format!("Give the parameter's position{choices}."),
        ))
    }

    /// The keys of the object that the annotation has under `option`, as far as the source spells them out.
    fn keys_of(&self, written: &Written, option: &str) -> Vec<String> {
        if let Arguments::Literal(_) = written.annotation.arguments {
            let values = written.annotation.values(self.config).unwrap_or_default();
            return match values.into_iter().find(|(key, _)| key == option) {
                Some((_, Literal::Object(entries))) => entries.into_iter().map(|(key, _)| key).collect(),
                _ => Vec::new(),
            };
        }
        let text = written.arguments.clone().map_or("", |range| self.source.text.slice(range));
        let options = entries(skip_trivia(text).strip_prefix('(').unwrap_or_default());
        let object = options.into_iter().find(|(key, _)| *key == option).map_or("", |(_, value)| value);
        entries(object).into_iter().map(|(key, _)| key.to_string()).collect()
    }
}

/// The plain keys of the object literal that `text` starts with, each with the code from its value on. A slash may
/// start a regular expression, which cannot be told from here, so the list ends there.
fn entries(text: &str) -> Vec<(&str, &str)> {
    let mut found = Vec::new();
    let Some(mut rest) = skip_trivia(text).strip_prefix('{') else { return found };
    let (mut depth, mut is_at_key) = (0, true);
    loop {
        rest = skip_trivia(rest);
        if std::mem::take(&mut is_at_key) {
            let key = leading_word(rest);
            let after = skip_trivia(&rest[key.len()..]);
            found.extend((!key.is_empty() && after.starts_with([':', ',', '}'])).then(|| (key, &after[1..])));
        }
        let mut chars = rest.chars();
        match chars.next() {
            Some('(' | '[' | '{') => depth += 1,
            Some(')' | ']' | '}') if depth > 0 => depth -= 1,
            Some(',') => is_at_key = depth == 0,
            Some(quote @ ('"' | '\'')) => {
                let mut is_escaped = false;
                chars.find(|&c| (c == quote && !is_escaped, is_escaped = c == '\\' && !is_escaped).0);
            }
            None | Some(')' | ']' | '}' | '/' | '`' | '<') => return found,
            Some(_) => {}
        }
        rest = chars.as_str();
    }
}
