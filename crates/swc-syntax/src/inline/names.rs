//! Finds what the free names of an advice stand for, and what it reads of its join point.

use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::copy::{Part, Piece, SIGNATURE_KEYS};
use weftwork_engine::diagnostic::Fault;

use super::{Edit, Found, MOVE_IT};
use crate::Source;
use crate::collect::scopes::{Binding, Scopes};
use crate::outline::{Export, Outline};
use crate::syntax::names::{bound_by, own_names};
use crate::syntax::nodes::{is_named, unwrap};

/// Each CommonJS file has its own.
const OF_FILE: [&str; 5] = ["require", "module", "exports", "__dirname", "__filename"];

/// The names of the aspect's module.
pub struct TopLevel<'a> {
    scopes: Scopes<'a>,
    outline: &'a Outline,
    /// Those that `declare` only describes.
    ambient: Vec<Atom>,
    /// Those of `let` and `var`, and the functions that are assigned to.
    mutable: Vec<Atom>,
    /// The CommonJS exports that are assigned in a branch or a function.
    replaced_exports: Vec<Atom>,
}

impl<'a> TopLevel<'a> {
    pub fn of(program: &Program, source: Source<'a>, outline: &'a Outline) -> Self {
        let script: Vec<ModuleItem> =
            program.as_script().iter().flat_map(|it| it.body.iter().cloned().map(Into::into)).collect();
        let items = program.as_module().map_or(&script, |module| &module.body);
        let mut scopes = Scopes::new(source);
        scopes.push();
        scopes.declare_items(items);
        scopes.hoist(program);
        let names = |holds: fn(&Decl) -> bool| {
            let exported = |item: &'_ ModuleItem| {
                item.as_module_decl()?.as_export_decl().map(|it| &it.decl).filter(|it| holds(it)).map(own_names)
            };
            let own = |item: &ModuleItem| item.as_stmt()?.as_decl().filter(|it| holds(it)).map(own_names);
            items.iter().filter_map(|item| own(item).or_else(|| exported(item))).flatten().collect()
        };
        let ambient = names(|it| match it {
            Decl::Var(it) => it.declare,
            Decl::Class(it) => it.declare,
            _ => false,
        });
        let mutable = names(|it| it.as_var().is_some_and(|it| it.kind != VarDeclKind::Const));
        let mut top = Self { scopes, outline, ambient, mutable, replaced_exports: Vec::new() };

        let mut walk = Resolver::new(source, &top, None);
        program.visit_with(&mut walk);
        let Resolver { assigned, replaced_exports, .. } = walk;
        let constants: Vec<Atom> = names(Decl::is_var);
        top.mutable.extend(assigned.into_iter().filter(|name| !constants.contains(name)));
        Self { replaced_exports, ..top }
    }

    /// Whether the module can give the export another value than its declaration does.
    pub fn may_replace(&self, export: &str, local: Option<&str>) -> bool {
        self.replaced_exports.iter().any(|it| it == export) || local.is_some_and(|name| self.is_mutable(name))
    }

    fn is_mutable(&self, name: &str) -> bool {
        self.mutable.iter().any(|it| it == name)
    }

    /// The error is a cause and a remedy.
    fn meaning(&self, name: &Atom) -> Result<Piece, (String, String)> {
        let Some((binding, _)) = self.scopes.find(name).filter(|_| !self.ambient.contains(name)) else {
            let is_of_file = OF_FILE.contains(&name.as_str());
            return if is_of_file {
                Err((format!("`{name}` would be that of the woven file"), MOVE_IT.into()))
            } else {
                Ok(Piece::Global(name.to_string()))
            };
        };
        let exported = self
            .outline
            .exports
            .iter()
            .find(|(_, what)| matches!(what, Export::Local(local) if name == local.as_str()));
        match (exported, binding.import.as_ref()) {
            (Some(_), None) if !self.outline.has_module_syntax && self.is_mutable(name) => {
                Err((format!("CommonJS exports only the first value of {name}"), format!("Make {name} a `const`.")))
            }
            (Some((export, _)), _) => Ok(Piece::Export(export.clone())),
            // The one needs its attributes, and the other its package.
            (None, Some(import)) if import.module.ends_with(".json") || import.module.starts_with('#') => Err((
                format!("it uses {name}, and another file cannot import \"{}\" in the same way", import.module),
                format!("Export {name} from this module too."),
            )),
            (None, Some(import)) => Ok(Piece::Import(import.clone())),
            (None, None) => {
                Err((format!("it uses {name}, which its module keeps to itself"), format!("Export {name}.")))
            }
        }
    }
}

pub struct Names {
    pub edits: Vec<Edit>,
    pub reads: Option<Vec<Part>>,
    pub gives_value: bool,
}

/// `own` is the name that a function expression gives itself, with that of its export.
pub fn resolve(function: &Found, source: Source, top: &TopLevel, own: Option<(&str, &str)>) -> Result<Names, Fault> {
    let mut it = Resolver::new(source, top, own);
    it.names.gives_value = function.expression.is_some_and(may_give_value);
    match function.parameters.first() {
        Some(Pat::Ident(name)) => it.scopes.declare(&name.sym, Binding::default()),
        Some(pattern) => it.read_by_pattern(pattern),
        None => {}
    }
    let others =
        function.parameters.iter().skip(usize::from(function.parameters.first().is_some_and(|it| it.is_ident())));
    it.enter(others.copied(), function.statements);
    // A `var` of its name starts as the join point.
    if function.parameters.first().and_then(|it| it.as_ident()).is_some_and(|name| !it.is_join_point(name)) {
        it.names.reads = None;
    }
    function
        .parameters
        .iter()
        .filter(|parameter| !parameter.is_ident())
        .for_each(|parameter| parameter.visit_with(&mut it));
    function.statements.visit_with(&mut it);
    function.expression.iter().for_each(|expression| expression.visit_with(&mut it));
    it.fault.map_or(Ok(it.names), Err)
}

fn may_give_value(value: &Expr) -> bool {
    !matches!(unwrap(value), Expr::Unary(_) | Expr::Update(_) | Expr::Lit(_))
}

fn part_named(name: &str) -> Option<Part> {
    Some(match name {
        "this" => Part::This,
        "target" => Part::Target,
        "args" => Part::Args,
        "key" => Part::Key,
        "kind" => Part::Kind,
        _ => return None,
    })
}

struct Resolver<'a> {
    source: Source<'a>,
    top: &'a TopLevel<'a>,
    own: Option<(&'a str, &'a str)>,
    scopes: Scopes<'a>,
    /// How many functions inside the advice the walk is in.
    depth: usize,
    /// How many statements it is in.
    nesting: usize,
    names: Names,
    /// The free names that are assigned.
    assigned: Vec<Atom>,
    replaced_exports: Vec<Atom>,
    fault: Option<Fault>,
}

impl<'a> Resolver<'a> {
    fn new(source: Source<'a>, top: &'a TopLevel<'a>, own: Option<(&'a str, &'a str)>) -> Self {
        let mut scopes = Scopes::new(source);
        // The first scope has only the join point.
        scopes.push();
        let names = Names { edits: Vec::new(), reads: Some(Vec::new()), gives_value: false };
        let (assigned, replaced_exports) = Default::default();
        Self { source, top, own, scopes, depth: 0, nesting: 0, names, assigned, replaced_exports, fault: None }
    }

    fn enter<'p>(&mut self, parameters: impl Iterator<Item = &'p Pat>, statements: &[Stmt]) {
        self.scopes.push();
        parameters.flat_map(bound_by).for_each(|bound| self.scopes.declare(&bound.id.sym, Binding::default()));
        self.scopes.declare_statements(statements);
        self.scopes.hoist(statements);
    }

    fn in_function<'p>(
        &mut self,
        parameters: impl Iterator<Item = &'p Pat>,
        statements: &[Stmt],
        visit: impl FnOnce(&mut Self),
    ) {
        self.enter(parameters, statements);
        self.depth += 1;
        visit(self);
        self.depth -= 1;
        self.scopes.pop();
    }

    fn in_scope(&mut self, declare: impl FnOnce(&mut Scopes), visit: impl FnOnce(&mut Self)) {
        self.scopes.push();
        declare(&mut self.scopes);
        visit(self);
        self.scopes.pop();
    }

    fn refuse(&mut self, span: Span, cause: String, remedy: &str) {
        self.fault.get_or_insert(Fault::new(self.source.offset(span.lo)..self.source.offset(span.hi), cause, remedy));
    }

    fn is_join_point(&self, name: &Ident) -> bool {
        self.scopes.find(&name.sym).is_some_and(|(_, is_first)| is_first)
    }

    fn holds_join_point(&self, value: &Expr) -> bool {
        unwrap(value).as_ident().is_some_and(|name| self.is_join_point(name))
    }

    /// The `name` of `jp.name`.
    fn member_of_join_point<'e>(&self, value: &'e Expr) -> Option<&'e str> {
        let member = unwrap(value).as_member().filter(|member| self.holds_join_point(&member.obj))?;
        Some(&member.prop.as_ident()?.sym)
    }

    fn read(&mut self, part: Option<Part>) {
        self.names.reads = self.names.reads.take().zip(part).map(|(reads, part)| [reads, vec![part]].concat());
    }

    /// Marks `jp.proceed(`, for which a place may have a function of its own.
    fn proceed(&mut self, call: &CallExpr, callee: &Expr) -> Option<()> {
        let name = unwrap(&unwrap(callee).as_member()?.obj).as_ident()?.sym.to_string();
        let end = call.args.first().map_or(call.span.hi - BytePos(1), |first| first.span().lo);
        self.replace(Span::new(call.span.lo, end), vec![Piece::Proceed(name)]);
        self.read(Some(if call.args.is_empty() { Part::Proceed } else { Part::ProceedWithArguments }));
        Some(())
    }

    fn read_by_pattern(&mut self, pattern: &Pat) {
        let Some(object) = pattern.as_object() else { return self.read(None) };
        for property in &object.props {
            let key = property
                .as_assign()
                .map(|it| &it.key.sym)
                .or_else(|| Some(&property.as_key_value()?.key.as_ident()?.sym));
            self.read(key.and_then(|key| part_named(key)));
        }
    }

    /// `prefix` is the key of a shorthand property.
    fn reference(&mut self, name: &Ident, prefix: Option<String>) {
        if self.is_join_point(name) {
            return self.read(None);
        }
        if self.scopes.find(&name.sym).is_some() || name.sym == "arguments" {
            return;
        }
        let own = self.own.filter(|(own, _)| name.sym == *own).map(|(_, export)| Ok(Piece::Export(export.into())));
        match own.unwrap_or_else(|| self.top.meaning(&name.sym)) {
            Ok(piece) => self.replace(name.span, prefix.map(Piece::Text).into_iter().chain([piece]).collect()),
            Err((cause, remedy)) => self.refuse(name.span, cause, &remedy),
        }
    }

    fn replace(&mut self, span: Span, pieces: Vec<Piece>) {
        self.names.edits.push((self.source.offset(span.lo)..self.source.offset(span.hi), pieces));
    }

    fn mark_called(&mut self, name: &Ident) {
        let start = self.source.offset(name.span.lo);
        if let Some((_, pieces)) = self.names.edits.iter_mut().rfind(|(range, _)| range.start == start) {
            *pieces = pieces.drain(..).map(|piece| Piece::Called(Box::new(piece))).collect();
        }
    }

    fn assign(&mut self, name: &Ident) {
        if self.scopes.find(&name.sym).is_none() {
            self.assigned.push(name.sym.clone());
            let remedy = "Keep the value in an object that the module exports, and assign a property of that.";
            let cause = format!("it assigns {}, which is declared outside the function", name.sym);
            return self.refuse(name.span, cause, remedy);
        }
        self.reference(name, None);
    }

    /// The `name` of `exports.name` or `module.exports.name`.
    fn commonjs_export<'e>(&self, member: &'e MemberExpr) -> Option<&'e Atom> {
        let is_free = |value: &Expr, name: &str| is_named(value, name) && self.scopes.find(&name.into()).is_none();
        let is_exports = is_free(&member.obj, "exports")
            || member.obj.as_member().is_some_and(|it| is_free(&it.obj, "module") && it.prop.is_ident_with("exports"));
        Some(&member.prop.as_ident()?.sym).filter(|_| is_exports)
    }
}

impl Visit for Resolver<'_> {
    fn visit_expr(&mut self, node: &Expr) {
        match node {
            Expr::Ident(name) => return self.reference(name, None),
            Expr::Update(UpdateExpr { arg, .. }) => {
                unwrap(arg).as_ident().into_iter().for_each(|name| self.assign(name))
            }
            Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, span })
            | Expr::Call(CallExpr { callee: Callee::Import(_), span, .. }) => {
                self.refuse(*span, "this `import` would start at the woven file".into(), MOVE_IT);
            }
            Expr::Call(call @ CallExpr { callee: Callee::Expr(callee), args, .. }) => {
                match self.member_of_join_point(callee) {
                    Some("proceed") if self.proceed(call, callee).is_some() => return args.visit_with(self),
                    Some("toString") if args.is_empty() => return self.read(Some(Part::ToString)),
                    _ => {}
                }
            }
            Expr::Tpl(template) => {
                let (own, others): (Vec<_>, Vec<_>) = template.exprs.iter().partition(|it| self.holds_join_point(it));
                own.iter().for_each(|_| self.read(Some(Part::ToString)));
                return others.iter().for_each(|it| it.visit_with(self));
            }
            Expr::Member(member) => {
                if let Some(export) = self.commonjs_export(member) {
                    return self.replace(member.span, vec![Piece::Export(export.to_string())]);
                }
                if self.member_of_join_point(&member.obj) == Some("signature") && member.prop.is_ident() {
                    return self.read(
                        SIGNATURE_KEYS.into_iter().find(|key| member.prop.is_ident_with(key)).map(Part::Signature),
                    );
                }
                if let Some(name) = self.member_of_join_point(node) {
                    return self.read(part_named(name));
                }
            }
            Expr::Fn(FnExpr { ident: Some(name), .. }) | Expr::Class(ClassExpr { ident: Some(name), .. }) => {
                return self.in_scope(
                    |scopes| scopes.declare(&name.sym, Binding::default()),
                    |it| node.visit_children_with(it),
                );
            }
            _ => {}
        }
        node.visit_children_with(self);
        let callee = match node {
            Expr::Call(call) => call.callee.as_expr(),
            Expr::OptChain(chain) => chain.base.as_call().map(|call| &call.callee),
            other => other.as_tagged_tpl().map(|it| &it.tag),
        };
        callee.and_then(|callee| unwrap(callee).as_ident()).into_iter().for_each(|name| self.mark_called(name));
    }

    /// The compiler of the woven file would set its fields up, by that file's settings.
    fn visit_class(&mut self, node: &Class) {
        let has_fields = node.body.iter().any(|member| match member {
            ClassMember::Constructor(it) => it.params.iter().any(ParamOrTsParamProp::is_ts_param_prop),
            other => other.is_class_prop(),
        });
        if has_fields {
            self.refuse(Span::new(node.span.lo, node.span.lo), "it declares a class with fields".into(), MOVE_IT);
        }
        node.visit_children_with(self);
    }

    /// The target of `jp.args = …` is no expression, so its `jp` counts as one that is passed on.
    fn visit_simple_assign_target(&mut self, node: &SimpleAssignTarget) {
        match node.as_member().and_then(|member| Some((member.span, self.commonjs_export(member)?))) {
            Some((span, export)) => {
                self.replaced_exports.extend((self.nesting > 1 || self.depth > 0).then(|| export.clone()));
                self.replace(span, vec![Piece::Export(export.to_string())]);
            }
            None => node.visit_children_with(self),
        }
    }

    fn visit_binding_ident(&mut self, node: &BindingIdent) {
        self.assign(node);
    }

    fn visit_prop(&mut self, node: &Prop) {
        match node {
            Prop::Shorthand(name) => self.reference(name, Some(format!("{}: ", name.sym))),
            _ => node.visit_children_with(self),
        }
    }

    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        if node.init.as_deref().is_some_and(|value| self.holds_join_point(value)) {
            self.read_by_pattern(&node.name);
            return node.name.visit_with(self);
        }
        node.visit_children_with(self);
    }

    fn visit_stmt(&mut self, node: &Stmt) {
        let head = match node {
            Stmt::For(it) => it.init.as_ref().and_then(VarDeclOrExpr::as_var_decl).map(|it| &it.decls),
            Stmt::ForIn(ForInStmt { left, .. }) | Stmt::ForOf(ForOfStmt { left, .. }) => {
                left.as_var_decl().map(|it| &it.decls).or(left.as_using_decl().map(|it| &it.decls))
            }
            _ => None,
        };
        self.names.gives_value |=
            self.depth == 0 && node.as_return_stmt().and_then(|it| it.arg.as_deref()).is_some_and(may_give_value);
        let declare = |scopes: &mut Scopes| {
            head.iter().for_each(|declarators| scopes.declare_variables(declarators, node.span().lo));
            node.as_switch().iter().flat_map(|it| &it.cases).for_each(|case| scopes.declare_statements(&case.cons));
        };
        self.nesting += 1;
        self.in_scope(declare, |it| node.visit_children_with(it));
        self.nesting -= 1;
    }

    fn visit_block_stmt(&mut self, node: &BlockStmt) {
        self.in_scope(|scopes| scopes.declare_statements(&node.stmts), |it| node.visit_children_with(it));
    }

    fn visit_catch_clause(&mut self, node: &CatchClause) {
        self.enter(node.param.iter(), &[]);
        node.visit_children_with(self);
        self.scopes.pop();
    }

    fn visit_function(&mut self, node: &Function) {
        let statements = node.body.as_ref().map_or(&[][..], |body| &body.stmts);
        self.in_function(node.params.iter().map(|it| &it.pat), statements, |it| node.visit_children_with(it));
    }

    fn visit_constructor(&mut self, node: &Constructor) {
        let statements = node.body.as_ref().map_or(&[][..], |body| &body.stmts);
        self.in_function(node.params.iter().filter_map(|it| Some(&it.as_param()?.pat)), statements, |it| {
            node.visit_children_with(it)
        });
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        let statements = node.body.as_function_body().map_or(&[][..], |body| &body.stmts);
        self.in_function(node.params.iter(), statements, |it| node.visit_children_with(it));
    }

    fn visit_ts_type(&mut self, _: &TsType) {}

    fn visit_ts_interface_decl(&mut self, _: &TsInterfaceDecl) {}
}
