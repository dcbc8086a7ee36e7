//! `"aspects": ["weftwork/aspects"]`, which stands for a config that is built in.

use jsonc_parser::ast::Value;
use weftwork_diagnostics::{Code, Diagnostic, Location, suggest};

use crate::config::{Advice, AnnotationDeclaration, Config, Finding};
use crate::package;
use crate::reader::Reader;

pub const MODULE: &str = "weftwork/aspects";
pub const TEXT: &str = include_str!("../../../packages/aspects/aspects.jsonc");

/// From `build.rs`. People write these as comments, with nothing imported that could show that the config lacks them.
const GUARDS: &str = env!("READY_MADE_GUARDS");

/// An entry of `aspects` that names the ready-made aspects.
pub struct Entry<'v> {
    pub place: Location,
    /// The names under `only`.
    pub only: Option<Vec<&'v str>>,
    pub is_indexed: bool,
    pub is_required: bool,
}

impl Config {
    /// The names of the ready-made guards that mean nothing to this config.
    pub fn absent_guards(&self) -> impl Iterator<Item = &str> {
        GUARDS.split(' ').filter(|&name| !self.watched.contains_key(name) && self.declaration(name).is_none())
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

/// Takes the declarations that some entry asks for, in whichever environment.
pub fn chosen_annotations(reader: &mut Reader, entries: &[Value], built_in: &mut Config) -> Vec<AnnotationDeclaration> {
    let mut declared = std::mem::take(&mut built_in.annotations);
    let known: Vec<_> = declared.iter().map(|declaration| declaration.name.as_str()).collect();
    let mut chosen = Vec::new();
    let mut takes_all = false;
    for entry in entries.iter().filter(|entry| is_entry(entry)) {
        let Some(only) = entry.as_object().and_then(|entry| entry.get("only")) else {
            takes_all = true;
            continue;
        };
        for name in reader.strings(&only.value, "only") {
            if !known.contains(&name.value) {
                let cause = format!("No ready-made annotation is named \"{}\".", name.value);
                reader.report_string(name, cause, suggest(name.value, &known));
            }
            chosen.push(name.value);
        }
    }
    declared.retain(|declaration| takes_all || chosen.contains(&declaration.name.as_str()));
    declared
}

impl Entry<'_> {
    pub fn takes(&self, advice: &Advice) -> bool {
        self.only.as_ref().is_none_or(|only| advice.pointcut.annotation_names().iter().any(|name| only.contains(name)))
    }
}

/// Moves the advice that the entry takes, and the findings, from `built_in` to `config`.
pub fn add(config: &mut Config, built_in: &mut Config, entry: &Entry) {
    for advice in built_in.advice.extract_if(.., |advice| entry.takes(advice)) {
        let module = config.add_module(&built_in.modules[advice.module].specifier, entry.place.clone());
        config.advice.push(Advice {
            module,
            place: entry.place.clone(),
            is_optional: true,
            is_required: entry.is_required,
            is_local: advice.is_local && !entry.is_indexed,
            ..advice
        });
    }
    let findings = built_in.findings.drain(..);
    config.findings.extend(findings.map(|finding| Finding {
        is_built_in: true,
        place: entry.place.clone(),
        ..finding
    }));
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
        warnings.push(Diagnostic::warning(Code::YieldedAnnotation, &own.place, &cause, &remedy));
        false
    });
    warnings
}
