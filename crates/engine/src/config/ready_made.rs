//! `"aspects": ["weftwork/aspects"]`, which stands for a config that is built in.

use jsonc_parser::ast::Value;

use super::reader::{self, Reader};
use super::{Advice, Config, Finding, Input, annotations, aspects, declare};
use crate::{Diagnostic, package};

pub const MODULE: &str = "weftwork/aspects";
const TEXT: &str = include_str!("../../../../packages/aspects/aspects.jsonc");

/// People write these as comments, with nothing imported that could show that the config lacks the aspects.
const GUARDS: [&str; 4] = ["Authorize", "Validate", "Idempotent", "Redact"];

impl Config {
    /// The names of the ready-made guards that mean nothing to this config.
    pub(crate) fn absent_guards(&self) -> impl Iterator<Item = &str> {
        GUARDS.into_iter().filter(|&name| !self.watched.contains_key(name) && self.declaration(name).is_none())
    }
}

/// Whether an entry of `aspects` names it.
pub fn is_entry(entry: &Value) -> bool {
    let is_it = |specifier: &str| package::canonical(specifier) == MODULE;
    match entry {
        Value::StringLit(module) => is_it(&module.value),
        Value::Object(object) => {
            object.get("advice").is_none() && object.get_string("module").is_some_and(|module| is_it(&module.value))
        }
        _ => false,
    }
}

/// A test of the engine shows that it has no fault.
pub fn read() -> Config {
    let input = Input { name: MODULE, text: TEXT, environment: "", origins: &[], is_sorted: false };
    let (mut reader, mut config) = (Reader::new(&input), Config::default());
    if let Ok(root) = reader::parse(MODULE, TEXT) {
        let fields = reader.map(&root, MODULE);
        config.annotations = annotations::read_direct(&mut reader, fields.get("annotations"));
        let yielding = fields.get("yielding").map(|names| reader.strings(names, "yielding")).unwrap_or_default();
        for declared in &mut config.annotations {
            declared.yields = yielding.iter().any(|name| name.value == declared.name);
        }
        aspects::read(&mut reader, &mut config, None, fields.get("aspects"), None);
        declare::read(&mut reader, &mut config, fields.get("declare"));
    }
    debug_assert_eq!(reader.finish(), Ok(()));
    config
}

/// Adds its advice and findings to `config`. `place` is that of the entry.
pub fn add(config: &mut Config, built_in: Config, place: &str, is_indexed: bool, is_required: bool) {
    let modules: Vec<_> = built_in.modules.iter().map(|it| config.add_module(&it.specifier, place.into())).collect();
    config.advice.extend(built_in.advice.into_iter().map(|advice| Advice {
        module: modules[advice.module],
        place: place.into(),
        is_optional: true,
        is_required,
        is_local: advice.is_local && !is_indexed,
        ..advice
    }));
    config.findings.extend(built_in.findings.into_iter().map(|finding| Finding { is_built_in: true, ..finding }));
}

/// A name that yields is left to the config's own advice, where that asks for it with no module before it.
pub fn yield_to_advice(config: &mut Config) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let advice = Vec::from_iter(config.advice.iter().chain(config.left_out.iter().flat_map(|aspect| &aspect.advice)));
    config.annotations.retain(|declared| {
        let (name, in_full) = (&declared.name, format!("'{MODULE}'.{}", declared.name));
        let claims = |advice: &&&Advice| {
            advice.pointcut.annotation_names().contains(&name.as_str())
                && !advice.pointcut.to_string().contains(&in_full)
        };
        let Some(own) = declared.yields.then(|| advice.iter().find(claims)).flatten() else { return true };
        let cause = format!("This advice reads @{name}, so the ready-made @{name} is switched off.");
        let remedy =
            format!("To keep it so, declare \"{name}\" under \"annotations\". To have both, write {in_full} here.");
        warnings.push(Diagnostic::warning(&own.place, &cause, &remedy));
        false
    });
    warnings
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_annotation_has_advice() {
        let config = super::read();
        assert_eq!(config.annotations.len(), 21);
        for declared in &config.annotations {
            let names_it = |advice: &super::Advice| advice.pointcut.to_string().contains(&declared.name);
            assert!(config.advice.iter().any(names_it), "{}", declared.name);
        }
    }
}
