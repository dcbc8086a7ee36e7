//! Rules a file out from its path and text alone, before a weaver looks at its AST. In doubt, it rules nothing out.

mod marks;
mod pointcuts;
mod syntax;

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_config::proofs::askers;
use weftwork_config::{Config, FileName, Scope, Subject, package};
use weftwork_pointcut::{Kind, Kinds, Pointcut, TypePattern};
use weftwork_text::literal::skip_trivia;
use weftwork_text::path;
use weftwork_text::words::{has, leading_word, offsets};

use marks::{Marks, word_offsets};
use pointcuts::Prefilter;
use syntax::{has_heritage, may_comment_on_this};

pub use syntax::may_export;

/// The comment that starts each file of the `weftwork` package.
const OWN_BANNER: &str = "/*! weftwork */";

/// What a weaver must describe, besides classes and functions.
#[derive(Debug, Clone, Copy, Default, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Interest {
    pub kinds: Kinds,
    /// The file is only looked at for what it asks for in vain. It is no fault if it cannot be parsed.
    pub is_left_out: bool,
    /// A guard's name may be called here, so `called_names` are wanted.
    pub wants_called_names: bool,
    /// Set where the file can only lose a guard that it inherits. It is of no interest if there is none to be found there.
    pub only_inherits: Option<Bases>,
}

/// Where the guards of a file's base classes are looked for.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Bases {
    InProject,
    InPackagesToo,
}

impl Interest {
    pub fn has(self, kind: Kind) -> bool {
        self.kinds.has(kind)
    }
}

/// `None` where the file is to be left as it is, with nothing to say about it.
pub fn interest(config: &Config, name: &FileName, source: &str) -> Option<Interest> {
    if source.starts_with(OWN_BANNER) {
        return None;
    }
    let scope = config.scope(name);
    let is_left_out = scope != Scope::Included;
    let is_dependency = path::is_dependency(&name.path);
    let asks = !(is_left_out && is_dependency) && may_ask(source, is_left_out);
    let mut kinds = if asks { Kinds::of(Kind::Call) } else { Kinds::default() };
    let has_name = |name: &String| has(source, name);
    if !matches!(scope, Scope::Included | Scope::Nearly { .. }) {
        let mut watched = config.watched.iter();
        let is_annotated = match scope {
            Scope::Excluded if is_dependency => false,
            Scope::Dependency => watched.any(|(name, it)| it.is_guard && has(source, &format!("@{name}"))),
            _ => source.contains('@') && watched.any(|(name, it)| (it.is_guard || it.is_named) && has_name(name)),
        };
        return (asks || is_annotated).then_some(Interest { kinds, is_left_out, ..Interest::default() });
    }

    let file = Prefilter::new(config, name, source);
    for pointcut in config.pointcuts() {
        // Asking for its kinds first pays only where that can spare the other question.
        let more = || kinds.with(pointcut.kinds().unwrap_or_default());
        if (kinds.is_empty() || more() != kinds) && file.may_match(pointcut) {
            kinds = more();
        }
    }
    let is_annotated = source.contains('@')
        && (file.marks.may_have("NoWeave")
            || config.annotations.iter().any(|declared| file.marks.may_have(&declared.name))
            || config.is_named_in(source)
            || config.absent_guards().any(|name| has(source, &format!("@{name}"))));
    // A comment on `this.x = …` declares a field.
    if is_annotated && may_comment_on_this(source) {
        kinds = kinds.with(Kinds::of(Kind::Set));
    }
    let marks_classes = !config.demands.tested_types.is_empty() || !config.demands.tested_annotations.is_empty();
    let starts_lineage =
        |pattern: &TypePattern| matches!(pattern, TypePattern::Subtypes(base) if file.may_declare(base));
    let marks_classes = marks_classes || config.demands.lineages.iter().any(starts_lineage);
    let changes_classes = (marks_classes || !config.introduce.is_empty()) && has(source, "class");
    let may_be_picked =
        file.rules.iter().any(|rule| matches!(rule.subject, Subject::Members(_)) || has(source, "class"));
    let wants_called_names = may_use_guard(config, source);
    let interest = Interest { kinds, is_left_out, wants_called_names, only_inherits: None };
    if !kinds.is_empty() || is_annotated || changes_classes || may_be_picked || wants_called_names {
        return Some(interest);
    }
    let bases = if file.marks.may_be_on_class() { Bases::InPackagesToo } else { Bases::InProject };
    (config.has_guards() && has_heritage(source)).then_some(Interest { only_inherits: Some(bases), ..interest })
}

/// Whether a guard may be written in the file, for a class in another file to inherit.
pub fn may_have_guard(config: &Config, source: &str) -> bool {
    let marks = Marks::of(source);
    config.guards().any(|name| marks.may_have(name))
}

/// The positions of the advice that may match in the file, whether or not the config includes it.
pub fn possible_advice(config: &Config, name: &FileName, source: &str) -> Vec<usize> {
    let file = Prefilter::new(config, name, source);
    config.advice.iter().filter(|advice| file.may_match(&advice.pointcut)).map(|advice| advice.id).collect()
}

/// Whether a pointcut may match in the file.
pub fn may_match(config: &Config, name: &FileName, source: &str, pointcut: &Pointcut) -> bool {
    Prefilter::new(config, name, source).may_match(pointcut)
}

/// Woven code takes the runtime's class, or has the first statement of an inlined copy.
pub fn may_be_woven(source: &str) -> bool {
    has(source, "WovenJoinPoint")
        || offsets(source, "throw").any(|at| skip_trivia(&source[at + "throw".len()..]).starts_with('['))
}

/// Whether the file may ask if it was woven.
pub fn may_ask(source: &str, is_left_out: bool) -> bool {
    let names = |module: &str| package::ALL.iter().any(|name| has(source, &package::within(name, module)));
    askers(is_left_out).iter().any(|asker| has(source, asker.export) && names(asker.module))
}

/// Whether a guard's name may be called, or stand in a list of imports or exports.
fn may_use_guard(config: &Config, source: &str) -> bool {
    let is_used = |rest: &str| rest.starts_with(['(', ')', '<', '?', '!', ',', '}']) || leading_word(rest) == "as";
    config.guards().any(|name| word_offsets(source, name).any(|at| is_used(skip_trivia(&source[at + name.len()..]))))
}
