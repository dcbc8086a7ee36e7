//! What the project's own TypeScript says of a file. The driver asks it, and the engine sees only these facts.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::Deserialize;
use weftwork_pointcut::Kind;

use super::{Declared, File, Form, Home, Shadow, Shape, TypeName};

/// A type is named by its position in `types`, and a place by the byte offset of its name.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Checked {
    types: Vec<CheckedType>,
    /// Of each property that is read, written or called.
    members: HashMap<usize, Owners>,
    /// Of each function or class that is called by a name of its own.
    callees: HashMap<usize, Owners>,
    /// Of functions and calls.
    signatures: HashMap<usize, CheckedSignature>,
    /// Of properties and variables.
    values: HashMap<usize, CheckedShape>,
}

/// A type with no name stands for the file or module that declares a function.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct CheckedType {
    name: String,
    /// From the config's folder. The language's own types have none.
    file: Option<String>,
    /// The package or built-in module that declares it.
    module: Option<String>,
    /// Which of the file's declarations it is.
    id: Option<usize>,
    supertypes: Vec<usize>,
    is_class: bool,
}

/// There is none for a receiver of type `any` or `unknown`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Owners {
    /// For each member of a union: its type, then the others by which the member can be known.
    alternatives: Vec<Vec<usize>>,
    /// The receiver is the class itself.
    pub is_static: bool,
    /// The value of a computed key, where it is a constant.
    pub names: Vec<String>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct CheckedSignature {
    returns: CheckedShape,
    parameters: Vec<CheckedShape>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
enum CheckedShape {
    Named(usize, Vec<CheckedShape>),
    Array(Box<CheckedShape>),
    Union(Vec<CheckedShape>),
    Other,
}

impl Checked {
    fn name(&self, position: usize) -> TypeName {
        TypeName::new(self.types.get(position).map_or("", |it| &it.name), Home::Checked { position })
    }

    fn shape(&self, shape: &CheckedShape) -> Shape {
        let each = |all: &[CheckedShape]| all.iter().map(|it| self.shape(it)).collect();
        match shape {
            CheckedShape::Named(position, arguments) => Shape::Named(self.name(*position), each(arguments)),
            CheckedShape::Array(element) => Shape::Array(Box::new(self.shape(element))),
            CheckedShape::Union(parts) => Shape::Union(each(parts)),
            CheckedShape::Other => Shape::Other,
        }
    }
}

impl<'a> File<'a> {
    fn checked(&self) -> Option<&'a Checked> {
        self.input.index?.checked.as_ref()
    }

    /// Gives each of the checker's types a declaration, and the file's own classes the supertypes that it knows.
    pub(super) fn declare_checked(&mut self) {
        let Some(checked) = self.checked() else { return };
        for it in &checked.types {
            let supertypes: Vec<_> = it.supertypes.iter().map(|&position| checked.name(position)).collect();
            let file = it.file.clone().unwrap_or_default();
            let written = match it.id.filter(|_| file == self.path).and_then(|id| self.classes.get_mut(id)) {
                Some(own) => {
                    own.supertypes.extend(supertypes.iter().cloned());
                    own.is_checked = true;
                    Some(&*own)
                }
                None => self.input.index.and_then(|index| index.find(&Home::File { path: file.clone(), id: it.id })),
            };
            let base = written.cloned().unwrap_or_default();
            let name = it.name.clone();
            self.checked_types.push(Declared { name, file, form: Form::Class, supertypes, is_checked: true, ..base });
        }
    }

    fn checked_type(&self, name: &TypeName) -> Option<&'a CheckedType> {
        let Home::Checked { position } = name.home else { return None };
        self.checked()?.types.get(position)
    }

    pub fn checked_module(&self, name: &TypeName) -> Option<&'a str> {
        self.checked_type(name)?.module.as_deref()
    }

    /// Whether a run-time test can tell its instances.
    pub fn is_checked_class(&self, name: &TypeName) -> bool {
        self.checked_type(name).is_some_and(|it| it.is_class)
    }

    /// `at` is where a property is named, or else a function or class that is called.
    pub(super) fn checked_owners(&self, at: usize, is_member: bool) -> Option<(&'a Owners, Vec<Vec<TypeName>>)> {
        let checked = self.checked()?;
        let owners = if is_member { &checked.members } else { &checked.callees }.get(&self.source.byte(at))?;
        let names = |positions: &Vec<usize>| positions.iter().map(|&position| checked.name(position)).collect();
        Some((owners, owners.alternatives.iter().map(names).collect()))
    }

    /// What the function returns, or the property or variable holds.
    pub fn checked_result(&self, shadow: &Shadow) -> Option<Shape> {
        let (checked, at) = (self.checked()?, self.source.byte(shadow.at));
        Some(checked.shape(match shadow.kind {
            Kind::Execution | Kind::Call => &checked.signatures.get(&at)?.returns,
            _ => checked.values.get(&at)?,
        }))
    }

    pub fn checked_parameters(&self, shadow: &Shadow) -> Option<Vec<Shape>> {
        let checked = self.checked()?;
        let signature = checked.signatures.get(&self.source.byte(shadow.at))?;
        Some(signature.parameters.iter().map(|it| checked.shape(it)).collect())
    }
}
