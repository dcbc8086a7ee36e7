//! Reports arguments of annotations that would be passed over.

use weftwork_analysis::{Arguments, Bearer, Member, Written};
use weftwork_config::one_argument;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::Argument;
use weftwork_text::literal::{Literal, join};
use weftwork_text::words::is_identifier;

use crate::linter::Linter;

impl Linter<'_> {
    pub(crate) fn check_arguments(&self) -> Vec<Diagnostic> {
        let config = self.file.config;
        let mut found = Vec::new();
        for (&start, written) in &self.file.ledger.written {
            let name = &written.annotation.name.name;
            // A decorator that stays in the output gets all its arguments itself.
            let is_erased = written.decorator.is_none() || config.declaration(name).is_some();
            if written.has_several_arguments() && is_erased && config.takes_one_argument(name) {
                let (cause, remedy) = one_argument(name);
                found.push(self.tag_fault(Code::ExtraArgument, start, name, cause, remedy.into()));
            }
            if let Some((cause, remedy)) = self.unknown_parameter(written) {
                found.push(self.tag_fault(Code::UnknownParameter, start, name, cause, remedy));
            }
        }
        found
    }

    /// For an annotation that is declared with `byParameter`.
    fn unknown_parameter(&self, written: &Written) -> Option<(String, String)> {
        let name = &written.annotation.name.name;
        let lineage = self.file.config.lineage(name);
        let option = lineage.iter().find_map(|name| self.file.config.declaration(name)?.by_parameter.as_ref())?;
        let (functions, owner): (Vec<&Member>, _) = match *written.bearers.first()? {
            Bearer::Function(function) => (vec![&self.file.functions[function]], "this function"),
            Bearer::Class(class) => (self.file.classes[class].members.iter().collect(), "any method of this class"),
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
            let values = written.annotation.values(self.file.config).unwrap_or_default();
            return match values.into_iter().find(|(key, _)| key == option) {
                Some((_, Literal::Object(entries))) => entries.into_iter().map(|(key, _)| key).collect(),
                _ => Vec::new(),
            };
        }
        let Some(Argument::Object(options)) = written.decorator.and_then(|it| it.arguments.first()) else {
            return Vec::new();
        };
        match options.iter().rfind(|(key, _)| key.as_deref() == Some(option)) {
            Some((_, Argument::Object(entries))) => entries.iter().filter_map(|(key, _)| key.clone()).collect(),
            _ => Vec::new(),
        }
    }
}
