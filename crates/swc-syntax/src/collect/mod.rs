//! Describes a file to the engine. It changes nothing.

mod aliases;
mod arguments;
mod chains;
mod classes;
mod collector;
mod constants;
mod declarations;
pub(crate) mod exports;
mod functions;
mod ingredients;
mod macros;
mod patterns;
mod react;
mod readers;
pub(crate) mod scopes;
mod statements;
mod types;
mod uses;
mod woven;
mod writes;

pub use collector::Nodes;
use collector::{Collector, Naming, anchored};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::Interest;
use weftwork_engine::facts::{Context, Facts};
use weftwork_engine::pointcut::Modifier;

use crate::syntax::chain::{Operation, as_link};
use crate::syntax::keys::template_string;
use crate::syntax::names::own_names;
use crate::syntax::nodes::{
    address, as_directive, directive_count, export_span, is_named, says_remote, statement_span, unwrap,
};
use crate::syntax::sums::visit_operands;
use crate::{Source, comments};

pub struct Collected {
    pub facts: Facts,
    pub nodes: Nodes,
}

pub fn collect(program: &Program, source: Source, interest: Interest) -> Collected {
    let mut collector = Collector::new(source, comments::find(program, source), interest);
    collector.says_remote =
        program.as_module().is_some_and(|module| says_remote(module.body.iter().map_while(ModuleItem::as_stmt)));
    collector.scopes.push();
    program.as_module().iter().for_each(|module| collector.scopes.declare_items(&module.body));
    program.as_script().iter().for_each(|script| collector.scopes.declare_statements(&script.body));
    collector.scopes.hoist(program);
    collector.facts.imports = collector.scopes.imports();
    collector.facts.top_level = collector.scopes.top_level();
    program.visit_with(&mut collector);
    collector.list_text_reads();
    collector.mark_fixed_constants(program);
    collector.decide_if_woven();
    Collected { facts: collector.facts, nodes: collector.nodes }
}

impl Visit for Collector<'_> {
    fn visit_module(&mut self, node: &Module) {
        let count = node.body.iter().map_while(|item| as_directive(item.as_stmt()?)).count();
        let (directives, items) = node.body.split_at(count);
        directives.iter().filter_map(ModuleItem::as_stmt).for_each(|directive| self.collect_directive(directive));
        items.visit_with(self);
    }

    fn visit_script(&mut self, node: &Script) {
        let (directives, statements) = node.body.split_at(directive_count(&node.body));
        directives.iter().for_each(|directive| self.collect_directive(directive));
        statements.visit_with(self);
    }

    fn visit_expr(&mut self, node: &Expr) {
        self.value(node, None);
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        self.note_sum(node);
        visit_operands(node, self);
    }

    fn visit_ident(&mut self, node: &Ident) {
        if node.sym == "arguments" {
            self.body.uses_arguments = true;
            self.body.names_arguments = true;
        }
    }

    fn visit_str(&mut self, node: &Str) {
        self.note_string(node.value.as_str());
    }

    fn visit_tpl(&mut self, node: &Tpl) {
        self.note_string(template_string(node));
        self.note_template(node);
        node.exprs.visit_with(self);
    }

    fn visit_array_lit(&mut self, node: &ArrayLit) {
        self.note_list(&node.elems);
        node.visit_children_with(self);
    }

    /// Only the calls that are no links come here.
    fn visit_call_expr(&mut self, node: &CallExpr) {
        let callee = node.callee.as_expr().map(|callee| &**callee);
        if callee.is_some_and(|callee| is_named(unwrap(callee), "eval")) {
            self.note_eval(&node.args);
        }
        node.callee.visit_with(self);
        self.note_call(callee, &node.args);
        self.collect_arguments(callee, &node.args);
    }

    fn visit_if_stmt(&mut self, node: &IfStmt) {
        self.note_condition(node);
        node.visit_children_with(self);
    }

    fn visit_jsx_opening_element(&mut self, node: &JSXOpeningElement) {
        self.note_jsx(Some(&node.name));
        node.visit_children_with(self);
    }

    fn visit_jsx_opening_fragment(&mut self, _: &JSXOpeningFragment) {
        self.note_jsx(None);
    }

    fn visit_this_expr(&mut self, _: &ThisExpr) {
        self.body.uses_this = true;
    }

    fn visit_super(&mut self, _: &Super) {
        self.body.uses_super = true;
    }

    fn visit_stmt(&mut self, node: &Stmt) {
        self.collect_statement(node);
        self.statement(node);
    }

    fn visit_block_stmt(&mut self, node: &BlockStmt) {
        self.in_scope(Context { block: self.span(node), ..self.context }, |it| {
            it.scopes.declare_statements(&node.stmts);
            node.visit_children_with(it);
        });
    }

    fn visit_catch_clause(&mut self, node: &CatchClause) {
        self.collect_handler(node);
    }

    fn visit_ts_module_block(&mut self, node: &TsModuleBlock) {
        self.in_scope(Context { block: self.span(node), once: false, ..self.context }, |it| {
            it.scopes.declare_items(&node.body);
            node.visit_children_with(it);
        });
    }

    fn visit_module_decl(&mut self, node: &ModuleDecl) {
        // The exports of a namespace are not the file's.
        let is_top_level = self.context.once;
        self.facts.module_syntax |=
            is_top_level && !matches!(node, ModuleDecl::TsImportEquals(_) | ModuleDecl::TsExportAssignment(_));
        self.collect_export(node);
        let marks = anchored([self.start(&export_span(node))]);
        let default =
            Naming { marks: marks.clone(), modifiers: vec![Modifier::Export], is_default: true, ..Naming::default() };
        match node {
            ModuleDecl::ExportDecl(export) => {
                self.facts
                    .exported
                    .extend(own_names(&export.decl).iter().filter(|_| is_top_level).map(|name| name.to_string()));
                self.declaration(&export.decl, Naming { marks, ..Naming::default() });
            }
            ModuleDecl::Import(import) => self.note_import(import),
            ModuleDecl::TsImportEquals(import) => self.note_import_equals(import),
            ModuleDecl::ExportNamed(export) => {
                self.note_passed_on(export);
                if export.src.is_none() {
                    let specifiers = export.specifiers.iter().filter_map(ExportSpecifier::as_named);
                    self.facts.exported.extend(specifiers.map(|specifier| specifier.orig.atom().to_string()));
                }
            }
            ModuleDecl::ExportDefaultDecl(export) => match &export.decl {
                DefaultDecl::Class(class) => {
                    self.collect_class(&class.class, class.ident.as_ref(), classes::Form::Declaration, default)
                }
                DefaultDecl::Fn(function) => self.plain_function(
                    &function.function,
                    function.ident.as_ref(),
                    Naming { is_variable: true, ..default },
                    true,
                ),
                other => other
                    .as_ts_interface_decl()
                    .into_iter()
                    .for_each(|interface| self.collect_interface(interface, &marks)),
            },
            ModuleDecl::ExportDefaultExpr(ExportDefaultExpr { expr, .. })
            | ModuleDecl::TsExportAssignment(TsExportAssignment { expr, .. }) => {
                self.facts
                    .exported
                    .extend(expr.as_ident().filter(|_| node.is_export_default_expr()).map(|name| name.sym.to_string()));
                self.value(expr, Some(Naming { is_unnamed: node.is_ts_export_assignment(), ..default }));
            }
            _ => {}
        }
    }

    fn visit_ts_type(&mut self, _: &TsType) {}
}

impl Collector<'_> {
    pub(super) fn value(&mut self, value: &Expr, naming: Option<Naming>) {
        let node = unwrap(value);
        match node {
            _ if as_link(node).is_some() => self.collect_chain(node, node),
            Expr::MetaProp(meta) if meta.kind == MetaPropKind::NewTarget => {
                self.body.uses_new_target = true;
                self.body.names_new_target = true;
            }
            Expr::MetaProp(_) => self.facts.module_syntax = true,
            Expr::Arrow(arrow) => self.arrow(arrow, naming.unwrap_or_default()),
            Expr::Fn(function) => {
                self.plain_function(&function.function, function.ident.as_ref(), naming.unwrap_or_default(), false)
            }
            Expr::Class(class) => self.collect_class(
                &class.class,
                class.ident.as_ref(),
                classes::Form::Expression,
                naming.unwrap_or_default(),
            ),
            Expr::Object(object) => self.collect_object(object, naming.unwrap_or_default()),
            Expr::Assign(assignment) => self.collect_assignment(address(node), assignment),
            Expr::Update(update) => self.collect_update(address(node), update, true),
            Expr::Unary(UnaryExpr { op: UnaryOp::Delete, arg, .. })
                if matches!(as_link(unwrap(arg)), Some((Operation::Member(_), _))) =>
            {
                self.collect_chain(node, unwrap(arg));
            }
            _ => {
                self.facts.module_syntax |= node.is_await_expr() && self.context.function.is_none();
                node.visit_children_with(self);
            }
        }
    }

    fn statement(&mut self, node: &Stmt) {
        match node {
            Stmt::Decl(declaration) => {
                let marks = anchored([self.start(&statement_span(node))]);
                self.declaration(declaration, Naming { marks, ..Naming::default() });
            }
            Stmt::Expr(statement) => self.discarded(&statement.expr),
            // The labelled statement must stay a loop, so it is no join point.
            Stmt::Labeled(labelled) => self.statement(&labelled.body),
            Stmt::With(with) => {
                self.body.uses_with = true;
                with.obj.visit_with(self);
                self.in_context(Context { in_with: true, ..self.context }, |it| with.body.visit_with(it));
            }
            Stmt::Switch(switch) => self.in_scope(Context { block: self.span(switch), ..self.context }, |it| {
                switch.cases.iter().for_each(|case| it.scopes.declare_statements(&case.cons));
                switch.visit_children_with(it);
            }),
            Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) | Stmt::While(_) | Stmt::DoWhile(_) => {
                self.in_scope(Context { once: false, block: self.span(node), ..self.context }, |it| {
                    it.repetition(node)
                });
            }
            _ => node.visit_children_with(self),
        }
    }

    fn declaration(&mut self, declaration: &Decl, naming: Naming) {
        match declaration {
            Decl::Class(class) => {
                let form = if class.declare { classes::Form::Ambient } else { classes::Form::Declaration };
                self.collect_class(&class.class, Some(&class.ident), form, naming);
            }
            Decl::Fn(function) => self.plain_function(
                &function.function,
                Some(&function.ident),
                Naming { is_variable: true, ..naming },
                true,
            ),
            Decl::Var(variables) => self.collect_declaration(variables.as_ref().into(), &naming.marks.anchors, None),
            Decl::Using(variables) => self.collect_declaration(variables.as_ref().into(), &naming.marks.anchors, None),
            Decl::TsInterface(interface) => self.collect_interface(interface, &naming.marks),
            Decl::TsModule(namespace) if !namespace.declare => namespace.body.visit_with(self),
            Decl::TsEnum(members) => self.note_enum(members),
            Decl::TsTypeAlias(alias) => self.note_type_alias(alias),
            _ => {}
        }
    }

    /// An expression whose value is not used.
    fn discarded(&mut self, node: &Expr) {
        match node {
            Expr::Update(update) => self.collect_update(address(node), update, false),
            _ => self.value(node, None),
        }
    }

    fn repetition(&mut self, node: &Stmt) {
        match node {
            Stmt::For(ForStmt { init, test, update, body, .. }) => {
                let outer_head = self.loop_head.replace(self.context.block);
                match init {
                    Some(VarDeclOrExpr::VarDecl(variables)) => self.loop_declaration(variables.as_ref().into(), None),
                    other => other.visit_with(self),
                }
                test.visit_with(self);
                update.iter().for_each(|update| self.discarded(update));
                self.loop_head = outer_head;
                body.visit_with(self);
            }
            Stmt::ForIn(ForInStmt { left, right, body, .. }) | Stmt::ForOf(ForOfStmt { left, right, body, .. }) => {
                self.facts.module_syntax |=
                    node.as_for_of().is_some_and(|it| it.is_await) && self.context.function.is_none();
                let outer_head = self.loop_head.replace(self.context.block);
                match left {
                    ForHead::VarDecl(variables) => self.loop_declaration(variables.as_ref().into(), Some(right)),
                    ForHead::UsingDecl(variables) => self.loop_declaration(variables.as_ref().into(), Some(right)),
                    other => other.as_pat().into_iter().for_each(|target| self.collect_target(target, None)),
                }
                right.visit_with(self);
                self.loop_head = outer_head;
                body.visit_with(self);
            }
            _ => node.visit_children_with(self),
        }
    }

    fn loop_declaration(&mut self, variables: declarations::Variables, items: Option<&Expr>) {
        self.scopes.declare_variables(variables.declarators, variables.span.lo());
        self.collect_declaration(variables, &[self.start(&variables.span)], items);
    }
}
