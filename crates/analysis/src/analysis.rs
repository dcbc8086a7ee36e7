//! What has been decided about a file.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use weftwork_config::{Advice, Finding};

use crate::action::Action;
use crate::classes::ClassMarks;
use crate::matcher::{Residue, Unknown};
use crate::model::{File, Origin, Shadow};
use crate::obstacle::Obstacle;
use crate::questions::Questions;

pub struct Analysis<'f> {
    pub file: &'f File<'f>,
    pub places: Vec<Place<'f>>,
    /// The position of each in `places`.
    pub(crate) positions: FxHashMap<PlaceId, usize>,
    /// In the order of the facts. A class that is only a type, or is under `@NoWeave`, has none.
    pub classes: Vec<Option<ClassMarks<'f>>>,
    /// The annotations that have led to advice, or to advice that an obstacle keeps out.
    pub effective: FxHashSet<Origin>,
    /// The names of the guards that hold for each function.
    pub guards: FxHashMap<usize, BTreeSet<String>>,
    pub questions: Questions<'f>,
}

/// Which shadows become places.
#[derive(Clone, Copy, PartialEq)]
pub enum Coverage {
    /// Those at which something applies, or may.
    Advised,
    All,
}

/// The first number is a position in the facts. A second is that of a link, a variable or a key in there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum PlaceId {
    Function(usize),
    ImplicitConstructor(usize),
    StaticInitialization(usize),
    Write(usize),
    /// What `+=` and the like read before they write.
    ReadBeforeWrite(usize),
    /// A read, or the link that makes a call.
    Link(usize, usize),
    Variable(usize, usize),
    PatternRead(usize, usize),
    Handler(usize),
    Statement(usize),
}

/// A shadow, with all that the config says of it.
pub struct Place<'f> {
    pub id: PlaceId,
    pub shadow: Shadow<'f>,
    /// What is woven, outermost first.
    pub actions: Vec<Action<'f>>,
    pub obstacle: Option<Obstacle>,
    /// What matches, and is kept out by the obstacle.
    pub lost: Vec<Action<'f>>,
    pub findings: Vec<Found<'f>>,
    /// The advice of which it is not known whether it applies.
    pub undecided: Vec<(&'f Advice, Unknown)>,
    pub unseen: Vec<Unseen<'f>>,
}

/// A `declare` error or warning that picks out a place, or may.
pub struct Found<'f> {
    pub finding: &'f Finding,
    pub residue: Residue,
    pub is_about_guard: bool,
}

/// Advice that would run if the place reached an annotated member, which the source does not show.
pub struct Unseen<'f> {
    pub advice: &'f Advice,
    /// The join point that it would be.
    pub supposed: String,
}

impl<'f> Analysis<'f> {
    /// Nothing applies anywhere, as in a file that the config leaves out.
    pub fn empty(file: &'f File<'f>) -> Self {
        Self {
            file,
            places: Vec::new(),
            positions: FxHashMap::default(),
            classes: Vec::new(),
            effective: FxHashSet::default(),
            guards: FxHashMap::default(),
            questions: Questions::default(),
        }
    }

    /// Nothing unless something is woven there.
    pub fn advised(&self, id: PlaceId) -> Option<&Place<'f>> {
        self.positions.get(&id).map(|&position| &self.places[position]).filter(|place| !place.actions.is_empty())
    }

    pub fn advised_places(&self) -> impl Iterator<Item = &Place<'f>> {
        self.places.iter().filter(|place| !place.actions.is_empty())
    }

    /// The advice that is woven somewhere, by its position in the config.
    pub fn woven_advice(&self) -> Vec<usize> {
        let ids: BTreeSet<_> = self.places.iter().flat_map(Place::advice).map(|advice| advice.id).collect();
        ids.into_iter().collect()
    }
}

impl<'f> Place<'f> {
    /// That which is woven here.
    pub fn advice(&self) -> impl Iterator<Item = &'f Advice> {
        self.actions.iter().filter_map(Action::advice)
    }

    pub fn is_guarded(&self) -> bool {
        self.actions.iter().any(Action::is_guard)
    }

    /// The offsets of other libraries' decorators that are written below a guard of the function, in source order.
    pub fn decorators_below_guard(&self, file: &File) -> Vec<usize> {
        let function = self.shadow.function.map(|index| &file.facts.functions[index]);
        let decorators = function.filter(|it| it.member_of.is_some()).into_iter().flat_map(|it| &it.marks.decorators);
        let foreign = decorators.filter(|it| !file.ledger.erases(it) && !file.is_guard_decorator(it));
        let is_below = |&at: &usize| self.actions.iter().any(|action| action.is_guard_above(file.source.byte(at)));
        foreign.map(|decorator| decorator.span.0).filter(is_below).collect()
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.actions.is_empty()
            && self.lost.is_empty()
            && self.findings.is_empty()
            && self.undecided.is_empty()
            && self.unseen.is_empty()
    }
}
