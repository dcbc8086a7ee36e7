//! Carries out the engine's plan, from the leaves up: by the time a node is rewritten, all inside it has been.

mod chains;
mod classes;
mod declarations;
mod functions;
mod rewriter;
mod statements;
mod templates;
mod writes;

use std::mem::take;

use rewriter::Rewriter;
use swc_core::common::{DUMMY_SP, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};
use templates::{Contexts, Hole, Holes, Templates, block};
use weftwork_engine::plan::Plan;

use crate::Source;
use crate::collect::Nodes;
use crate::syntax::nodes::{address, as_directive, unwrap};
use crate::syntax::sums::visit_mut_operands;

/// For a caller that adds the code before and after the file's own as text. The error is a cause.
pub fn rewrite_places(program: &mut Program, plan: &Plan, nodes: &Nodes, source: Source) -> Result<(), String> {
    let templates = Templates::parse(&plan.code[plan.templates.clone()], Contexts::default())?;
    let mut it = Rewriter::new(plan, nodes, source, templates);
    program.visit_mut_with(&mut it);
    it.templates.check_filled()
}

/// `unresolved` is the context of names that nothing declares. The error is a cause.
pub fn rewrite(
    program: &mut Program,
    plan: &Plan,
    nodes: &Nodes,
    source: Source,
    unresolved: SyntaxContext,
) -> Result<(), String> {
    let contexts = Contexts { unresolved, top_level: top_level_context(program).unwrap_or_default() };
    let mut it = Rewriter::new(plan, nodes, source, Templates::parse(&plan.code, contexts)?);
    program.visit_mut_with(&mut it);
    it.templates.check_filled()?;

    let Templates { header, footer, .. } = it.templates;
    let surround = |mut items: Vec<ModuleItem>| {
        let directives = items.iter().map_while(|item| as_directive(item.as_stmt()?)).count();
        items.splice(directives..directives, header);
        items.into_iter().chain(footer).collect::<Vec<_>>()
    };
    if let Program::Script(script) = program {
        let body = surround(take(&mut script.body).into_iter().map(ModuleItem::Stmt).collect());
        script.body = body.into_iter().filter_map(ModuleItem::stmt).collect();
    } else if let Program::Module(module) = program {
        module.body = surround(take(&mut module.body));
    }
    Ok(())
}

/// The host does not tell it, so it is taken from the first name that the file imports or declares.
fn top_level_context(program: &Program) -> Option<SyntaxContext> {
    let declared = |declaration: &Decl| match declaration {
        Decl::Fn(function) => Some(function.ident.ctxt),
        other => Some(other.as_var()?.decls.first()?.name.as_ident()?.ctxt),
    };
    program.as_module()?.body.iter().find_map(|item| match item {
        ModuleItem::ModuleDecl(ModuleDecl::Import(import)) => Some(import.specifiers.first()?.local().ctxt),
        ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => declared(&export.decl),
        ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) => {
            Some(export.decl.as_fn_expr()?.ident.as_ref()?.ctxt)
        }
        other => declared(other.as_stmt()?.as_decl()?),
    })
}

impl VisitMut for Rewriter<'_> {
    fn visit_mut_stmts(&mut self, list: &mut Vec<Stmt>) {
        self.statement_list(list);
    }

    fn visit_mut_module_items(&mut self, list: &mut Vec<ModuleItem>) {
        self.statement_list(list);
    }

    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        match node {
            Stmt::For(ForStmt { init, test, update, body, .. }) => {
                init.visit_mut_with(self);
                test.visit_mut_with(self);
                update.visit_mut_with(self);
                self.loop_body(body);
            }
            Stmt::ForIn(ForInStmt { left, right, body, .. }) | Stmt::ForOf(ForOfStmt { left, right, body, .. }) => {
                left.visit_mut_with(self);
                right.visit_mut_with(self);
                self.loop_body(body);
                self.rewrite_loop_head(left, body);
            }
            Stmt::While(WhileStmt { test, body, .. }) | Stmt::DoWhile(DoWhileStmt { test, body, .. }) => {
                test.visit_mut_with(self);
                self.loop_body(body);
            }
            _ => node.visit_mut_children_with(self),
        }
        self.rewrite_statement(node);
    }

    fn visit_mut_module_decl(&mut self, node: &mut ModuleDecl) {
        node.visit_mut_children_with(self);
        self.rewrite_export(node);
    }

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        if self.pending.is_none() {
            // A macro such as `$state(…)` must stay the whole value of its field.
            let is_kept = unwrap(node).is_call() && !self.chains.contains_key(&address(unwrap(node)));
            return if is_kept { node.visit_mut_children_with(self) } else { self.self_contained(node) };
        }
        node.visit_mut_children_with(self);
        if let Some(function) = self.converted.take() {
            *node = function;
        }
        self.rewrite_write(node);
        self.rewrite_chain(node);
    }

    fn visit_mut_bin_expr(&mut self, node: &mut BinExpr) {
        visit_mut_operands(node, self);
    }

    fn visit_mut_pat(&mut self, node: &mut Pat) {
        // A default must be rewritten with its target.
        let target = node.as_assign().and_then(|assign| self.writes.get(&address(&*assign.left)).copied());
        node.visit_mut_children_with(self);
        if let (Pat::Assign(assign), Some(edit)) = (&mut *node, target) {
            self.rewrite_default(edit.default, &mut assign.right);
        }
        self.rewrite_target(node);
    }

    fn visit_mut_object_pat_prop(&mut self, node: &mut ObjectPatProp) {
        node.visit_mut_children_with(self);
        self.rewrite_shorthand_target(node);
    }

    fn visit_mut_var_declarators(&mut self, list: &mut Vec<VarDeclarator>) {
        list.visit_mut_children_with(self);
        self.rewrite_declarators(list);
    }

    fn visit_mut_catch_clause(&mut self, node: &mut CatchClause) {
        node.visit_mut_children_with(self);
        self.rewrite_handler(node);
    }

    fn visit_mut_class(&mut self, node: &mut Class) {
        node.visit_mut_children_with(self);
        self.rewrite_class(node);
    }

    fn visit_mut_class_member(&mut self, node: &mut ClassMember) {
        let value = writes::field_value(node).and_then(Option::take);
        node.visit_mut_children_with(self);
        if let Some(mut value) = value {
            self.unhosted(|it| value.visit_mut_with(it));
            self.rewrite_field(node, value);
        }
    }

    fn visit_mut_function(&mut self, node: &mut Function) {
        node.decorators.visit_mut_with(self);
        self.unhosted(|it| node.params.visit_mut_with(it));
        node.body.visit_mut_with(self);
        self.rewrite_function(node);
    }

    fn visit_mut_constructor(&mut self, node: &mut Constructor) {
        self.unhosted(|it| node.params.visit_mut_with(it));
        node.body.visit_mut_with(self);
        self.rewrite_constructor(node);
    }

    fn visit_mut_arrow_expr(&mut self, node: &mut ArrowExpr) {
        self.unhosted(|it| node.params.visit_mut_with(it));
        let declarations = self.hosting(|it| node.body.visit_mut_with(it));
        if !declarations.is_empty() {
            functions::with_statements(node, |statements| drop(statements.splice(0..0, declarations)));
        }
        self.rewrite_arrow(node);
    }

    fn visit_mut_computed_prop_name(&mut self, node: &mut ComputedPropName) {
        let span = unwrap(&node.expr).span();
        node.visit_mut_children_with(self);
        if let Some(edit) = self.keys.remove(&self.source.span(span)) {
            self.declare(edit.declare, span.lo, &mut Holes::default());
            *node.expr = self.templates.expression(
                edit.code,
                span.lo,
                &mut Holes::default().with("key", Hole::Expression(take(&mut node.expr))),
            );
        }
    }

    /// A literal key that the engine cannot write out counts as computed.
    fn visit_mut_prop_name(&mut self, node: &mut PropName) {
        if !node.is_computed() && !self.keys.is_empty() && self.keys.contains_key(&self.source.span(node.span())) {
            let literal = match node.clone() {
                PropName::Str(text) => Lit::Str(text),
                PropName::Num(number) => Lit::Num(number),
                PropName::BigInt(number) => Lit::BigInt(number),
                _ => return,
            };
            *node = PropName::Computed(ComputedPropName { span: DUMMY_SP, expr: literal.into() });
        }
        node.visit_mut_children_with(self);
    }

    fn visit_mut_ts_type(&mut self, _: &mut TsType) {}
}

impl Rewriter<'_> {
    /// Walks the list where it lies, since edits find their nodes by address.
    fn statement_list<Item: VisitMutWith<Self> + From<Stmt>>(&mut self, list: &mut Vec<Item>) {
        let walk = |item: &mut Item| (self.hosting(|it| item.visit_mut_with(it)), take(&mut self.following));
        let added: Vec<_> = list.iter_mut().map(walk).collect();
        if added.iter().any(|(before, after)| !before.is_empty() || !after.is_empty()) {
            let items = |statements: Vec<Stmt>| statements.into_iter().map(Item::from);
            let all = added.into_iter().zip(take(list));
            *list = all.flat_map(|((before, after), item)| items(before).chain([item]).chain(items(after))).collect();
        }
    }

    /// Each run of the body needs its own declarations.
    fn loop_body(&mut self, body: &mut Stmt) {
        let mut statements = self.hosting(|it| body.visit_mut_with(it));
        if !statements.is_empty() {
            statements.push(take(body));
            *body = block(statements);
        }
    }

    /// Where no statement can hold declarations, an arrow does. Such code cannot `await` or `yield`.
    fn self_contained(&mut self, node: &mut Expr) {
        let declarations = self.hosting(|it| node.visit_mut_with(it));
        if !declarations.is_empty() {
            let mut arrow =
                ArrowExpr { body: Box::new(ArrowFunctionBody::Expr(Box::new(take(node)))), ..ArrowExpr::default() };
            functions::with_statements(&mut arrow, |statements| drop(statements.splice(0..0, declarations)));
            let callee = Callee::Expr(ParenExpr { span: DUMMY_SP, expr: arrow.into() }.into());
            *node = CallExpr { callee, ..CallExpr::default() }.into();
        }
    }
}
