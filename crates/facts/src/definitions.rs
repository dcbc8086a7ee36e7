//! Classes and functions.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::places::{Context, Key, Marks, Modifier, Reference, Span, Type};

/// A class, or an interface.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "ClassFact")]
pub struct Class {
    pub span: Span,
    /// Where the name is written.
    pub at: Option<usize>,
    pub name: Option<String>,
    /// An interface or a `declare class`, of which nothing is left at run time.
    pub ambient: bool,
    pub is_expression: bool,
    pub extends: Option<Reference>,
    /// What a class implements, or an interface extends.
    pub implements: Vec<Type>,
    pub marks: Marks,
    pub fields: Vec<Field>,
    pub context: Context,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "FieldFact")]
pub struct Field {
    pub span: Span,
    pub at: usize,
    pub key: Key,
    pub modifiers: Vec<Modifier>,
    #[serde(rename = "type")]
    pub ty: Option<Type>,
    #[serde(default)]
    pub value: Reference,
    /// Set where it has a value that is no function, class, literal, array, object or `new`, and so may turn out to be a function.
    pub made_from: Option<Ingredients>,
    pub marks: Marks,
}

/// What an expression is made from.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Ingredients {
    /// It calls a method named `bind`.
    pub binds: bool,
    /// The last name of each name or path that is the value itself, a branch of it, or an argument of a call in it.
    pub names: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum FunctionForm {
    #[default]
    Function,
    Arrow,
    Method,
    Constructor,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "FunctionFact")]
pub struct Function {
    pub span: Span,
    /// Where the name is written, or else where the function starts.
    pub at: usize,
    pub form: FunctionForm,
    #[serde(default)]
    pub key: Key,
    /// The name that a function expression gives itself.
    pub own_name: Option<String>,
    /// It is a declaration, or the value of a variable.
    #[serde(default)]
    pub is_variable: bool,
    /// It is the value of `this.name = …`.
    #[serde(default)]
    pub is_assigned_to_this: bool,
    /// Its key is not the `name` that the language gives it: it is assigned to a property or to `module.exports`.
    #[serde(default)]
    pub is_unnamed: bool,
    /// The last name of the callee whose first argument it is, such as the `memo` of `React.memo(…)`.
    pub passed_to: Option<String>,
    /// It is in the head of a `for` loop, with no block or function between the two.
    #[serde(default)]
    pub in_loop_head: bool,
    /// The class of which it is a member.
    pub member_of: Option<usize>,
    /// The `X` of `X.prototype.f = …` or `const X = { f() {} }`.
    pub owner: Option<String>,
    pub modifiers: Vec<Modifier>,
    pub marks: Marks,
    pub parameters: Vec<Parameter>,
    pub return_type: Option<Type>,
    pub context: Context,
    /// Overloads and abstract, declared and interface members have none.
    pub body: Option<Body>,
}

impl Function {
    /// None of them is a pattern or has a default.
    pub fn has_simple_parameters(&self) -> bool {
        self.parameters.iter().all(|parameter| parameter.name.is_some() && !parameter.has_default)
    }
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "ParameterFact")]
pub struct Parameter {
    /// `None` for a destructuring pattern.
    pub name: Option<String>,
    /// The name or pattern, without type, default or dots.
    pub span: Span,
    /// It is an object pattern, and no rest parameter.
    #[serde(default)]
    pub is_object_pattern: bool,
    /// The places in its pattern that a comment can be about. Only those that follow a doc comment with a tag are listed.
    #[serde(default)]
    pub parts: Vec<PatternPart>,
    #[serde(rename = "type")]
    pub ty: Option<Type>,
    #[serde(default)]
    pub has_default: bool,
    #[serde(default)]
    pub is_rest: bool,
    #[serde(default)]
    pub is_property: bool,
    /// Those of the property.
    #[serde(default)]
    pub modifiers: Vec<Modifier>,
    pub marks: Marks,
}

/// A property of an object pattern, the value after its colon, or an item of an array pattern.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PatternPart {
    pub start: usize,
    /// The keys that lead to it. They end before the first array, rest, computed key, or key that is no identifier.
    pub path: Vec<String>,
}

/// What a function's code does that limits how it can be moved.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase", default)]
#[schemars(rename = "BodyFact")]
pub struct Body {
    /// These five take in nested arrows. Direct `eval` counts as a use of `arguments`.
    pub uses_arguments: bool,
    pub uses_this: bool,
    pub uses_super: bool,
    pub uses_new_target: bool,
    pub uses_eval: bool,
    /// It names `arguments` itself, or has a direct `eval` with a string or template among its arguments that has that word.
    pub names_arguments: bool,
    /// The same for `new.target`.
    pub names_new_target: bool,
    /// It may read `arguments.callee`: it has a use of `arguments`, and also a property, key or string that is just `callee`. The
    /// word in the string of a direct `eval` counts too. A variable or parameter of that name does not.
    pub uses_callee: bool,
    /// It has a JSX element such as `<this.Row />`. This and the three above take in nested arrows.
    pub has_this_in_jsx: bool,
    /// These two take in all nested functions.
    pub has_jsx: bool,
    /// It calls a function or method whose name is `use` and then a capital or a digit.
    pub calls_hook: bool,
    /// It is a function expression, and uses the name that it gives itself.
    pub uses_own_name: bool,
    /// The strings that it starts with.
    pub directives: Vec<String>,
    pub uses_with: bool,
    pub says_strict: bool,
    /// It ends by giving an object literal, a function, a class or a `new`. React Compiler takes that for no component.
    pub gives_object: bool,
    /// An async function under React's `"use server"` or `"use cache"`. Frameworks refuse `this` and `arguments` there.
    pub is_remote: bool,
    /// It declares a name `arguments`, as sloppy code may.
    pub hides_arguments: bool,
    /// It has a function declaration at its top level, which a block would treat differently.
    pub declares_functions: bool,
    /// It declares a name that its parameters bind or mention.
    pub clashes_with_parameters: bool,
    /// It assigns a macro's value, as in Svelte's `this.x = $state(0)`.
    pub assigns_macro: bool,
    /// How many parameters it declares again with `var`.
    pub redeclared_parameters: usize,
    /// The constructor calls `super()` in one statement of its own, and nothing before that needs a later declaration.
    pub has_plain_super_call: bool,
}
