//! An arrow has no `arguments`, so it usually gains a rest parameter, and its patterns move into its body. Tools such as
//! Vitest read those patterns, so there the arrow becomes a function that behaves as it does:
//!
//! ```js
//! const port = async ({ host }, use) => use(80);
//! const label = ({ name }) => this.prefix + name;
//! // become
//! const port = async function ({ host }, use) { … };
//! const label = ((_self) => ({ label({ name }) { … } }).label)(this);
//! ```
//!
//! Like an arrow, an async function or a method is no constructor and has no `prototype`.

use weftwork_facts::{Function, FunctionForm, Key, This};
use weftwork_text::literal::{property, quote};
use weftwork_text::words::is_identifier;

use super::Planner;
use super::functions::Execution;

impl Planner<'_> {
    /// Gives the expression for the arrow's `this`, if it can become a function and gains by that.
    pub(super) fn convert_arrow(&mut self, it: &mut Execution) -> Option<String> {
        let (function, body) = (it.function, it.body);
        let needs_outer = body.uses_arguments || body.uses_super || body.uses_new_target || body.hides_arguments;
        let captures = function.context.this != This::Absent;
        if function.form != FunctionForm::Arrow
            || needs_outer
            || it.avoids_this
            || function.context.this == This::Unready
            || (body.uses_this && !captures && !self.file.is_esm())
            || body.has_this_in_jsx
        {
            return None;
        }
        let has_pattern = function.parameters.iter().any(|parameter| parameter.is_object_pattern);
        let is_bare_callback = function.parameters.is_empty() && self.may_be_test(function);
        let (replacement, this) = if it.mode.is_async && !captures {
            ("async function () {}".to_string(), "void 0".to_string())
        } else if has_pattern || is_bare_callback {
            let name = inferred_name(function)?;
            let key = if name.starts_with('$') || !is_identifier(&name) { quote(&name) } else { name.clone() };
            let method =
                format!("({{ {}{key}() {{}} }}){}", if it.mode.is_async { "async " } else { "" }, property(&name));
            let this = if captures { self.module.local("self") } else { "void 0".into() };
            (if captures { format!("(({this}) => {method})(this)") } else { method }, this)
        } else {
            return None;
        };
        it.edit.becomes = Some(self.module.expression(&replacement));
        it.edit.this = (body.uses_this || captures).then(|| self.module.expression(&this));
        Some(this)
    }
}

/// The `name` that the arrow takes from its place, unless that is computed.
fn inferred_name(function: &Function) -> Option<String> {
    match &function.key {
        _ if function.is_unnamed => Some(String::new()),
        Key::None => Some(String::new()),
        Key::Name { name, .. } => Some(name.clone()),
        Key::Computed { .. } => None,
    }
}
