//! What code does: writes, declarations, reads and calls, `catch` clauses, and statements that follow a comment.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::places::{Context, Key, Marks, Reference, Span, Type};
use crate::spelling::is_hook_name;

/// A write to a property or a variable.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "WriteFact")]
pub struct Write {
    pub start: usize,
    /// Where the name or key is written.
    pub at: usize,
    pub form: WriteForm,
    /// `+=`, `??=`, `++` and so on.
    #[serde(default)]
    pub operator: String,
    /// `None` for a variable.
    pub object: Option<Reference>,
    #[serde(default)]
    pub key: Key,
    pub variable: Option<Variable>,
    /// What is written to is a name that starts with `$`, or a path from one. Svelte takes that for a store.
    #[serde(default)]
    pub is_store: bool,
    /// The value, or the default of a target, is a function or class that takes its name from the place.
    #[serde(default)]
    pub names_value: bool,
    pub context: Context,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum WriteForm {
    #[default]
    Assign,
    Prefix,
    Postfix,
    /// In a destructuring assignment, or the head of a loop.
    Target,
    Field,
    /// A field that has a decorator, or an `accessor`: something else may own its property.
    ManagedField,
    ParameterProperty,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "VariableFact")]
pub struct Variable {
    pub name: String,
    pub at: usize,
    #[serde(rename = "type")]
    pub ty: Option<Type>,
    pub marks: Marks,
    #[serde(default)]
    pub names_value: bool,
    /// Its first value is the result of a call, and this is the last name of the callee. It is set only for a hook.
    pub from_hook: Option<String>,
}

/// One declarator of `var`, `let`, `const` or `using`.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "DeclarationFact")]
pub struct Declaration {
    pub is_var: bool,
    pub is_pattern: bool,
    pub in_loop_head: bool,
    /// The pattern, or what a loop runs over, mentions one of the variables.
    pub tangled: bool,
    /// It is a `const` of one name, outside the head of a loop, that an enum or a hoisted call uses, also through other such
    /// constants. Those are not woven, and a compiler must see its value.
    #[serde(default)]
    pub is_fixed: bool,
    pub variables: Vec<Variable>,
    #[serde(default)]
    pub value: Reference,
    /// The keys that an object pattern reads from the value, with their offsets.
    pub reads: Vec<(String, usize)>,
    pub context: Context,
}

/// A run of property reads and calls, such as `a.b?.c(d)`.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "ChainFact")]
pub struct Chain {
    pub base: Reference,
    pub base_span: Span,
    /// The name that the base is, or `this` or `super`, if nothing is around it: no parentheses, cast or `!`.
    pub base_name: Option<String>,
    pub links: Vec<Link>,
    /// It is the operand of `delete`.
    pub deletes: bool,
    /// How many of its first links are the call of a compiler's macro, and must stay as they are spelled.
    pub macro_links: usize,
    pub context: Context,
}

impl Chain {
    /// The last name of what link `n` calls.
    pub fn callee_name(&self, n: usize) -> Option<&str> {
        if n == 0 { self.base_name.as_deref() } else { self.links[n - 1].key.name() }
    }

    /// Whether link `n` calls a hook as React's tools know one: `useName()` or `object.useName()`.
    pub fn calls_hook(&self, n: usize) -> bool {
        let first = &self.links[0];
        n <= 1
            && self.base_name.is_some()
            && !first.optional
            && first.form != LinkForm::Template
            && self.callee_name(n).is_some_and(is_hook_name)
    }
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "LinkFact")]
pub struct Link {
    /// Where a member's name or key is written. For a call, that of its callee.
    pub at: usize,
    pub end: usize,
    pub form: LinkForm,
    #[serde(default)]
    pub key: Key,
    /// `None` where an argument is spread.
    pub argument_count: Option<usize>,
    /// Its first argument names a file for a bundler.
    pub url: Option<UrlArgument>,
    /// It starts with `?.`.
    pub optional: bool,
    /// It is skipped when an earlier `?.` meets nothing. Parentheses end that.
    pub short_circuits: bool,
    /// The type that its result is cast to.
    pub cast: Option<Type>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum UrlArgument {
    /// The arguments are a string or template, and then `import.meta.url`.
    Relative,
    /// The first argument is a `new URL(…)` with such arguments.
    Url,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum LinkForm {
    #[default]
    Member,
    Call,
    New,
    Template,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "HandlerFact")]
pub struct Handler {
    pub at: usize,
    pub is_pattern: bool,
    pub has_parameter: bool,
    pub context: Context,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "StatementFact")]
pub struct Statement {
    pub span: Span,
    pub form: StatementForm,
    #[serde(default)]
    pub awaits: bool,
    /// A `yield`, `return`, `break`, `continue` or `var` ties it to the code around it.
    #[serde(default)]
    pub escapes: bool,
    /// It is `this.name = …`.
    #[serde(default)]
    pub assigns_field: bool,
    pub names_value: Option<String>,
    pub context: Context,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum StatementForm {
    #[default]
    Other,
    /// An expression statement, or a `return` with a value.
    Expression,
    /// A declaration of one variable or pattern, with a value.
    Variable,
    /// A declaration of several variables, or of one with no value.
    Variables,
    /// A function, class, type, import or object member. Only `@NoWeave` matters here.
    Definition,
}
