//! What a module imports, declares and exports, for following a name from one file to another.

use schemars::JsonSchema;
use serde::Serialize;
use swc_core::ecma::ast::*;
use weftwork_engine::facts::{Class, Facts, Import};

use crate::syntax::names::own_names;
use crate::syntax::nodes::{dotted_path, member_path, required_module, unwrap};

#[derive(Default, Clone, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[schemars(rename = "ModuleOutline")]
pub struct Outline {
    /// By local name, with the top-level requires.
    pub imports: Vec<(String, Import)>,
    /// By exported name, in source order. A value with no name of its own has that of its export.
    pub exports: Vec<(String, Export)>,
    /// The modules of `export * from`.
    pub stars: Vec<String>,
    /// The top-level names.
    pub declared: Vec<String>,
    /// The modules of its `import` and `export … from`, in order.
    pub requests: Vec<String>,
    /// It has `import`, `export`, `import.meta` or top-level `await`.
    pub has_module_syntax: bool,
    pub has_decorators: bool,
    pub has_parameter_decorators: bool,
}

#[derive(Clone, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Export {
    Local(String),
    PassedOn(Import),
}

pub fn outline(program: &Program, facts: &Facts) -> Outline {
    let mut parameters = facts.functions.iter().flat_map(|function| &function.parameters);
    let of_class = |class: &Class| {
        !class.marks.decorators.is_empty() || class.fields.iter().any(|it| !it.marks.decorators.is_empty())
    };
    let mut it = Outline {
        has_decorators: facts.classes.iter().any(of_class)
            || facts.functions.iter().any(|it| !it.marks.decorators.is_empty()),
        imports: facts.imports.clone(),
        has_module_syntax: facts.module_syntax,
        has_parameter_decorators: parameters.any(|parameter| !parameter.marks.decorators.is_empty()),
        ..Outline::default()
    };
    it.imports.sort_by(|a, b| a.0.cmp(&b.0));
    for item in program.as_module().iter().flat_map(|module| &module.body) {
        item.as_module_decl().into_iter().for_each(|declaration| it.module_declaration(declaration));
        item.as_stmt().into_iter().for_each(|statement| it.statement(statement));
    }
    program.as_script().iter().flat_map(|script| &script.body).for_each(|statement| it.statement(statement));
    it
}

fn text(literal: &Str) -> String {
    literal.value.to_string_lossy().into()
}

impl Outline {
    fn module_declaration(&mut self, node: &ModuleDecl) {
        match node {
            ModuleDecl::Import(import) => self.requests.push(text(&import.src)),
            ModuleDecl::ExportAll(export) => {
                self.requests.push(text(&export.src));
                self.stars.push(text(&export.src));
            }
            ModuleDecl::ExportDecl(export) => {
                let names = self.declare(&export.decl);
                self.exports.extend(names.into_iter().map(|name| (name.clone(), Export::Local(name))));
            }
            ModuleDecl::ExportNamed(export) => self.export_list(export),
            ModuleDecl::ExportDefaultDecl(ExportDefaultDecl { decl, .. }) => {
                let name = match decl {
                    DefaultDecl::Class(ClassExpr { ident, .. }) | DefaultDecl::Fn(FnExpr { ident, .. }) => {
                        ident.as_ref()
                    }
                    other => other.as_ts_interface_decl().map(|interface| &interface.id),
                };
                self.export_new("default", name);
            }
            ModuleDecl::ExportDefaultExpr(ExportDefaultExpr { expr, .. })
            | ModuleDecl::TsExportAssignment(TsExportAssignment { expr, .. }) => self.export_value("default", expr),
            _ => {}
        }
    }

    fn export_list(&mut self, export: &NamedExport) {
        let module = export.src.as_deref().map(text);
        self.requests.extend(module.clone());
        for specifier in &export.specifiers {
            let (exported, name) = match specifier {
                ExportSpecifier::Named(it) => (it.exported.as_ref().unwrap_or(&it.orig), it.orig.atom().to_string()),
                ExportSpecifier::Namespace(it) => (&it.name, "*".into()),
                _ => continue,
            };
            let what = match module.clone() {
                Some(module) => Export::PassedOn(Import { module, name }),
                None => Export::Local(name),
            };
            self.exports.push((exported.atom().to_string(), what));
        }
    }

    fn statement(&mut self, node: &Stmt) {
        node.as_decl().into_iter().for_each(|declaration| drop(self.declare(declaration)));
        let Some(AssignExpr { left, right, .. }) = node.as_expr().and_then(|it| it.expr.as_assign()) else { return };
        let Some(target) = left.as_simple().and_then(SimpleAssignTarget::as_member) else { return };
        let quoted = target.prop.as_computed().and_then(|key| key.expr.as_lit()?.as_str()?.value.as_str());
        let path = match quoted {
            Some(key) => dotted_path(&target.obj).map(|path| [path, vec![key]].concat()),
            None => member_path(target),
        };
        match path.as_deref() {
            Some(["module", "exports"]) => self.export_whole(right),
            Some(["exports", name] | ["module", "exports", name]) => self.export_value(name, right),
            _ => {}
        }
    }

    /// `module.exports = value`
    fn export_whole(&mut self, value: &Expr) {
        self.stars.extend(required_module(value).map(String::from));
        self.export_value("default", value);
        let key = |key: &PropName| key.as_ident().map(|it| it.sym.to_string()).or_else(|| key.as_str().map(text));
        for property in value.as_object().iter().flat_map(|object| &object.props).filter_map(PropOrSpread::as_prop) {
            match &**property {
                Prop::Shorthand(name) => self.export_value(&name.sym, &name.clone().into()),
                Prop::KeyValue(it) => key(&it.key).into_iter().for_each(|name| self.export_value(&name, &it.value)),
                Prop::Method(it) => key(&it.key).into_iter().for_each(|name| self.export_new(&name, None)),
                _ => {}
            }
        }
    }

    fn export_value(&mut self, exported: &str, value: &Expr) {
        match unwrap(value) {
            Expr::Ident(local) => self.exports.push((exported.into(), Export::Local(local.sym.to_string()))),
            Expr::Class(ClassExpr { ident, .. }) | Expr::Fn(FnExpr { ident, .. }) => {
                self.export_new(exported, ident.as_ref())
            }
            _ => self.export_new(exported, None),
        }
    }

    /// What is declared in its export.
    fn export_new(&mut self, exported: &str, name: Option<&Ident>) {
        let local = name.map_or(exported, |name| &name.sym).to_string();
        self.declared.push(local.clone());
        self.exports.push((exported.into(), Export::Local(local)));
    }

    /// Gives the names, those of types too.
    fn declare(&mut self, declaration: &Decl) -> Vec<String> {
        let names = match declaration {
            Decl::Fn(FnDecl { ident, .. }) => vec![ident.sym.clone()],
            Decl::TsInterface(interface) => vec![interface.id.sym.clone()],
            Decl::TsTypeAlias(alias) => vec![alias.id.sym.clone()],
            other => own_names(other),
        };
        let names: Vec<_> = names.iter().map(|name| name.to_string()).collect();
        self.declared.extend(names.iter().cloned());
        names
    }
}
