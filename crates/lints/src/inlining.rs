//! Reports inlined advice whose imports would mean something else in the file that it is copied into.

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_analysis::Analysis;
use weftwork_config::Advice;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_text::path;

use crate::linter::Linter;

/// A package that inlined advice makes the file import. The host reports the fault if the file would not get the copy that the
/// aspect's module gets.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct SharedPackage {
    pub name: String,
    /// Its position in the config's modules.
    pub module: usize,
    pub fault: Diagnostic,
}

impl Linter<'_> {
    pub(crate) fn check_inlined_imports(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for place in self.analysis.advised_places() {
            for advice in place.advice() {
                let Some(copy) = advice.copy.as_ref().filter(|it| it.is_from_module != self.file.is_esm()) else {
                    continue;
                };
                for import in copy.imports().filter(|import| matches!(import.name.as_str(), "*" | "default")) {
                    let cause = format!(
                        "\"{}\" cannot be inlined here: it imports all or the default of \"{}\", and only one of the two files is an ES module.",
                        advice.name, import.module
                    );
                    let remedy = "Export that name from the aspect's module too.";
                    found.push(self.error(Code::CannotInline, place.shadow.at, cause, remedy));
                }
            }
        }
        found
    }
}

pub fn shared_packages(analysis: &Analysis) -> Vec<SharedPackage> {
    let mut packages = Vec::<SharedPackage>::new();
    for advice in analysis.woven_advice().into_iter().map(|id| &analysis.file.config.advice[id]) {
        let specifiers = advice.copy.iter().flat_map(|copy| copy.imports()).map(|import| &import.module);
        for name in specifiers.filter(|it| !path::is_relative_specifier(it)).map(|it| path::package_of(it)) {
            if packages.iter().all(|known| known.name != name || known.module != advice.module) {
                let fault = other_copy(analysis, advice, name);
                packages.push(SharedPackage { name: name.into(), module: advice.module, fault });
            }
        }
    }
    packages
}

fn other_copy(analysis: &Analysis, advice: &Advice, package: &str) -> Diagnostic {
    let cause = format!(
        "\"{}\" cannot be inlined here: this file does not get the same copy of the package \"{package}\" as \"{}\" does.",
        advice.name, analysis.file.config.modules[advice.module].specifier
    );
    let remedy = "Export what the advice takes from that package from the aspect's module too.";
    Diagnostic::error(Code::CannotInline, analysis.file.path, &cause, remedy)
}
