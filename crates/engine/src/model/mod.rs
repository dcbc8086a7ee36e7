//! A file's facts with their meaning worked out: types parsed, names resolved and annotations read.

mod annotate;
mod annotation;
mod checked;
pub(crate) mod comment;
mod declaration;
mod foreign;
mod lookup;
mod patterns;
mod receiver;
mod shadow;
mod source;
mod types;

use std::cell::{Cell, RefCell};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

pub use annotation::{Annotation, Arguments, Slot};
pub use declaration::{Declared, Form, Member, Parameter};
pub use foreign::{Index, Trail};
pub use receiver::Receiver;
pub use shadow::Shadow;
pub(crate) use source::Source;
pub use types::{Shape, Type};

use crate::account::Ledger;
use crate::diagnostic::{Diagnostic, Fault, Severity};
use crate::facts::{Facts, Span};
pub use crate::names::{Home, TypeName};
use crate::text::leading_word;
use crate::{Config, FileName};

pub struct File<'a> {
    pub config: &'a Config,
    pub name: &'a FileName,
    pub path: &'a str,
    pub source: Source<'a>,
    pub facts: &'a Facts,
    index: Option<&'a Index>,
    /// The supertypes of its classes. Only messages depend on them, so they may be missing.
    pub bases: Option<&'a Index>,
    pub ledger: Ledger,
    /// In the order of the facts.
    pub classes: Vec<Declared>,
    pub functions: Vec<Member>,
    /// In the order of the checker's types.
    checked_types: Vec<Declared>,
    /// The classes, and the functions that are variables, by name.
    class_ids: FxHashMap<&'a str, Vec<usize>>,
    function_ids: FxHashMap<&'a str, Vec<usize>>,
    /// Where the functions and classes are named, and where their comments end.
    defined_at: FxHashSet<usize>,
    /// Decorators of declared annotations.
    pub erased_decorators: RefCell<Vec<(Slot, Arguments)>>,
    /// Tags of declared annotations, as byte ranges.
    pub erased_tags: RefCell<Vec<Range<usize>>>,
    /// What `@NoWeave` marks.
    unwoven: RefCell<Vec<Span>>,
    /// Where a decision first needed an import's declaration while there was no index, and the import's name.
    pub unindexed: RefCell<Option<(usize, String)>>,
    /// The index could show a match where there is none without it. A host that has none to give goes without.
    pub wants_index: Cell<bool>,
    /// What is being matched asks for neither.
    pub goes_by_file: Cell<bool>,
    /// The place being matched, for faults that are found deep in the matcher.
    pub current: Cell<usize>,
    diagnostics: RefCell<Vec<(usize, Diagnostic)>>,
}

impl<'a> File<'a> {
    pub fn new(
        config: &'a Config,
        name: &'a FileName,
        source: &'a str,
        facts: &'a Facts,
        index: Option<&'a Index>,
    ) -> Self {
        let path = &name.path;
        let mut file = Self {
            config,
            name,
            path,
            bases: None,
            ledger: Ledger::default(),
            source: Source::new(path, source, facts),
            facts,
            index,
            classes: Vec::new(),
            functions: Vec::new(),
            checked_types: Vec::new(),
            class_ids: FxHashMap::default(),
            function_ids: FxHashMap::default(),
            defined_at: FxHashSet::default(),
            erased_decorators: RefCell::default(),
            erased_tags: RefCell::default(),
            unwoven: RefCell::default(),
            unindexed: RefCell::default(),
            wants_index: Cell::default(),
            goes_by_file: Cell::default(),
            current: Cell::default(),
            diagnostics: RefCell::default(),
        };
        file.declare();
        file.declare_checked();
        file.apply_declared_annotations();
        file
    }

    pub fn is_woven(&self, offset: usize) -> bool {
        !self.unwoven.borrow().iter().any(|span| span.contains(offset))
    }

    /// Whether a function or class is named at the offset.
    pub fn is_function_name(&self, at: usize) -> bool {
        self.defined_at.contains(&at)
    }

    /// Reports at the word that starts at an offset of the facts.
    pub fn report(&self, severity: Severity, at: usize, cause: impl Into<String>, remedy: impl Into<String>) {
        let start = self.source.byte(at);
        let rest = self.source.text.slice(start..self.source.text.content.len());
        let sigil = usize::from(rest.starts_with(['#', '@']));
        self.report_fault(
            severity,
            Fault::new(start..start + sigil + leading_word(&rest[sigil..]).len(), cause, remedy),
        );
    }

    pub fn report_fault(&self, severity: Severity, fault: Fault) {
        self.diagnostics.borrow_mut().push((fault.range.start, fault.render(severity, &self.source.text)));
    }

    /// In source order, each once.
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.diagnostics.take();
        all.sort_by(|a, b| (a.0, &a.1.message).cmp(&(b.0, &b.1.message)));
        all.dedup();
        all.into_iter().map(|(_, diagnostic)| diagnostic).collect()
    }
}
