//! Rules a file out from its path and text alone, before a weaver looks at its AST. In doubt, it rules nothing out.

use std::cell::OnceCell;
use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Serialize;

use crate::account::may_use_guard;
use crate::config::{Doubt, Scope, Subject};
use crate::model::comment::name_after;
use crate::plan::proofs;
use crate::pointcut::{AnnotationPattern, Designator, Holder, Item, Kind, Kinds, NamePattern, Pointcut, TypePattern};
use crate::text::{has, is_identifier_char, leading_word, offsets};
use crate::wildcard::matches_name;
use crate::{Config, Diagnostic, FileName, path, skip_trivia};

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
    let asks = !(is_left_out && is_dependency) && proofs::may_ask(source, is_left_out);
    let mut kinds = if asks { Kinds::of(Kind::Call) } else { Kinds::default() };
    let has_name = |name: &String| has(source, name);
    if !matches!(scope, Scope::Included | Scope::Nearly { .. }) {
        let mut watched = config.watched.iter();
        let is_annotated = match scope {
            Scope::Excluded if is_dependency => false,
            Scope::Dependency => watched.any(|(name, it)| it.is_guard && has(source, &format!("@{name}"))),
            _ => source.contains('@') && watched.any(|(name, it)| (it.is_guard || it.is_named) && has_name(name)),
        };
        return (asks || is_annotated).then_some(Interest { kinds, is_left_out, wants_called_names: true });
    }

    let file = Prefilter::new(config, name, source);
    for pointcut in config.pointcuts() {
        let more = kinds.with(pointcut.kinds().unwrap_or_default());
        kinds = if more != kinds && file.may_match(pointcut) { more } else { kinds };
    }
    let is_annotated = source.contains('@')
        && (has(source, "NoWeave")
            || config.annotations.iter().map(|declared| &declared.name).any(has_name)
            || names_watched(config, source)
            || config.absent_guards().any(|name| has(source, &format!("@{name}"))));
    // A comment on `this.x = …` declares a field.
    if is_annotated && source.split("*/").skip(1).any(|code| code.trim_start().starts_with("this.")) {
        kinds = kinds.with(Kinds::of(Kind::Set));
    }
    let marks_classes = !config.demands.tested_types.is_empty() || !config.demands.tested_annotations.is_empty();
    let starts_lineage =
        |pattern: &TypePattern| matches!(pattern, TypePattern::Subtypes(base) if file.may_declare(base));
    let marks_classes = marks_classes || config.demands.lineages.iter().any(starts_lineage);
    let changes_classes = (marks_classes || !config.introduce.is_empty()) && has(source, "class");
    let may_be_picked = config.annotate.iter().any(|rule| match &rule.subject {
        Subject::Classes(_) => has(source, "class"),
        Subject::Members(pointcut) => file.may_match(pointcut),
    });
    let may_lose_guard = config.has_guards() && (has_heritage(source) || may_use_guard(config, source));
    (!kinds.is_empty() || is_annotated || changes_classes || may_be_picked || may_lose_guard)
        .then_some(Interest { kinds, is_left_out, wants_called_names: true })
}

/// The positions of the advice that may match in the file, whether or not the config includes it.
pub fn possible_advice(config: &Config, name: &FileName, source: &str) -> Vec<usize> {
    let file = Prefilter::new(config, name, source);
    config.advice.iter().filter(|advice| file.may_match(&advice.pointcut)).map(|advice| advice.id).collect()
}

/// What is to be said of the config itself. A host that keeps nothing between files gives one, and is told only
/// what may matter there.
pub fn config_warnings(config: &Config, doubt: &Doubt, file: Option<(&FileName, &str)>) -> Vec<Diagnostic> {
    let Some((name, source)) = file else {
        return [config.environment_warnings(doubt, |_| true), config.warnings.clone()].concat();
    };
    let file = Prefilter::new(config, name, source);
    let mut warnings = config.environment_warnings(doubt, |it| config.includes(name) && file.may_match(&it.pointcut));
    warnings.extend(config.warnings.iter().filter(|_| interest(config, name, source).is_some()).cloned());
    warnings
}

/// Whether some `@name` in the text is that of a watched annotation, or a slip for one.
pub(crate) fn names_watched(config: &Config, text: &str) -> bool {
    let mut seen = HashSet::new();
    let mut names = text.match_indices('@').map(|(at, _)| name_after(&text[at + 1..]));
    !config.watched.is_empty()
        && names.any(|(name, rest)| {
            let has_arguments = rest.trim_start_matches(' ').starts_with('(');
            seen.insert((name, has_arguments))
                && (config.watched.contains_key(name) || config.meant_by(name, has_arguments).is_some())
        })
}

/// Whether some class may extend or implement something.
fn has_heritage(source: &str) -> bool {
    offsets(source, "class").any(|at| {
        let rest = &source[at + "class".len()..];
        let head = &rest[..rest.find(['{', ';']).unwrap_or(rest.len())];
        !rest.starts_with(is_identifier_char) && (head.contains("extends") || head.contains("implements"))
    })
}

/// Whether it may have a class or an interface, and not only the word in a sentence.
fn has_type(source: &str) -> bool {
    let ends_head =
        |rest: &str| rest.starts_with(['{', '<']) || ["extends", "implements"].contains(&leading_word(rest));
    ["class", "interface"].iter().any(|keyword| {
        offsets(source, keyword).any(|at| {
            let rest = skip_trivia(&source[at + keyword.len()..]);
            let after_name = skip_trivia(&rest[leading_word(rest).len()..]);
            ends_head(rest) || ends_head(after_name) || after_name.starts_with('\\')
        })
    })
}

struct Prefilter<'a> {
    config: &'a Config,
    name: &'a FileName,
    source: &'a str,
    has_escapes: OnceCell<bool>,
    has_type: OnceCell<bool>,
    may_hide_names: OnceCell<bool>,
}

/// Whether a function's name may be in a string with an escape, or be computed: `[key]() {}`, `[key]: f`, `a[key] = f`.
fn may_hide_names(source: &str) -> bool {
    let is_key = |at: usize| {
        let rest = skip_trivia(&source[at + 1..]);
        // An empty pair is an array's type. After a key, `)` ends a cast or parentheses.
        !source[..at].ends_with('[')
            && rest
                .trim_start_matches(|c: char| c == ')' || c.is_whitespace())
                .starts_with(['(', ':', '=', '<', '?', '!', '&', '|', '/', 'a', 's'])
    };
    source.contains('\\') || source.match_indices(']').any(|(at, _)| is_key(at))
}

impl<'a> Prefilter<'a> {
    fn new(config: &'a Config, name: &'a FileName, source: &'a str) -> Self {
        Self {
            config,
            name,
            source,
            has_escapes: OnceCell::new(),
            has_type: OnceCell::new(),
            may_hide_names: OnceCell::new(),
        }
    }

    fn may_match(&self, pointcut: &Pointcut) -> bool {
        match pointcut {
            Pointcut::And(parts) => parts.iter().all(|part| self.may_match(part)),
            Pointcut::Or(parts) => parts.iter().any(|part| self.may_match(part)),
            Pointcut::Not(_) => true,
            Pointcut::Primitive(designator, _) => match &**designator {
                Designator::Member(Kind::Execution, pattern) | Designator::WithinCode(pattern) => {
                    let of_parameters =
                        pattern.parameters.iter().flatten().filter_map(Item::one).flat_map(|it| &it.annotations);
                    self.may_declare(&pattern.declaring)
                        && self.may_name_function(&pattern.name)
                        && pattern.annotations.iter().chain(of_parameters).all(|a| self.may_carry(a))
                }
                Designator::Within(pattern) | Designator::StaticInitialization(pattern) => self.may_declare(pattern),
                Designator::Annotated(Holder::EnclosingClass | Holder::EnclosingCode, operand) => {
                    self.may_carry(&operand.pattern)
                }
                Designator::Annotated(Holder::Subject, operand) => {
                    self.config.demands.index || self.may_carry(&operand.pattern)
                }
                Designator::Statement(annotations) => annotations.iter().all(|annotation| self.may_carry(annotation)),
                Designator::Handler(_) => has(self.source, "catch"),
                _ => true,
            },
        }
    }

    fn may_declare(&self, pattern: &TypePattern) -> bool {
        match pattern {
            TypePattern::Name(NamePattern { module, segments, .. }) => {
                module.as_ref().is_none_or(|glob| self.name.matches(glob))
                    && segments.last().and_then(|last| last.one()).is_none_or(|name| self.may_have_type(name))
            }
            TypePattern::Or(parts) => parts.iter().any(|part| self.may_declare(part)),
            TypePattern::Annotated(annotations, inner) => {
                self.may_declare(inner) && annotations.iter().all(|it| self.may_carry(it))
            }
            _ => true,
        }
    }

    /// Only `*` matches the type that holds a file's own functions, which has no name.
    fn may_have_type(&self, pattern: &str) -> bool {
        matches_name(pattern, "")
            || (self.may_spell(pattern)
                && (*self.has_type.get_or_init(|| has_type(self.source)) || self.may_have_owner(pattern)))
    }

    /// Whether such a name is given a value, or has a property that is.
    fn may_have_owner(&self, pattern: &str) -> bool {
        let part = pattern.split('*').max_by_key(|part| part.len()).unwrap_or_default();
        let owns = |at: usize| {
            let rest =
                self.source[at..].trim_start_matches(is_identifier_char).trim_start_matches(['"', '\'', ')', '!']);
            skip_trivia(rest).starts_with(['=', ':', '.', '[', ']', '|', '?', '&'])
                || skip_trivia(rest).starts_with("as ")
        };
        has(self.source, "\\u") || offsets(self.source, part).any(owns)
    }

    fn may_name_function(&self, pattern: &str) -> bool {
        // These names are not spelled out, and a key can be a number or a string that is written another way.
        let is_implicit = ["new", "default", "anonymous"].iter().any(|name| matches_name(pattern, name));
        let is_word = pattern
            .chars()
            .all(|c| c == '*' || c.is_alphabetic() || c == '_' || c == '$' || c == '#' || c.is_ascii_digit());
        let may_be_number = pattern.chars().all(|c| c.is_ascii_digit() || "*Infinitye".contains(c));
        is_implicit
            || !is_word
            || may_be_number
            || self.may_spell(pattern)
            || *self.may_hide_names.get_or_init(|| may_hide_names(self.source))
    }

    fn may_carry(&self, pattern: &AnnotationPattern) -> bool {
        pattern.negated || self.may_be_annotation(&pattern.name)
    }

    fn may_be_annotation(&self, pattern: &TypePattern) -> bool {
        let wanted = match pattern {
            TypePattern::Or(parts) => return parts.iter().any(|part| self.may_be_annotation(part)),
            TypePattern::Name(name) => name.segments.last().and_then(|last| last.one()),
            _ => None,
        };
        let Some(wanted) = wanted else { return true };
        let counts = |name: &String| {
            let parents = self.config.declaration(name).into_iter().flat_map(|declared| &declared.is);
            [name].into_iter().chain(parents).any(|name| matches_name(wanted, name))
        };
        let is_written = |name: &str| self.source.contains('@') && self.may_spell(name);
        let mut declared = self.config.annotations.iter().filter(|it| it.inherited || !it.is.is_empty());
        is_written(wanted)
            || self.config.annotate.iter().any(|rule| counts(&rule.name))
            || declared.any(|it| counts(&it.name) && (it.inherited || is_written(&it.name)))
    }

    /// An identifier can be spelled with escapes.
    fn may_spell(&self, pattern: &str) -> bool {
        pattern.split('*').all(|part| has(self.source, part))
            || *self.has_escapes.get_or_init(|| has(self.source, "\\u"))
    }
}
