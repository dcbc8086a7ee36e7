//! Positions, and what all kinds of place have: their surroundings, their names, their types and their annotations.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Start and end offsets in the source.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Span(pub usize, pub usize);

impl Span {
    pub fn contains(self, offset: usize) -> bool {
        (self.0..self.1).contains(&offset)
    }

    pub fn encloses(self, other: Span) -> bool {
        self.0 <= other.0 && other.1 <= self.1
    }
}

/// A type as it is written. Parentheses and `readonly` around it do not show in its form.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "TypeFact")]
pub struct Type {
    pub span: Span,
    pub form: TypeForm,
}

/// What is nested more than `MAX_TYPE_DEPTH` deep is `Other`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub enum TypeForm {
    /// A dotted name such as `models.Bank`, or a keyword such as `string`, `null`, `this` and `true`, with its type arguments.
    Named(String, Vec<TypeForm>),
    Array(Box<TypeForm>),
    /// These two have at least two parts.
    Union(Vec<TypeForm>),
    Intersection(Vec<TypeForm>),
    /// `{ [K in keyof Source]: … }`, with its source.
    Mapped(Box<TypeForm>),
    Tuple,
    Function,
    /// Of a string or a number.
    Literal,
    #[default]
    Other,
}

/// It keeps facts within the nesting that JSON may have.
pub const MAX_TYPE_DEPTH: usize = 16;

/// An argument of a decorator, as far as the source spells it out. What is nested more than `MAX_VALUE_DEPTH` deep is `Computed`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub enum Argument {
    Undefined,
    Null,
    Bool(bool),
    /// A finite one, with any sign. JSON has no `-0`, so that is `Computed`.
    Number(f64),
    /// Also a template with no holes. One that has a lone surrogate is `Computed`.
    String(String),
    /// A hole or a spread is a `Computed` item.
    Array(Vec<Argument>),
    /// In source order. A spread, a computed key and `__proto__: …` have no key, and the value `Computed`.
    Object(Vec<(Option<String>, Argument)>),
    Computed,
}

pub const MAX_VALUE_DEPTH: usize = 16;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Import {
    pub module: String,
    /// An export, `default`, or `*` for the whole module.
    pub name: String,
}

/// What surrounds a place.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Context {
    pub class: Option<usize>,
    pub function: Option<usize>,
    pub this: This,
    /// Strict whether or not the file is: in a class, or in a function that says so.
    #[serde(default)]
    pub strict: bool,
    /// Runs at most once: outside all functions, loops and field initialisers.
    #[serde(default)]
    pub once: bool,
    #[serde(default)]
    pub in_with: bool,
    /// The nearest block or function. For the top level it starts at 0 and has no end.
    pub block: Span,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum This {
    /// At the top level.
    #[default]
    Absent,
    /// Whatever the caller gives.
    Unknown,
    Instance,
    Class,
    /// An instance, but `super()` may not have run yet.
    Unready,
}

/// Where annotations on something can be written.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Marks {
    /// The comments just before these offsets count.
    pub anchors: Vec<usize>,
    #[serde(default)]
    pub decorators: Vec<Decorator>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "DecoratorFact")]
pub struct Decorator {
    /// From the `@` on.
    pub span: Span,
    pub callee: Reference,
    /// A spread is `Computed`.
    pub arguments: Vec<Argument>,
    /// It has more than one, or spreads them.
    #[serde(default)]
    pub has_several_arguments: bool,
    /// Its arguments use the name of the class that it is in or on, so they cannot be evaluated before that is defined.
    #[serde(default)]
    pub uses_own_class: bool,
    /// Its arguments use a `#name`.
    #[serde(default)]
    pub uses_private_name: bool,
}

/// What the source says that an expression is.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, tag = "form", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Reference {
    #[default]
    Unknown,
    This,
    Super,
    /// A cast, or a variable that has a type.
    Typed {
        #[serde(rename = "type")]
        ty: Type,
        name: Option<String>,
    },
    /// A `new` expression, or a variable that starts as one.
    Instance {
        of: Box<Reference>,
        name: Option<String>,
    },
    Name {
        name: String,
        binding: Binding,
        import: Option<Import>,
    },
    Member {
        object: Box<Reference>,
        name: String,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Binding {
    Global,
    TopLevel,
    Local,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, tag = "form", rename_all = "camelCase")]
pub enum Key {
    #[default]
    None,
    /// Also a string or whole-number literal. A private name has its `#`.
    Name { name: String, private: bool },
    Computed {
        span: Span,
        /// The `iterator` of `[Symbol.iterator]`.
        symbol: Option<String>,
    },
}

impl Key {
    pub fn name(&self) -> Option<&str> {
        match self {
            Key::Name { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn is_private(&self) -> bool {
        matches!(self, Key::Name { private: true, .. })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Modifier {
    Export,
    Public,
    Protected,
    Private,
    Static,
    Readonly,
    Async,
    Generator,
    Get,
    Set,
}

impl Modifier {
    pub const ALL: [Modifier; 10] = {
        use Modifier::*;
        [Export, Public, Protected, Private, Static, Readonly, Async, Generator, Get, Set]
    };

    pub fn name(self) -> &'static str {
        ["export", "public", "protected", "private", "static", "readonly", "async", "generator", "get", "set"]
            [self as usize]
    }
}
