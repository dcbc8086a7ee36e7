//! Finds what a file exports as CommonJS, and what it passes on under another name or from another module.

use swc_core::ecma::ast::*;
use weftwork_engine::facts::PassedOn;

use super::collector::Collector;
use crate::syntax::chain::{Property, as_access};
use crate::syntax::keys::{property_name, string_of};
use crate::syntax::nodes::{is_named, plain_argument, required_module, unwrap};

/// Whether the property of that object is `module.exports`.
pub fn is_module_exports(object: &Expr, property: Property) -> bool {
    property.is_named("exports") && is_named(unwrap(object), "module")
}

/// `exports` or `module.exports`
pub fn is_exports_object(value: &Expr) -> bool {
    match as_access(value) {
        Some((Some(object), property)) => is_module_exports(object, property),
        _ => is_named(unwrap(value), "exports"),
    }
}

/// The `a` of `defineProperty(exports, "a", …)`. `name` is the last name of the callee.
pub fn defined_export<'n>(name: &str, arguments: &'n [ExprOrSpread]) -> Option<&'n str> {
    if name != "defineProperty" || !is_exports_object(plain_argument(arguments, 0)?) {
        return None;
    }
    string_of(plain_argument(arguments, 1)?)
}

impl Collector<'_> {
    /// `exports.a = …` and `module.exports = require("a")`
    pub(super) fn note_export_assignment(&mut self, object: &Expr, property: Property, value: &Expr) {
        if is_module_exports(object, property) {
            self.facts.exported_modules.extend(required_module(value).map(String::from));
        } else if is_exports_object(object) {
            self.facts.exported_keys.extend(property_name(property).map(String::from));
        }
    }

    /// `defineProperty(exports, "a", …)` and `__exportStar(require("a"), …)`. `name` is the last name of the callee.
    pub(super) fn note_export_call(&mut self, name: &str, arguments: &[ExprOrSpread]) {
        if matches!(name, "__exportStar" | "__export") {
            let module = plain_argument(arguments, 0).and_then(required_module);
            self.facts.exported_modules.extend(module.map(String::from));
        }
        self.facts.exported_keys.extend(defined_export(name, arguments).map(String::from));
    }

    pub(super) fn note_passed_on(&mut self, export: &NamedExport) {
        let specifiers = export.specifiers.iter().filter_map(ExportSpecifier::as_named);
        for specifier in specifiers.filter(|specifier| !export.type_only && !specifier.is_type_only) {
            let name = specifier.orig.atom().to_string();
            let exported = specifier.exported.as_ref().unwrap_or(&specifier.orig).atom().to_string();
            let module = export.src.as_ref().map(|source| source.value.to_string_lossy().into());
            if module.is_some() || name != exported {
                self.facts.passed_on.push(PassedOn { at: self.start(&specifier.orig), name, exported, module });
            }
        }
    }
}
