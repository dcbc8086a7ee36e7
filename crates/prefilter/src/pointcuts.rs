//! Whether a pointcut may match in a file.

use std::cell::OnceCell;

use weftwork_config::{Annotate, AnnotationDeclaration, Config, FileName, Subject};
use weftwork_pointcut::{AnnotationPattern, Designator, Holder, Item, Kind, NamePattern, Pointcut, TypePattern};
use weftwork_text::literal::skip_trivia;
use weftwork_text::wildcard::matches_name;
use weftwork_text::words::{has, is_identifier_char, leading_word, offsets};

use crate::marks::Marks;
use crate::syntax::{ends_in_comment, may_hide_names, type_names};

pub struct Prefilter<'a> {
    config: &'a Config,
    name: &'a FileName,
    source: &'a str,
    pub marks: Marks<'a>,
    /// The `annotate` rules that may pick something in the file.
    pub rules: Vec<&'a Annotate>,
    has_escapes: OnceCell<bool>,
    type_names: OnceCell<Vec<&'a str>>,
    /// The declared annotations that can hold where their own name is not written.
    indirect: Vec<&'a AnnotationDeclaration>,
    may_hide_names: OnceCell<bool>,
}

impl<'a> Prefilter<'a> {
    pub fn new(config: &'a Config, name: &'a FileName, source: &'a str) -> Self {
        let mut file = Self {
            config,
            name,
            source,
            marks: Marks::of(source),
            rules: config.annotate.iter().collect(),
            has_escapes: OnceCell::new(),
            type_names: OnceCell::new(),
            indirect: config.annotations.iter().filter(|it| it.inherited || !it.is.is_empty()).collect(),
            may_hide_names: OnceCell::new(),
        };
        // A rule may ask for what another one gives, so each is tried as if all the others held.
        let may_pick = |rule: &&Annotate| match &rule.subject {
            Subject::Classes(pattern) => file.may_declare(pattern),
            Subject::Members(pointcut) => file.may_match(pointcut),
        };
        file.rules = config.annotate.iter().filter(may_pick).collect();
        file
    }

    pub fn may_match(&self, pointcut: &Pointcut) -> bool {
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

    pub fn may_declare(&self, pattern: &TypePattern) -> bool {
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
        let may_be_it = |name: &&str| name.is_empty() || matches_name(pattern, name);
        let is_declared = || self.type_names.get_or_init(|| type_names(self.source)).iter().any(may_be_it);
        matches_name(pattern, "") || (self.may_spell(pattern) && (is_declared() || self.may_have_owner(pattern)))
    }

    /// Whether such a name is given a value, or has a property that is.
    fn may_have_owner(&self, pattern: &str) -> bool {
        let part = pattern.split('*').max_by_key(|part| part.len()).unwrap_or_default();
        let owns = |at: usize| {
            let rest =
                self.source[at..].trim_start_matches(is_identifier_char).trim_start_matches(['"', '\'', ')', '!']);
            let next = skip_trivia(rest);
            // After a comment or a line break, it is not worth looking past the end of a cast.
            let may_end_cast = next.len() < rest.len() && next.starts_with([')', '!']);
            next.starts_with(['=', ':', '.', '[', ']', '|', '?', '&'])
                || may_end_cast
                || ["as", "satisfies"].contains(&leading_word(next))
        };
        has(self.source, "\\u") || offsets(self.source, part).any(|at| owns(at) && !ends_in_comment(&self.source[..at]))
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
        self.marks.may_have(wanted)
            || self.rules.iter().any(|rule| counts(&rule.name))
            || self.indirect.iter().any(|it| counts(&it.name) && (it.inherited || self.marks.may_have(&it.name)))
    }

    /// An identifier can be spelled with escapes.
    fn may_spell(&self, pattern: &str) -> bool {
        pattern.split('*').all(|part| has(self.source, part))
            || *self.has_escapes.get_or_init(|| has(self.source, "\\u"))
    }
}
