//! A file as a whole.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::code::{Chain, Declaration, Handler, Statement, Write};
use crate::definitions::{Class, Function};
use crate::places::{Import, Span, TypeForm};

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
    /// Each call such as `a(…)` of a global, an import or a top-level name that is no decorator itself. Listed where `Interest` asks for them.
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

impl Facts {
    /// The one test for woven code. A host may have had the runtime imported by its path, and not by its package.
    pub fn shows_weaving(&self) -> bool {
        self.is_woven || self.imports.iter().any(|(_, import)| import.name == "WovenJoinPoint")
    }
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "AliasFact")]
pub struct Alias {
    pub name: String,
    pub parameters: Vec<TypeParameter>,
    pub target: TypeForm,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TypeParameter {
    pub name: String,
    /// `Other` where it has none.
    pub default: TypeForm,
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
