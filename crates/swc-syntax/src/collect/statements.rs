//! Describes `catch` clauses, and the statements that follow a doc comment.

use swc_core::atoms::Atom;
use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::facts::{self, StatementForm};
use weftwork_engine::pointcut::Kind;

use super::collector::Collector;
use super::writes::assigns_own_field;
use crate::syntax::nodes::{address, export_span, is_anonymous, statement_span};
use crate::syntax::parameters::Parts;
use crate::syntax::sums::visit_operands;

impl Collector<'_> {
    pub(super) fn collect_handler(&mut self, clause: &CatchClause) {
        if self.wants(&[Kind::Handler]) {
            let is_pattern = clause.param.as_ref().is_some_and(|parameter| !parameter.is_ident());
            self.facts.handlers.push(facts::Handler {
                at: self.start(clause),
                is_pattern,
                has_parameter: clause.param.is_some(),
                context: self.context,
            });
            self.nodes.handlers.push(address(clause));
        }
        self.in_scope(self.context, |it| {
            if let Some(parameter) = &clause.param {
                it.scopes.declare_parameter(&Parts::of_pattern(parameter));
                it.note_variables(parameter);
                it.collect_pattern(parameter);
            }
            clause.body.visit_with(it);
        });
    }

    pub(super) fn collect_statement(&mut self, statement: &Stmt) {
        self.add_statement(address(statement), statement_span(statement), || match statement {
            Stmt::Decl(declaration) => of_declaration(declaration),
            Stmt::Expr(ExprStmt { expr: value, .. }) | Stmt::Return(ReturnStmt { arg: Some(value), .. }) => {
                facts::Statement {
                    assigns_field: statement.is_expr() && assigns_own_field(value),
                    ..describe(StatementForm::Expression, |ties| value.visit_with(ties))
                }
            }
            _ => describe(StatementForm::Other, |ties| statement.visit_with(ties)),
        });
    }

    /// Only the strings that a file or a function body starts with are directives.
    pub(super) fn collect_directive(&mut self, directive: &Stmt) {
        self.add_statement(address(directive), directive.span(), of_definition);
        directive.visit_children_with(self);
    }

    pub(super) fn collect_export(&mut self, export: &ModuleDecl) {
        self.add_statement(address(export), export_span(export), || {
            export.as_export_decl().map_or_else(of_definition, |export| of_declaration(&export.decl))
        });
    }

    pub(super) fn collect_definition(&mut self, property: &Prop) {
        self.add_statement(address(property), property.span(), of_definition);
    }

    fn add_statement(&mut self, node: usize, span: Span, describe: impl FnOnce() -> facts::Statement) {
        if !self.documented.is_empty() && self.documented.contains(&self.start(&span)) {
            self.facts.statements.push(facts::Statement {
                span: self.span(&span),
                context: self.context,
                ..describe()
            });
            self.nodes.statements.push(node);
        }
    }
}

fn of_definition() -> facts::Statement {
    facts::Statement { form: StatementForm::Definition, ..facts::Statement::default() }
}

fn of_declaration(declaration: &Decl) -> facts::Statement {
    let declarators = match declaration {
        Decl::Var(variables) => &variables.decls,
        Decl::Using(variables) => &variables.decls,
        _ => return of_definition(),
    };
    let [declarator @ VarDeclarator { name, init: Some(value), .. }] = &declarators[..] else {
        return describe(StatementForm::Variables, |_| {});
    };
    let names_value = name.as_ident().filter(|_| is_anonymous(value)).map(|name| name.sym.to_string());
    facts::Statement { names_value, ..describe(StatementForm::Variable, |ties| declarator.visit_with(ties)) }
}

fn describe(form: StatementForm, visit: impl FnOnce(&mut Ties)) -> facts::Statement {
    let mut ties = Ties::default();
    visit(&mut ties);
    facts::Statement { form, awaits: ties.awaits, escapes: ties.escapes, ..facts::Statement::default() }
}

/// Finds what keeps the code from simply moving into a function.
#[derive(Default)]
struct Ties {
    awaits: bool,
    escapes: bool,
    /// The labels inside the code, and `break` or `continue` where a bare one stays inside it.
    targets: Vec<Atom>,
}

impl Visit for Ties {
    fn visit_stmt(&mut self, statement: &Stmt) {
        let outer = self.targets.len();
        let leaves = |label: &Option<Ident>, keyword: &str| {
            !self.targets.iter().any(|target| target == label.as_ref().map_or(keyword, |it| &it.sym))
        };
        match statement {
            Stmt::Return(_) => self.escapes = true,
            Stmt::Break(jump) => self.escapes |= leaves(&jump.label, "break"),
            Stmt::Continue(jump) => self.escapes |= leaves(&jump.label, "continue"),
            Stmt::Labeled(labelled) => self.targets.push(labelled.label.sym.clone()),
            Stmt::Switch(_) => self.targets.push("break".into()),
            Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) | Stmt::While(_) | Stmt::DoWhile(_) => {
                self.targets.extend(["break".into(), "continue".into()])
            }
            _ => {}
        }
        self.awaits |= statement.as_for_of().is_some_and(|it| it.is_await);
        statement.visit_children_with(self);
        self.targets.truncate(outer);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        self.awaits |= expression.is_await_expr();
        self.escapes |= expression.is_yield_expr();
        expression.visit_children_with(self);
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        visit_operands(node, self);
    }

    fn visit_var_decl_kind(&mut self, kind: &VarDeclKind) {
        self.escapes |= *kind == VarDeclKind::Var;
    }

    fn visit_using_decl(&mut self, declaration: &UsingDecl) {
        self.awaits |= declaration.is_await;
        declaration.visit_children_with(self);
    }

    fn visit_arrow_expr(&mut self, _: &ArrowExpr) {}

    fn visit_class_member(&mut self, _: &ClassMember) {}

    fn visit_function(&mut self, _: &Function) {}
}
