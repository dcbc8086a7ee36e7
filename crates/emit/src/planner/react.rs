//! Keeps React's tools working. They know a component or hook by its name, and read the hook calls at the top level of its
//! body. So the body moves into a hook of its own, which React Compiler compiles, and the advice stays outside its memos:
//!
//! ```js
//! function useWovenTotal({ prices }) { … }
//! function Total(_parameter) {
//!   "use no memo";
//!   false && useWovenTotal();
//!   return _execution(_Total, this, _list.apply(null, arguments), useWovenTotal);
//! }
//! ```
//!
//! The call that never runs has Fast Refresh take that hook's signature into the component's.

use weftwork_analysis::Place;
use weftwork_facts::{Body, Context, Function, FunctionForm};
use weftwork_pointcut::Modifier;

use super::Planner;
use super::functions::Execution;

impl Planner<'_> {
    /// Whether it is a function inside a component that can do without its own `this`, which React Compiler refuses. A
    /// guard must see it all the same.
    pub(super) fn is_react_handler(&self, place: &Place, function: &Function, body: &Body) -> bool {
        let member = &place.shadow.member;
        let needs_this = function.form != FunctionForm::Arrow && (body.uses_this || place.is_guarded());
        self.file.is_inside_react(&function.context)
            && function.member_of.is_none()
            && !(member.is_accessor() || member.has(Modifier::Generator))
            && !(body.uses_super || body.uses_new_target || needs_this)
    }

    /// React Compiler skips a component in which it meets `this`, so weaving adds none where the source has none. A
    /// component has no `this`, but a function inside it may, and a guard must see that.
    pub(super) fn must_not_add_this(&self, context: &Context, is_guarded: bool) -> bool {
        let functions = &self.file.facts.functions;
        let owner = self.file.functions_around(context).find(|&it| functions[it].form != FunctionForm::Arrow);
        let uses_this = |index: usize| functions[index].body.as_ref().is_some_and(|body| body.uses_this);
        owner.filter(|&it| !uses_this(it)).is_some_and(|it| {
            self.file.is_react_function(it) || (!is_guarded && self.file.is_inside_react(&functions[it].context))
        })
    }

    /// Moves the body into a hook. Gives that hook's name, and the statements that the function then starts with.
    pub(super) fn split_component(&mut self, it: &mut Execution) -> Option<(String, String)> {
        let (file, index) = (self.file, it.edit.index);
        if !file.is_outermost_react_function(index) || file.component_limit(index).is_some() {
            return None;
        }
        let name = self.module.fresh_hook(file.react_name(index));
        let mut directives: String = file.memo_directives(index).map(|it| format!("\"{it}\"; ")).collect();
        if directives.is_empty() && !file.is_for_react_compiler(index) {
            directives += "\"use no memo\"; ";
        }
        let is_async = if it.mode.is_async { "async " } else { "" };
        it.edit.declare = Some(self.module.template(match it.function.form {
            FunctionForm::Arrow => format!("const {name} = {is_async}($parameters) => {{ {directives}$body; }};"),
            _ => format!("{is_async}function {name}($parameters) {{ {directives}$body; }}"),
        }));
        let start = format!("\"use no memo\"; false && {name}(); ");
        Some((name, start))
    }
}
