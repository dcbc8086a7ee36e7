//! The state of the walk that describes a file.

use rustc_hash::FxHashSet;
use swc_core::common::Spanned;
use swc_core::ecma::ast::{Decorator, TsTypeAnn};
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, Body, Context, Facts, Key, Marks, Span};
use weftwork_engine::pointcut::{Kind, Modifier};
use weftwork_engine::{Interest, skip_trivia};

use super::scopes::Scopes;
use crate::Source;
use crate::syntax::nodes::unwrap;

/// The address of the node of each fact.
#[derive(Default)]
pub struct Nodes {
    pub classes: Vec<usize>,
    pub functions: Vec<usize>,
    pub writes: Vec<usize>,
    pub chains: Vec<usize>,
    pub declarations: Vec<usize>,
    pub handlers: Vec<usize>,
    pub statements: Vec<usize>,
}

/// What a function or class takes from the variable, property or member that holds it.
#[derive(Default, Clone)]
pub struct Naming {
    pub key: Key,
    pub at: Option<usize>,
    pub marks: Marks,
    pub modifiers: Vec<Modifier>,
    pub member_of: Option<usize>,
    /// The constructor function or object whose method it is.
    pub owner: Option<String>,
    pub is_variable: bool,
    /// Its name is `default`, unless it has its own.
    pub is_default: bool,
}

pub struct Collector<'s> {
    pub source: Source<'s>,
    interest: Interest,
    pub facts: Facts,
    pub nodes: Nodes,
    pub scopes: Scopes<'s>,
    /// The offsets of the tokens that follow a doc comment with a tag.
    pub documented: FxHashSet<usize>,
    /// The file starts with `"use server"` or `"use cache"`.
    pub says_remote: bool,
    pub context: Context,
    /// Of the function being walked.
    pub body: Body,
}

pub fn anchored(anchors: impl IntoIterator<Item = usize>) -> Marks {
    Marks { anchors: anchors.into_iter().collect(), decorators: Vec::new() }
}

impl<'s> Collector<'s> {
    pub fn new(source: Source<'s>, comments: Vec<Span>, interest: Interest) -> Self {
        let has_tag =
            |span: &&Span| source.text[span.0..span.1].strip_prefix("/**").is_some_and(|text| text.contains('@'));
        let documented = comments
            .iter()
            .filter(has_tag)
            .map(|span| source.text.len() - skip_trivia(&source.text[span.1..]).len())
            .collect();
        Self {
            source,
            interest,
            facts: Facts { comments, ..Facts::default() },
            nodes: Nodes::default(),
            scopes: Scopes::new(source),
            documented,
            says_remote: false,
            context: Context { once: true, block: Span(0, u32::MAX as usize), ..Context::default() },
            body: Body::default(),
        }
    }

    pub fn wants(&self, kinds: &[Kind]) -> bool {
        kinds.iter().any(|&kind| self.interest.has(kind))
    }

    pub fn span(&self, node: &impl Spanned) -> Span {
        self.source.span(node.span())
    }

    pub fn start(&self, node: &impl Spanned) -> usize {
        self.span(node).0
    }

    pub fn type_span(&self, annotation: Option<&TsTypeAnn>) -> Option<Span> {
        annotation.map(|annotation| self.span(&annotation.type_ann))
    }

    pub fn in_context(&mut self, context: Context, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        visit(self);
        self.context = outer;
    }

    /// Walks code in a scope of its own. `visit` starts by declaring the scope's names.
    pub fn in_scope(&mut self, context: Context, visit: impl FnOnce(&mut Self)) {
        self.scopes.push();
        self.in_context(context, visit);
        self.scopes.pop();
    }

    /// Walks code that has its own `arguments`, `super` and `new.target`, and gives what it uses.
    pub fn in_body(&mut self, visit: impl FnOnce(&mut Self)) -> Body {
        let outer = std::mem::take(&mut self.body);
        visit(self);
        std::mem::replace(&mut self.body, outer)
    }

    /// A decorator itself is no join point, but its arguments are code like any other.
    pub fn marks(&mut self, anchors: Vec<usize>, decorators: &[Decorator]) -> Marks {
        let describe = |decorator: &Decorator| {
            let (node, span) = (unwrap(&decorator.expr), self.span(decorator));
            let Some((call, callee)) = node.as_call().and_then(|call| Some((call, call.callee.as_expr()?))) else {
                return facts::Decorator {
                    span,
                    callee: self.scopes.reference(node),
                    arguments_at: None,
                    has_several_arguments: false,
                };
            };
            call.args.visit_with(self);
            let end = call.type_args.as_ref().map_or(callee.span(), |types| types.span);
            let has_several_arguments = call.args.len() > 1 || call.args.iter().any(|it| it.spread.is_some());
            facts::Decorator {
                span,
                callee: self.scopes.reference(callee),
                arguments_at: Some(self.span(&end).1),
                has_several_arguments,
            }
        };
        Marks { anchors, decorators: decorators.iter().map(describe).collect() }
    }
}
