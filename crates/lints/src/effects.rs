//! Reports annotations that are on something, but that no advice follows from.

use weftwork_analysis::{Annotation, Arguments, Bearer, Member, Origin, Written};
use weftwork_config::{LeftOut, Subject};
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::{Function, Key};
use weftwork_pointcut::{Kind, Kinds, On, Reading};

use crate::linter::{Linter, move_to_function};

impl Linter<'_> {
    pub(crate) fn check_effects(&self) -> Vec<Diagnostic> {
        if self.file.ledger.written.is_empty() {
            return Vec::new();
        }
        let repeated = self.repeated_guards();
        let is_idle = |&(&start, written): &(&usize, &Written)| {
            let origin = Origin::Written(start);
            !self.is_settled(origin) && !repeated.contains(&origin) && !self.may_have_effect(written)
        };
        let idle = self.file.ledger.written.iter().filter(is_idle);
        idle.filter_map(|(&start, written)| self.report_idle(start, written)).collect()
    }

    fn report_idle(&self, start: usize, written: &Written) -> Option<Diagnostic> {
        let config = self.file.config;
        let name = &written.annotation.name.name;
        let bearer = written.bearers.first().copied().unwrap_or(Bearer::Nothing);
        match self.left_out_reader(&written.annotation).filter(|_| bearer != Bearer::Nothing) {
            Some(aspect) if config.is_guard(name) => {
                let now = &config.environment;
                let cause = format!("@{name} has no effect in this build: its aspect is left out of \"{now}\".");
                let warning = self.tag_warning(Code::AspectLeftOut, start, name, cause, config.widening_remedy(aspect));
                Some(warning.related_to(&aspect.place, "the aspect"))
            }
            Some(_) => None,
            // Like `exclude`, it is a choice.
            None if !config.is_guard(name) && !self.is_woven_bearer(bearer) => None,
            None => {
                let (why, remedy) = self.why_idle(&written.annotation, bearer, start);
                let cause = format!("@{name} has no effect: {why}.");
                Some(self.tag_fault(Code::AnnotationWithoutEffect, start, name, cause, remedy))
            }
        }
    }

    fn is_settled(&self, origin: Origin) -> bool {
        self.file.ledger.settled.contains(&origin) || self.analysis.effective.contains(&origin)
    }

    pub(crate) fn effective_rules(&self) -> Vec<usize> {
        let is_effective = |&rule: &usize| {
            let name = &self.file.config.annotate[rule].name;
            let annotation = Annotation::new(self.file.config.annotation_name(name), Arguments::Literal(Vec::new()));
            let may_look_from_afar = |reading: &Reading| reading.on == On::Type || reading.kinds != executions();
            !self.file.config.is_guard(name)
                || self.is_settled(Origin::Rule(rule))
                || self.readings_of(&annotation, &self.file.config.advice).iter().any(may_look_from_afar)
                || self.file.config.declaration(name).is_some_and(|declared| declared.retain || declared.inherited)
                || self.left_out_reader(&annotation).is_some()
        };
        self.file.ledger.picking.iter().copied().filter(is_effective).collect()
    }

    fn left_out_reader(&self, annotation: &Annotation) -> Option<&LeftOut> {
        let is_named = self.file.config.watching(&annotation.name).is_some_and(|watched| watched.is_named);
        let reads = |aspect: &&LeftOut| {
            !self.readings_of(annotation, &aspect.advice).is_empty() || (aspect.is_required && !is_named)
        };
        self.file.config.left_out.iter().find(reads)
    }

    /// Whether it can matter in a way that this file does not show.
    fn may_have_effect(&self, Written { annotation, bearers, .. }: &Written) -> bool {
        let is_guard = self.file.config.is_guard(&annotation.name.name);
        let mut readings = self.readings_of(annotation, &self.file.config.advice);
        // A pointcut that asks for other values than it has leaves it out on purpose.
        let is_data = readings.iter().all(|reading| !reading.pattern.values.is_empty());
        readings.retain(|reading| !self.matcher.match_annotation(reading.pattern, annotation).is_never());
        let is_mark = !is_guard && (is_data || self.is_mark(annotation));
        bearers.iter().any(|&bearer| {
            (is_mark && bearer != Bearer::Nothing)
                || self.is_passed_on(annotation, bearer)
                || readings.iter().any(|reading| self.reaches(reading, bearer, is_guard))
        })
    }

    /// Something besides advice looks for it, or a pointcut asks for it to be absent.
    fn is_mark(&self, annotation: &Annotation) -> bool {
        let config = self.file.config;
        let negated = config.advice.iter().flat_map(|advice| advice.pointcut.readings()).filter(|it| it.is_negated);
        let of_rules = config.annotate.iter().flat_map(|rule| match &rule.subject {
            Subject::Classes(pattern) => pattern.readings(),
            Subject::Members(pointcut) => pointcut.readings(),
        });
        let mut all = negated
            .chain(of_rules)
            .chain(config.findings.iter().filter(|it| !it.is_built_in).flat_map(|it| it.pointcut.readings()))
            .chain(config.introduce.iter().flat_map(|rule| rule.classes.readings()))
            .chain(config.advice.iter().flat_map(|advice| &advice.filter).flat_map(|filter| filter.readings()));
        all.any(|reading| self.matcher.names_annotation(reading.pattern, annotation))
    }

    /// To subclasses, to `annotationsOf`, or to members that each have their own.
    fn is_passed_on(&self, annotation: &Annotation, bearer: Bearer) -> bool {
        let (config, name) = (self.file.config, &annotation.name.name);
        let class = match bearer {
            Bearer::Class(class) | Bearer::Field(class) => Some(class),
            Bearer::Function(function) | Bearer::Parameter(function) => self.file.facts.functions[function].member_of,
            _ => None,
        };
        let Some(class) = class else { return false };
        let declarations = || config.lineage(name).into_iter().filter_map(|name| config.declaration(name));
        let is_for_fields = || declarations().any(|it| it.targets.iter().flatten().any(|target| target == "field"));
        let is_retained = declarations().any(|declared| declared.retain)
            && !self.file.facts.classes[class].ambient
            && (!config.is_guard(name) || (bearer == Bearer::Field(class) && is_for_fields()));
        let is_inherited = config.declaration(name).is_some_and(|declared| declared.inherited)
            && !matches!(bearer, Bearer::Parameter(_))
            && (!config.is_guard(name) || self.is_only_declared(bearer))
            && !self.readings_of(annotation, &config.advice).is_empty();
        let has_own = |member: &Member| member.annotations.iter().any(|own| own.name == annotation.name);
        let is_replaced = bearer == Bearer::Class(class) && self.file.classes[class].members.iter().any(has_own);
        is_retained || is_inherited || is_replaced
    }

    /// It has no code of its own, which leaves that to subclasses.
    fn is_only_declared(&self, bearer: Bearer) -> bool {
        let has_body = |function: &&Function| function.body.is_some() && function.key.name() != Some("constructor");
        match bearer {
            Bearer::Function(function) => self.file.facts.functions[function].body.is_none(),
            Bearer::Field(class) => self.file.facts.classes[class].ambient,
            Bearer::Class(class) => {
                !self.file.facts.functions.iter().filter(has_body).any(|it| it.member_of == Some(class))
            }
            _ => false,
        }
    }

    /// Whether code elsewhere, or code that may yet be added, can match by an annotation on the bearer.
    fn reaches(&self, reading: &Reading, bearer: Bearer, is_guard: bool) -> bool {
        let has = |kinds: &[Kind]| kinds.iter().any(|&kind| reading.kinds.has(kind));
        let is_about_inner_code = reading.kinds != executions();
        match (reading.on, bearer) {
            (On::Type, Bearer::Class(_)) => true,
            (On::EnclosingClass, Bearer::Class(class)) => {
                is_about_inner_code && !self.file.facts.classes[class].ambient
            }
            (On::EnclosingCode, Bearer::Function(function) | Bearer::Parameter(function)) => {
                is_about_inner_code && self.file.facts.functions[function].body.is_some()
            }
            (On::Subject, Bearer::Function(function)) | (On::Parameter, Bearer::Parameter(function)) => {
                let is_accessed = self.file.functions[function].is_accessor() && has(&[Kind::Get, Kind::Set]);
                !matches!(self.file.facts.functions[function].key, Key::None) && (has(&[Kind::Call]) || is_accessed)
            }
            (On::Subject, Bearer::Parameter(function)) => {
                has(&[Kind::Get, Kind::Set])
                    && self.file.facts.functions[function].parameters.iter().any(|it| it.is_property)
            }
            (On::Subject, Bearer::Field(_)) => has(&[Kind::Call, Kind::Get, Kind::Set]),
            (On::Subject, Bearer::Variable) => !is_guard && has(&[Kind::Call, Kind::Get, Kind::Local]),
            _ => false,
        }
    }

    fn is_woven_bearer(&self, bearer: Bearer) -> bool {
        match bearer {
            Bearer::Function(function) | Bearer::Parameter(function) => {
                self.file.is_woven(self.file.facts.functions[function].at)
            }
            Bearer::Class(class) | Bearer::Field(class) => {
                self.file.is_woven(self.file.facts.classes[class].span.1 - 1)
            }
            _ => true,
        }
    }

    fn why_idle(&self, annotation: &Annotation, bearer: Bearer, start: usize) -> (String, String) {
        let name = &annotation.name.name;
        let is_retained = self.file.config.declaration(name).is_some_and(|declared| declared.retain);
        let to_implementation = "Move it to the code that implements this";
        let or_inherit = format!(", or give \"{name}\" \"inherited\": true under \"annotations\" in the config.");
        let (cause, remedy): (&str, String) = match bearer {
            Bearer::Nothing => ("what follows it is not a function or a class", move_to_function(name)),
            _ if !self.is_woven_bearer(bearer) => {
                ("@NoWeave keeps this code from being woven", format!("Remove @NoWeave, or @{name}."))
            }
            _ if self.readings_of(annotation, &self.file.config.advice).is_empty() => (
                "no advice reads it",
                format!(
                    "Add advice with the pointcut @annotation({name}), or set \"required\": true on the aspect that looks it up."
                ),
            ),
            Bearer::Function(function) | Bearer::Parameter(function)
                if self.file.facts.functions[function].body.is_none() =>
            {
                let can_inherit = bearer == Bearer::Function(function) && self.file.functions[function].is_abstract;
                let end = if can_inherit { &or_inherit } else { "." };
                ("this signature has no body to weave", format!("{to_implementation}{end}"))
            }
            // Only the instances of a class carry it.
            Bearer::Field(class) if self.file.facts.classes[class].ambient && is_retained => (
                "nothing of this type is left at run time",
                "Move it to the field of a class, or to each parameter that takes such an object.".into(),
            ),
            Bearer::Class(class) | Bearer::Field(class) if self.file.facts.classes[class].ambient => {
                ("nothing of this type is left at run time", format!("{to_implementation}{or_inherit}"))
            }
            Bearer::Class(_) => (
                "no advice matches anything in this class by it",
                format!("Put it on each method that it is for, or add @within({name}) to the pointcut."),
            ),
            Bearer::Field(_) => ("no advice reads it on a field", move_to_function(name)),
            Bearer::Variable => ("no advice reads it on a variable", move_to_function(name)),
            Bearer::Statement => ("no advice reads it on a statement", move_to_function(name)),
            Bearer::Parameter(_) => ("no advice reads it on this parameter", "Put it before the function.".into()),
            Bearer::Function(function) => {
                let line = self
                    .file
                    .source
                    .line(self.file.facts.functions[function].at)
                    .max(self.file.source.line_of_byte(start));
                let remedy = format!(
                    "Widen the pointcut. `weftwork explain {}:{line}` shows the part that fails.",
                    self.file.path
                );
                ("no advice matches this function by it", remedy)
            }
        };
        (cause.into(), remedy)
    }
}

fn executions() -> Kinds {
    Kinds::of(Kind::Execution)
}
