//! Calls that another tool finds by their spelling, and compiles or moves.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::spelling::MACROS;

use super::collector::Collector;
use crate::syntax::chain::{Chain, Operation, Property, flatten};
use crate::syntax::keys::last_name;
use crate::syntax::nodes::{dotted_path, unwrap};

impl Collector<'_> {
    /// Whether it is moved to where no advice can be reached. Nothing inside it is woven, so it is only taken note of.
    pub(super) fn note_if_hoisted(&mut self, chain: &Chain) -> bool {
        let calls_mock = chain.links.iter().take(2).any(|link| self.is_mock(link.node));
        if chain.links.is_empty() || !(calls_mock || self.macro_among(MACROS.definitions, chain.base).is_some()) {
            return false;
        }
        self.facts.has_hoisted_call |= calls_mock;
        let names = &mut self.pending.fixed_names;
        for link in &chain.links {
            match link.operation {
                Operation::Member(Property::Computed(key)) => key.visit_with(names),
                Operation::Member(_) => {}
                Operation::Call(arguments) | Operation::New(arguments) => arguments.visit_with(names),
                Operation::Template(template) => template.visit_with(names),
            }
        }
        true
    }

    /// The runner's object may be imported by another name, or through a namespace.
    fn is_mock(&self, callee: &Expr) -> bool {
        if !last_name(callee).is_some_and(|method| MACROS.mocks.contains(&&*method)) {
            return false;
        }
        let imported = |name: &str| self.scopes.find(&name.into()).and_then(|(binding, _)| binding.import.as_ref());
        let is_runner = |name: &str| MACROS.runners.contains(&name);
        match dotted_path(callee).unwrap_or_default()[..] {
            [object, _] => is_runner(object) || imported(object).is_some_and(|import| is_runner(&import.name)),
            [module, object, _] => is_runner(object) && imported(module).is_some_and(|import| import.name == "*"),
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
