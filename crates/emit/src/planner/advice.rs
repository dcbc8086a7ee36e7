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

use weftwork_analysis::{Action, Residue, Role};
use weftwork_config::{Advice, When};
use weftwork_pointcut::Kind;
use weftwork_text::literal::{join, property, quote};

use super::Planner;
use super::inline::Parts;
use super::sites::SiteId;

/// What a level takes after `site` and `self`.
#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Target,
    Key,
    Body,
    Args,
    /// The one argument of a write.
    Value,
}

/// What every level after the first takes, and `JoinPoint.proceed` passes.
pub const ALL_INPUTS: &[Input] = &[Input::Target, Input::Key, Input::Body, Input::Args];

impl Input {
    fn name(self) -> &'static str {
        ["target", "key", "body", "args", "value"][self as usize]
    }
}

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
    /// The function that inlined around advice proceeds by.
    pub proceed: Option<String>,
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
    pub kind: Kind,
    /// What the first level takes, in order.
    pub inputs: &'a [Input],
    /// Statements for the start of the first level.
    pub prologue: String,
    pub core: Core<'a>,
    pub mode: Mode,
    pub strict: bool,
}

pub enum Core<'a> {
    /// A runtime function that takes `ALL_INPUTS`.
    Runtime(&'static str),
    /// An expression over `target`, `key` and `body`.
    Read(&'a str),
    /// The same, given the expression of the new value.
    Write(&'a dyn Fn(&str) -> String),
}

impl Scope {
    fn of_level(site_id: SiteId, inputs: &[Input], kind: Kind) -> Self {
        let or = |input: Input, otherwise: &str| {
            String::from(if inputs.contains(&input) { input.name() } else { otherwise })
        };
        let is_execution = kind == Kind::Execution;
        Self {
            site_id,
            site: "site".into(),
            this: "self".into(),
            target: or(Input::Target, if is_execution { "self" } else { "void 0" }),
            key: or(Input::Key, "void 0"),
            body: or(Input::Body, "void 0"),
            args: or(Input::Args, if inputs.contains(&Input::Value) { "args" } else { "[]" }),
            name: String::from(if is_execution { "jp.signature.name" } else { "key" }),
            jp: "jp".into(),
            result: "result".into(),
            error: "error".into(),
            pending: "pending".into(),
            proceed: None,
        }
    }

    fn arguments(&self) -> String {
        format!("{}, {}, {}, {}, {}, {}", self.site, self.this, self.target, self.key, self.body, self.args)
    }

    fn parts(&self) -> Parts<'_> {
        let Self { site, this, target, args, key, body, .. } = self;
        Parts { site, this, target, args, key, body }
    }
}

impl Protocol<'_> {
    pub fn of_execution(mode: Mode) -> Self {
        let (inputs, core) = (&[Input::Args, Input::Body], Core::Runtime("invoke"));
        Self { kind: Kind::Execution, inputs, prologue: String::new(), core, mode, strict: false }
    }

    /// Its core calls a function that is written at the place.
    fn runs_own_body(&self) -> bool {
        matches!(self.kind, Kind::Execution | Kind::Statement)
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
            proceed: None,
            jp,
        }
    }

    /// The join point that `actions` share, none of which proceeds.
    pub(super) fn join_point<'a>(
        &mut self,
        site: SiteId,
        actions: impl IntoIterator<Item = &'a Action<'a>>,
        parts: Parts,
    ) -> String {
        match self.parts_read(site, actions) {
            Some(read) => self.plain_join_point(site, &read, parts),
            None => self.real_join_point(parts, "void 0"),
        }
    }

    fn real_join_point(&mut self, Parts { site, this, target, args, key, body }: Parts, next: &str) -> String {
        let parts = [site, this, target, args, key, body, next];
        let needed = parts.iter().rposition(|part| *part != "void 0").map_or(0, |last| last + 1);
        format!("new {}({})", self.module.hot("WovenJoinPoint"), parts[..needed].join(", "))
    }

    /// Declares the functions that run `actions`, and gives the name of the first.
    pub(super) fn chain(&mut self, actions: &[Action], site: SiteId, protocol: &Protocol) -> String {
        let name = self.level(actions, site, protocol, true);
        self.module.constant(name)
    }

    fn level(&mut self, actions: &[Action], site: SiteId, protocol: &Protocol, is_first: bool) -> String {
        let mut mode = protocol.mode;
        let inputs = if is_first { protocol.inputs } else { ALL_INPUTS };
        let scope = Scope::of_level(site, inputs, protocol.kind);
        let takes_value = inputs.contains(&Input::Value);
        let core = match &protocol.core {
            Core::Runtime(name) if actions.is_empty() && !is_first => return self.module.runtime(name),
            Core::Runtime(name) => format!("{}({})", self.module.runtime(name), scope.arguments()),
            Core::Read(expression) => expression.to_string(),
            Core::Write(write) => format!("void ({})", write(if takes_value { "value" } else { "args[0]" })),
        };
        let (observers, rest) =
            actions.split_at(actions.iter().position(|action| action.wraps(mode.is_async)).unwrap_or(actions.len()));

        let mut code = String::from(if protocol.strict { "\"use strict\"; " } else { "" });
        let finish = |expression: &str| {
            if takes_value { format!("{expression}; return value;") } else { format!("return {expression};") }
        };
        if is_first {
            code += &protocol.prologue;
            code += if takes_value { "const args = [value]; " } else { "" };
            // Most runs of a place that is matched at run time are not for this advice, and need no join point.
            if !protocol.runs_own_body()
                && actions.iter().all(|action| !action.test.is_always() && !action.test.calls_out())
            {
                let any = self.condition(&Residue::any(actions.iter().map(|action| action.test.clone())), &scope);
                code += &format!("if (!({any})) {{ {} }} ", finish(&core));
            }
        }
        let needs_jp = |action: &Action| {
            action.when() != When::Around
                || (!action.test.is_always() && (action.test.calls_out() || protocol.kind == Kind::Execution))
        };
        if observers.iter().chain(rest.first()).any(needs_jp) {
            // Advice that only observes must not change the arguments by changing the list that it is shown.
            let is_shared = inputs.contains(&Input::Args) || (takes_value && !rest.is_empty());
            let args = if is_shared { "args.slice()" } else { &scope.args };
            let body = if matches!(protocol.core, Core::Runtime(_)) { "void 0" } else { &scope.body };
            let sharing = observers.iter().chain(rest.first()).filter(|action| needs_jp(action));
            code += &format!("const jp = {}; ", self.join_point(site, sharing, Parts { args, body, ..scope.parts() }));
        }

        let mut terminal = match rest.split_first() {
            Some((action, inner)) => {
                let next = self.level(inner, site, protocol, false);
                code += if mode.is_async && mode.is_generator { "let given; " } else { "" };
                self.wrapping(action, &next, &scope, mode, inner.is_empty() && protocol.runs_own_body())
            }
            None => core,
        };
        let has_after = observers.iter().any(|action| action.when().is_after());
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
        let parameters = join(["site", "self"].into_iter().chain(inputs.iter().map(|input| input.name())), ", ");
        self.module.function(if is_first { protocol.kind.name() } else { "proceed" }, &mode.head(), &parameters, &code)
    }

    /// The expression that runs a wrapping action around the level named `next`.
    fn wrapping(&mut self, action: &Action, next: &str, scope: &Scope, mode: Mode, calls_body: bool) -> String {
        let go_on = format!("{next}({})", scope.arguments());
        let wrapped = match action.role {
            Role::Flow(flow) => {
                let enter = match mode {
                    Mode { is_generator: true, .. } => "enterGeneratorFlow",
                    Mode { is_async: true, .. } => "enterAsyncFlow",
                    _ => "enterFlow",
                };
                let bound = join(action.bound.iter().map(|value| self.value(value, scope)), ", ");
                format!("{}({}, [{bound}], () => {go_on})", self.module.runtime(enter), quote(&flow.key))
            }
            Role::Advice(advice) if advice.when == When::Around => {
                let tracked = self
                    .file
                    .config
                    .demands
                    .tracks_advice
                    .then(|| format!("{}({next})", self.module.runtime("outsideAdvice")));
                let (next, calls_body) = tracked.as_deref().map_or((next, calls_body), |tracked| (tracked, false));
                let (site, read) = (scope.site_id, self.parts_read(scope.site_id, [action]));
                let jp = match &read {
                    Some(read) => self.plain_join_point(site, read, scope.parts()),
                    None => self.real_join_point(scope.parts(), next),
                };
                let proceed = read.and_then(|read| self.proceed_for(site, &read, next, calls_body));
                let Scope { this, target, key, body, args, .. } = scope;
                let jp = if proceed.is_some() { format!("{this}, {target}, {key}, {body}, {args}, {jp}") } else { jp };
                let scope = &Scope { proceed, ..scope.clone() };
                let call = self.call(advice, action, &[&jp], scope, false);
                match mode.is_async && mode.is_generator {
                    // Awaiting only a promise keeps the generator starting at once.
                    true => format!("({}(given = {call}) ? await given : given)", self.module.runtime("isThenable")),
                    false => call,
                }
            }
            Role::Advice(advice) => {
                let statement = self.after_statement(advice, action, scope);
                let on = |parameter: &str, unless: When| {
                    if advice.when == unless { "void 0".into() } else { format!("({parameter}) => {{ {statement} }}") }
                };
                let (on_result, on_error) = (on("result", When::AfterThrowing), on("error", When::AfterReturning));
                return format!("{}(() => {go_on}, {on_result}, {on_error})", self.module.runtime("settle"));
            }
        };
        if action.test.is_always() {
            wrapped
        } else {
            format!("{} ? {wrapped} : {go_on}", self.condition(&action.test, scope))
        }
    }

    /// Nests before and after advice around the statements of `core`, which leave any result in `scope.result`.
    pub(super) fn observe(&mut self, actions: &[Action], core: &str, scope: &Scope, mode: Mode) -> String {
        let layers: Vec<_> = actions.iter().map(|action| (action.when(), self.observer(action, scope, mode))).collect();
        self.nest(&layers, core, scope, mode)
    }

    /// The statement that runs one before or after advice.
    pub(super) fn observer(&mut self, action: &Action, scope: &Scope, mode: Mode) -> String {
        let Role::Advice(advice) = action.role else { return String::new() };
        if advice.when.is_after() {
            return self.after_statement(advice, action, scope);
        }
        let (call, pending) = (self.call(advice, action, &[&scope.jp], scope, !mode.is_async), &scope.pending);
        let statement = match mode.is_async {
            // Awaiting only a promise keeps the function starting at once.
            true => format!(
                "{{ const {pending} = {call}; if ({}({pending})) await {pending}; }}",
                self.module.runtime("isThenable")
            ),
            false => format!("{call};"),
        };
        self.guarded(&action.test, None, &statement, scope)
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

    fn after_statement(&mut self, advice: &Advice, action: &Action, scope: &Scope) -> String {
        let outcome = match advice.when {
            When::AfterReturning => Some(scope.result.as_str()),
            When::AfterThrowing => Some(scope.error.as_str()),
            _ => None,
        };
        let filter = advice.filter.as_ref().zip(outcome).map(|(pattern, outcome)| self.type_test(pattern, outcome));
        let call = self.call(
            advice,
            action,
            &[scope.jp.as_str()].into_iter().chain(outcome).collect::<Vec<_>>(),
            scope,
            false,
        );
        self.guarded(&action.test, filter, &format!("{call};"), scope)
    }

    fn guarded(&mut self, test: &Residue, filter: Option<String>, statement: &str, scope: &Scope) -> String {
        let conditions =
            join((!test.is_always()).then(|| self.condition(test, scope)).into_iter().chain(filter), " && ");
        if conditions.is_empty() { statement.into() } else { format!("if ({conditions}) {statement}") }
    }

    /// Calls the advice through a function that the file's places share, and that says why if it cannot run.
    /// `refuses_promise` is for where nothing can wait for one.
    fn call(
        &mut self,
        advice: &Advice,
        action: &Action,
        leading: &[&str],
        scope: &Scope,
        refuses_promise: bool,
    ) -> String {
        let export = match &advice.copy {
            Some(copy) => self.copy_for(advice, copy, scope),
            None => self.module.import(advice.module, advice.class.as_ref().unwrap_or(&advice.name)),
        };
        let callee = match advice.class {
            Some(_) => format!("{}({export}){}", self.module.runtime("aspectOf"), property(&advice.name)),
            None => export.clone(),
        };
        let bound: Vec<_> = action.bound.iter().map(|value| self.value(value, scope)).collect();
        let arguments = join(leading.iter().copied().chain(bound.iter().map(String::as_str)), ", ");
        let (name, module) = (quote(&advice.name), &self.file.config.modules[advice.module]);
        if let Some(copy) = advice.copy.as_ref().filter(|_| self.parts_read(scope.site_id, [action]).is_some()) {
            let call = self.tracked(format!("{callee}({arguments})"));
            let may_give_promise = refuses_promise && (copy.gives_value || copy.is_async);
            return if may_give_promise { format!("{}({call}, {name})", self.module.hot("sync")) } else { call };
        }

        let parameters =
            join(["jp".into()].into_iter().chain((1..leading.len() + bound.len()).map(|n| format!("value{n}"))), ", ");
        let call = self.tracked(format!("{callee}({parameters})"));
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
        format!("{}({arguments})", self.module.constant(function))
    }

    /// `adviceexecution()` must know that this call is running.
    fn tracked(&mut self, call: String) -> String {
        match self.file.config.demands.tracks_advice {
            true => format!("{}(() => {call})", self.module.runtime("insideAdvice")),
            false => call,
        }
    }
}
