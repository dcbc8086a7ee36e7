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

use super::Planner;
use super::actions::{Action, describe};
use super::functions::Execution;
use crate::facts::{Context, Function, FunctionForm, Parameter, Span};
use crate::model::Shadow;
use crate::pointcut::Modifier;
use crate::spelling::{MEMO_DIRECTIVES, is_hook_name};
use crate::text::{has, is_identifier_char, leading_word, offsets, trailing_word, word_offsets};

fn name_of(function: &Function) -> &str {
    function.key.name().filter(|&name| name != "default").or(function.own_name.as_deref()).unwrap_or_default()
}

fn calls_hook(text: &str) -> bool {
    offsets(text, "use").any(|at| {
        let word = leading_word(&text[at..]);
        !text[..at].ends_with(is_identifier_char)
            && is_hook_name(word)
            && text[at + word.len()..].starts_with(['(', '<'])
    })
}

impl Planner<'_> {
    /// It goes by the text, and so takes in a few other functions. The shape is right for those too.
    fn is_react_function(&self, index: usize) -> bool {
        let decide = |(index, function): (usize, &Function)| {
            let (name, text) = (name_of(function), self.file.source.slice(function.span));
            let is_named_so =
                name.starts_with(|c: char| c.is_ascii_uppercase()) || is_hook_name(name) || self.is_wrapped(function);
            let body = text.split_once(')').map_or("", |(_, rest)| rest);
            matches!(function.form, FunctionForm::Function | FunctionForm::Arrow)
                && function.member_of.is_none()
                && !function.modifiers.contains(&Modifier::Generator)
                && ((is_named_so && (has(text, "</") || has(text, "/>") || calls_hook(body)))
                    || (self.request.block.is_none() && self.memo_directives(index).next().is_some()))
        };
        let all = || self.file.facts.functions.iter().enumerate().map(decide).collect();
        self.request.block.is_none() && self.react_functions.get_or_init(all)[index]
    }

    /// Whether it is the argument of `memo` or `forwardRef`.
    fn is_wrapped(&self, function: &Function) -> bool {
        let before = self.file.source.text.slice(0..self.file.source.byte(function.span.0)).trim_end();
        let callee = before
            .strip_suffix('(')
            .map(|it| if it.ends_with('>') { it.rsplit_once('<').map_or(it, |it| it.0) } else { it });
        callee.is_some_and(|it| matches!(trailing_word(it), "memo" | "forwardRef"))
    }

    /// Whether React Compiler would take the function itself. Any other may be called outside React, where memos fail.
    fn is_for_compiler(&self, it: &Execution) -> bool {
        let function = it.function;
        let is_props = |parameter: &Parameter| {
            let ty = parameter.ty.as_ref().map_or("", |ty| self.file.source.slice(ty.span));
            let is_other = matches!(ty, "string" | "number" | "boolean" | "bigint" | "symbol" | "never");
            !(parameter.is_rest || is_other || ty.ends_with("[]") || ty.starts_with(['[', '(', '"']))
        };
        let takes_props = match &function.parameters[..] {
            [] => true,
            [props] => is_props(props),
            [props, second] => is_props(props) && second.name.iter().any(|it| it.contains("ref") || it.contains("Ref")),
            _ => false,
        };
        let is_component = takes_props && !it.body.gives_object;
        self.is_wrapped(function) || (function.is_variable && (is_component || is_hook_name(name_of(function))))
    }

    /// Those that stand before any function inside it.
    fn memo_directives(&self, index: usize) -> impl Iterator<Item = &'static str> {
        let functions = &self.file.facts.functions;
        let Span(start, end) = functions[index].span;
        let end = functions.get(index + 1).map_or(end, |next| next.span.0.clamp(start, end));
        let text = self.file.source.slice(Span(start, end));
        let is_quoted = move |&directive: &&str| {
            offsets(text, directive)
                .any(|at| text[..at].strip_suffix(['"', '\'']).is_some_and(|it| it.trim_end().ends_with(['{', ';'])))
        };
        MEMO_DIRECTIVES.iter().copied().filter(is_quoted)
    }

    pub(super) fn is_inside_react(&self, context: &Context) -> bool {
        self.file.functions_around(context).any(|index| self.is_react_function(index))
    }

    /// React Compiler skips a component in which it meets `this`, so weaving adds none where the source has none.
    pub(super) fn must_not_add_this(&self, context: &Context) -> bool {
        let functions = &self.file.facts.functions;
        let owner = self.file.functions_around(context).find(|&it| functions[it].form != FunctionForm::Arrow);
        let uses_this = |index: usize| functions[index].body.as_ref().is_some_and(|body| body.uses_this);
        owner.is_some_and(|it| {
            !uses_this(it) && (self.is_react_function(it) || self.is_inside_react(&functions[it].context))
        })
    }

    /// Moves the body into a hook. Gives that hook's name, and the statements that the function then starts with.
    pub(super) fn split_component(
        &mut self,
        it: &mut Execution,
        shadow: &Shadow,
        actions: &[Action],
    ) -> Option<(String, String)> {
        let (function, body, index) = (it.function, it.body, it.edit.index);
        if !self.is_react_function(index) || body.is_remote || self.is_inside_react(&function.context) {
            return None;
        }
        let (source, is_arrow) = (&self.file.source, function.form == FunctionForm::Arrow);
        let text = source.slice(function.span);
        let own_uses = function.own_name.iter().flat_map(|name| word_offsets(text, name));
        let is_use = |&at: &usize| !text[..at].trim_end().ends_with("function") && at > 0;
        let why = if own_uses.filter(is_use).count() > 0 {
            "it uses the name that only it has. Declare it as a function of its own, or rename one of the two."
        } else if body.uses_eval
            || body.uses_new_target
            || body.says_strict
            || body.hides_arguments
            || text.contains("callee")
        {
            "it has `eval`, `new.target` or \"use strict\". Remove that."
        } else if leading_word(source.slice(function.context.block)) == "for" && function.context.block.0 > 0 {
            "it is made in the head of a loop. Move it into the loop's body."
        } else {
            ""
        };
        if let Some((why, remedy)) = why.split_once(". ") {
            let cause =
                format!("With advice, {} may lose Fast Refresh and React Compiler, as {why}.", describe(shadow));
            self.warn_react(actions, "component", shadow.at, cause, remedy);
            return None;
        }

        let name = self.module.fresh_hook(name_of(function));
        let mut directives: String = self.memo_directives(index).map(|it| format!("\"{it}\"; ")).collect();
        if directives.is_empty() && !self.is_for_compiler(it) {
            directives += "\"use no memo\"; ";
        }
        let is_async = if it.mode.is_async { "async " } else { "" };
        it.edit.declare = Some(self.module.template(match is_arrow {
            true => format!("const {name} = {is_async}($parameters) => {{ {directives}$body; }};"),
            false => format!("{is_async}function {name}($parameters) {{ {directives}$body; }}"),
        }));
        let start = format!("\"use no memo\"; false && {name}(); ");
        Some((name, start))
    }

    /// For advice that gives a place a shape which React Compiler refuses. It then leaves the whole component as it is.
    pub(super) fn warn_uncompiled(&self, shadow: &Shadow, actions: &[Action], remedy: &str) {
        if self.is_inside_react(&shadow.context) {
            let cause = format!("React Compiler skips this component or hook, as {} has advice.", describe(shadow));
            self.warn_react(actions, "compiler", shadow.at, cause, remedy);
        }
    }

    /// For advice that comes between a component and the variable or call that React's tools know it by. It starts in `span`.
    pub(super) fn warn_hidden(&self, shadow: &Shadow, actions: &[Action], span: Span) {
        let functions = &self.file.facts.functions;
        let first = functions.partition_point(|function| function.span.0 < span.0);
        if functions.get(first).is_some_and(|it| it.span.0 < span.1 && self.is_react_function(first)) {
            let cause = format!(
                "Fast Refresh and React Compiler do not find this component, as {} has advice.",
                describe(shadow)
            );
            self.warn_react(
                actions,
                "hidden",
                shadow.at,
                cause,
                "Leave it out of the pointcut, or advise the component's execution.",
            );
        }
    }

    /// Vue names its composables as React does its hooks.
    fn warn_react(&self, actions: &[Action], topic: &'static str, at: usize, cause: String, remedy: &str) {
        let text = self.file.source.text.content;
        let is_react = has(text, "react\"") || has(text, "react'") || self.file.path.ends_with('x');
        if let Some(advice) = actions.iter().find_map(Action::advice).filter(|_| is_react) {
            self.note((advice.id, topic), at, || (cause, remedy.into()));
        }
    }
}
