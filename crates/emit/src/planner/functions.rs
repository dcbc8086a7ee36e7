//! Weaves executions. The function itself stays, which keeps its name, length, hoisting and metadata.
//!
//! Before and after advice go into the body:
//!
//! ```js
//! function add(a, b) {
//!   const _jp = new _JoinPoint(_add, this, this, _list.apply(null, arguments));
//!   _run_check(_jp);
//!   return a + b;
//! }
//! ```
//!
//! For around advice the parameters and body move into an inner function, which `proceed` calls. It is made once
//! where the woven function is:
//!
//! ```js
//! function add(a, b) {
//!   return _execution(_add, this, _list.apply(null, arguments), _add.body || (_add.body = function (a, b) { … }));
//! }
//! ```

use weftwork_analysis::{Action, PlaceId};
use weftwork_config::When;
use weftwork_facts::copy::Part;
use weftwork_facts::{Body, Function, FunctionForm, Key, Parameter, This};
use weftwork_pointcut::Modifier;
use weftwork_text::literal::{join, property};

use super::Planner;
use super::advice::{Mode, Protocol};
use super::inline::Parts;
use super::sites::SiteId;
use crate::edits::FunctionEdit;

/// One function while it is planned.
pub struct Execution<'a> {
    pub function: &'a Function,
    pub body: &'a Body,
    pub site: SiteId,
    pub mode: Mode,
    /// What stands for the function's own statements.
    pub statements: &'a str,
    /// A tool would refuse `this` and `arguments` in it.
    pub avoids_this: bool,
    pub is_guarded: bool,
    pub edit: FunctionEdit,
}

impl Execution<'_> {
    /// Whether it is woven as an arrow is, without `arguments` or a `this` of its own.
    fn is_arrow(&self) -> bool {
        let is_converted = self.edit.becomes.is_some();
        (self.function.form == FunctionForm::Arrow && !is_converted) || (self.avoids_this && !self.body.uses_arguments)
    }

    /// The function's `length`.
    fn length(&self) -> usize {
        self.function.parameters.iter().take_while(|parameter| !parameter.has_default && !parameter.is_rest).count()
    }

    /// Whether its statements mean the same inside a `try`, with each `return` made into an assignment.
    fn is_safe_in_block(&self) -> bool {
        !self.body.declares_functions && !self.body.uses_with
    }

    /// The parameters that it declares again with `var`, which an inner function must start with.
    fn redeclared(&self) -> String {
        join((0..self.body.redeclared_parameters).map(|n| format!("$redeclared{n}")), ", ")
    }
}

impl Planner<'_> {
    pub(super) fn plan_functions(&mut self) {
        for (index, function) in self.file.facts.functions.iter().enumerate() {
            let (Some(body), Some(place)) = (&function.body, self.enter(PlaceId::Function(index))) else { continue };
            let member = &place.shadow.member;
            let is_generator = member.has(Modifier::Generator);
            let mode = Mode { is_async: member.has(Modifier::Async), is_generator, may_jump: is_generator };
            let actions = self.guard_outside_decorators(place, mode);
            let after_super = self.file.is_derived_constructor(index) && body.has_plain_super_call;
            let mut execution = Execution {
                function,
                body,
                site: self.site(&place.shadow),
                mode,
                statements: "$body;",
                avoids_this: body.is_remote || self.is_react_handler(place, function, body),
                is_guarded: place.is_guarded(),
                edit: FunctionEdit { index, at: function.at, after_super, ..FunctionEdit::default() },
            };
            let code = if self.file.has_scattered_super_call(index) {
                self.at_each_super_call(&mut execution, &actions)
            } else if let Some((hook, start)) = self.split_component(&mut execution) {
                start + &self.calling_hook(&mut execution, &actions, &hook)
            } else {
                self.execution(&mut execution, &actions)
            };
            let body = self.module.template(code);
            self.plan.functions.push(FunctionEdit { body, ..execution.edit });
        }
    }

    pub(super) fn execution(&mut self, it: &mut Execution, actions: &[Action]) -> String {
        let has_after = actions.iter().any(|action| action.when().is_after());
        let this = self.convert_arrow(it).unwrap_or_else(|| self.own_this(it));
        let cannot_list_arguments = match it.is_arrow() {
            // An arrow needs a rest parameter, which a function that says "use strict" cannot have.
            true => {
                it.body.says_strict
                    || it.body.clashes_with_parameters
                    || (it.body.uses_eval && !it.function.has_simple_parameters())
            }
            false => it.body.hides_arguments,
        };
        if actions.iter().any(|action| action.wraps(it.mode.is_async))
            || (has_after && !it.is_safe_in_block())
            || cannot_list_arguments
            // React Compiler refuses a `finally`, and the pattern that takes the place of parameters.
            || ((has_after || !it.function.has_simple_parameters()) && self.file.is_inside_react(&it.function.context))
        {
            self.wrapped(it, actions, &this)
        } else {
            self.inline(it, actions, &this)
        }
    }

    fn own_this(&mut self, it: &Execution) -> String {
        match it.function.form {
            _ if !it.is_arrow() => "this".into(),
            FunctionForm::Arrow if !it.body.is_remote => self.this(&it.function.context, it.is_guarded),
            _ => "void 0".into(),
        }
    }

    /// A runner reads all the parameters of such a function: a callback, or one in a file of tests.
    pub(super) fn may_be_test(&self, function: &Function) -> bool {
        let is_runner = |module: &str| module.contains("vitest") || module.contains("playwright");
        matches!(function.key, Key::None) || self.file.facts.imports.iter().any(|(_, import)| is_runner(&import.module))
    }

    fn inline(&mut self, it: &mut Execution, actions: &[Action], this: &str) -> String {
        let scope = self.inline_scope(it.site);
        let (mut code, args) = match self.parts_read(it.site, actions) {
            Some(read) if !read.contains(&Part::Args) => Default::default(),
            _ if it.is_arrow() => self.inline_arrow_arguments(it),
            _ => (String::new(), self.own_arguments()),
        };
        code += &format!(
            "const {} = {}; ",
            scope.jp,
            self.join_point(it.site, actions, Parts::of_execution(&scope.site, this, &args))
        );
        let layers: Vec<_> =
            actions.iter().map(|action| (action.when(), self.observer(action, &scope, it.mode))).collect();
        code + &self.around_statements(it, &layers)
    }

    /// Puts the function's statements inside the layers of advice.
    fn around_statements(&mut self, it: &mut Execution, layers: &[(When, String)]) -> String {
        let scope = self.inline_scope(it.site);
        let (result, statements) = (&scope.result, it.statements);
        let has_after = layers.iter().any(|(when, _)| when.is_after());
        let settles = has_after && it.mode.is_async && !it.mode.is_generator;
        let core = if has_after && !it.is_safe_in_block() {
            format!("{result} = (({0}) => {{ {statements} }})({0});", it.redeclared())
        } else if settles || layers.iter().any(|(when, _)| *when == When::AfterReturning) {
            // The result is awaited outside the body, so that the body's own `catch` and `finally` do not see it settle.
            let label = self.module.local("body");
            let value = if it.mode.is_async && it.mode.is_generator { "await $value" } else { "$value" };
            it.edit.returns = Some(self.module.template(format!("{label}: {{ {result} = {value}; break {label}; }}")));
            let settle = if settles {
                format!("if ({}({result})) {result} = await {result};", self.module.runtime("isObject"))
            } else {
                String::new()
            };
            format!("{label}: {{ {statements} {result} = void 0; }} {settle}")
        } else {
            return self.nest(layers, statements, &scope, it.mode);
        };
        format!("let {result}; {} return {result};", self.nest(layers, &core, &scope, it.mode))
    }

    /// The arguments as `$pattern` reads them. It is an object pattern, as the program may have changed how arrays iterate.
    fn for_pattern(&mut self, it: &Execution, args: &str) -> String {
        match it.function.parameters.iter().position(|parameter| parameter.is_rest) {
            Some(position) => format!("{}({args}, {position})", self.module.runtime("withRest")),
            None => args.into(),
        }
    }

    fn own_arguments(&mut self) -> String {
        format!("{}.apply(null, arguments)", self.module.hot("list"))
    }

    /// An arrow has no `arguments`, so it gains a rest parameter. Its `length` stays.
    fn arrow_arguments(&mut self, it: &mut Execution, names: Vec<String>) -> String {
        let args = self.passed(names.len());
        it.edit.stand_ins = Some(names);
        it.edit.rest = Some(self.module.local("rest"));
        args
    }

    fn passed(&mut self, count: usize) -> String {
        format!("{}([{}], ${count})", self.module.hot("passed"), join((0..count).map(|n| format!("${n}")), ", "))
    }

    /// Gives any statements that must come first, and the list of arguments.
    fn inline_arrow_arguments(&mut self, it: &mut Execution) -> (String, String) {
        let parameters = &it.function.parameters;
        if !it.function.has_simple_parameters() {
            let names = (0..it.length()).map(|_| self.module.fresh("parameter")).collect();
            let (list, args) = (self.module.local("args"), self.arrow_arguments(it, names));
            (format!("const {list} = {args}; let $pattern = {}; ", self.for_pattern(it, &list)), list)
        } else if parameters.last().is_some_and(|last| last.is_rest) {
            (String::new(), self.passed(it.length()))
        } else {
            (
                String::new(),
                self.arrow_arguments(it, parameters.iter().filter_map(|parameter| parameter.name.clone()).collect()),
            )
        }
    }

    /// For a component whose parameters and body have moved into `hook`.
    fn calling_hook(&mut self, it: &mut Execution, actions: &[Action], hook: &str) -> String {
        let (chain, this, args) =
            (self.chain(actions, it.site, &Protocol::of_execution(it.mode)), self.own_this(it), self.stand_ins(it));
        format!("return {chain}({}, {this}, {args}, {hook});", self.site_name(it.site))
    }

    /// Otherwise they move with the body, so that around advice can supply an argument before a pattern reads it.
    fn must_keep_parameters(&self, it: &Execution) -> bool {
        // Vitest and Playwright read a first pattern to learn which fixtures to pass.
        let count = if self.may_be_test(it.function) { usize::MAX } else { 1 };
        let is_read = it.function.parameters.iter().take(count).any(|parameter| parameter.is_object_pattern);
        // An `eval` may need the `new.target` of the function, and also its `arguments`.
        let evaluates = it.body.uses_eval && it.body.names_new_target && it.body.names_arguments;
        // A constructor's parameters are needed before `super()`, and a generator's are bound before its first `next()`.
        it.function.form == FunctionForm::Constructor
            || (it.mode.is_generator && !it.function.has_simple_parameters())
            || ((is_read || evaluates) && !it.is_arrow() && !it.body.hides_arguments)
    }

    fn wrapped(&mut self, it: &mut Execution, actions: &[Action], this: &str) -> String {
        let (chain, stays) =
            (self.chain(actions, it.site, &Protocol::of_execution(it.mode)), self.must_keep_parameters(it));
        let is_inlined = actions.iter().filter_map(Action::advice).any(|advice| advice.is_inline);
        let (prologue, mut args, body) =
            if stays { self.keeping_parameters(it) } else { self.moving_parameters(it, is_inlined) };
        if it.mode.is_generator && actions.iter().any(Action::is_guard) {
            args = self.with_caller(it, args);
        }
        let call = format!("{chain}({}, {this}, {args}, {body})", self.site_name(it.site));
        match it.mode.is_generator {
            true => format!("{prologue}return yield* {}({call});", self.module.runtime("delegate")),
            // Compiled to ES5, a `return` reads `this` before its value, which here is what calls `super()`.
            false if it.edit.super_call.is_some() => {
                format!("{prologue}const {0} = {call}; return {0};", self.module.local("result"))
            }
            false => format!("{prologue}return {call};"),
        }
    }

    /// A generator's advice runs at its first step, and a guard must still see the context of the call. A rest parameter
    /// never has this property, so its default always runs: `function* rows(...{ caller: _caller = _noteCaller() })`.
    fn with_caller(&mut self, it: &mut Execution, args: String) -> String {
        let rest = it.function.parameters.last().filter(|parameter| parameter.is_rest);
        let must_keep_rest = rest.is_some_and(|rest| it.edit.stand_ins.is_none() || !rest.marks.decorators.is_empty());
        if it.body.says_strict || must_keep_rest || it.body.uses_callee {
            return args;
        }
        if let (Some(names), Some(_)) = (&mut it.edit.stand_ins, rest) {
            names.pop();
        }
        let (caller, note) = (self.module.local("caller"), self.module.runtime("noteCaller"));
        it.edit.on_call = Some(self.module.expression(&format!("(...{{ caller: {caller} = {note}() }}) => 0")));
        format!("{}({caller}, {args})", self.module.runtime("withCaller"))
    }

    /// Gives the function plain names for parameters, and gives the list of its arguments.
    fn stand_ins(&mut self, it: &mut Execution) -> String {
        let count = if it.is_arrow() { it.length() } else { it.function.parameters.len() };
        let stand_in = |parameter: &Parameter| match &parameter.name {
            Some(name) if name != "arguments" => name.clone(),
            _ => self.module.fresh("parameter"),
        };
        let names = it.function.parameters[..count].iter().map(stand_in).collect();
        if it.is_arrow() {
            it.edit.drops_strict = it.body.says_strict;
            self.arrow_arguments(it, names)
        } else {
            it.edit.stand_ins = Some(names);
            self.own_arguments()
        }
    }

    fn moving_parameters(&mut self, it: &mut Execution, is_inlined: bool) -> (String, String, String) {
        let args = self.stand_ins(it);
        let statements = format!("{}{}", if it.edit.drops_strict { "\"use strict\"; " } else { "" }, it.statements);
        let (prologue, inner, captures) = self.inner_function(it, "$parameters", &statements);
        let body = if self.file.runs_once(&it.function.context) && !captures {
            let site = self.site_name(it.site);
            let site = if is_inlined { self.module.constant(site) } else { site };
            format!("{site}.body || ({site}.body = {inner})")
        } else {
            inner
        };
        (prologue, args, body)
    }

    /// `proceed` with other arguments, or for a second time, binds the parameters anew.
    fn keeping_parameters(&mut self, it: &mut Execution) -> (String, String, String) {
        let (args, given) = (self.module.local("args"), self.module.local("given"));
        let mut prologue = format!("const {args} = {}; ", self.own_arguments());
        let mut statements = it.statements.to_string();
        if it.body.redeclared_parameters > 0 {
            let (outer, names) = (self.module.local("outer"), it.redeclared());
            prologue += &format!("const {outer} = () => [{names}]; ");
            statements = format!("var [{names}] = {outer}(); {statements}");
        }
        let (captures, inner, _) = self.inner_function(it, "", &statements);
        if it.function.parameters.is_empty() {
            return (prologue + &captures, args, inner);
        }
        let properties = it
            .function
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, parameter)| parameter.is_property && it.edit.super_call.is_none());
        let assignments = join(
            properties.filter_map(|(n, parameter)| Some(format!("this{} = ${n};", property(parameter.name.as_ref()?)))),
            " ",
        );
        let rebind = format!("({given}) => {{ ($pattern = {}); {assignments} }}", self.for_pattern(it, &given));
        let body = format!("{}({args}, {rebind}, {inner})", self.module.runtime("rebinding"));
        (prologue + &captures, args, body)
    }

    /// Gives statements that must come first, the function, and whether it depends on the call that makes it.
    fn inner_function(&mut self, it: &mut Execution, parameters: &str, statements: &str) -> (String, String, bool) {
        let Body { uses_super, uses_new_target, uses_eval, .. } = *it.body;
        // Only an arrow shows an `eval` the function's `new.target`.
        let evaluates = uses_eval && (it.body.names_new_target || !it.body.names_arguments);
        let uses_arguments = it.body.uses_arguments && !evaluates;
        let is_async = if it.mode.is_async { "async " } else { "" };
        // Compiling an async arrow that uses `super` for an old target, SWC loses its result.
        let needs_own = it.mode.is_generator || uses_arguments || it.body.hides_arguments || it.mode.is_async;
        if it.is_arrow()
            || it.function.form == FunctionForm::Constructor
            || (!needs_own && (uses_super || uses_new_target || evaluates))
        {
            let may_use_own =
                it.body.uses_this || it.body.has_this_in_jsx || uses_super || uses_new_target || uses_eval;
            let captures =
                !it.is_arrow() || it.function.context.this != This::Absent || (it.avoids_this && may_use_own);
            return (String::new(), format!("{is_async}({parameters}) => {{ {statements} }}"), captures);
        }
        let (mut prologue, mut statements) = (String::new(), statements.to_string());
        if uses_new_target {
            let name = self.module.local("newTarget");
            prologue += &format!("const {name} = new.target; ");
            it.edit.new_target = Some(self.module.expression(&name));
        }
        if uses_arguments && it.body.uses_callee {
            let outer = self.module.local("outerArguments");
            prologue += &format!("const {outer} = arguments; ");
            statements = format!("{}(arguments, {outer}); {statements}", self.module.runtime("keepCallee"));
        }
        // Only a method can say `super`. This one's parent forwards to the real one.
        let inner = if uses_super || (it.body.uses_eval && it.function.form == FunctionForm::Method) {
            let parent = format!(
                "{}((key) => super[key], (key, value) => {{ super[key] = value; }})",
                self.module.runtime("forwardSuper")
            );
            let star = if it.mode.is_generator { "*" } else { "" };
            // For old targets, SWC confuses two object literals that use `super` in one function.
            let name = self.module.local("parent");
            format!(
                "(function ({name}) {{ return {{ __proto__: {name}, {is_async}{star}body({parameters}) {{ {statements} }} }}.body; }})({parent})"
            )
        } else {
            format!("{} ({parameters}) {{ {statements} }}", it.mode.head())
        };
        let captures = !prologue.is_empty() || inner.starts_with('(');
        (prologue, inner, captures)
    }

    /// For a derived constructor whose body cannot be split at `super()`: before advice runs as each such call
    /// returns, and after advice runs only if it was reached.
    fn at_each_super_call(&mut self, it: &mut Execution, actions: &[Action]) -> String {
        let (wrapping, observers): (Vec<_>, Vec<_>) = actions.iter().cloned().partition(|action| action.wraps(false));
        let scope = self.inline_scope(it.site);
        let [reached, enter, this] = ["reached", "enter", "self"].map(|hint| self.module.local(hint));
        let (mut entry, mut layers) = (String::new(), Vec::new());
        for (depth, action) in observers.iter().enumerate() {
            let statement = self.observer(action, &scope, it.mode);
            if action.when().is_after() {
                entry += &format!("{reached} = {}; ", depth + 1);
                layers.push((action.when(), format!("if ({reached} > {depth}) {{ {statement} }}")));
            } else {
                entry += &statement;
            }
        }
        it.edit.super_call = Some(self.module.expression(&format!("{enter}($value)")));
        let args = self.own_arguments();
        let jp = self.join_point(it.site, &observers, Parts::of_execution(&scope.site, &this, &args));
        let statements = self.around_statements(it, &layers);
        let code = format!(
            "let {0}, {reached} = 0; const {enter} = ({this}) => {{ {0} = {jp}; {entry} return {this}; }}; {statements}",
            scope.jp
        );
        if wrapping.is_empty() {
            return code;
        }
        let mut outer = Execution { statements: &code, edit: std::mem::take(&mut it.edit), ..*it };
        let wrapped = self.wrapped(&mut outer, &wrapping, "void 0");
        it.edit = outer.edit;
        wrapped
    }
}
