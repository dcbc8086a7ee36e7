//! Calls that another tool finds by their spelling, and compiles or moves.

use swc_core::ecma::ast::*;
use weftwork_engine::spelling::MACROS;

use super::collector::Collector;
use crate::syntax::chain::{Operation, flatten};
use crate::syntax::nodes::{dotted_path, unwrap};

impl Collector<'_> {
    /// Whether it is moved to where no advice can be reached. Nothing inside it is woven.
    pub(super) fn is_hoisted(&self, value: &Expr) -> bool {
        let chain = flatten(value.as_await_expr().map_or(value, |awaited| &awaited.arg));
        let mut paths = chain.links.iter().take(2).filter_map(|link| dotted_path(link.node));
        paths.any(|path| self.is_mock(&path))
            || (!chain.links.is_empty() && self.macro_among(MACROS.definitions, chain.base).is_some())
    }

    /// The runner's object may be imported by another name, or through a namespace.
    fn is_mock(&self, path: &[&str]) -> bool {
        let imported = |name: &str| self.scopes.find(&name.into()).and_then(|(binding, _)| binding.import.clone());
        let is_runner = |name: &str| MACROS.runners.contains(&name);
        match *path {
            [.., method] if !MACROS.mocks.contains(&method) => false,
            [object, _] => is_runner(object) || imported(object).is_some_and(|it| is_runner(&it.name)),
            [module, object, _] => is_runner(object) && imported(module).is_some_and(|it| it.name == "*"),
            _ => false,
        }
    }

    /// How many links the macro has with which `value` starts. Its arguments are code like any other.
    pub(super) fn macro_links(&self, value: &Expr) -> usize {
        let chain = flatten(value);
        match self.macro_among(MACROS.in_place, chain.base) {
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
