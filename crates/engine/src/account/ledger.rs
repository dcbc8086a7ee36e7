//! The record of where a file's annotations are written, and which of them have led to advice.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::config::{Advice, On};
use crate::model::{Annotation, File, Shadow};

/// How an annotation came into the file. One from another file has none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    /// The byte offset of its `@`.
    Written(usize),
    /// A position in the config's `annotate` rules.
    Rule(usize),
}

/// What an annotation is written on. The numbers are positions in the facts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bearer {
    Function(usize),
    Class(usize),
    /// Of that function.
    Parameter(usize),
    /// Of that class.
    Field(usize),
    Variable,
    Statement,
    /// An import, an export list, a type, or a property that holds no function.
    Nothing,
}

pub struct Written {
    pub annotation: Annotation,
    /// A comment before `const f = () => {}` is on a statement, a variable and a function.
    pub bearers: BTreeSet<Bearer>,
    pub has_several_arguments: bool,
    /// Those of a decorator, from the parenthesis on, as a byte range.
    pub arguments: Option<std::ops::Range<usize>>,
}

/// An annotation that a pattern has matched.
#[derive(Clone)]
pub struct Touch {
    pub name: String,
    pub origin: Option<Origin>,
    pub is_guard: bool,
}

#[derive(Default)]
pub struct Ledger {
    /// The watched annotations, by the byte offset of the `@`.
    pub(super) written: RefCell<BTreeMap<usize, Written>>,
    /// Those of the pointcut that is being matched.
    touched: RefCell<Vec<Touch>>,
    /// They have an effect, or have been reported.
    settled: RefCell<FxHashSet<Origin>>,
    /// The names of the guards that are woven into each function.
    pub(super) guards: RefCell<FxHashMap<usize, BTreeSet<String>>>,
    /// The `annotate` rules that have picked something.
    pub(super) picking: RefCell<BTreeSet<usize>>,
}

impl Ledger {
    pub fn add(&self, start: usize, written: Written) {
        let mut all = self.written.borrow_mut();
        match all.get_mut(&start) {
            Some(known) => known.bearers.extend(written.bearers),
            None => drop(all.insert(start, written)),
        }
    }

    pub fn pick(&self, rule: usize) {
        self.picking.borrow_mut().insert(rule);
    }

    pub fn settle(&self, origin: Option<Origin>) {
        self.settled.borrow_mut().extend(origin);
    }

    pub(super) fn is_settled(&self, origin: Origin) -> bool {
        self.settled.borrow().contains(&origin)
    }

    /// Gives what `matching` gives, and the annotations that its patterns met.
    pub fn touched_by<T>(&self, matching: impl FnOnce() -> T) -> (T, Vec<Touch>) {
        self.touched.borrow_mut().clear();
        (matching(), self.touched.take())
    }

    /// These have led to something that is woven at the shadow.
    pub fn commit(&self, shadow: &Shadow, touches: &[Touch]) {
        for touch in touches {
            self.settle(touch.origin);
            if let Some(function) = shadow.function.filter(|_| touch.is_guard) {
                self.guards.borrow_mut().entry(function).or_default().insert(touch.name.clone());
            }
        }
    }
}

impl File<'_> {
    pub fn touch(&self, annotation: &Annotation) {
        if let Some(watched) = self.config.watching(&annotation.name) {
            let (name, origin) = (annotation.name.name.clone(), annotation.origin);
            self.ledger.touched.borrow_mut().push(Touch { name, origin, is_guard: watched.is_guard });
        }
    }

    /// Matching stops at the first annotation that will do. Any other that the pointcut asks for has its advice too.
    pub fn touch_others(&self, advice: &Advice, shadow: &Shadow) {
        if self.ledger.touched.borrow().is_empty() {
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
    pub fn touch_unnamed(&self, advice: &Advice, shadow: &Shadow) {
        if !advice.is_required {
            return;
        }
        let of_class = shadow.declaring.name.as_ref().and_then(|name| self.class_annotations(name).ok().flatten());
        let of_parameters = shadow.member.parameters.iter().flat_map(|parameter| &parameter.annotations);
        let shown = shadow.member.annotations.iter().chain(of_parameters).chain(of_class.iter().flatten());
        shown.filter(|it| self.config.watching(&it.name).is_some_and(|it| !it.is_named)).for_each(|it| self.touch(it));
    }
}
