//! The names that code declares and mentions.

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use super::parameters::{Parts, Target};
use super::sums::visit_operands;

/// A variable of a pattern.
pub struct Bound<'n> {
    pub id: &'n BindingIdent,
    pub default: Option<&'n Expr>,
}

pub fn bound_by(pattern: &Pat) -> Vec<Bound<'_>> {
    match pattern {
        Pat::Ident(id) => vec![Bound { id, default: None }],
        Pat::Array(array) => array.elems.iter().flatten().flat_map(bound_by).collect(),
        Pat::Object(object) => object.props.iter().flat_map(bound_by_property).collect(),
        Pat::Rest(rest) => bound_by(&rest.arg),
        Pat::Assign(assign) => match &*assign.left {
            Pat::Ident(id) => vec![Bound { id, default: Some(&assign.right) }],
            inner => bound_by(inner),
        },
        _ => Vec::new(),
    }
}

fn bound_by_property(property: &ObjectPatProp) -> Vec<Bound<'_>> {
    match property {
        ObjectPatProp::Assign(shorthand) => vec![Bound { id: &shorthand.key, default: shorthand.value.as_deref() }],
        ObjectPatProp::KeyValue(pair) => bound_by(&pair.value),
        other => other.as_rest().map(|rest| bound_by(&rest.arg)).unwrap_or_default(),
    }
}

/// Visits the `var` declarations in the statements, at any depth short of a function.
pub struct VarDeclarations<F: FnMut(&VarDecl)>(pub F);

impl<F: FnMut(&VarDecl)> Visit for VarDeclarations<F> {
    fn visit_var_decl(&mut self, declaration: &VarDecl) {
        if declaration.kind == VarDeclKind::Var {
            self.0(declaration);
        }
    }

    fn visit_class(&mut self, _: &Class) {}

    fn visit_expr(&mut self, _: &Expr) {}

    fn visit_function(&mut self, _: &Function) {}

    fn visit_ts_module_decl(&mut self, _: &TsModuleDecl) {}
}

fn declarator_names(declarators: &[VarDeclarator]) -> impl Iterator<Item = Atom> {
    declarators.iter().flat_map(|declarator| bound_by(&declarator.name)).map(|bound| bound.id.sym.clone())
}

pub fn var_names(statements: &[Stmt]) -> Vec<Atom> {
    let mut names = Vec::new();
    statements.visit_with(&mut VarDeclarations(|declaration| names.extend(declarator_names(&declaration.decls))));
    names
}

/// The names that a declaration declares itself.
pub fn own_names(declaration: &Decl) -> Vec<Atom> {
    match declaration {
        Decl::Var(variables) => declarator_names(&variables.decls).collect(),
        Decl::Using(variables) => declarator_names(&variables.decls).collect(),
        Decl::Class(ClassDecl { ident, .. }) => vec![ident.sym.clone()],
        Decl::Fn(FnDecl { ident, function, .. }) if function.body.is_some() => vec![ident.sym.clone()],
        Decl::TsEnum(declaration) => vec![declaration.id.sym.clone()],
        Decl::TsModule(namespace) => namespace.id.as_ident().map(|id| id.sym.clone()).into_iter().collect(),
        _ => Vec::new(),
    }
}

/// All that a function body declares.
pub fn declared_names(statements: &[Stmt]) -> Vec<Atom> {
    statements.iter().filter_map(Stmt::as_decl).flat_map(own_names).chain(var_names(statements)).collect()
}

/// Counts each variable that the nodes it visits bind or refer to, without regard to scope. A name in a type is none.
#[derive(Default)]
pub struct Mentions(pub FxHashMap<Atom, usize>);

impl Visit for Mentions {
    fn visit_ident(&mut self, ident: &Ident) {
        *self.0.entry(ident.sym.clone()).or_default() += 1;
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        visit_operands(node, self);
    }

    /// A tag that starts with a lower-case letter is an HTML element.
    fn visit_jsx_element_name(&mut self, name: &JSXElementName) {
        if !matches!(name, JSXElementName::Ident(tag) if tag.sym.starts_with(|first: char| first.is_ascii_lowercase()))
        {
            name.visit_children_with(self);
        }
    }

    fn visit_labeled_stmt(&mut self, node: &LabeledStmt) {
        node.body.visit_with(self);
    }

    fn visit_break_stmt(&mut self, _: &BreakStmt) {}

    fn visit_continue_stmt(&mut self, _: &ContinueStmt) {}

    fn visit_ts_expr_with_type_args(&mut self, _: &TsExprWithTypeArgs) {}

    fn visit_ts_interface_decl(&mut self, _: &TsInterfaceDecl) {}

    fn visit_ts_type(&mut self, _: &TsType) {}

    fn visit_ts_type_alias_decl(&mut self, _: &TsTypeAliasDecl) {}

    fn visit_ts_type_param_decl(&mut self, _: &TsTypeParamDecl) {}
}

impl Mentions {
    pub fn add_parameter(&mut self, parameter: &Parts) {
        match parameter.target {
            Target::Name(name) => name.visit_with(self),
            Target::Pattern(pattern) => pattern.visit_with(self),
        }
        parameter.default.iter().for_each(|default| default.visit_with(self));
    }
}

/// Whether the nodes that `visit` hands over mention one of the names.
pub fn mentions_any(names: &[Atom], visit: impl FnOnce(&mut Mentions)) -> bool {
    let mut mentions = Mentions::default();
    if !names.is_empty() {
        visit(&mut mentions);
    }
    names.iter().any(|name| mentions.0.contains_key(name))
}

/// The parameters that the body declares again with `var`, which then start with the argument.
pub fn redeclared_parameters(parameters: &[Parts], statements: &[Stmt]) -> Vec<Ident> {
    let variables = if parameters.is_empty() { Vec::new() } else { var_names(statements) };
    let is_function = |name: &Atom| {
        statements
            .iter()
            .filter_map(|statement| statement.as_decl()?.as_fn_decl())
            .any(|function| function.ident.sym == *name)
    };
    parameters
        .iter()
        .flat_map(Parts::names)
        .filter(|name| variables.contains(&name.sym) && !is_function(&name.sym))
        .cloned()
        .collect()
}
