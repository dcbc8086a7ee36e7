//! What a module of aspects or mixins offers to the config.

use rustc_hash::FxHashSet;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::Interest;
use weftwork_engine::facts::{self, Facts, Offer, Reference, This};
use weftwork_engine::pointcut::{Kind, Kinds, Modifier};

use crate::Source;
use crate::collect::collect;
use crate::collect::exports::{defined_export, is_exports_object, is_module_exports};
use crate::outline::{Export, Outline, outline};
use crate::parse::parse;
use crate::syntax::chain::Property;
use crate::syntax::keys::{last_name, name_of, property_name};
use crate::syntax::names::own_names;
use crate::syntax::nodes::{is_named, unwrap};
use crate::syntax::sums::visit_operands;

/// `None` where the text does not parse. Both lists are sorted, and have each name once.
pub fn offer(path: &str, text: &str) -> Option<Offer> {
    let source = Source::new(text.trim_start_matches('\u{feff}'));
    let program = parse(source, path).ok()?;
    let facts = collect(&program, source, Interest { kinds: Kinds::of(Kind::Set), ..Interest::default() }).facts;

    let mut exports = Exports::default();
    program.visit_with(&mut exports);
    let mut names = exports.names;
    names.extend(facts.exported_keys.iter().cloned());
    names.extend(facts.writes.iter().filter_map(|write| written_export(&facts, write)).map(String::from));

    let may_have_more = exports.may_have_more || !facts.exported_modules.is_empty();
    let mut offer = Offer { names: sorted(names), may_have_more, async_names: Vec::new() };
    offer.async_names = sorted(async_names(&offer, &facts, &outline(&program, &facts)));
    Some(offer)
}

fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_unstable();
    names.dedup();
    names
}

/// CommonJS also exports what Node's scan misses, such as `exports.a ??= …` and a top-level `this.a = …`.
fn written_export<'f>(facts: &Facts, write: &'f facts::Write) -> Option<&'f str> {
    let is_called = |reference: &Reference, expected: &str| match reference {
        Reference::Name { name, .. } | Reference::Typed { name: Some(name), .. } => name == expected,
        _ => false,
    };
    let is_exports = match write.object.as_ref()? {
        Reference::This => write.context.this == This::Absent && !facts.module_syntax,
        Reference::Member { object, name } => name == "exports" && is_called(object, "module"),
        other => is_called(other, "exports"),
    };
    write.key.name().filter(|_| is_exports)
}

fn async_names(offer: &Offer, facts: &Facts, outline: &Outline) -> Vec<String> {
    let (members, functions): (Vec<_>, Vec<_>) = facts
        .functions
        .iter()
        .filter(|function| function.body.is_some())
        .partition(|function| function.member_of.is_some());
    let mut exports: FxHashSet<&str> = offer.names.iter().map(String::as_str).collect();
    if offer.may_have_more {
        exports.extend(functions.iter().filter_map(|function| function.key.name()));
    }
    exports.retain(|name| exported_function(name, &functions, outline).is_some_and(is_async));
    let members = members.into_iter().filter(|member| is_async(member)).filter_map(|member| member.key.name());
    exports.into_iter().chain(members).map(String::from).collect()
}

fn is_async(function: &facts::Function) -> bool {
    function.modifiers.contains(&Modifier::Async) && !function.modifiers.contains(&Modifier::Generator)
}

/// Where the top level declares none, any function of that name is taken for it, as an export may come out of an
/// object or a UMD wrapper.
fn exported_function<'f>(
    export: &str,
    functions: &[&'f facts::Function],
    outline: &Outline,
) -> Option<&'f facts::Function> {
    let local = match outline.exports.iter().rfind(|(name, _)| name == export) {
        Some((_, Export::PassedOn(_))) => return None,
        Some((_, Export::Local(local))) => local,
        None => export,
    };
    let is_meant = |function: &&facts::Function| match function.key.name() {
        Some(key) => key == local || (key == export && function.own_name.as_deref() == Some(local)),
        None => false,
    };
    let is_declared = |function: &&facts::Function| {
        function.modifiers.contains(&Modifier::Export) || (function.is_variable && function.context.once)
    };
    functions.iter().copied().filter(is_meant).max_by_key(is_declared)
}

/// Finds the exports of an ES module, and the uses of `exports` and `module` that spell no name.
#[derive(Default)]
struct Exports {
    names: Vec<String>,
    may_have_more: bool,
}

impl Visit for Exports {
    fn visit_module_decl(&mut self, node: &ModuleDecl) {
        match node {
            ModuleDecl::ExportDecl(export) => self.add_declaration(&export.decl),
            ModuleDecl::ExportNamed(export) if !export.type_only => {
                self.names.extend(export.specifiers.iter().filter_map(specified_name));
            }
            ModuleDecl::ExportDefaultDecl(export) if export.decl.is_ts_interface_decl() => {}
            ModuleDecl::ExportDefaultDecl(_) | ModuleDecl::ExportDefaultExpr(_) => self.names.push("default".into()),
            ModuleDecl::TsImportEquals(import) if import.is_export => self.names.push(import.id.sym.to_string()),
            ModuleDecl::ExportAll(export) => self.may_have_more |= !export.type_only,
            ModuleDecl::TsExportAssignment(_) => self.may_have_more = true,
            _ => {}
        }
        node.visit_children_with(self);
    }

    /// The exports of a namespace are not the file's.
    fn visit_ts_module_decl(&mut self, _: &TsModuleDecl) {}

    fn visit_expr_stmt(&mut self, node: &ExprStmt) {
        match listed_exports(&node.expr) {
            Some(object) => self.add_object(object),
            None => node.visit_children_with(self),
        }
    }

    fn visit_expr(&mut self, node: &Expr) {
        match node {
            Expr::Ident(name) => self.may_have_more |= is_commonjs_name(name),
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, arg, .. }) if unwrap(arg).is_ident() => {}
            _ => node.visit_children_with(self),
        }
    }

    fn visit_prop(&mut self, node: &Prop) {
        self.may_have_more |= node.as_shorthand().is_some_and(is_commonjs_name);
        node.visit_children_with(self);
    }

    fn visit_member_expr(&mut self, node: &MemberExpr) {
        let name = Property::of(node).and_then(property_name);
        let is_of_module = is_named(unwrap(&node.obj), "module") && name.as_deref() != Some("exports");
        if name.is_none() || !(is_of_module || is_exports_object(&node.obj)) {
            node.visit_children_with(self);
        }
    }

    fn visit_call_expr(&mut self, node: &CallExpr) {
        let name = node.callee.as_expr().and_then(|callee| last_name(callee));
        match name.and_then(|name| defined_export(&name, &node.args)) {
            Some(_) => node.args[1..].visit_with(self),
            None => node.visit_children_with(self),
        }
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        visit_operands(node, self);
    }
}

impl Exports {
    fn add_declaration(&mut self, declaration: &Decl) {
        match declaration {
            // One that is only declared has no body.
            Decl::Fn(function) => self.names.push(function.ident.sym.to_string()),
            _ => self.names.extend(own_names(declaration).iter().map(|name| name.to_string())),
        }
    }

    fn add_object(&mut self, object: &ObjectLit) {
        self.names.push("default".into());
        for property in &object.props {
            match property.as_prop().and_then(|property| name_of(property)).filter(|name| name != "__proto__") {
                Some(name) => self.names.push(name.into()),
                None => self.may_have_more = true,
            }
        }
        object.visit_with(self);
    }
}

fn is_commonjs_name(name: &Ident) -> bool {
    name.sym == "exports" || name.sym == "module"
}

/// A type has none.
fn specified_name(specifier: &ExportSpecifier) -> Option<String> {
    let name = match specifier {
        ExportSpecifier::Named(named) if !named.is_type_only => named.exported.as_ref().unwrap_or(&named.orig),
        ExportSpecifier::Namespace(namespace) => &namespace.name,
        _ => return None,
    };
    Some(name.atom().to_string())
}

/// The object of `module.exports = { … }`.
fn listed_exports(value: &Expr) -> Option<&ObjectLit> {
    let assignment = unwrap(value).as_assign()?;
    let target = assignment.left.as_simple()?.as_member()?;
    let is_whole = assignment.op == AssignOp::Assign && is_module_exports(&target.obj, Property::of(target)?);
    unwrap(&assignment.right).as_object().filter(|_| is_whole)
}
