//! What a weaver tells the engine about one file: plain descriptions of places in its code.
//!
//! Both weavers must give the same facts for the same source.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::pointcut::Modifier;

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

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Facts {
    /// Offsets count UTF-16 units, not bytes.
    pub utf16: bool,
    /// In source order.
    pub comments: Vec<Span>,
    /// The file has `import`, `export`, `import.meta` or top-level `await`.
    pub module_syntax: bool,
    /// Top-level imports and requires, by local name.
    pub imports: Vec<(String, Import)>,
    /// All that the file imports or declares at its top level.
    pub top_level: Vec<String>,
    /// Top-level names that are exported.
    pub exported: Vec<String>,
    /// The keys of an object literal that is assigned to `module.exports`.
    pub exported_keys: Vec<String>,
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    pub writes: Vec<Write>,
    pub chains: Vec<Chain>,
    pub declarations: Vec<Declaration>,
    pub handlers: Vec<Handler>,
    /// Only those that follow a comment.
    pub statements: Vec<Statement>,
    /// Enums and hoisted calls. They are not woven, and a compiler must see the values of the constants that they use.
    pub fixed: Vec<Span>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Import {
    pub module: String,
    /// An export, `default`, or `*` for the whole module.
    pub name: String,
}

/// What surrounds a place.
#[derive(Debug, Clone, Copy, Default, Deserialize, JsonSchema)]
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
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
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Marks {
    /// The comments just before these offsets count.
    pub anchors: Vec<usize>,
    #[serde(default)]
    pub decorators: Vec<Decorator>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "DecoratorFact")]
pub struct Decorator {
    /// From the `@` on.
    pub span: Span,
    pub callee: Reference,
    /// Where the callee and any type arguments end, if the decorator is a call.
    pub arguments_at: Option<usize>,
    /// It has more than one, or spreads them.
    #[serde(default)]
    pub has_several_arguments: bool,
}

/// What the source says that an expression is.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, tag = "form", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Reference {
    #[default]
    Unknown,
    This,
    Super,
    /// A cast, or a variable that has a type.
    Typed {
        span: Span,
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

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Binding {
    Global,
    TopLevel,
    Local,
}

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, tag = "form", rename_all = "camelCase")]
pub enum Key {
    #[default]
    #[serde(skip)]
    None,
    /// Also a string or whole-number literal. A private name has its `#`.
    Name {
        name: String,
        private: bool,
    },
    Computed {
        span: Span,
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

/// A class, or an interface.
#[derive(Debug, Default, Deserialize, JsonSchema)]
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
    pub implements: Vec<Span>,
    pub marks: Marks,
    pub fields: Vec<Field>,
    pub context: Context,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "FieldFact")]
pub struct Field {
    pub span: Span,
    pub at: usize,
    pub key: Key,
    pub modifiers: Vec<Modifier>,
    #[serde(rename = "type")]
    pub ty: Option<Span>,
    #[serde(default)]
    pub value: Reference,
    pub marks: Marks,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum FunctionForm {
    #[default]
    Function,
    Arrow,
    Method,
    Constructor,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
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
    /// The class of which it is a member.
    pub member_of: Option<usize>,
    /// The `X` of `X.prototype.f = …` or `const X = { f() {} }`.
    pub owner: Option<String>,
    pub modifiers: Vec<Modifier>,
    pub marks: Marks,
    pub parameters: Vec<Parameter>,
    pub return_type: Option<Span>,
    pub context: Context,
    /// Overloads and abstract, declared and interface members have none.
    pub body: Option<Body>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "ParameterFact")]
pub struct Parameter {
    /// `None` for a destructuring pattern.
    pub name: Option<String>,
    /// The name or pattern, without type, default or dots.
    pub span: Span,
    #[serde(rename = "type")]
    pub ty: Option<Span>,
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

/// What a function's code does that limits how it can be moved.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase", default)]
#[schemars(rename = "BodyFact")]
pub struct Body {
    /// These five take in nested arrows. Direct `eval` counts as a use of `arguments`.
    pub uses_arguments: bool,
    pub uses_this: bool,
    pub uses_super: bool,
    pub uses_new_target: bool,
    pub uses_eval: bool,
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

/// A write to a property or a variable.
#[derive(Debug, Default, Deserialize, JsonSchema)]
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
    /// The value, or the default of a target, is a function or class that takes its name from the place.
    #[serde(default)]
    pub names_value: bool,
    pub context: Context,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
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

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "VariableFact")]
pub struct Variable {
    pub name: String,
    pub at: usize,
    #[serde(rename = "type")]
    pub ty: Option<Span>,
    pub marks: Marks,
    #[serde(default)]
    pub names_value: bool,
}

/// One declarator of `var`, `let`, `const` or `using`.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "DeclarationFact")]
pub struct Declaration {
    pub is_var: bool,
    pub is_pattern: bool,
    pub in_loop_head: bool,
    /// The pattern, or what a loop runs over, mentions one of the variables.
    pub tangled: bool,
    pub variables: Vec<Variable>,
    #[serde(default)]
    pub value: Reference,
    /// The keys that an object pattern reads from the value, with their offsets.
    pub reads: Vec<(String, usize)>,
    pub context: Context,
}

/// A run of property reads and calls, such as `a.b?.c(d)`.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "ChainFact")]
pub struct Chain {
    pub base: Reference,
    pub base_span: Span,
    pub links: Vec<Link>,
    /// It is the operand of `delete`.
    pub deletes: bool,
    /// How many of its first links are the call of a compiler's macro, and must stay as they are spelled.
    pub macro_links: usize,
    pub context: Context,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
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
    /// It starts with `?.`.
    pub optional: bool,
    /// It is skipped when an earlier `?.` meets nothing. Parentheses end that.
    pub short_circuits: bool,
    /// The type that its result is cast to.
    pub cast: Option<Span>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum LinkForm {
    #[default]
    Member,
    Call,
    New,
    Template,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[schemars(rename = "HandlerFact")]
pub struct Handler {
    pub at: usize,
    pub is_pattern: bool,
    pub has_parameter: bool,
    pub context: Context,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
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
    pub names_value: Option<String>,
    pub context: Context,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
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
