//! Matches a pointcut against a shadow. The answer is yes, no, or a residue: a test that is left for run time, or not known.

mod members;
mod receivers;
mod residue;
mod signatures;
mod types;
mod unknown;
mod values;

pub use residue::{Match, Residue, Test, Value};
pub use unknown::Unknown;

use crate::config::Flow;
use crate::facts::This;
use crate::model::{Annotation, File, Shadow};
use crate::pointcut::{AnnotationPattern, Designator, Holder, Kind, Operand, Pointcut};

impl File<'_> {
    pub fn match_shadow(&self, pointcut: &Pointcut, shadow: &Shadow) -> Match {
        self.current.set(shadow.at);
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
        let enclosing_code = || own_execution().into_iter().chain(self.enclosing_executions(&shadow.context));
        match designator {
            Designator::AnyExecution => true.into(),
            Designator::Member(_, pattern) => self.match_member(pattern, shadow).into(),
            Designator::Handler(pattern) => self.test_value(pattern, &Value::Argument(0), None).into(),
            Designator::StaticInitialization(pattern) => {
                Residue::any(shadow.declaring.name.iter().map(|name| self.match_name(pattern, name))).into()
            }
            Designator::Statement(patterns) => self.match_annotations(patterns, &shadow.member.annotations).into(),
            Designator::Within(pattern) => {
                let outside = shadow.context.class.is_none().then(|| self.unnamed_type());
                let types =
                    self.enclosing_classes(&shadow.context).chain(outside).map(|it| self.match_name(pattern, &it));
                let functions = shadow.function.into_iter().chain(self.functions_around(&shadow.context));
                Residue::any(types.chain(functions.map(|index| self.is_owned_by(pattern, index).into()))).into()
            }
            Designator::WithinCode(pattern) => Residue::any(
                enclosing_code().map(|code| self.match_member(pattern, &Shadow { computed: None, ..code })),
            )
            .into(),
            Designator::Line(first, last) => (first..=last).contains(&&self.source.line(shadow.at)).into(),
            Designator::Annotated(Holder::Subject, operand) => {
                self.demand_declaration(shadow);
                self.bind_annotation(operand, &shadow.member.annotations)
            }
            Designator::Annotated(Holder::EnclosingClass, operand) => {
                Match::any(self.enclosing_classes(&shadow.context).map(|name| {
                    self.bind_annotation(operand, &self.demand(self.class_annotations(&name)).unwrap_or_default())
                }))
            }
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
        let Some(own) = self.config.declaration_of(&annotation.name) else { return false };
        let ancestors = own.is.iter().filter_map(|name| self.config.declaration(name));
        ancestors.chain([own]).any(|declared| declared.repeatable)
    }

    fn demand_declaration(&self, shadow: &Shadow) {
        if is_remote(shadow) {
            self.demand_checker();
        }
        self.demand::<()>(shadow.unindexed.clone().map_or(Ok(None), Err));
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
            !is_unnamed
                && shadow.member.form != crate::model::Form::Constructor
                && !shadow.member.has(crate::pointcut::Modifier::Static)
        }
        _ => false,
    }
}
