//! Rules a file out from its path and text alone, before a weaver looks at its AST. In doubt, it rules nothing out.

use std::cell::OnceCell;

use serde::Serialize;

use crate::config::Subject;
use crate::pointcut::{AnnotationPattern, Designator, Holder, Item, Kind, Kinds, NamePattern, Pointcut, TypePattern};
use crate::wildcard::matches_name;
use crate::{Config, skip_trivia};

/// The comment that starts each file of the `weftwork` package.
const OWN_BANNER: &str = "/*! weftwork */";

/// What a weaver must describe, besides classes and functions.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Interest {
    pub kinds: Kinds,
}

impl Interest {
    pub fn has(self, kind: Kind) -> bool {
        self.kinds.has(kind)
    }
}

/// `None` where the file is to be left as it is.
pub fn interest(config: &Config, path: &str, source: &str) -> Option<Interest> {
    let is_woven = source.contains("WovenJoinPoint") && source.contains("weftwork/runtime");
    if is_woven || source.starts_with(OWN_BANNER) || !config.includes(path) {
        return None;
    }
    let file = Prefilter::new(config, path, source);
    let kinds = config.pointcuts().fold(Kinds::default(), |all, pointcut| {
        let more = all.with(pointcut.kinds().unwrap_or_default());
        if more != all && file.may_match(pointcut) { more } else { all }
    });

    let marks_classes = !config.demands.tested_types.is_empty() || !config.demands.tested_annotations.is_empty();
    let annotates_classes = config.annotate.iter().any(|rule| matches!(rule.subject, Subject::Classes(_)));
    let changes_classes =
        (marks_classes || annotates_classes || !config.introduce.is_empty()) && source.contains("class");
    let erases = source.contains('@')
        && (source.contains("NoWeave") || config.annotations.iter().any(|a| source.contains(&a.name)));
    (!kinds.is_empty() || changes_classes || erases).then_some(Interest { kinds })
}

/// The positions of the advice that may match in the file, whether or not the config includes it.
pub fn possible_advice(config: &Config, path: &str, source: &str) -> Vec<usize> {
    let file = Prefilter::new(config, path, source);
    config.advice.iter().filter(|advice| file.may_match(&advice.pointcut)).map(|advice| advice.id).collect()
}

struct Prefilter<'a> {
    config: &'a Config,
    path: &'a str,
    source: &'a str,
    has_escapes: OnceCell<bool>,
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
    fn new(config: &'a Config, path: &'a str, source: &'a str) -> Self {
        Self { config, path, source, has_escapes: OnceCell::new(), may_hide_names: OnceCell::new() }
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
                Designator::Handler(_) => self.source.contains("catch"),
                _ => true,
            },
        }
    }

    fn may_declare(&self, pattern: &TypePattern) -> bool {
        match pattern {
            TypePattern::Name(NamePattern { module, segments, .. }) => {
                module.as_ref().is_none_or(|glob| glob.matches(self.path))
                    && segments.last().and_then(|last| last.one()).is_none_or(|name| self.may_spell(name))
            }
            TypePattern::Or(parts) => parts.iter().any(|part| self.may_declare(part)),
            TypePattern::Annotated(annotations, inner) => {
                self.may_declare(inner) && annotations.iter().all(|it| self.may_carry(it))
            }
            _ => true,
        }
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
        pattern.split('*').all(|part| self.source.contains(part))
            || *self.has_escapes.get_or_init(|| self.source.contains("\\u"))
    }
}
