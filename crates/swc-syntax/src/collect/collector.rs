//! The state of the walk that describes a file.

use rustc_hash::FxHashSet;
use swc_core::atoms::Atom;
use swc_core::common::Spanned;
use weftwork_engine::facts::{Body, Context, Facts, Key, Marks, Span};
use weftwork_engine::pointcut::{Kind, Modifier};
use weftwork_engine::{Interest, skip_trivia};

use super::constants::Constant;
use super::readers::PendingRead;
use super::scopes::Scopes;
use crate::Source;
use crate::syntax::names::Mentions;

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
    pub is_assigned_to_this: bool,
    pub is_unnamed: bool,
    pub passed_to: Option<String>,
}

/// What the walk finds that only becomes a fact when more of the file has been seen.
#[derive(Default)]
pub struct Pending {
    pub text_reads: Vec<PendingRead>,
    /// Those declared so far in the functions being walked, the innermost function's last.
    pub variables: Vec<Atom>,
    /// The names in enums and hoisted calls.
    pub fixed_names: Mentions,
    pub constants: Vec<Constant>,
    pub loads_runtime: bool,
    pub reads_join_point_class: bool,
}

pub struct Collector<'s> {
    pub source: Source<'s>,
    pub interest: Interest,
    pub facts: Facts,
    pub nodes: Nodes,
    pub scopes: Scopes<'s>,
    /// The offsets of the tokens that follow a doc comment with a tag.
    pub documented: FxHashSet<usize>,
    /// The file starts with `"use server"` or `"use cache"`.
    pub says_remote: bool,
    pub context: Context,
    /// Of the function being walked. Until that ends, `uses_callee` only says that it spells the word.
    pub body: Body,
    /// The `block` of the `for` loop whose head is being walked.
    pub loop_head: Option<Span>,
    pub pending: Pending,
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
            loop_head: None,
            pending: Pending::default(),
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

    /// No block or function lies between the head of a `for` loop and the place being walked.
    pub fn is_in_loop_head(&self) -> bool {
        self.loop_head == Some(self.context.block)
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
        let mut outer = std::mem::take(&mut self.body);
        visit(self);
        outer.has_jsx |= self.body.has_jsx;
        outer.calls_hook |= self.body.calls_hook;
        std::mem::replace(&mut self.body, outer)
    }
}
