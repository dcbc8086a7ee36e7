//! Reads annotations from decorators and doc comments.

use serde::{Deserialize, Serialize};

use super::comment::{self, Tag};
use super::{File, Home, Type, TypeName};
use crate::Config;
use crate::account::{Bearer, Origin, Written, move_to_function};
use crate::diagnostic::{Fault, Severity};
use crate::facts::{Context, Decorator, Marks, Span};
use crate::literal::{Entries, Literal, overlay, read_arguments, skip_trivia};
use crate::text::leading_word;

const NO_WEAVE: &str = "NoWeave";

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

impl File<'_> {
    /// Gives the annotations in source order, and the types of `@throws`.
    pub(super) fn read_marks(&self, marks: &Marks, carrier: Carrier) -> (Vec<Annotation>, Vec<Type>) {
        let (mut found, mut throws) = (Vec::new(), Vec::new());
        for decorator in &marks.decorators {
            let start = self.source.byte(decorator.span.0);
            let annotation = self.decorator(decorator, carrier);
            found.extend(annotation.map(|it| (start, self.record(it, start, carrier.bearer, Some(decorator)))));
        }
        for doc in self.source.docs(marks) {
            let range = self.source.comments[doc].clone();
            let text = self.source.text.slice(range.clone());
            // Most comments have only JSDoc's own tags, and need not be taken apart.
            let mut names = text.match_indices('@').map(|(at, _)| leading_word(&text[at + 1..]));
            if !names.any(|name| self.may_be_tag(name) || matches!(name, "throws" | "exception")) {
                continue;
            }
            for tag in comment::scan(text).tags {
                throws.extend(
                    comment::thrown_types(&tag).into_iter().map(|name| self.parse_type(name, &carrier.context)),
                );
                let start = range.start + tag.range.start;
                found
                    .extend(self.tag(tag, range.start).map(|it| (start, self.record(it, start, carrier.bearer, None))));
            }
        }
        found.sort_by_key(|&(start, _)| start);
        for (position, (start, annotation)) in found.iter().enumerate() {
            self.check_target(&annotation.name, *start, carrier);
            self.check_repeat(annotation, *start, found[..position].iter().map(|(_, earlier)| earlier));
        }
        (found.into_iter().map(|(_, annotation)| annotation).collect(), throws)
    }

    /// Enters it in the ledger. A decorator that is not declared has a meaning of its own, unless it is a guard.
    fn record(
        &self,
        annotation: Annotation,
        start: usize,
        bearer: Bearer,
        decorator: Option<&Decorator>,
    ) -> Annotation {
        let annotation = Annotation { origin: Some(Origin::Written(start)), ..annotation };
        let is_ours = decorator.is_none() || self.config.declaration_of(&annotation.name).is_some();
        if self.config.watching(&annotation.name).is_some_and(|watched| watched.is_guard || is_ours) {
            let has_several_arguments = decorator.is_some_and(|it| it.has_several_arguments)
                || matches!(&annotation.arguments, Arguments::Literal(all) if all.len() > 1);
            let arguments =
                decorator.map(|it| self.source.range(it.span));
            let (annotation, bearers) = (annotation.clone(), [bearer].into());
            self.ledger.add(start, Written { annotation, bearers, has_several_arguments, arguments });
        }
        annotation
    }

    /// For one that is not declared, and so stays in the output.
    pub fn is_guard_decorator(&self, decorator: &Decorator) -> bool {
        let name = self.reference_name(&decorator.callee, &Context::default());
        name.and_then(|name| self.config.watching(&name)).is_some_and(|watched| watched.is_guard)
    }

    fn decorator(&self, decorator: &Decorator, carrier: Carrier) -> Option<Annotation> {
        let name = self.reference_name(&decorator.callee, &carrier.context)?;
        let name = if name.home == Home::Global && name.written.len() == 1 {
            self.config.annotation_name(&name.name)
        } else {
            name
        };
        let slot = Slot { class: carrier.class?, decorator: decorator.span };
        let arguments = None::<usize>.map_or(Arguments::Literal(Vec::new()), |at| {
            let text = self.source.slice(Span(at, decorator.span.1));
            read_arguments(text).map(|(arguments, _)| Arguments::Literal(arguments)).unwrap_or_else(|_| {
                // Only the call's own parenthesis: a second may start a lambda, as in `@Key(({ id }) => id)`.
                let first = skip_trivia(skip_trivia(text).strip_prefix('(').unwrap_or_default());
                Arguments::Computed { starts_with_object: first.starts_with('{'), slot: Some(slot) }
            })
        });
        let mut erased = self.erased_decorators.borrow_mut();
        let is_declared = name.name == NO_WEAVE || self.config.declaration_of(&name).is_some();
        if is_declared && erased.last().is_none_or(|(last, _)| *last != slot) {
            erased.push((slot, arguments.clone()));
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

    fn tag(&self, tag: Tag, offset: usize) -> Option<Annotation> {
        if !self.may_be_tag(&tag.name) {
            return None;
        }
        let (is_known, is_declared) =
            (self.is_known(&tag.name), tag.name == NO_WEAVE || self.config.declaration(&tag.name).is_some());
        let arguments = tag.arguments.map_err(|at| {
            self.ledger.settle(Some(Origin::Written(offset + tag.range.start)));
            let cause = format!("The arguments of @{} are not all literals.", tag.name);
            let remedy = "In a comment, write strings, numbers, booleans, null, arrays and objects. A decorator takes any expression.";
            is_known.then(|| self.report_fault(Severity::Error, Fault::new(offset + at..offset + at, cause, remedy)))
        });
        if is_declared {
            self.erased_tags.borrow_mut().push(offset + tag.range.start..offset + tag.range.end);
        }
        // A comment names an annotation by its own name, whatever is in scope.
        let mut name = self.config.annotation_name(&tag.name);
        let yields = name.home == Home::Global || self.config.declaration(&tag.name).is_some_and(|it| it.yields);
        if let Some((_, import)) = self.facts.imports.iter().find(|(local, _)| *local == tag.name && yields) {
            name.home = Home::of_import(self.path, import);
        }
        Some(Annotation::new(name, Arguments::Literal(arguments.ok()?)))
    }

    /// Advice binds one annotation, and would never see the second.
    fn check_repeat<'e>(&self, annotation: &Annotation, start: usize, earlier: impl Iterator<Item = &'e Annotation>) {
        let counts_as = |annotation: &Annotation| {
            let declared = self.config.declaration_of(&annotation.name).into_iter();
            declared.flat_map(|declared| [&declared.name].into_iter().chain(&declared.is))
        };
        let is_single = |name: &&String| self.config.declaration(name).is_some_and(|declared| declared.once);
        let mut repeated = earlier.flat_map(counts_as).filter(is_single);
        if let Some(name) = repeated.find(|name| counts_as(annotation).any(|own| own == *name)) {
            let fault = Fault::new(start..start + 1, format!("@{name} is here twice."), "Merge the two into one.");
            self.report_fault(Severity::Error, fault);
            self.ledger.settle(annotation.origin);
        }
    }

    fn check_target(&self, written: &TypeName, start: usize, carrier: Carrier) {
        let name = &written.name;
        if name == NO_WEAVE {
            self.unwoven.borrow_mut().push(carrier.span);
        }
        let Some(allowed) = self.config.declaration_of(written).and_then(|declared| declared.targets.as_ref()) else {
            return;
        };
        if let Some(target) =
            carrier.targets.first().filter(|_| !allowed.iter().any(|t| carrier.targets.contains(&t.as_str())))
        {
            let may_hold_function = matches!(*target, "variable" | "field" | "statement");
            let advice = match may_hold_function && allowed.iter().any(|it| it == "function") {
                true => move_to_function(name),
                false => "Move it to one of those.".into(),
            };
            let remedy = format!("Its targets are: {}. {advice}", allowed.join(", "));
            self.ledger.settle(Some(Origin::Written(start)));
            let fault =
                Fault::new(start..start + 1 + name.len(), format!("@{name} is not allowed on a {target}."), remedy);
            self.report_fault(Severity::Error, fault);
        }
    }
}
