//! Rules a file out from its path and text alone, before a weaver looks at its AST. In doubt, it rules nothing out.

use std::cell::OnceCell;

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_config::proofs::askers;
use weftwork_config::{Config, FileName, Scope, Subject, package};
use weftwork_pointcut::{AnnotationPattern, Designator, Holder, Item, Kind, Kinds, NamePattern, Pointcut, TypePattern};
use weftwork_text::literal::skip_trivia;
use weftwork_text::path;
use weftwork_text::wildcard::matches_name;
use weftwork_text::words::{has, is_identifier_char, leading_word, offsets};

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
        return (asks || is_annotated).then_some(Interest { kinds, is_left_out, wants_called_names: false });
    }

    let file = Prefilter::new(config, name, source);
    for pointcut in config.pointcuts() {
        let more = kinds.with(pointcut.kinds().unwrap_or_default());
        kinds = if more != kinds && file.may_match(pointcut) { more } else { kinds };
    }
    let is_annotated = source.contains('@')
        && (has(source, "NoWeave")
            || config.annotations.iter().map(|declared| &declared.name).any(has_name)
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
    let may_be_picked = config.annotate.iter().any(|rule| match &rule.subject {
        Subject::Classes(_) => has(source, "class"),
        Subject::Members(pointcut) => file.may_match(pointcut),
    });
    let wants_called_names = may_use_guard(config, source);
    let may_lose_guard = wants_called_names || (config.has_guards() && has_heritage(source));
    (!kinds.is_empty() || is_annotated || changes_classes || may_be_picked || may_lose_guard).then_some(Interest {
        kinds,
        is_left_out,
        wants_called_names,
    })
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

fn may_comment_on_this(source: &str) -> bool {
    offsets(source, "*/").any(|at| {
        let code = skip_trivia(&source[at + 2..]);
        code.starts_with('(') || leading_word(code) == "this"
    })
}

/// Whether a guard's name may be called, or stand in a list of imports or exports.
fn may_use_guard(config: &Config, source: &str) -> bool {
    let mut guards = config.watched.iter().filter(|(_, watched)| watched.is_guard);
    guards.any(|(name, _)| {
        offsets(source, name).any(|at| {
            let is_word = leading_word(&source[at..]) == name && !source[..at].ends_with(is_identifier_char);
            let next = skip_trivia(&source[at + name.len()..]);
            is_word && (next.starts_with(['(', ')', '<', '?', '!', ',', '}']) || leading_word(next) == "as")
        })
    })
}

/// Whether some class may extend or implement something.
fn has_heritage(source: &str) -> bool {
    let is_clause = |rest: &str| ["extends", "implements"].contains(&leading_word(rest));
    offsets(source, "class").any(|at| {
        let rest = skip_trivia(&source[at + "class".len()..]);
        let after_name = skip_trivia(&rest[leading_word(rest).len()..]);
        let may_follow = || has(after_name, "extends") || has(after_name, "implements");
        is_clause(rest) || is_clause(after_name) || (after_name.starts_with(['<', '\\']) && may_follow())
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
            let next = skip_trivia(rest);
            // After a comment or a line break, it is not worth looking past the end of a cast.
            let may_end_cast = next.len() < rest.len() && next.starts_with([')', '!']);
            next.starts_with(['=', ':', '.', '[', ']', '|', '?', '&'])
                || may_end_cast
                || ["as", "satisfies"].contains(&leading_word(next))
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
