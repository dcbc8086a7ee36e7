//! Matches a pointcut against a shadow. The answer is yes, no, or a residue: a test that is left for run time, or not known.

mod members;
mod receivers;
mod residue;
mod signatures;
mod trace;
mod types;
mod unknown;
mod values;
mod wording;

use std::cell::RefCell;

use weftwork_config::{Advice, Flow};
use weftwork_facts::This;
use weftwork_pointcut::{AnnotationPattern, Designator, Holder, Kind, Modifier, On, Operand, Pointcut};

use crate::model::{Annotation, File, Form, Shadow};

pub use residue::{Match, Residue, Test, Value};
pub use trace::{Reach, Touch, Trace};
pub use unknown::Unknown;

/// Makes one decision about a file, and keeps a trace of what that went by.
pub struct Matcher<'f> {
    file: &'f File<'f>,
    reach: Reach,
    /// The parts of a pattern are matched lazily, by closures that share this.
    trace: RefCell<Trace>,
}

impl<'f> Matcher<'f> {
    pub fn new(file: &'f File<'f>, reach: Reach) -> Self {
        Self { file, reach, trace: RefCell::default() }
    }

    pub fn finish(self) -> Trace {
        self.trace.into_inner()
    }

    /// Its trace then has every annotation that the advice answers to.
    pub fn match_advice(&self, advice: &Advice, shadow: &Shadow) -> Match {
        let found = self.match_shadow(&advice.pointcut, shadow);
        if !found.residue.is_never() {
            self.touch_unnamed(advice, shadow);
            self.touch_others(advice, shadow);
        }
        found
    }

    pub fn match_shadow(&self, pointcut: &Pointcut, shadow: &Shadow) -> Match {
        // These are lazy: once a part decides, later parts cannot ask for the index.
        match pointcut {
            Pointcut::And(parts) => Match::all(parts.iter().map(|part| self.match_shadow(part, shadow))),
            Pointcut::Or(parts) => Match::any(parts.iter().map(|part| self.match_shadow(part, shadow))),
            Pointcut::Not(inner) => self.match_shadow(inner, shadow).residue.negated().into(),
            Pointcut::Primitive(designator, _) if designator.kind().is_some_and(|kind| kind != shadow.kind) => {
                false.into()
            }
            Pointcut::Primitive(designator, _) => self.match_designator(designator, shadow),
        }
    }

    fn match_designator(&self, designator: &Designator, shadow: &Shadow) -> Match {
        let own_execution = || Some(shadow.clone()).filter(|shadow| shadow.kind == Kind::Execution);
        let enclosing_code = || own_execution().into_iter().chain(self.file.enclosing_executions(&shadow.context));
        match designator {
            Designator::AnyExecution => true.into(),
            Designator::Member(_, pattern) => self.match_member(pattern, shadow).into(),
            Designator::Handler(pattern) => self.test_value(pattern, &Value::Argument(0), None).into(),
            Designator::StaticInitialization(pattern) => {
                Residue::any(shadow.declaring.name.iter().map(|name| self.match_name(pattern, name))).into()
            }
            Designator::Statement(patterns) => self.match_annotations(patterns, &shadow.member.annotations).into(),
            Designator::Within(pattern) => {
                let outside = shadow.context.class.is_none().then(|| self.file.unnamed_type());
                let types =
                    self.file.enclosing_classes(&shadow.context).chain(outside).map(|it| self.match_name(pattern, &it));
                let functions = shadow.function.into_iter().chain(self.file.functions_around(&shadow.context));
                Residue::any(types.chain(functions.map(|index| self.is_owned_by(pattern, index).into()))).into()
            }
            Designator::WithinCode(pattern) => Residue::any(
                enclosing_code().map(|code| self.match_member(pattern, &Shadow { computed: None, ..code })),
            )
            .into(),
            Designator::Line(first, last) => (first..=last).contains(&&self.file.source.line(shadow.at)).into(),
            Designator::Annotated(Holder::Subject, operand) => {
                self.demand_declaration(shadow);
                self.bind_annotation(operand, &shadow.member.annotations)
            }
            Designator::Annotated(Holder::EnclosingClass, operand) => Match::any(
                self.file
                    .enclosing_classes(&shadow.context)
                    .map(|name| self.bind_annotation(operand, &self.class_annotations(&name))),
            ),
            Designator::Annotated(Holder::EnclosingCode, operand) => {
                Match::any(enclosing_code().map(|code| self.bind_annotation(operand, &code.member.annotations)))
            }
            Designator::Annotated(Holder::This, _) | Designator::This(_) if !has_this(shadow) => false.into(),
            Designator::Annotated(Holder::Target, _) | Designator::Target(_) if !has_target(shadow) => false.into(),
            Designator::Annotated(Holder::This, operand) => values::match_marked(operand, Value::This),
            Designator::Annotated(Holder::Target, operand) => values::match_marked(operand, Value::Target),
            Designator::This(operand) => self.match_this(operand, shadow),
            Designator::Target(operand) => self.match_target(operand, shadow),
            Designator::Args(items) => {
                values::match_arguments(items, shadow, |operand, value| self.match_argument(operand, value, shadow))
            }
            Designator::AnnotatedArgs(items) => values::match_arguments(items, shadow, values::match_marked),
            Designator::Cflow { below, entry } => {
                let key = Flow::key(*below, entry);
                let bound =
                    Flow::variables(entry).into_iter().enumerate().map(|(n, name)| (name, Value::Flow(key.clone(), n)));
                Match { bindings: bound.collect(), residue: Residue::test(Test::InFlow(key)) }
            }
            Designator::AdviceExecution => Residue::test(Test::InAdvice).into(),
            Designator::If { export, module } => {
                Residue::test(Test::If { export: export.clone(), module: *module }).into()
            }
            // Resolving a pointcut expands these.
            Designator::Named(..) => false.into(),
        }
    }

    fn bind_annotation(&self, operand: &Operand<AnnotationPattern>, annotations: &[Annotation]) -> Match {
        // Matching stops at the first that will do, but the advice reads each of these.
        for repeatable in annotations.iter().filter(|annotation| self.is_repeatable(annotation)) {
            self.match_annotation(&operand.pattern, repeatable);
        }
        Match::any(annotations.iter().map(|annotation| {
            Match::binding(self.match_annotation(&operand.pattern, annotation), operand, || {
                Value::Annotation(annotation.clone())
            })
        }))
    }

    fn is_repeatable(&self, annotation: &Annotation) -> bool {
        let Some(own) = self.file.config.declaration_of(&annotation.name) else { return false };
        let ancestors = own.is.iter().filter_map(|name| self.file.config.declaration(name));
        ancestors.chain([own]).any(|declared| declared.repeatable)
    }

    /// Matching stops at the first annotation that will do. Any other that the pointcut asks for has its advice too.
    fn touch_others(&self, advice: &Advice, shadow: &Shadow) {
        if self.trace.borrow().touches.is_empty() {
            return;
        }
        let of_parameters = || shadow.member.parameters.iter().flat_map(|parameter| &parameter.annotations);
        for reading in advice.pointcut.readings().iter().filter(|it| !it.is_negated && !it.is_bound) {
            let annotations: Vec<_> = match reading.on {
                On::Subject => shadow.member.annotations.iter().collect(),
                On::Parameter => of_parameters().collect(),
                _ => continue,
            };
            for annotation in annotations.into_iter().filter(|_| reading.kinds.has(shadow.kind)) {
                self.match_annotation(reading.pattern, annotation);
            }
        }
    }

    /// Required advice is trusted to look up a guard that no pointcut names, with `jp.annotation()`.
    fn touch_unnamed(&self, advice: &Advice, shadow: &Shadow) {
        if !advice.is_required {
            return;
        }
        let is_unnamed = |it: &&Annotation| self.file.config.watching(&it.name).is_some_and(|it| !it.is_named);
        self.file.shown_annotations(shadow).iter().filter(is_unnamed).for_each(|annotation| self.touch(annotation));
    }
}

/// Whether the member is declared elsewhere than at the place.
fn is_remote(shadow: &Shadow) -> bool {
    matches!(shadow.kind, Kind::Call | Kind::Get | Kind::Set)
}

/// As in AspectJ, static code has no `this`.
fn has_this(shadow: &Shadow) -> bool {
    !matches!(shadow.context.this, This::Absent | This::Class)
}

fn has_target(shadow: &Shadow) -> bool {
    match shadow.kind {
        Kind::Execution => has_this(shadow),
        Kind::Call | Kind::Get | Kind::Set => {
            let is_unnamed =
                shadow.declaring.name.as_ref().is_some_and(|name| name.name.is_empty()) && shadow.declaring.is_static;
            !is_unnamed && shadow.member.form != Form::Constructor && !shadow.member.has(Modifier::Static)
        }
        _ => false,
    }
}
