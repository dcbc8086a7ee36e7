//! Describes runs of property reads and calls.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, CalledName, LinkForm, Reference, Span, UrlArgument};
use weftwork_engine::pointcut::Kind;
use weftwork_engine::spelling::is_hook_name;

use super::collector::{Collector, Naming};
use super::types::describe_type;
use crate::syntax::chain::{Link, Operation, Property, as_access, flatten};
use crate::syntax::keys::{last_name, property_name};
use crate::syntax::nodes::{address, is_named, plain_argument, unwrap};

impl Collector<'_> {
    /// `node` is `root`, or the `delete` that has it as its operand.
    pub(super) fn collect_chain(&mut self, node: &Expr, root: &Expr) {
        let chain = flatten(root);
        let Some(first) = chain.links.first() else { return };
        if self.note_if_hoisted(&chain) {
            return;
        }
        self.collect_base(chain.base);
        chain.links.iter().for_each(|link| self.collect_operands(link));
        if !self.wants(&[Kind::Call, Kind::Get]) {
            return;
        }

        let base_span = match chain.base {
            Some(base) => self.span(unwrap(base)),
            None => Span(self.start(first.node), self.start(first.node) + "super".len()),
        };
        let mut at = base_span.0;
        let links = chain.links.iter().map(|link| {
            if let Operation::Member(property) = link.operation {
                at = self.property_start(property);
            }
            self.describe_link(link, at)
        });
        let fact = facts::Chain {
            base: chain.base.map_or(Reference::Super, |base| self.scopes.reference(base)),
            base_span,
            base_name: bare_name(chain.base).map(String::from),
            links: links.collect(),
            deletes: !std::ptr::eq(node, root),
            macro_links: self.macro_links(root),
            context: self.context,
        };
        self.facts.chains.push(fact);
        self.nodes.chains.push(address(node));
    }

    /// `None` is `super`.
    pub(super) fn collect_base(&mut self, base: Option<&Expr>) {
        match base {
            Some(base) => base.visit_with(self),
            None => self.body.uses_super = true,
        }
    }

    /// A computed key is walked as code.
    pub(super) fn collect_property(&mut self, property: Property) {
        self.note_key(property_name(property).as_deref());
        if let Property::Computed(key) = property {
            key.visit_with(self);
        }
    }

    pub(super) fn property_start(&self, property: Property) -> usize {
        match property {
            Property::Name(name) => self.start(name),
            Property::Private(name) => self.start(name),
            Property::Computed(key) => self.start(unwrap(key)),
        }
    }

    fn collect_operands(&mut self, link: &Link) {
        match link.operation {
            Operation::Member(property) => {
                link.subject.iter().for_each(|object| self.note_caller_read(object, property));
                self.collect_property(property);
            }
            Operation::Template(template) => {
                link.subject.iter().for_each(|tag| self.note_tag(tag, template));
                template.exprs.visit_with(self);
            }
            Operation::Call(arguments) => {
                self.note_call(link.subject, arguments);
                self.collect_arguments(link.subject, arguments);
            }
            Operation::New(arguments) => self.collect_arguments(link.subject, arguments),
        }
    }

    /// Also of `super()`, `import()`, `require()` and `eval()`, which are no links. The first two have no callee.
    pub(super) fn collect_arguments(&mut self, callee: Option<&Expr>, arguments: &[ExprOrSpread]) {
        match plain_argument(arguments, 0).map(unwrap) {
            Some(function @ (Expr::Arrow(_) | Expr::Fn(_))) => {
                let passed_to = callee.and_then(last_name).map(String::from);
                self.value(function, Some(Naming { passed_to, ..Naming::default() }));
                arguments[1..].visit_with(self);
            }
            _ => arguments.visit_with(self),
        }
    }

    pub(super) fn note_call(&mut self, callee: Option<&Expr>, arguments: &[ExprOrSpread]) {
        self.note_load(arguments);
        let Some(callee) = callee.map(unwrap) else { return };
        let Some(name) = last_name(callee) else { return };
        self.body.calls_hook |= is_hook_name(&name);
        self.note_export_call(&name, arguments);
        self.note_text_call(callee, &name, arguments);
        if self.interest.wants_called_names
            && let Expr::Ident(callee) = callee
            && let Reference::Name { name, binding, import } = self.scopes.name(&callee.sym)
            && (binding != facts::Binding::Local || import.is_some())
        {
            self.facts.called_names.push(CalledName { at: self.start(callee), name, import });
        }
    }

    fn describe_link(&self, link: &Link, at: usize) -> facts::Link {
        let mut fact = facts::Link {
            at,
            end: self.span(link.node).1,
            optional: link.node.as_opt_chain().is_some_and(|chain| chain.optional),
            short_circuits: link.node.is_opt_chain(),
            cast: link.cast.map(|cast| describe_type(self.source, cast)),
            ..facts::Link::default()
        };
        match link.operation {
            Operation::Member(property) => fact.key = self.scopes.property_key(property),
            Operation::Template(template) => {
                fact.form = LinkForm::Template;
                fact.argument_count = Some(template.quasis.len());
            }
            Operation::Call(arguments) | Operation::New(arguments) => {
                fact.form = if link.node.is_new() { LinkForm::New } else { LinkForm::Call };
                fact.argument_count =
                    arguments.iter().all(|argument| argument.spread.is_none()).then_some(arguments.len());
                fact.url = url_argument(arguments);
            }
        }
        fact
    }
}

/// `None` is `super`.
fn bare_name(base: Option<&Expr>) -> Option<&str> {
    match base {
        None => Some("super"),
        Some(Expr::This(_)) => Some("this"),
        Some(other) => Some(&other.as_ident()?.sym),
    }
}

fn url_argument(arguments: &[ExprOrSpread]) -> Option<UrlArgument> {
    if is_relative_url(arguments) {
        return Some(UrlArgument::Relative);
    }
    let first = unwrap(plain_argument(arguments, 0)?).as_new()?;
    (is_named(unwrap(&first.callee), "URL") && is_relative_url(first.args.as_deref()?)).then_some(UrlArgument::Url)
}

/// `"./a.js", import.meta.url`
fn is_relative_url(arguments: &[ExprOrSpread]) -> bool {
    let Some((Some(object), property)) = plain_argument(arguments, 1).and_then(as_access) else { return false };
    matches!(plain_argument(arguments, 0).map(unwrap), Some(Expr::Lit(Lit::Str(_)) | Expr::Tpl(_)))
        && matches!(unwrap(object), Expr::MetaProp(meta) if meta.kind == MetaPropKind::ImportMeta)
        && property_name(property).as_deref() == Some("url")
}
