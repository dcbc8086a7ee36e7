//! A file's facts with their meaning worked out: names resolved and annotations read. It does not change once it is made.

mod annotation;
mod checked;
pub mod comment;
mod declaration;
mod foreign;
mod kin;
mod ledger;
mod lookup;
mod patterns;
mod react;
mod receiver;
mod shadow;
mod types;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use weftwork_config::{Config, FileName};
use weftwork_facts::block::Block;
use weftwork_facts::{Context, Facts, FunctionForm, SourceText};

use crate::spelled::Constant;

pub use annotation::{Annotation, Arguments, NO_WEAVE, Slot};
pub use declaration::{Declared, Form, Member, Parameter};
pub use foreign::{Index, Trail};
pub(crate) use kin::{kin_of_alias, kin_of_class};
pub use ledger::{Bearer, Ledger, MarkFault, Origin, Written};
pub use lookup::Lookup;
pub use react::ComponentLimit;
pub use receiver::Receiver;
pub use shadow::Shadow;
pub use types::{Shape, Type};
pub use weftwork_config::names::{Home, TypeName};

/// A file, and what its host knows of its surroundings.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub name: &'a FileName,
    pub source: &'a SourceText<'a>,
    pub facts: &'a Facts,
    pub index: Option<&'a Index>,
    /// The host can come back with the index. Otherwise the analysis does without, where it can.
    pub can_index: bool,
    /// The supertypes of its classes, as far as they can be found. Only messages depend on them.
    pub bases: Option<&'a Index>,
    /// Whether the nearest `package.json` has `"type": "module"`. Asked only of a file that shows no module syntax.
    pub in_module_package: &'a dyn Fn() -> bool,
    pub constants: &'a [Constant],
    /// Set for a script inside a component.
    pub block: Option<Block>,
}

impl<'a> Input<'a> {
    /// Nothing is known of its surroundings.
    pub fn alone(name: &'a FileName, source: &'a SourceText<'a>, facts: &'a Facts) -> Self {
        Self {
            name,
            source,
            facts,
            index: None,
            can_index: false,
            bases: None,
            in_module_package: &|| false,
            constants: &[],
            block: None,
        }
    }
}

pub struct File<'a> {
    pub config: &'a Config,
    pub input: Input<'a>,
    pub path: &'a str,
    pub source: &'a SourceText<'a>,
    pub facts: &'a Facts,
    pub ledger: Ledger<'a>,
    /// These three are in the order of the facts.
    pub classes: Vec<Declared>,
    pub functions: Vec<Member>,
    statements: Vec<Vec<Annotation>>,
    /// In the order of the checker's types.
    checked_types: Vec<Declared>,
    /// The classes, and the functions that are variables, by name.
    class_ids: FxHashMap<&'a str, Vec<usize>>,
    function_ids: FxHashMap<&'a str, Vec<usize>>,
    /// Where the functions and classes are named, and where their comments end.
    defined_at: FxHashSet<usize>,
    is_esm: OnceCell<bool>,
}

impl<'a> File<'a> {
    pub(crate) fn new(config: &'a Config, input: Input<'a>) -> Self {
        let mut file = Self {
            config,
            input,
            path: &input.name.path,
            source: input.source,
            facts: input.facts,
            ledger: Ledger::default(),
            classes: Vec::new(),
            functions: Vec::new(),
            statements: Vec::new(),
            checked_types: Vec::new(),
            class_ids: FxHashMap::default(),
            function_ids: FxHashMap::default(),
            defined_at: FxHashSet::default(),
            is_esm: OnceCell::new(),
        };
        file.declare();
        file.declare_checked();
        file
    }

    /// Whether no `@NoWeave` covers the offset.
    pub fn is_woven(&self, offset: usize) -> bool {
        !self.ledger.unwoven.iter().any(|span| span.contains(offset))
    }

    /// Whether a function or class is named at the offset.
    pub fn is_function_name(&self, at: usize) -> bool {
        self.defined_at.contains(&at)
    }

    pub fn is_esm(&self) -> bool {
        *self.is_esm.get_or_init(|| match self.path.rsplit('.').next() {
            _ if self.facts.module_syntax => true,
            Some("mjs" | "mts") => true,
            Some("cjs" | "cts") => false,
            _ => (self.input.in_module_package)(),
        })
    }

    pub fn is_derived_constructor(&self, function: usize) -> bool {
        let function = &self.facts.functions[function];
        function.form == FunctionForm::Constructor
            && function.member_of.is_some_and(|class| self.facts.classes[class].extends.is_some())
    }

    /// Whether it is a constructor whose body cannot be split at its `super()`.
    pub fn has_scattered_super_call(&self, function: usize) -> bool {
        let body = &self.facts.functions[function].body;
        self.is_derived_constructor(function) && body.as_ref().is_some_and(|body| !body.has_plain_super_call)
    }

    pub fn runs_once(&self, context: &Context) -> bool {
        context.once && self.input.block.is_none_or(Block::runs_once)
    }
}
