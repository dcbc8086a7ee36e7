//! Types as they are written, and what their names stand for in a file.

use serde::{Deserialize, Serialize};

use super::File;
use crate::facts::{Binding, Context, Import, Reference};
use crate::names::{Home, TypeName};
use crate::text::{collapse_whitespace, is_identifier};

const MAX_NESTING: usize = 32;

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

    pub fn written_type(&self, ty: Option<&crate::facts::Type>, context: &Context) -> Option<Type> {
        ty.map(|ty| self.parse_type(self.source.slice(ty.span), context))
    }

    pub(super) fn parse_type(&self, text: &str, context: &Context) -> Type {
        let text = collapse_whitespace(text);
        Type { shape: self.shape(&text, context, 0), text }
    }

    fn shape(&self, text: &str, context: &Context, depth: usize) -> Shape {
        let text = text.trim().trim_start_matches('|').trim_start();
        if depth > MAX_NESTING || split_outside_brackets(text, '=').len() > 1 {
            return Shape::Other;
        }
        let inner = |text: &str| self.shape(text, context, depth + 1);
        let alternatives = split_outside_brackets(text, '|');
        if alternatives.len() > 1 {
            return Shape::Union(alternatives.into_iter().map(inner).collect());
        }
        if let Some(element) = text.strip_suffix("[]") {
            return Shape::Array(Box::new(inner(element.strip_prefix("readonly ").unwrap_or(element))));
        }
        if let Some(grouped) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            return inner(grouped);
        }
        let (name, arguments) = text.strip_suffix('>').and_then(|open| open.split_once('<')).unwrap_or((text, ""));
        if !name.split('.').all(is_identifier) || split_outside_brackets(text, '&').len() > 1 {
            return Shape::Other;
        }
        let arguments =
            split_outside_brackets(arguments, ',').into_iter().filter(|argument| !argument.trim().is_empty());
        Shape::Named(self.type_name(name, context), arguments.map(inner).collect())
    }
}

fn split_outside_brackets(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut quote, mut previous) = (0, None, ' ');
    let split_here = move |c: char| {
        match c {
            _ if quote.is_some() => quote = quote.filter(|&open| open != c || previous == '\\'),
            '"' | '\'' | '`' => quote = Some(c),
            '(' | '[' | '{' | '<' => depth += 1,
            '>' if previous == '=' => {}
            ')' | ']' | '}' | '>' => depth -= 1,
            _ => {}
        }
        previous = c;
        c == separator && depth == 0 && quote.is_none()
    };
    text.split(split_here).collect()
}
