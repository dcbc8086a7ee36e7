//! Writes the code that runs a chain of advice. Advice is called directly, with no list to walk at run time.
//!
//! Before and after advice nest as plain statements, inside the woven function where they can. Each around advice
//! needs the rest as a function, so it ends one level and starts the next:
//!
//! ```js
//! function _execution(site, self, args, body) {
//!   const jp = new _JoinPoint(site, self, self, args.slice());
//!   _run_check(jp);
//!   return _run_time(new _JoinPoint(site, self, self, args, void 0, body, _invoke));
//! }
//! ```
//!
//! Places with the same advice share these functions.

use super::Planner;
use super::links::{Link, Role};
use super::sites::SiteId;
use crate::config::{Advice, When};
use crate::literal::{join, property, quote};
use crate::matcher::Residue;

/// What every level after the first takes, and `JoinPoint.proceed` passes.
const LEVEL_PARAMETERS: &str = "site, self, target, key, body, args";

/// The expressions for a join point's parts, and the names of the local variables, at some place in emitted code.
#[derive(Clone)]
pub struct Scope {
    pub site_id: SiteId,
    pub site: String,
    pub this: String,
    pub target: String,
    pub key: String,
    pub body: String,
    pub args: String,
    /// What a name pattern is tested against.
    pub name: String,
    pub jp: String,
    pub result: String,
    pub error: String,
    pub pending: String,
}

#[derive(Clone, Copy, Default)]
pub struct Mode {
    pub is_async: bool,
    pub is_generator: bool,
    /// The core can be left by `return`, `break` or the closing of a generator.
    pub may_jump: bool,
}

/// How a kind of join point is run, for `Planner::chain`.
pub struct Protocol<'a> {
    pub hint: &'a str,
    /// The first level's parameters: some of `LEVEL_PARAMETERS`, in any order, and `value` in place of `args`.
    pub parameters: &'a str,
    /// Statements for the start of the first level.
    pub prologue: String,
    pub core: Core<'a>,
    pub mode: Mode,
    pub strict: bool,
}

pub enum Core<'a> {
    /// A runtime function that takes `LEVEL_PARAMETERS`.
    Runtime(&'static str),
    /// An expression over `target`, `key` and `body`.
    Read(&'a str),
    /// The same, given the expression of the new value.
    Write(&'a dyn Fn(&str) -> String),
}

impl Scope {
    fn of_level(site_id: SiteId, parameters: &str, is_execution: bool) -> Self {
        let has = |name: &str| parameters.split(", ").any(|parameter| parameter == name);
        let or = |name: &str, otherwise: &str| String::from(if has(name) { name } else { otherwise });
        Self {
            site_id,
            site: "site".into(),
            this: "self".into(),
            target: or("target", if is_execution { "self" } else { "void 0" }),
            key: or("key", "void 0"),
            body: or("body", "void 0"),
            args: or("args", if has("value") { "args" } else { "[]" }),
            name: String::from(if is_execution { "jp.signature.name" } else { "key" }),
            jp: "jp".into(),
            result: "result".into(),
            error: "error".into(),
            pending: "pending".into(),
        }
    }

    fn arguments(&self) -> String {
        format!("{}, {}, {}, {}, {}, {}", self.site, self.this, self.target, self.key, self.body, self.args)
    }
}

impl Mode {
    pub fn head(self) -> String {
        format!("{}function{}", if self.is_async { "async " } else { "" }, if self.is_generator { "*" } else { "" })
    }
}

impl Planner<'_> {
    /// For advice that stands among the user's own statements.
    pub(super) fn inline_scope(&mut self, site_id: SiteId) -> Scope {
        let jp = self.module.local("jp");
        Scope {
            site_id,
            site: self.site_name(site_id),
            this: format!("{jp}.this"),
            target: format!("{jp}.target"),
            key: "void 0".into(),
            body: "void 0".into(),
            args: format!("{jp}.args"),
            name: format!("{jp}.signature.name"),
            result: self.module.local("result"),
            error: self.module.local("error"),
            pending: self.module.local("pending"),
            jp,
        }
    }

    /// `parts` are the site, `this`, the target, the arguments, and then what only some join points have.
    pub(super) fn join_point(&mut self, parts: &[&str]) -> String {
        let needed = parts.iter().rposition(|part| *part != "void 0").map_or(0, |last| last + 1);
        format!("new {}({})", self.module.runtime("WovenJoinPoint"), parts[..needed].join(", "))
    }

    /// Declares the functions that run `links`, and gives the name of the first.
    pub(super) fn chain(&mut self, links: &[Link], site: SiteId, protocol: &Protocol) -> String {
        self.level(links, site, protocol, true)
    }

    fn level(&mut self, links: &[Link], site: SiteId, protocol: &Protocol, is_first: bool) -> String {
        let mut mode = protocol.mode;
        let parameters = if is_first { protocol.parameters } else { LEVEL_PARAMETERS };
        let scope = Scope::of_level(site, parameters, protocol.hint == "execution");
        let takes_value = is_first && parameters.contains("value");
        let core = match &protocol.core {
            Core::Runtime(name) if links.is_empty() && !is_first => return self.module.runtime(name),
            Core::Runtime(name) => format!("{}({})", self.module.runtime(name), scope.arguments()),
            Core::Read(expression) => expression.to_string(),
            Core::Write(write) => format!("void ({})", write(if takes_value { "value" } else { "args[0]" })),
        };
        let (observers, rest) =
            links.split_at(links.iter().position(|link| link.wraps(mode.is_async)).unwrap_or(links.len()));

        let mut code = String::from(if protocol.strict { "\"use strict\"; " } else { "" });
        let finish = |expression: &str| {
            if takes_value { format!("{expression}; return value;") } else { format!("return {expression};") }
        };
        if is_first {
            code += &protocol.prologue;
            code += if takes_value { "const args = [value]; " } else { "" };
            // Most runs of a place that is matched at run time are not for this advice, and need no join point.
            if !matches!(protocol.hint, "execution" | "statement")
                && links.iter().all(|link| !link.test.is_always() && !link.test.calls_out())
            {
                let any = self.condition(&Residue::any(links.iter().map(|link| link.test.clone())), &scope);
                code += &format!("if (!({any})) {{ {} }} ", finish(&core));
            }
        }
        let needs_jp = |link: &Link| {
            link.when() != When::Around || (!link.test.is_always() && (link.test.calls_out() || scope.name != "key"))
        };
        if observers.iter().chain(rest.first()).any(needs_jp) {
            // Advice that only observes must not change the arguments by changing the list that it is shown.
            let args =
                if scope.args == "args" && !(takes_value && rest.is_empty()) { "args.slice()" } else { &scope.args };
            let reader = if matches!(protocol.core, Core::Runtime(_)) { "void 0" } else { &scope.body };
            code += &format!(
                "const jp = {}; ",
                self.join_point(&["site", "self", &scope.target, args, &scope.key, reader])
            );
        }

        let mut terminal = match rest.split_first() {
            Some((link, inner)) => {
                let next = self.level(inner, site, protocol, false);
                code += if mode.is_async && mode.is_generator { "let given; " } else { "" };
                self.wrapping(link, &next, &scope, mode)
            }
            None => core,
        };
        let has_after = observers.iter().any(|link| link.when().is_after());
        if mode.is_generator {
            terminal = format!("yield* {}({terminal})", self.module.runtime("delegate"));
        } else if mode.is_async && has_after {
            terminal = format!("await ({terminal})");
        }
        if has_after {
            code += &format!(
                "let result; {} return {};",
                self.observe(observers, &format!("result = {terminal};"), &scope, mode),
                if takes_value { "value" } else { "result" }
            );
        } else {
            code += &self.observe(observers, &finish(&terminal), &scope, mode);
        }
        // The woven function is async already, and each further promise would delay its result.
        mode.is_async &= mode.is_generator || !is_first || !observers.is_empty();
        self.module.function(if is_first { protocol.hint } else { "proceed" }, &mode.head(), parameters, &code)
    }

    /// The expression that runs a wrapping link around the level named `next`.
    fn wrapping(&mut self, link: &Link, next: &str, scope: &Scope, mode: Mode) -> String {
        let go_on = format!("{next}({})", scope.arguments());
        let wrapped = match link.role {
            Role::Flow(flow) => {
                let enter = match mode {
                    Mode { is_generator: true, .. } => "enterGeneratorFlow",
                    Mode { is_async: true, .. } => "enterAsyncFlow",
                    _ => "enterFlow",
                };
                let bound = join(link.bound.iter().map(|value| self.value(value, scope)), ", ");
                format!("{}({}, [{bound}], () => {go_on})", self.module.runtime(enter), quote(&flow.key))
            }
            Role::Advice(advice) if advice.when == When::Around => {
                let tracked = self
                    .file
                    .config
                    .demands
                    .tracks_advice
                    .then(|| format!("{}({next})", self.module.runtime("outsideAdvice")));
                let next = tracked.as_deref().unwrap_or(next);
                let jp = self.join_point(&["site", "self", &scope.target, &scope.args, &scope.key, &scope.body, next]);
                let call = self.call(advice, link, &[&jp], scope, false);
                match mode.is_async && mode.is_generator {
                    // Awaiting only a promise keeps the generator starting at once.
                    true => format!("({}(given = {call}) ? await given : given)", self.module.runtime("isThenable")),
                    false => call,
                }
            }
            Role::Advice(advice) => {
                let statement = self.after_statement(advice, link, scope);
                let on = |parameter: &str, unless: When| {
                    if advice.when == unless { "void 0".into() } else { format!("({parameter}) => {{ {statement} }}") }
                };
                let (on_result, on_error) = (on("result", When::AfterThrowing), on("error", When::AfterReturning));
                return format!("{}(() => {go_on}, {on_result}, {on_error})", self.module.runtime("settle"));
            }
        };
        if link.test.is_always() {
            wrapped
        } else {
            format!("{} ? {wrapped} : {go_on}", self.condition(&link.test, scope))
        }
    }

    /// Nests before and after advice around the statements of `core`, which leave any result in `scope.result`.
    pub(super) fn observe(&mut self, links: &[Link], core: &str, scope: &Scope, mode: Mode) -> String {
        let layers: Vec<_> = links.iter().map(|link| (link.when(), self.observer(link, scope, mode))).collect();
        self.nest(&layers, core, scope, mode)
    }

    /// The statement that runs one before or after advice.
    pub(super) fn observer(&mut self, link: &Link, scope: &Scope, mode: Mode) -> String {
        let Role::Advice(advice) = link.role else { return String::new() };
        if advice.when.is_after() {
            return self.after_statement(advice, link, scope);
        }
        let (call, pending) = (self.call(advice, link, &[&scope.jp], scope, !mode.is_async), &scope.pending);
        let statement = match mode.is_async {
            // Awaiting only a promise keeps the function starting at once.
            true => format!(
                "{{ const {pending} = {call}; if ({}({pending})) await {pending}; }}",
                self.module.runtime("isThenable")
            ),
            false => format!("{call};"),
        };
        self.guarded(&link.test, None, &statement, scope)
    }

    pub(super) fn nest(&mut self, layers: &[(When, String)], core: &str, scope: &Scope, mode: Mode) -> String {
        let error = &scope.error;
        layers.iter().rev().fold(core.to_string(), |inner, (when, statement)| match when {
            When::Around | When::Before => format!("{statement} {inner}"),
            When::After => format!("try {{ {inner} }} finally {{ {statement} }}"),
            When::AfterThrowing => format!("try {{ {inner} }} catch ({error}) {{ {statement} throw {error}; }}"),
            When::AfterReturning if mode.may_jump => {
                let threw = self.module.local("threw");
                let attempt = format!("try {{ {inner} }} catch ({error}) {{ {threw} = true; throw {error}; }}");
                format!("{{ let {threw} = false; {attempt} finally {{ if (!{threw}) {{ {statement} }} }} }}")
            }
            When::AfterReturning => format!("{inner} {statement}"),
        })
    }

    fn after_statement(&mut self, advice: &Advice, link: &Link, scope: &Scope) -> String {
        let outcome = match advice.when {
            When::AfterReturning => Some(scope.result.as_str()),
            When::AfterThrowing => Some(scope.error.as_str()),
            _ => None,
        };
        let filter = advice.filter.as_ref().zip(outcome).map(|(pattern, outcome)| self.type_test(pattern, outcome));
        let call =
            self.call(advice, link, &[scope.jp.as_str()].into_iter().chain(outcome).collect::<Vec<_>>(), scope, false);
        self.guarded(&link.test, filter, &format!("{call};"), scope)
    }

    fn guarded(&mut self, test: &Residue, filter: Option<String>, statement: &str, scope: &Scope) -> String {
        let conditions =
            join((!test.is_always()).then(|| self.condition(test, scope)).into_iter().chain(filter), " && ");
        if conditions.is_empty() { statement.into() } else { format!("if ({conditions}) {statement}") }
    }

    /// Calls the advice through a function that the file's places share, and that says why if it cannot run.
    /// `refuses_promise` is for where nothing can wait for one.
    fn call(&mut self, advice: &Advice, link: &Link, leading: &[&str], scope: &Scope, refuses_promise: bool) -> String {
        let export = self.module.import(advice.module, advice.class.as_ref().unwrap_or(&advice.name));
        let callee = match advice.class {
            Some(_) => format!("{}({export}){}", self.module.runtime("aspectOf"), property(&advice.name)),
            None => export.clone(),
        };
        let bound: Vec<_> = link.bound.iter().map(|value| self.value(value, scope)).collect();
        let parameters =
            join(["jp".into()].into_iter().chain((1..leading.len() + bound.len()).map(|n| format!("value{n}"))), ", ");
        let (name, module) = (quote(&advice.name), &self.file.config.modules[advice.module]);
        let mut call = format!("{callee}({parameters})");
        if self.file.config.demands.tracks_advice {
            call = format!("{}(() => {call})", self.module.runtime("insideAdvice"));
        }
        // Once the advice is inlined, a test of `undefined` costs nothing, and a call would still check its callee.
        let attempt = match refuses_promise {
            true => format!(
                "const result = {call}; if (result !== void 0) {}(result, {name});",
                self.module.runtime("sync")
            ),
            false => format!("return {call};"),
        };
        let module = quote(&module.path().unwrap_or(module.specifier.clone()));
        let explain = format!("{}(error, jp, {name}, {module}, () => {export});", self.module.runtime("explain"));
        let body = format!("try {{ {attempt} }} catch (error) {{ {explain} throw error; }}");
        let function = self.module.function(&format!("run {}", advice.name), "function", &parameters, &body);
        format!("{function}({})", join(leading.iter().copied().chain(bound.iter().map(String::as_str)), ", "))
    }
}
