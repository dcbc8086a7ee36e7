//! What a weaver tells the engine about one file: plain descriptions of places in its code.
//!
//! Both weavers give the same facts for the same source. All come from the syntax tree, so comments, parentheses and line
//! breaks change only their offsets. Where a fact is about an expression, parentheses, casts and `!` around it do not count.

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

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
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
    /// What Node's scan finds in a CommonJS file: `exports.a =`, `exports["a"] =`, `defineProperty(exports, "a"`, the same
    /// on `module.exports`, and the keys of an object literal that is assigned to that.
    pub exported_keys: Vec<String>,
    /// The modules of `module.exports = require("a")`, `__exportStar(require("a"), …)` and `__export(require("a"))`.
    pub exported_modules: Vec<String>,
    /// Each `export { a as b }` that renames, and each `export { a } from "module"`. Those of types do not count.
    pub passed_on: Vec<PassedOn>,
    /// Each call such as `a(…)` of a global or an import that is no decorator itself. Listed where `Interest` asks for them.
    pub called_names: Vec<CalledName>,
    /// Each `type A = …`, and each `const A = b.c` whose value is a name or a path, which then is a `Named` type.
    pub aliases: Vec<Alias>,
    /// Where the text of a function or class may be taken. See `TextRead`.
    pub text_reads: Vec<TextRead>,
    /// Each `f.caller` inside a function named `f`, and each `arguments.callee.caller`.
    pub caller_reads: Vec<CallerRead>,
    /// It calls one of a test runner's `MACROS.mocks`, which is moved above the imports.
    pub has_hoisted_call: bool,
    /// A weaver has been over it. It takes `WovenJoinPoint` from `weftwork/runtime` or `weftwork-runtime/runtime` in any way, also
    /// as a compiler leaves that, or has the statement `if (….length < 0) throw [_site, …]` of an inlined copy.
    pub is_woven: bool,
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    pub writes: Vec<Write>,
    pub chains: Vec<Chain>,
    pub declarations: Vec<Declaration>,
    pub handlers: Vec<Handler>,
    /// Only those that follow a comment.
    pub statements: Vec<Statement>,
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
    Tuple,
    Function,
    /// Of a string or a number.
    Literal,
    #[default]
    Other,
}

/// It keeps facts within the nesting that JSON may have.
pub const MAX_TYPE_DEPTH: usize = 16;

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "AliasFact")]
pub struct Alias {
    pub name: String,
    pub target: TypeForm,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PassedOn {
    /// Where `name` is written.
    pub at: usize,
    /// Its name in this file, or in `module`.
    pub name: String,
    pub exported: String,
    pub module: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CalledName {
    pub at: usize,
    pub name: String,
    pub import: Option<Import>,
}

/// A function, a class, or a path of plain names such as `helpers.run` or `this.run`, in one of these places:
///
/// - the first argument of a method in `SENDS_TEXT`, the second for `$eval` and `$$eval`, or the `func` of an object there
/// - `${f}` in a template with no tag or with `String.raw`, `f.toString()`, `String(f)` and `….toString.call(f)`
/// - an operand of `+` whose other operand is a string literal or a sum that has one, and an item that follows `"("` in a list
///
/// A path is listed only if a function or class of the file has its last name.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct TextRead {
    /// Where the function, class or path starts.
    pub at: usize,
    /// Empty for a function or class that is written there.
    pub path: Vec<String>,
    /// The first name of the path is a parameter or a variable that is not at the top level. This is the start of the
    /// innermost function around the place that has such a name in its parameters or anywhere in its own body.
    pub declared_in: Option<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CallerRead {
    /// Where `caller` is written.
    pub at: usize,
    /// The position of the function whose caller is asked for.
    pub function: usize,
}

/// An argument of a decorator, as far as the source spells it out. What is nested more than `MAX_VALUE_DEPTH` deep is `Computed`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub enum Argument {
    Undefined,
    Null,
    Bool(bool),
    /// A finite one, with any sign.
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
    Name {
        name: String,
        private: bool,
    },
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

/// What a module of aspects or mixins offers to the config.
#[derive(Debug, Default)]
pub struct Offer {
    /// What it exports, as an ES module or in CommonJS.
    pub names: Vec<String>,
    /// It may export more: it has `export *`, `export =`, or a use of `exports` that spells no name.
    pub may_have_more: bool,
    /// The exports, and the members of its classes, that are `async` functions and no generators.
    pub async_names: Vec<String>,
}
