//! What a name refers to. SWC's syntax contexts would do, but these give the same answers as the Babel plugin's,
//! and work on an AST that has not been resolved.

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, Import, Key, Reference, Type};

use super::react::hook_called_by;
use super::types::{describe_annotation, describe_type};
use crate::Source;
use crate::syntax::chain::{Operation, Property, as_access, as_link};
use crate::syntax::keys::{key_name, property_name};
use crate::syntax::names::{VarDeclarations, bound_by, own_names};
use crate::syntax::nodes::{as_member, cast_of, dotted_path, is_named, required_module, unwrap};
use crate::syntax::parameters::Parts;

/// The most steps of `a.b.c` that are followed.
const MAX_PATH: usize = 16;

#[derive(Default, Clone)]
pub struct Binding {
    pub ty: Option<Type>,
    /// The hook whose result is its first value.
    pub hook: Option<String>,
    /// The path after `new`.
    pub instance_of: Vec<String>,
    pub import: Option<Import>,
    /// It starts as this property of the variable of this name.
    pub taken: Option<(Atom, String)>,
    /// Where the comments of its declaration end.
    pub anchors: Vec<usize>,
}

pub struct Scopes<'s> {
    source: Source<'s>,
    /// The first is the top level.
    stack: Vec<FxHashMap<Atom, Binding>>,
}

impl<'s> Scopes<'s> {
    pub fn new(source: Source<'s>) -> Self {
        Self { source, stack: Vec::new() }
    }

    pub fn push(&mut self) {
        self.stack.push(FxHashMap::default());
    }

    pub fn pop(&mut self) {
        self.stack.pop();
    }

    pub fn declare(&mut self, name: &Atom, binding: Binding) {
        if let Some(scope) = self.stack.last_mut() {
            scope.entry(name.clone()).or_insert(binding);
        }
    }

    pub fn declare_parameter(&mut self, parameter: &Parts) {
        match parameter.name() {
            Some(name) => {
                let ty = describe_annotation(self.source, parameter.ty);
                self.declare(&name.sym, Binding { ty, ..Binding::default() });
            }
            None => parameter.names().iter().for_each(|name| self.declare(&name.sym, Binding::default())),
        }
    }

    pub fn declare_statements(&mut self, statements: &[Stmt]) {
        statements
            .iter()
            .filter_map(Stmt::as_decl)
            .for_each(|declaration| self.declare_own(declaration, declaration.span().lo));
    }

    /// For a function or the program, where `var` lands.
    pub fn hoist<N: for<'f> VisitWith<VarDeclarations<&'f mut dyn FnMut(&VarDecl)>> + ?Sized>(&mut self, node: &N) {
        let mut declare = |declaration: &VarDecl| self.declare_variables(&declaration.decls, declaration.span.lo);
        node.visit_with(&mut VarDeclarations(&mut declare));
    }

    pub fn declare_items(&mut self, items: &[ModuleItem]) {
        for item in items {
            match item {
                ModuleItem::Stmt(statement) => self.declare_statements(std::slice::from_ref(statement)),
                ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => {
                    self.declare_own(&export.decl, export.span.lo)
                }
                ModuleItem::ModuleDecl(ModuleDecl::Import(import)) => self.declare_import(import),
                ModuleItem::ModuleDecl(ModuleDecl::TsImportEquals(import)) => {
                    let module = import
                        .module_ref
                        .as_ts_external_module_ref()
                        .map(|source| source.expr.value.to_string_lossy().into());
                    self.declare(&import.id.sym, imported(module, "*"));
                }
                ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(ExportDefaultDecl {
                    decl:
                        DefaultDecl::Class(ClassExpr { ident: Some(ident), .. })
                        | DefaultDecl::Fn(FnExpr { ident: Some(ident), .. }),
                    ..
                })) => self.declare(&ident.sym, Binding::default()),
                _ => {}
            }
        }
    }

    fn declare_import(&mut self, import: &ImportDecl) {
        for specifier in &import.specifiers {
            let name = match specifier {
                ImportSpecifier::Named(named) => {
                    named.imported.as_ref().map_or(named.local.sym.to_string(), |name| name.atom().to_string())
                }
                ImportSpecifier::Default(_) => "default".into(),
                _ => "*".into(),
            };
            self.declare(&specifier.local().sym, imported(Some(import.src.value.to_string_lossy().into()), &name));
        }
    }

    fn declare_own(&mut self, declaration: &Decl, start: swc_core::common::BytePos) {
        match declaration {
            Decl::Var(variables) => self.declare_variables(&variables.decls, start),
            Decl::Using(variables) => self.declare_variables(&variables.decls, start),
            other => own_names(other).iter().for_each(|name| self.declare(name, Binding::default())),
        }
    }

    pub fn declare_variables(&mut self, declarators: &[VarDeclarator], start: swc_core::common::BytePos) {
        for (position, declarator) in declarators.iter().enumerate() {
            for bound in bound_by(&declarator.name) {
                let anchors = (position == 0).then_some(start).into_iter().chain([bound.id.span.lo]);
                let anchors = anchors.map(|anchor| self.source.offset(anchor)).collect();
                self.declare(&bound.id.sym, Binding { anchors, ..self.variable_binding(declarator, bound.id) });
            }
        }
    }

    fn variable_binding(&self, declarator: &VarDeclarator, id: &BindingIdent) -> Binding {
        let value = declarator.init.as_deref().map(unwrap);
        let member = value.and_then(as_member);
        let whole = member.map(|member| &*member.obj).or(value);
        let name = || match (&declarator.name, member) {
            (Pat::Ident(_), None) => Some("*".into()),
            (Pat::Ident(_), Some(member)) => {
                Property::of(member).and_then(|property| self.property_key(property).name().map(String::from))
            }
            (Pat::Object(pattern), None) => pattern.props.iter().find_map(|property| self.key_that_binds(property, id)),
            _ => None,
        };
        if let Some((module, name)) = whole.and_then(required_module).and_then(|module| Some((module, name()?))) {
            return imported(Some(module.into()), &name);
        }
        let object = whole.and_then(|it| unwrap(it).as_ident());
        let taken = object.and_then(|object| Some((object.sym.clone(), name().filter(|name| name != "*")?)));
        if !declarator.name.is_ident() {
            return Binding { taken, ..Binding::default() };
        }
        let ty = id.type_ann.as_ref().map(|ty| &*ty.type_ann).or_else(|| cast_of(declarator.init.as_deref()?));
        let path = value.and_then(|value| dotted_path(&value.as_new()?.callee)).unwrap_or_default();
        let instance_of = path[path.len().saturating_sub(MAX_PATH)..].iter().map(|word| word.to_string()).collect();
        Binding {
            ty: ty.map(|ty| describe_type(self.source, ty)),
            hook: value.and_then(hook_called_by),
            instance_of,
            taken,
            ..Binding::default()
        }
    }

    fn key_that_binds(&self, property: &ObjectPatProp, id: &BindingIdent) -> Option<String> {
        match property {
            ObjectPatProp::Assign(AssignPatProp { key, value: None, .. }) if std::ptr::eq(key, id) => {
                Some(key.sym.to_string())
            }
            ObjectPatProp::KeyValue(pair) if std::ptr::eq(pair.value.as_ident()?, id) => {
                self.key(&pair.key).name().map(String::from)
            }
            _ => None,
        }
    }

    pub fn find(&self, name: &Atom) -> Option<(&Binding, bool)> {
        self.stack.iter().enumerate().rev().find_map(|(depth, scope)| Some((scope.get(name)?, depth == 0)))
    }

    /// What a variable takes out of a module's namespace is an import too.
    fn import_of(&self, binding: &Binding) -> Option<Import> {
        let of_namespace = |(object, name): &(Atom, String)| {
            let namespace = self.find(object)?.0.import.as_ref().filter(|import| import.name == "*")?;
            Some(Import { module: namespace.module.clone(), name: name.clone() })
        };
        binding.import.clone().or_else(|| binding.taken.as_ref().and_then(of_namespace))
    }

    pub fn top_level(&self) -> Vec<String> {
        self.stack.iter().take(1).flatten().map(|(name, _)| name.to_string()).collect()
    }

    pub fn imports(&self) -> Vec<(String, Import)> {
        self.stack
            .iter()
            .take(1)
            .flatten()
            .filter_map(|(name, binding)| Some((name.to_string(), binding.import.clone()?)))
            .collect()
    }

    pub fn reference(&self, value: &Expr) -> Reference {
        self.reference_at(value, 0)
    }

    fn reference_at(&self, value: &Expr, depth: usize) -> Reference {
        let node = unwrap(value);
        if let Some(cast) = cast_of(value) {
            return Reference::Typed {
                ty: describe_type(self.source, cast),
                name: node.as_ident().map(|ident| ident.sym.to_string()),
            };
        }
        if let Some(module) = required_module(node) {
            return Reference::Name {
                name: module.into(),
                binding: facts::Binding::Local,
                import: imported(Some(module.into()), "*").import,
            };
        }
        let inner = |object: Option<&Expr>| {
            Box::new(object.map_or(Reference::Super, |object| self.reference_at(object, depth + 1)))
        };
        match (node, as_link(node)) {
            _ if depth > MAX_PATH => Reference::Unknown,
            (Expr::This(_), _) => Reference::This,
            (Expr::MetaProp(meta), _) if meta.kind == MetaPropKind::ImportMeta => self.name(&"import.meta".into()),
            (Expr::Ident(ident), _) => self.variable(&ident.sym),
            (_, Some((Operation::New(_), class))) => Reference::Instance { of: inner(class), name: None },
            (_, Some((Operation::Member(property), object))) => match self.property_key(property) {
                Key::Name { name, .. } => Reference::Member { object: inner(object), name },
                _ => Reference::Unknown,
            },
            _ => Reference::Unknown,
        }
    }

    fn variable(&self, name: &Atom) -> Reference {
        match self.find(name) {
            Some((Binding { ty: Some(ty), .. }, _)) => {
                Reference::Typed { ty: ty.clone(), name: Some(name.to_string()) }
            }
            Some((Binding { instance_of, .. }, _)) if !instance_of.is_empty() => {
                let member = |object, name: &String| Reference::Member { object: Box::new(object), name: name.clone() };
                let of = instance_of[1..].iter().fold(self.name(&instance_of[0].as_str().into()), member);
                Reference::Instance { of: Box::new(of), name: Some(name.to_string()) }
            }
            _ => self.name(name),
        }
    }

    pub fn name(&self, name: &Atom) -> Reference {
        let found = self.find(name);
        let binding = match found {
            None => facts::Binding::Global,
            Some((_, true)) => facts::Binding::TopLevel,
            Some(_) => facts::Binding::Local,
        };
        Reference::Name {
            name: name.to_string(),
            binding,
            import: found.and_then(|(binding, _)| self.import_of(binding)),
        }
    }

    pub fn key(&self, key: &PropName) -> Key {
        if let PropName::Computed(computed) = key {
            return self.property_key(Property::Computed(&computed.expr));
        }
        key_name(key).map_or(Key::Computed { span: self.source.span(key.span()), symbol: None }, |name| name_key(&name))
    }

    pub fn property_key(&self, property: Property) -> Key {
        match (property, property_name(property)) {
            (_, Some(name)) => Key::Name { name: name.into(), private: matches!(property, Property::Private(_)) },
            (Property::Computed(key), None) => {
                Key::Computed { span: self.source.span(unwrap(key).span()), symbol: symbol_name(key) }
            }
            (_, None) => Key::None,
        }
    }
}

/// The `iterator` of `Symbol.iterator`.
fn symbol_name(key: &Expr) -> Option<String> {
    let (Some(object), Property::Name(name)) = as_access(key)? else { return None };
    is_named(unwrap(object), "Symbol").then(|| name.sym.to_string())
}

pub fn name_key(name: &str) -> Key {
    Key::Name { name: name.into(), private: false }
}

fn imported(module: Option<String>, name: &str) -> Binding {
    Binding { import: module.map(|module| Import { module, name: name.into() }), ..Binding::default() }
}
