//! The record of where a file's annotations are written, and of what is wrong with how they are written.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashSet;
use weftwork_facts::{Decorator, Span};

use super::{Annotation, Arguments, Slot};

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

pub struct Written<'a> {
    pub annotation: Annotation,
    /// A comment before `const f = () => {}` is on a statement, a variable and a function.
    pub bearers: BTreeSet<Bearer>,
    /// A tag has none.
    pub decorator: Option<&'a Decorator>,
}

/// `start` is the byte offset of the annotation's `@`.
pub enum MarkFault<'a> {
    /// A comment has something else among its arguments, at that byte offset.
    NotLiteral {
        name: String,
        at: usize,
    },
    /// `name` may be one that it only counts as.
    Repeated {
        name: &'a str,
        start: usize,
    },
    WrongTarget {
        name: String,
        start: usize,
        target: &'static str,
        allowed: &'a [String],
    },
}

#[derive(Default)]
pub struct Ledger<'a> {
    /// The watched annotations, by the byte offset of the `@`.
    pub written: BTreeMap<usize, Written<'a>>,
    pub faults: Vec<MarkFault<'a>>,
    /// These need no advice of their own: they have a fault, or another says the same.
    pub settled: FxHashSet<Origin>,
    /// The `annotate` rules that have picked something.
    pub picking: BTreeSet<usize>,
    /// The decorators of declared annotations, by where they start.
    pub erased_decorators: BTreeMap<usize, (Slot, Arguments)>,
    /// The tags of declared annotations, as byte ranges.
    pub erased_tags: Vec<Range<usize>>,
    /// What `@NoWeave` marks.
    pub(super) unwoven: Vec<Span>,
}

impl Written<'_> {
    pub fn has_several_arguments(&self) -> bool {
        self.decorator.is_some_and(|decorator| decorator.has_several_arguments)
            || matches!(&self.annotation.arguments, Arguments::Literal(all) if all.len() > 1)
    }
}

impl<'a> Ledger<'a> {
    pub fn erases(&self, decorator: &Decorator) -> bool {
        self.erased_decorators.contains_key(&decorator.span.0)
    }

    pub(super) fn add(&mut self, start: usize, written: Written<'a>) {
        match self.written.get_mut(&start) {
            Some(known) => known.bearers.extend(written.bearers),
            None => {
                self.written.insert(start, written);
            }
        }
    }

    pub(super) fn add_fault(&mut self, start: usize, fault: MarkFault<'a>) {
        self.settled.insert(Origin::Written(start));
        self.faults.push(fault);
    }
}
