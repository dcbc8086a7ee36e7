//! Types as they are written, and what their names stand for in a file.

use serde::{Deserialize, Serialize};
use weftwork_config::names::{Home, TypeName};
use weftwork_facts as facts;
use weftwork_facts::{Binding, Context, Import, Reference, TypeForm};
use weftwork_text::words::is_identifier;

use super::File;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Type {
    pub text: String,
    pub shape: Shape,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Named(TypeName, Vec<Shape>),
    Array(Box<Shape>),
    Union(Vec<Shape>),
    /// An object, function, tuple or literal type, and the like.
    Other,
}

impl Shape {
    pub fn homes(&self) -> Vec<Home> {
        match self {
            Shape::Named(name, arguments) => {
                arguments.iter().flat_map(Shape::homes).chain([name.home.clone()]).collect()
            }
            Shape::Array(element) => element.homes(),
            Shape::Union(parts) => parts.iter().flat_map(Shape::homes).collect(),
            Shape::Other => Vec::new(),
        }
    }
}

impl File<'_> {
    pub fn unnamed_type(&self) -> TypeName {
        TypeName::new("", Home::File { path: self.path.into(), id: None })
    }

    pub fn class_name(&self, class: usize) -> TypeName {
        let name = self.facts.classes[class].name.as_deref().unwrap_or_default();
        TypeName::new(name, Home::File { path: self.path.into(), id: Some(class) })
    }

    /// The innermost class or interface of that name that is in scope.
    pub(super) fn class_in_scope(&self, name: &str, context: &Context) -> Option<usize> {
        let candidates =
            self.classes_named(name).filter(|&index| self.facts.classes[index].context.block.encloses(context.block));
        // A class wins over an interface that merges with it.
        candidates.max_by_key(|&index| (self.facts.classes[index].context.block.0, !self.facts.classes[index].ambient))
    }

    fn imported_name(&self, local: &str, import: &Import) -> TypeName {
        let name = if import.name == "*" || import.name == "default" { local } else { &import.name };
        TypeName { name: name.into(), written: vec![local.into()], home: Home::of_import(self.path, import) }
    }

    pub fn type_name(&self, dotted: &str, context: &Context) -> TypeName {
        let mut words = dotted.split('.');
        let root = words.next().unwrap_or_default();
        let root =
            match (self.class_in_scope(root, context), self.facts.imports.iter().find(|(local, _)| local == root)) {
                (Some(class), _) => self.class_name(class),
                (_, Some((local, import))) => self.imported_name(local, import),
                _ => TypeName::new(root, Home::Global),
            };
        words.fold(root, |parent, word| parent.child(word))
    }

    /// What an expression such as `Bank` or `models.Bank` names.
    pub fn reference_name(&self, reference: &Reference, context: &Context) -> Option<TypeName> {
        match reference {
            Reference::Name { name, import: Some(import), .. } => Some(self.imported_name(name, import)),
            Reference::Name { name, binding: Binding::Global, .. } => Some(self.type_name(name, context)),
            Reference::Name { name, .. }
            | Reference::Typed { name: Some(name), .. }
            | Reference::Instance { name: Some(name), .. } => {
                let id = self.class_in_scope(name, context);
                Some(TypeName::new(name, Home::File { path: self.path.into(), id }))
            }
            Reference::Member { object, name } => Some(self.reference_name(object, context)?.child(name)),
            _ => None,
        }
    }

    pub fn written_type(&self, ty: Option<&facts::Type>, context: &Context) -> Option<Type> {
        ty.map(|ty| Type { text: self.source.display(ty.span), shape: self.shape(&ty.form, context) })
    }

    /// One that a comment names, as in `@throws {errors.NotFound<T>}`.
    pub(super) fn documented_type(&self, text: &str, context: &Context) -> Type {
        let name = text.split_once('<').map_or(text, |(name, _)| name);
        let is_name = name.split('.').all(is_identifier);
        let shape = if is_name { Shape::Named(self.type_name(name, context), Vec::new()) } else { Shape::Other };
        Type { text: text.into(), shape }
    }

    fn shape(&self, form: &TypeForm, context: &Context) -> Shape {
        let each = |forms: &[TypeForm]| forms.iter().map(|form| self.shape(form, context)).collect();
        match form {
            TypeForm::Named(name, arguments) => Shape::Named(self.type_name(name, context), each(arguments)),
            TypeForm::Array(element) => Shape::Array(Box::new(self.shape(element, context))),
            TypeForm::Union(parts) => Shape::Union(each(parts)),
            _ => Shape::Other,
        }
    }
}
