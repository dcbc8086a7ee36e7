//! One thing that runs at a shadow.

use weftwork_config::{Advice, Flow, When};

use crate::matcher::{Match, Residue, Test, Touch, Value};
use crate::model::{Annotation, Origin};

/// An advice, or the entry of a `cflow`.
#[derive(Clone)]
pub struct Action<'f> {
    pub role: Role<'f>,
    pub test: Residue,
    pub bound: Vec<Value>,
    /// For a guard, the byte offset of its annotation. It is 0 where that is not in the file, or there is none.
    pub guard_at: Option<usize>,
    /// The annotations that it follows from.
    pub(crate) touches: Vec<Touch>,
}

#[derive(Clone, Copy)]
pub enum Role<'f> {
    Advice(&'f Advice),
    Flow(&'f Flow),
}

impl<'f> Action<'f> {
    /// Nothing unless the match holds whichever way its unknown parts fall.
    pub(crate) fn of(role: Role<'f>, found: Match, touches: Vec<Touch>, variables: &[String]) -> Option<Self> {
        let found = Match { residue: found.residue.surely(), ..found };
        if found.residue.is_never() {
            return None;
        }
        let bound = variables.iter().filter_map(|name| found.value_of(name).cloned()).collect();
        let offset = |touch: &Touch| if let Some(Origin::Written(start)) = touch.origin { start } else { 0 };
        let is_required = matches!(role, Role::Advice(advice) if advice.is_required);
        let guard_at = touches.iter().filter(|touch| touch.is_guard).map(offset).min().or(is_required.then_some(0));
        Some(Action { role, test: found.residue, bound, guard_at, touches })
    }

    pub fn advice(&self) -> Option<&'f Advice> {
        if let Role::Advice(advice) = self.role { Some(advice) } else { None }
    }

    pub fn is_guard(&self) -> bool {
        self.guard_at.is_some()
    }

    /// Whether it is a guard whose annotation stands before a byte offset.
    pub fn is_guard_above(&self, byte: usize) -> bool {
        self.guard_at.is_some_and(|start| start < byte)
    }

    /// The names of the annotations that make it a guard.
    pub fn guards(&self) -> impl Iterator<Item = &String> {
        self.touches.iter().filter(|touch| touch.is_guard).map(|touch| &touch.name)
    }

    /// The annotations whose values it is given, or tests at run time.
    pub fn read_annotations(&self) -> Vec<&Annotation> {
        let mut found = tested_annotations(&self.test);
        self.bound.iter().for_each(|value| add_annotations(value, &mut found));
        found
    }

    pub fn when(&self) -> When {
        match self.role {
            Role::Advice(advice) => advice.when,
            Role::Flow(_) => When::Around,
        }
    }

    /// Whether it needs the rest of the chain as a function. Async code has settled its result already.
    pub fn wraps(&self, is_async: bool) -> bool {
        self.when() == When::Around || (!is_async && matches!(self.role, Role::Advice(advice) if advice.awaits))
    }
}

fn tested_annotations(residue: &Residue) -> Vec<&Annotation> {
    let tests = residue.tests().into_iter();
    tests
        .filter_map(|test| if let Test::AnnotationValue(annotation, _) = test { Some(annotation) } else { None })
        .collect()
}

fn add_annotations<'v>(value: &'v Value, found: &mut Vec<&'v Annotation>) {
    match value {
        Value::Annotation(annotation) => found.push(annotation),
        Value::Either(condition, first, second) => {
            found.extend(tested_annotations(condition));
            add_annotations(first, found);
            add_annotations(second, found);
        }
        _ => {}
    }
}
