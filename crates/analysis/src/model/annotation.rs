//! Reads annotations from decorators and doc comments.

use serde::{Deserialize, Serialize};
use weftwork_config::Config;
use weftwork_facts::{Argument, Context, Decorator, Marks, Span};
use weftwork_text::literal::{Entries, Literal, overlay};
use weftwork_text::words::leading_word;

use super::comment::{self, Tag};
use super::{Bearer, File, Home, Ledger, MarkFault, Origin, Type, TypeName, Written};

pub const NO_WEAVE: &str = "NoWeave";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Annotation {
    pub name: TypeName,
    pub arguments: Arguments,
    #[serde(skip)]
    pub origin: Option<Origin>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Arguments {
    Literal(Vec<Literal>),
    /// Known only once the class is defined. There is no slot where that happens in another file.
    Computed {
        starts_with_object: bool,
        #[serde(skip)]
        slot: Option<Slot>,
    },
}

/// A decorator of this file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    pub class: usize,
    pub decorator: Span,
    /// As the facts of the decorator have them.
    pub uses_own_class: bool,
    pub uses_private_name: bool,
}

/// What some marks are on.
#[derive(Clone, Copy)]
pub struct Carrier {
    /// The words of `targets` that allow it. The first is what messages call it.
    pub targets: &'static [&'static str],
    pub bearer: Bearer,
    pub span: Span,
    /// The class whose definition evaluates its decorators.
    pub class: Option<usize>,
    pub context: Context,
}

impl Annotation {
    pub fn new(name: TypeName, arguments: Arguments) -> Self {
        Self { name, arguments, origin: None }
    }

    /// `None` where the arguments are computed.
    pub fn values(&self, config: &Config) -> Option<Entries> {
        let Arguments::Literal(arguments) = &self.arguments else { return None };
        let mut values =
            config.declaration_of(&self.name).map(|declared| declared.defaults.clone()).unwrap_or_default();
        match arguments.first() {
            Some(Literal::Object(entries)) => overlay(&mut values, entries),
            Some(value) => overlay(&mut values, &vec![("value".into(), value.clone())]),
            None => {}
        }
        Some(values)
    }

    pub fn slot(&self) -> Option<Slot> {
        match self.arguments {
            Arguments::Computed { slot, .. } => slot,
            Arguments::Literal(_) => None,
        }
    }

    pub fn is_computed_elsewhere(&self) -> bool {
        matches!(self.arguments, Arguments::Computed { slot: None, .. })
    }
}

impl<'a> File<'a> {
    /// Gives the annotations in source order.
    pub(super) fn read_marks(&self, marks: &'a Marks, carrier: Carrier, ledger: &mut Ledger<'a>) -> Vec<Annotation> {
        self.read_annotations(&marks.decorators, &self.source.docs(marks), carrier, ledger)
    }

    /// The same for a place that can have only comments, which end at `anchor`.
    pub(super) fn read_comments(&self, anchor: usize, carrier: Carrier, ledger: &mut Ledger<'a>) -> Vec<Annotation> {
        self.read_annotations(&[], &self.docs_before(anchor), carrier, ledger)
    }

    pub(super) fn docs_before(&self, anchor: usize) -> Vec<usize> {
        self.source.docs(&Marks { anchors: vec![anchor], decorators: Vec::new() })
    }

    /// `docs` are indexes of comments.
    pub(super) fn read_annotations(
        &self,
        decorators: &'a [Decorator],
        docs: &[usize],
        carrier: Carrier,
        ledger: &mut Ledger<'a>,
    ) -> Vec<Annotation> {
        let mut found = Vec::new();
        for decorator in decorators {
            let start = self.source.byte(decorator.span.0);
            found.extend(self.decorator(decorator, carrier, ledger).map(|it| (start, it, Some(decorator))));
        }
        for &doc in docs {
            let offset = self.source.comments[doc].start;
            for tag in tags_in(self.source.comment(doc), |name| self.may_be_tag(name)) {
                let start = offset + tag.range.start;
                found.extend(self.tag(tag, offset, ledger).map(|annotation| (start, annotation, None)));
            }
        }
        found.sort_by_key(|&(start, ..)| start);

        let mut annotations = Vec::new();
        for (start, annotation, decorator) in found {
            let annotation = Annotation { origin: Some(Origin::Written(start)), ..annotation };
            if annotation.name.name == NO_WEAVE {
                ledger.unwoven.push(carrier.span);
            }
            if self.must_account_for(&annotation.name, decorator.is_some()) {
                let bearers = [carrier.bearer].into();
                ledger.add(start, Written { annotation: annotation.clone(), bearers, decorator });
            }
            let wrong_target = self.wrong_target(&annotation.name, start, carrier);
            for fault in wrong_target.into_iter().chain(self.repetition(&annotation, start, &annotations)) {
                ledger.add_fault(start, fault);
            }
            annotations.push(annotation);
        }
        annotations
    }

    /// The types that its `@throws` tags name.
    pub(super) fn read_throws(&self, marks: &Marks, context: &Context) -> Vec<Type> {
        let docs = self.source.docs(marks).into_iter().map(|doc| self.source.comment(doc));
        let tags: Vec<_> = docs.flat_map(|doc| tags_in(doc, |name| matches!(name, "throws" | "exception"))).collect();
        tags.iter().flat_map(comment::thrown_types).map(|name| self.documented_type(name, context)).collect()
    }

    /// For one that is not declared, and so stays in the output.
    pub fn is_guard_decorator(&self, decorator: &Decorator) -> bool {
        let name = self.reference_name(&decorator.callee, &Context::default());
        name.and_then(|name| self.config.watching(&name)).is_some_and(|watched| watched.is_guard)
    }

    /// A decorator that is not declared has a meaning of its own, unless it is a guard.
    fn must_account_for(&self, name: &TypeName, is_decorator: bool) -> bool {
        let is_ours = !is_decorator || self.config.declaration_of(name).is_some();
        self.config.watching(name).is_some_and(|watched| watched.is_guard || is_ours)
    }

    fn decorator(&self, decorator: &Decorator, carrier: Carrier, ledger: &mut Ledger) -> Option<Annotation> {
        let name = self.reference_name(&decorator.callee, &carrier.context)?;
        let is_bare = name.home == Home::Global && name.written.len() == 1;
        let name = if is_bare { self.config.annotation_name(&name.name) } else { name };
        let Decorator { span, uses_own_class, uses_private_name, .. } = *decorator;
        let slot = Slot { class: carrier.class?, decorator: span, uses_own_class, uses_private_name };
        let arguments = match decorator.arguments.iter().map(literal).collect() {
            Some(literals) => Arguments::Literal(literals),
            None => Arguments::Computed {
                starts_with_object: matches!(decorator.arguments.first(), Some(Argument::Object(_))),
                slot: Some(slot),
            },
        };
        if name.name == NO_WEAVE || self.config.declaration_of(&name).is_some() {
            ledger.erased_decorators.insert(decorator.span.0, (slot, arguments.clone()));
        }
        Some(Annotation::new(name, arguments))
    }

    fn is_known(&self, name: &str) -> bool {
        name == NO_WEAVE
            || self.config.declaration(name).is_some()
            || self.config.watched.contains_key(name)
            || self.config.demands.annotation_names.contains(name)
    }

    /// JSDoc's own tags are in lower case, and count only where the config names them.
    fn may_be_tag(&self, name: &str) -> bool {
        name.starts_with(char::is_uppercase) || self.is_known(name)
    }

    /// `offset` is that of its comment.
    fn tag(&self, tag: Tag, offset: usize, ledger: &mut Ledger) -> Option<Annotation> {
        if tag.name == NO_WEAVE || self.config.declaration(&tag.name).is_some() {
            ledger.erased_tags.push(offset + tag.range.start..offset + tag.range.end);
        }
        let arguments = match tag.arguments {
            Ok(arguments) => arguments,
            Err(at) if self.is_known(&tag.name) => {
                ledger.add_fault(offset + tag.range.start, MarkFault::NotLiteral { name: tag.name, at: offset + at });
                return None;
            }
            Err(_) => return None,
        };
        // A comment names an annotation by its own name, whatever is in scope.
        let mut name = self.config.annotation_name(&tag.name);
        let yields = name.home == Home::Global || self.config.declaration(&tag.name).is_some_and(|it| it.yields);
        if let Some((_, import)) = self.facts.imports.iter().find(|(local, _)| *local == tag.name && yields) {
            name.home = Home::of_import(self.path, import);
        }
        Some(Annotation::new(name, Arguments::Literal(arguments)))
    }

    /// Advice binds one annotation, and would never see the second.
    fn repetition(&self, annotation: &Annotation, start: usize, earlier: &[Annotation]) -> Option<MarkFault<'a>> {
        let config = self.config;
        let counts_as = |annotation: &Annotation| {
            let declared = config.declaration_of(&annotation.name).into_iter();
            declared.flat_map(|declared| [&declared.name].into_iter().chain(&declared.is))
        };
        let is_single = |name: &&String| config.declaration(name).is_some_and(|declared| declared.once);
        let mut single = earlier.iter().flat_map(counts_as).filter(is_single);
        let name = single.find(|name| counts_as(annotation).any(|own| own == *name))?;
        Some(MarkFault::Repeated { name, start })
    }

    fn wrong_target(&self, name: &TypeName, start: usize, carrier: Carrier) -> Option<MarkFault<'a>> {
        let allowed = self.config.declaration_of(name)?.targets.as_ref()?;
        let target = carrier.targets.first()?;
        let is_allowed = allowed.iter().any(|it| carrier.targets.contains(&it.as_str()));
        (!is_allowed).then(|| MarkFault::WrongTarget { name: name.name.clone(), start, target, allowed })
    }
}

/// Most comments have none of the wanted tags, and are not taken apart.
fn tags_in(doc: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<Tag> {
    let may_have_one = doc.match_indices('@').any(|(at, _)| is_wanted(leading_word(&doc[at + 1..])));
    let mut tags = if may_have_one { comment::scan(doc).tags } else { Vec::new() };
    tags.retain(|tag| is_wanted(&tag.name));
    tags
}

/// `None` where any part of it is computed.
fn literal(argument: &Argument) -> Option<Literal> {
    Some(match argument {
        Argument::Undefined => Literal::Undefined,
        Argument::Null => Literal::Null,
        Argument::Bool(value) => Literal::Bool(*value),
        Argument::Number(value) => Literal::Number(*value),
        Argument::String(value) => Literal::String(value.clone()),
        Argument::Array(items) => Literal::Array(items.iter().map(literal).collect::<Option<_>>()?),
        Argument::Object(properties) => {
            let written = properties.iter().map(|(key, value)| Some((key.clone()?, literal(value)?)));
            let mut entries = Entries::new();
            overlay(&mut entries, &written.collect::<Option<_>>()?);
            Literal::Object(entries)
        }
        Argument::Computed => return None,
    })
}
