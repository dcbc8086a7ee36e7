//! Calls that another tool finds by their spelling, and compiles or moves.

use swc_core::ecma::ast::*;

use super::collector::Collector;
use crate::syntax::chain::{Operation, flatten};
use crate::syntax::nodes::{dotted_path, unwrap};

/// Of Jest and Vitest.
const MOCKS: [&str; 6] = ["mock", "unmock", "hoisted", "deepUnmock", "enableAutomock", "disableAutomock"];
/// Of Vue and Nuxt.
const DEFINITIONS: [&str; 7] =
    ["defineProps", "withDefaults", "defineEmits", "defineModel", "defineOptions", "defineSlots", "definePageMeta"];
/// Svelte's runes, and the one of Vue's macros that is not moved.
const IN_PLACE: [&str; 8] =
    ["$state", "$derived", "$props", "$bindable", "$effect", "$inspect", "$host", "defineExpose"];

impl Collector<'_> {
    /// Whether it is moved to where no advice can be reached. Nothing inside it is woven.
    pub(super) fn is_hoisted(&self, value: &Expr) -> bool {
        let chain = flatten(value.as_await_expr().map_or(value, |awaited| &awaited.arg));
        let path = chain.links.first().and_then(|first| dotted_path(first.node));
        matches!(path.as_deref(), Some(["jest" | "vi", name]) if MOCKS.contains(name))
            || (!chain.links.is_empty() && self.macro_among(&DEFINITIONS, chain.base).is_some())
    }

    /// How many links the macro has with which `value` starts. Its arguments are code like any other.
    pub(super) fn macro_links(&self, value: &Expr) -> usize {
        let chain = flatten(value);
        match self.macro_among(&IN_PLACE, chain.base) {
            None => 0,
            Some("$inspect") => chain.links.len(),
            Some(_) => chain
                .links
                .iter()
                .take(2)
                .position(|it| matches!(it.operation, Operation::Call(_)))
                .map_or(0, |n| n + 1),
        }
    }

    /// Whether `value` is such a macro and no more. It must then stay the whole value of its variable or field.
    pub(super) fn is_macro(&self, value: &Expr) -> bool {
        let links = self.macro_links(value);
        links > 0 && links == flatten(value).links.len()
    }

    fn macro_among(&self, names: &[&'static str], base: Option<&Expr>) -> Option<&'static str> {
        let name = &unwrap(base?).as_ident()?.sym;
        let is_free = || {
            self.scopes
                .find(name)
                .is_none_or(|(binding, _)| binding.import.as_ref().is_some_and(|it| it.module == "vue"))
        };
        names.iter().copied().find(|&it| it == name.as_str() && is_free())
    }
}
