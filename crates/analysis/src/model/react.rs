//! Finds React's components and hooks, as Fast Refresh and React Compiler do: by their names and what their bodies have.

use weftwork_facts::spelling::{MEMO_DIRECTIVES, is_hook_name};
use weftwork_facts::{Context, Function, FunctionForm, Modifier, Parameter, TypeForm};

use super::File;

const NO_PROPS: [&str; 6] = ["string", "number", "boolean", "bigint", "symbol", "never"];

/// Why the body of a component cannot move into a hook of its own.
#[derive(Clone, Copy)]
pub enum ComponentLimit {
    UsesOwnName,
    UsesOwnFrame,
    InLoopHead,
}

impl File<'_> {
    pub fn is_react_function(&self, index: usize) -> bool {
        let function = &self.facts.functions[index];
        let Some(body) = &function.body else { return false };
        let name = self.react_name(index);
        let is_named_so =
            name.starts_with(|c: char| c.is_ascii_uppercase()) || is_hook_name(name) || is_wrapped(function);
        self.input.block.is_none()
            && matches!(function.form, FunctionForm::Function | FunctionForm::Arrow)
            && function.member_of.is_none()
            && !function.modifiers.contains(&Modifier::Generator)
            && ((is_named_so && (body.has_jsx || body.calls_hook)) || self.memo_directives(index).next().is_some())
    }

    pub fn is_inside_react(&self, context: &Context) -> bool {
        self.functions_around(context).any(|index| self.is_react_function(index))
    }

    /// Whether it is a component or hook that React's tools look at on its own.
    pub fn is_outermost_react_function(&self, index: usize) -> bool {
        let function = &self.facts.functions[index];
        self.is_react_function(index)
            && function.body.as_ref().is_some_and(|body| !body.is_remote)
            && !self.is_inside_react(&function.context)
    }

    pub fn component_limit(&self, index: usize) -> Option<ComponentLimit> {
        let function = &self.facts.functions[index];
        let body = function.body.as_ref()?;
        if body.uses_own_name {
            Some(ComponentLimit::UsesOwnName)
        } else if body.uses_eval || body.uses_new_target || body.says_strict || body.hides_arguments || body.uses_callee
        {
            Some(ComponentLimit::UsesOwnFrame)
        } else {
            function.in_loop_head.then_some(ComponentLimit::InLoopHead)
        }
    }

    /// Whether React Compiler would take the function itself. Any other may be called outside React, where memos fail.
    pub fn is_for_react_compiler(&self, index: usize) -> bool {
        let function = &self.facts.functions[index];
        let is_ref = |parameter: &Parameter| parameter.name.iter().any(|it| it.contains("ref") || it.contains("Ref"));
        let takes_props = match &function.parameters[..] {
            [] => true,
            [props] => may_be_props(props),
            [props, second] => may_be_props(props) && is_ref(second),
            _ => false,
        };
        let is_component = takes_props && function.body.as_ref().is_some_and(|body| !body.gives_object);
        is_wrapped(function) || (function.is_variable && (is_component || is_hook_name(self.react_name(index))))
    }

    pub fn memo_directives(&self, index: usize) -> impl Iterator<Item = &String> {
        let directives = self.facts.functions[index].body.iter().flat_map(|body| &body.directives);
        directives.filter(|directive| MEMO_DIRECTIVES.contains(&directive.as_str()))
    }

    /// The name by which React's tools know a function.
    pub fn react_name(&self, index: usize) -> &str {
        let function = &self.facts.functions[index];
        function.key.name().filter(|&name| name != "default").or(function.own_name.as_deref()).unwrap_or_default()
    }
}

fn is_wrapped(function: &Function) -> bool {
    matches!(function.passed_to.as_deref(), Some("memo" | "forwardRef"))
}

fn may_be_props(parameter: &Parameter) -> bool {
    let may_be_object = match parameter.ty.as_ref().map(|ty| &ty.form) {
        Some(TypeForm::Named(name, _)) => !NO_PROPS.contains(&name.as_str()),
        Some(TypeForm::Array(_) | TypeForm::Tuple | TypeForm::Function | TypeForm::Literal) => false,
        _ => true,
    };
    may_be_object && !parameter.is_rest
}
