//! Reports a guard's name where it is used as code. Only a decorator or a tag of that very name is an annotation, so
//! one that is called, or exported under another name or from another module, is lost to the weaver.

use weftwork_config::names::{Home, TypeName};
use weftwork_config::package;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::{CalledName, PassedOn};

use crate::linter::Linter;

impl Linter<'_> {
    pub(crate) fn check_values(&self) -> Vec<Diagnostic> {
        let calls = self.file.facts.called_names.iter().filter_map(|call| self.called_guard(call));
        calls.chain(self.file.facts.passed_on.iter().filter_map(|export| self.exported_guard(export))).collect()
    }

    fn called_guard(&self, call: &CalledName) -> Option<Diagnostic> {
        let name = match &call.import {
            Some(import) => {
                let own = if import.name == "default" { &call.name } else { &import.name };
                TypeName::new(own, Home::of_import(self.file.path, import))
            }
            None => TypeName::new(&call.name, Home::Global),
        };
        self.file.config.watching(&name).filter(|watched| watched.is_guard)?;
        let why = "it is called, and only a decorator or a tag counts";
        Some(self.lost_guard(call.at, &name.name, why, instead_of_alias(&name.name)))
    }

    fn exported_guard(&self, export: &PassedOn) -> Option<Diagnostic> {
        let name = Some(&export.name).filter(|name| self.file.config.is_guard(name))?;
        let (why, remedy) = match self.file.config.declaration(name).and_then(|declared| declared.from.as_deref()) {
            Some(from) if export.module.as_deref().is_some_and(|module| package::canonical(module) == from) => (
                "a decorator that is imported from this file is taken for another library's",
                "Remove this export, and import it from there in each file that uses it.".into(),
            ),
            None if export.exported != *name => ("it is exported under another name", instead_of_alias(name)),
            _ => return None,
        };
        Some(self.lost_guard(export.at, name, why, remedy))
    }

    fn lost_guard(&self, at: usize, name: &str, why: &str, remedy: String) -> Diagnostic {
        self.warning(Code::GuardAsValue, at, format!("{name} has no effect here: {why}."), remedy)
    }
}

fn instead_of_alias(name: &str) -> String {
    format!(
        "Write @{name} on each function. For another name, declare that under \"annotations\" with \"is\": [\"{name}\"]."
    )
}
