//! Inlined advice. Each place gets a copy of the function, so that V8 keeps a record of types for that place alone. Where
//! the copy reads only a few parts of the join point, it gets a plain object with those, which the optimiser drops:
//!
//! ```js
//! function deposit(amount) {
//!   const _jp = { args: _list.apply(null, arguments) };
//!   _check_deposit(_jp);
//!   …
//! }
//! function _check_deposit(jp) { … }
//! ```
//!
//! The copy stands at the top level, and names what it imports by fresh names. So no name of the file can capture one of its own.

use std::collections::BTreeSet;

use weftwork_analysis::Action;
use weftwork_config::{Advice, When};
use weftwork_facts::copy::{AdviceCopy, Part, Piece};
use weftwork_text::literal::{join, property, quote};
use weftwork_text::words::is_identifier;

use super::Planner;
use super::advice::{Mode, Scope};
use super::sites::SiteId;

/// What around advice needs to proceed.
const PASSED: [&str; 5] = ["self", "target", "key", "body", "args"];

/// The expressions for a join point's parts.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub site: &'a str,
    pub this: &'a str,
    pub target: &'a str,
    pub args: &'a str,
    pub key: &'a str,
    pub body: &'a str,
}

impl<'a> Parts<'a> {
    pub fn of_execution(site: &'a str, this: &'a str, args: &'a str) -> Self {
        Self { site, this, target: this, args, key: "void 0", body: "void 0" }
    }
}

impl Planner<'_> {
    /// What the actions read of the join point that they share. `None` where one needs the real join point.
    pub(super) fn parts_read<'a>(
        &self,
        site: SiteId,
        actions: impl IntoIterator<Item = &'a Action<'a>>,
    ) -> Option<BTreeSet<Part>> {
        let mut parts = BTreeSet::new();
        for action in actions {
            let reads = action.advice()?.copy.as_ref()?.reads.as_ref().filter(|_| !action.test.calls_out())?;
            let proceeds = reads.iter().any(|part| matches!(part, Part::Proceed | Part::ProceedWithArguments));
            if proceeds && action.when() != When::Around {
                return None;
            }
            parts.extend(reads);
            // Tests and bound values read these from the same object.
            if !action.test.is_always() || !action.bound.is_empty() {
                parts.extend([Part::This, Part::Target, Part::Args]);
            }
        }
        self.is_plain_site(site).then_some(parts)
    }

    /// An object with only the parts that are read.
    pub(super) fn plain_join_point(&self, site: SiteId, read: &BTreeSet<Part>, parts: Parts) -> String {
        let constant = |key: &str| self.site_constant(site, key).unwrap_or("void 0");
        let signature = read.iter().filter_map(|part| {
            if let Part::Signature(key) = part { Some(format!("{key}: {}", constant(key))) } else { None }
        });
        let signature =
            Some(join(signature, ", ")).filter(|it| !it.is_empty()).map(|it| format!("signature: {{ {it} }}"));
        let own = read.iter().filter_map(|part| match part {
            Part::This => Some(format!("this: {}", parts.this)),
            Part::Target => Some(format!("target: {}", parts.target)),
            Part::Args => Some(format!("args: {}", parts.args)),
            Part::Key => Some(format!("key: {}", parts.key)),
            Part::Kind => Some(format!("kind: {}", constant("kind"))),
            Part::ToString => Some(format!("toString: () => {}", quote(self.site_description(site)))),
            Part::Signature(_) | Part::Proceed | Part::ProceedWithArguments => None,
        });
        format!("{{ {} }}", join(own.chain(signature), ", "))
    }

    /// Declares what `jp.proceed` becomes at one place, and gives its name. It gets its values as arguments: V8 would not
    /// inline a body that it finds in an object or a closure. `calls_body` says that `next` only calls the place's function.
    pub(super) fn proceed_for(
        &mut self,
        site: SiteId,
        read: &BTreeSet<Part>,
        next: &str,
        calls_body: bool,
    ) -> Option<String> {
        let (mut parameters, site_name) = (PASSED.join(", "), self.site_name(site));
        let mut code = format!("const site = {site_name}; ");
        if read.contains(&Part::ProceedWithArguments) {
            // The real join point refuses what is no list.
            let (is_list, real) = (self.module.hot("isList"), self.module.runtime("WovenJoinPoint"));
            parameters += ", given = args";
            code += &format!(
                "if (!{is_list}(given)) new {real}(site, self, target, args, key, body, {next}).proceed(given); args = given; "
            );
        } else if !read.contains(&Part::Proceed) {
            return None;
        }
        let count = self.parameter_count(site);
        let each: String = (0..count).map(|n| format!(", args[{n}]")).collect();
        code += &match calls_body {
            true => format!("return args.length === {count} ? body.call(self{each}) : body.apply(self, args);"),
            false => format!("return {next}(site, self, target, key, body, args);"),
        };
        let name = self.module.function(&format!("proceed {site_name}"), "function", &parameters, &code);
        Some(self.module.constant(name))
    }

    /// The names that a copy has for those values. They come before its own parameters.
    fn passed_names(&mut self) -> String {
        PASSED.map(|name| self.module.local(name)).join(", ") + ", "
    }

    /// Declares the place's copy, and gives its name.
    pub(super) fn copy_for(&mut self, advice: &Advice, copy: &AdviceCopy, scope: &Scope) -> String {
        let site = scope.site_id;
        self.module.load(advice.module);
        let [parameters, body] = [&copy.parameters, &copy.body]
            .map(|pieces| pieces.iter().map(|piece| self.piece(advice, piece, scope)).collect::<String>());
        let parameters = if scope.proceed.is_some() { self.passed_names() + &parameters } else { parameters };
        let is_strict = copy.is_from_module && copy.has_simple_parameters && !self.file.is_esm();
        let mut start = String::from(if is_strict { "\"use strict\"; " } else { "" });
        if self.is_plain_site(site) {
            // It never runs. It keeps, through any minifier, the description that `weftwork verify` looks for.
            let module = quote(&self.file.config.modules[advice.module].path().unwrap_or_default());
            let (site, mut bodies) = (self.site_name(site), self.file.facts.functions.iter().flat_map(|it| &it.body));
            // V8 folds the first away. Frameworks refuse it beside server functions.
            let subject = if bodies.any(|body| body.is_remote) { &site } else { "arguments" };
            start += &format!("if ({subject}{KEEPS_SITE}{site}, {}, {module}];", quote(&advice.name));
        }
        let head = Mode { is_async: copy.is_async, is_generator: copy.is_generator, may_jump: false }.head();
        let hint = format!("{} {}", advice.name, self.site_name(site));
        let name = self.module.function(&hint, &head, &parameters, &format!("{start} {body}"));
        self.module.constant(name)
    }

    fn piece(&mut self, advice: &Advice, piece: &Piece, scope: &Scope) -> String {
        match piece {
            Piece::Text(text) => text.clone(),
            // A component's other scripts declare names too.
            Piece::Global(name) if self.file.input.block.is_some() || self.file.facts.top_level.contains(name) => {
                self.module.runtime("globals") + &property(name)
            }
            Piece::Global(name) => name.clone(),
            Piece::Proceed(jp) => match &scope.proceed {
                Some(own) => format!("{own}({}", self.passed_names()),
                None => format!("{jp}.proceed("),
            },
            Piece::Called(name) => match self.piece(advice, name, scope) {
                name if is_identifier(&name) => name,
                member => format!("(0, {member})"),
            },
            Piece::Export(name) => self.module.import(advice.module, name),
            Piece::Import(import) => self.module.import_through(advice.module, Some(&import.module), &import.name),
        }
    }
}

/// The part that is the same in the first statement of every copy. The collectors know woven code by it.
const KEEPS_SITE: &str = ".length < 0) throw [";
