//! Rules a file out from its path and text alone, before a weaver looks at its AST. In doubt, it rules nothing out.

use serde::Serialize;

use crate::Config;
use crate::config::Subject;
use crate::pointcut::{AnnotationPattern, Designator, Holder, Kind, Kinds, NamePattern, Pointcut, TypePattern};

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
    let file = Prefilter { config, path, source };
    let possible = config.pointcuts().filter(|pointcut| file.may_match(pointcut));
    let kinds = possible.fold(Kinds::default(), |all, pointcut| all.with(pointcut.kinds().unwrap_or_default()));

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
    let file = Prefilter { config, path, source };
    config.advice.iter().filter(|advice| file.may_match(&advice.pointcut)).map(|advice| advice.id).collect()
}

struct Prefilter<'a> {
    config: &'a Config,
    path: &'a str,
    source: &'a str,
}

impl Prefilter<'_> {
    fn may_match(&self, pointcut: &Pointcut) -> bool {
        match pointcut {
            Pointcut::And(parts) => parts.iter().all(|part| self.may_match(part)),
            Pointcut::Or(parts) => parts.iter().any(|part| self.may_match(part)),
            Pointcut::Not(_) => true,
            Pointcut::Primitive(designator, _) => match &**designator {
                Designator::Member(Kind::Execution, pattern) | Designator::WithinCode(pattern) => {
                    self.may_declare(&pattern.declaring) && pattern.annotations.iter().all(|a| self.may_carry(a))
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
            _ => true,
        }
    }

    fn may_carry(&self, pattern: &AnnotationPattern) -> bool {
        let comes_from_elsewhere = !self.config.annotate.is_empty()
            || self.config.annotations.iter().any(|declared| declared.inherited || !declared.is.is_empty());
        pattern.negated || comes_from_elsewhere || pattern.name.as_word().is_none_or(|name| self.may_spell(name))
    }

    /// An identifier can be spelled with escapes.
    fn may_spell(&self, pattern: &str) -> bool {
        pattern.split('*').all(|part| self.source.contains(part)) || self.source.contains("\\u")
    }
}
