//! Warns where the program itself reads a woven function: it sends the function's text away, or asks for its caller.

use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::{Class, Function, FunctionForm, Span, TextRead};

use crate::linter::Linter;

/// A function or class that has woven code in it.
struct Holder<'f> {
    name: Option<&'f str>,
    /// The object or class that it is a member of.
    owner: Option<&'f str>,
    at: usize,
    span: Span,
    /// Where its name is in scope.
    scope: Span,
    /// Reanimated sends its text to another thread.
    is_worklet: bool,
}

impl Linter<'_> {
    pub(crate) fn check_readers(&self) -> Vec<Diagnostic> {
        let (facts, source) = (self.file.facts, self.file.source);
        let mut woven: Vec<_> = self.analysis.advised_places().map(|place| place.shadow.at).collect();
        if woven.is_empty() {
            return Vec::new();
        }
        woven.sort_unstable();
        let is_woven = |span: Span| woven.get(woven.partition_point(|&at| at < span.0)).is_some_and(|&at| at < span.1);
        let functions = facts.functions.iter().filter(|it| is_woven(it.span) && it.form != FunctionForm::Constructor);
        let classes = facts.classes.iter().filter(|class| is_woven(class.span));

        let mut found = Vec::new();
        for holder in functions.map(|function| self.function_holder(function)).chain(classes.map(class_holder)) {
            let read = facts.text_reads.iter().find(|read| self.is_read_by(&holder, read)).map(|read| read.at);
            let Some(at) = read.or(holder.is_worklet.then_some(holder.span.0)) else { continue };
            let (name, line) = (holder.name.unwrap_or("This function"), source.line(at));
            let cause = format!(
                "{name} has advice, and line {line} seems to take its text. Woven text cannot run anywhere else."
            );
            let remedy = "If it is sent to a page or a thread, put /** @NoWeave */ before it.";
            found.push(self.warning(Code::FunctionInspected, holder.at, cause, remedy));
        }
        for read in &facts.caller_reads {
            let Some(function) = facts.functions.get(read.function) else { continue };
            let line = source.line(read.at);
            let cause = format!("Line {line} asks for this function's caller, and advice can come between the two.");
            found.push(self.warning(Code::FunctionInspected, function.at, cause, "Pass the caller as an argument."));
        }
        found
    }

    fn function_holder<'h>(&'h self, function: &'h Function) -> Holder<'h> {
        Holder {
            name: function.key.name().or(function.own_name.as_deref()),
            owner: function.owner.as_deref().or_else(|| self.file.facts.classes[function.member_of?].name.as_deref()),
            at: function.at,
            span: function.span,
            scope: function.context.block,
            is_worklet: function.body.iter().flat_map(|body| &body.directives).any(|it| it == "worklet"),
        }
    }

    fn is_read_by(&self, holder: &Holder, read: &TextRead) -> bool {
        let mut names = read.path.iter().rev().map(String::as_str).filter(|&name| name != "prototype");
        let Some(name) = names.next() else { return read.at == holder.span.0 };
        let owner = names.next().map(|it| if it == "this" { holder.owner.unwrap_or(it) } else { it });
        // A function between the two has a name of its own that is spelled the same.
        let is_hidden = |start: usize| {
            let mut around = self.file.facts.functions.iter().filter(|function| function.span.contains(holder.span.0));
            !around.any(|function| function.span.0 == start)
        };
        Some(name) == holder.name
            && owner == holder.owner
            && (owner.is_some() || (holder.scope.contains(read.at) && !read.declared_in.is_some_and(is_hidden)))
    }
}

fn class_holder(class: &Class) -> Holder<'_> {
    Holder {
        name: class.name.as_deref(),
        owner: None,
        at: class.at.unwrap_or(class.span.0),
        span: class.span,
        scope: class.context.block,
        is_worklet: false,
    }
}
