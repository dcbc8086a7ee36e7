//! Describes runs of property reads and calls.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, LinkForm, Reference, Span};
use weftwork_engine::pointcut::Kind;

use super::collector::Collector;
use crate::syntax::chain::{Link, Operation, Property, flatten};
use crate::syntax::nodes::{address, unwrap};

impl Collector<'_> {
    /// `node` is `root`, or the `delete` that has it as its operand.
    pub(super) fn collect_chain(&mut self, node: &Expr, root: &Expr) {
        let chain = flatten(root);
        let Some(first) = chain.links.first() else { return };
        if self.is_hoisted(root) {
            return self.facts.fixed.push(self.span(root));
        }
        self.collect_base(chain.base);
        let base_span =
            chain.base.map_or(Span(self.start(first.node), self.start(first.node) + "super".len()), |base| {
                self.span(unwrap(base))
            });
        let mut at = base_span.0;
        let links: Vec<_> = chain.links.iter().map(|link| self.collect_link(link, &mut at)).collect();
        if self.wants(&[Kind::Call, Kind::Get]) {
            let base = chain.base.map_or(Reference::Super, |base| self.scopes.reference(base));
            self.facts.chains.push(facts::Chain {
                base,
                base_span,
                links,
                deletes: !std::ptr::eq(node, root),
                macro_links: self.macro_links(root),
                context: self.context,
            });
            self.nodes.chains.push(address(node));
        }
    }

    /// `None` is `super`.
    pub(super) fn collect_base(&mut self, base: Option<&Expr>) {
        match base {
            Some(base) => base.visit_with(self),
            None => self.body.uses_super = true,
        }
    }

    /// Walks a computed key, and gives where the key starts.
    pub(super) fn collect_property(&mut self, property: Property) -> usize {
        if let Property::Computed(key) = property {
            key.visit_with(self);
        }
        self.property_start(property)
    }

    pub(super) fn property_start(&self, property: Property) -> usize {
        match property {
            Property::Name(name) => self.start(name),
            Property::Private(name) => self.start(name),
            Property::Computed(key) => self.start(unwrap(key)),
        }
    }

    fn collect_link(&mut self, link: &Link, at: &mut usize) -> facts::Link {
        let mut fact = facts::Link {
            end: self.span(link.node).1,
            optional: link.node.as_opt_chain().is_some_and(|chain| chain.optional),
            short_circuits: link.node.is_opt_chain(),
            cast: link.cast.map(|cast| self.span(&cast)),
            ..facts::Link::default()
        };
        match link.operation {
            Operation::Member(property) => {
                *at = self.collect_property(property);
                fact.key = self.scopes.property_key(property);
            }
            Operation::Template(template) => {
                template.visit_with(self);
                (fact.form, fact.argument_count) = (LinkForm::Template, Some(template.quasis.len()));
            }
            Operation::Call(arguments) | Operation::New(arguments) => {
                arguments.visit_with(self);
                fact.form = if link.node.is_new() { LinkForm::New } else { LinkForm::Call };
                fact.argument_count =
                    arguments.iter().all(|argument| argument.spread.is_none()).then_some(arguments.len());
            }
        }
        facts::Link { at: *at, ..fact }
    }
}
