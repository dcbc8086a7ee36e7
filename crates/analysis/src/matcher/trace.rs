//! What a decision went by: the annotations that it met, and what it asked of other files in vain.

use weftwork_config::Advice;

use super::{Matcher, is_remote};
use crate::model::{Annotation, Home, Lookup, Origin, Receiver, Shadow, Trail, TypeName};

/// How far a decision may look.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// It uses the index and the checker where it has them, and asks for neither.
    File,
    Project,
}

#[derive(Default)]
pub struct Trace {
    pub touches: Vec<Touch>,
    /// The first import whose declaration was needed while there was no index.
    pub missing: Option<String>,
    /// The index could change the answer.
    pub wants_index: bool,
    /// A value of a class's or parameter's annotation was compared, and its arguments are computed.
    pub compares_computed: bool,
}

/// A watched annotation that a pattern has matched.
#[derive(Clone)]
pub struct Touch {
    pub name: String,
    pub origin: Option<Origin>,
    pub is_guard: bool,
}

impl Reach {
    pub fn of(advice: &Advice) -> Self {
        if advice.is_local { Reach::File } else { Reach::Project }
    }
}

impl Matcher<'_> {
    pub(super) fn touch(&self, annotation: &Annotation) {
        if let Some(watched) = self.file.config.watching(&annotation.name) {
            let name = annotation.name.name.clone();
            self.trace.borrow_mut().touches.push(Touch { name, origin: annotation.origin, is_guard: watched.is_guard });
        }
    }

    /// The decision depends on the lookup.
    pub(super) fn demand<T>(&self, lookup: Lookup<T>) -> Option<T> {
        lookup.unwrap_or_else(|import| {
            self.miss(Some(import));
            None
        })
    }

    /// The decision depends on types. Where the config asks for the checker, it must then have been asked.
    pub(super) fn demand_checker(&self) {
        if self.file.config.uses_checker && !self.file.has_index() && self.reach == Reach::Project {
            self.miss(Some("a type".into()));
        }
    }

    pub(super) fn demand_declaration(&self, shadow: &Shadow) {
        if is_remote(shadow) {
            self.demand_checker();
        }
        self.miss(shadow.unindexed.clone());
        self.want_index_if(shadow.declaring.is_stopped);
    }

    pub(super) fn want_index_if(&self, could_help: bool) {
        if could_help && !self.file.has_index() && self.reach == Reach::Project {
            self.trace.borrow_mut().wants_index = true;
        }
    }

    /// Where an import leads.
    pub(super) fn trail(&self, home: &Home) -> Option<&Trail> {
        self.want_index_if(is_followable(home));
        self.file.trail(home)
    }

    pub(super) fn is_sure_of(&self, receiver: &Receiver) -> bool {
        let is_imported = receiver.name.as_ref().is_some_and(|it| !it.name.is_empty() && is_followable(&it.home));
        self.want_index_if(is_imported && receiver.is_certain && !receiver.is_static);
        self.file.is_sure_of(receiver)
    }

    /// With those that it inherits.
    pub(crate) fn class_annotations(&self, name: &TypeName) -> Vec<Annotation> {
        let carried = self.demand(self.file.class_annotations(name)).unwrap_or_default();
        self.miss(carried.hidden_base);
        carried.annotations
    }

    fn miss(&self, import: Option<String>) {
        let missing = &mut self.trace.borrow_mut().missing;
        *missing = missing.take().or(import);
    }
}

/// Whether it is an import that the index can follow.
pub(super) fn is_followable(home: &Home) -> bool {
    matches!(home, Home::Import { module, .. } if !module.starts_with("node:"))
}
