//! The state of the walk that carries out a plan.

use rustc_hash::FxHashMap;
use swc_core::common::BytePos;
use swc_core::ecma::ast::{Expr, Stmt};
use weftwork_engine::facts::Span;
use weftwork_engine::plan::*;

use super::templates::{Holes, Templates};
use crate::Source;
use crate::collect::Nodes;

/// By the address of the node. Each is taken out as it is used, since a new node may get that address later.
pub type Edits<'p, Edit> = FxHashMap<usize, &'p Edit>;

pub struct Rewriter<'p> {
    pub source: Source<'p>,
    pub templates: Templates,
    pub classes: Edits<'p, ClassEdit>,
    pub functions: Edits<'p, FunctionEdit>,
    pub writes: Edits<'p, WriteEdit>,
    pub chains: Edits<'p, ChainEdit>,
    pub declarations: Edits<'p, DeclarationEdit>,
    pub handlers: Edits<'p, HandlerEdit>,
    pub statements: Edits<'p, StatementEdit>,
    pub keys: FxHashMap<Span, &'p KeyEdit>,
    /// Declarations for the statement being walked. There is none inside parameters and field initialisers.
    pub pending: Option<Vec<Stmt>>,
    /// Statements to follow the declaration that has just been walked.
    pub following: Vec<Stmt>,
    /// What the arrow that has just been walked is to become.
    pub converted: Option<Expr>,
}

impl<'p> Rewriter<'p> {
    pub fn new(plan: &'p Plan, nodes: &Nodes, source: Source<'p>, templates: Templates) -> Self {
        fn by_node<'p, Edit>(edits: &'p [Edit], nodes: &[usize], index: fn(&Edit) -> usize) -> Edits<'p, Edit> {
            edits.iter().map(|edit| (nodes[index(edit)], edit)).collect()
        }
        Self {
            source,
            templates,
            classes: by_node(&plan.classes, &nodes.classes, |edit| edit.index),
            functions: by_node(&plan.functions, &nodes.functions, |edit| edit.index),
            writes: by_node(&plan.writes, &nodes.writes, |edit| edit.index),
            chains: by_node(&plan.chains, &nodes.chains, |edit| edit.index),
            declarations: by_node(&plan.declarations, &nodes.declarations, |edit| edit.index),
            handlers: by_node(&plan.handlers, &nodes.handlers, |edit| edit.index),
            statements: by_node(&plan.statements, &nodes.statements, |edit| edit.index),
            keys: plan.keys.iter().map(|edit| (edit.span, edit)).collect(),
            pending: None,
            following: Vec::new(),
            converted: None,
        }
    }

    pub fn declare(&mut self, template: Option<Template>, place: BytePos, holes: &mut Holes) {
        let statements = self.templates.statements(template, place, holes);
        self.pending.get_or_insert_default().extend(statements);
    }

    /// Runs `rewrite`, and gives the declarations that must go before what it rewrote.
    pub fn hosting(&mut self, rewrite: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        self.with_pending(Some(Vec::new()), rewrite).unwrap_or_default()
    }

    pub fn unhosted(&mut self, rewrite: impl FnOnce(&mut Self)) {
        self.with_pending(None, rewrite);
    }

    fn with_pending(&mut self, pending: Option<Vec<Stmt>>, rewrite: impl FnOnce(&mut Self)) -> Option<Vec<Stmt>> {
        let outer = std::mem::replace(&mut self.pending, pending);
        rewrite(self);
        std::mem::replace(&mut self.pending, outer)
    }
}
