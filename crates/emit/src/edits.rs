//! What the engine asks a weaver to do.
//!
//! Code comes as one module of JavaScript, so that a weaver parses once a file:
//!
//! ```js
//! import …;                       // goes before the file's own code
//! class Templates { t() { … } }   // a method for each template, whose body is the template
//! function …                      // goes after the file's own code
//! ```
//!
//! A template for an expression is one expression statement. Names that start with `$` are holes, which the weaver
//! fills with the file's own nodes. Emitted calls take the source position of the place that is woven.

use std::ops::Range;

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_facts::Span;

/// What the name of each hook that weaving declares starts with.
pub const HOOK_PREFIX: &str = "useWoven";

/// The position of a method in the class of templates.
pub type Template = usize;

#[derive(Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Plan {
    /// Empty where no template is needed.
    pub code: String,
    /// Where the class of templates lies in the code.
    #[serde(skip)]
    pub templates: Range<usize>,
    /// The code has `import` declarations.
    pub is_module: bool,
    pub classes: Vec<ClassEdit>,
    pub functions: Vec<FunctionEdit>,
    pub keys: Vec<KeyEdit>,
    pub writes: Vec<WriteEdit>,
    pub chains: Vec<ChainEdit>,
    pub declarations: Vec<DeclarationEdit>,
    pub handlers: Vec<HandlerEdit>,
    pub statements: Vec<StatementEdit>,
    pub comments: Vec<CommentEdit>,
}

impl Plan {
    pub fn changes_code(&self) -> bool {
        !self.code.is_empty() || !self.classes.is_empty()
    }
}

/// `index` is a position in the facts. `declare` is statements to put before the statement that holds the place.
#[derive(Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct ClassEdit {
    pub index: usize,
    pub declare: Option<Template>,
    /// Class expressions, whose members go before and after the class's own.
    pub first: Option<Template>,
    pub last: Option<Template>,
    /// An expression to add as the class's innermost decorator.
    pub decorator: Option<Template>,
    /// The offsets of decorators to remove. The arguments of the nth fill `$arguments{n}`.
    pub erased: Vec<usize>,
    /// Decorators whose arguments become a spread of the template, which has `$arguments`.
    pub captured: Vec<(usize, Template)>,
    pub inserted: Vec<Insertion>,
}

/// A decorator to add just before or after the one at an offset.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct Insertion {
    pub at: usize,
    pub after: bool,
    pub code: Template,
}

/// Holes: `$body`, `$parameters` (the original ones), `$pattern` (the same, as `{ 0: a, 1: b, rest: c }`), `$0` and up
/// (the names of the parameters that the function ends up with), and `$redeclared0` and up.
#[derive(Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct FunctionEdit {
    pub index: usize,
    /// The offset of its name, for a weaver whose function nodes do not hold that.
    pub at: usize,
    pub body: Template,
    /// Statements to put before the statement that holds the function, with the same holes.
    pub declare: Option<Template>,
    /// Replaces an arrow. It has one function or method, which gets the arrow's parameters, types and body.
    pub becomes: Option<Template>,
    /// Replaces each `this`.
    pub this: Option<Template>,
    /// Plain names for the first parameters. They keep types and decorators. A default that is no literal becomes `void 0`.
    pub stand_ins: Option<Vec<String>>,
    /// A rest parameter to follow the stand-ins.
    pub rest: Option<String>,
    /// An arrow whose parameter is to come last. Its default runs as a generator is called, where its body does not.
    pub on_call: Option<Template>,
    /// `$body` is what follows the `super()` statement.
    pub after_super: bool,
    /// Replaces each `return`, with `$value`. It is a block under a label, which is there only so that it parses.
    pub returns: Option<Template>,
    /// Replaces each `super()`, with `$value`.
    pub super_call: Option<Template>,
    /// Replaces each `new.target`.
    pub new_target: Option<Template>,
    /// The function's `"use strict"` has moved into the template.
    pub drops_strict: bool,
}

/// Replaces a computed key, with `$key`.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct KeyEdit {
    pub span: Span,
    pub code: Template,
    pub declare: Option<Template>,
}

/// Holes: `$object`, `$key`, `$value` and, for a variable, `$name`. The code replaces the assignment, the target or
/// the field's value. For a parameter property it is a statement for the start of the constructor.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct WriteEdit {
    pub index: usize,
    pub code: Template,
    pub declare: Option<Template>,
    /// Replaces the default of a target, with `$value`.
    pub default: Option<Template>,
}

/// Holes: `$base`, and for link n `$key{n}`, `$arguments{n}`, `$template{n}`.
/// `$at{n}(x)` is `x` at the source position of link n.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct ChainEdit {
    pub index: usize,
    /// How many there are. Once its base is woven, a chain may look longer.
    pub links: usize,
    pub code: Template,
    pub declare: Option<Template>,
}

/// The code is a declaration, whose declarators replace the original. Holes: `$value`, `$pattern`, and `$0` and up
/// for the variables.
#[derive(Debug, Default, PartialEq, Serialize, JsonSchema)]
pub struct DeclarationEdit {
    pub index: usize,
    pub code: Template,
    pub declare: Option<Template>,
    /// A statement to follow the declaration.
    pub after: Option<Template>,
    /// Names that take the place of the variables in `$pattern`.
    pub renames: Vec<String>,
    /// For each variable, what replaces its default.
    pub defaults: Vec<Option<Template>>,
    /// In a loop's head: the name that the head declares instead. The declarators then start the loop's body.
    pub item: Option<String>,
}

/// The code is the new block. Holes: `$body`, `$0` for the parameter that the clause ends up with, and `$pattern`.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct HandlerEdit {
    pub index: usize,
    pub code: Template,
    pub parameter: Option<String>,
}

/// The code replaces the statement's value, with `$value`, or else is a block that has it as `$body`.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct StatementEdit {
    pub index: usize,
    pub code: Template,
    pub wraps_value: bool,
}

#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct CommentEdit {
    pub index: usize,
    /// What stands between `/*` and `*/`, or `None` to remove the comment.
    pub text: Option<String>,
}
