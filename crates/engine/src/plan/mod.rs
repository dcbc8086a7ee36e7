//! Turns matches into the code that runs the advice. Both weavers emit this code, so they cannot disagree.

mod actions;
mod advice;
mod arrows;
mod chains;
mod classes;
mod comments;
mod commonjs;
mod declarations;
mod decorators;
mod doubts;
mod edits;
mod functions;
mod inline;
mod module;
pub(crate) mod proofs;
mod react;
mod readers;
mod residue;
mod sites;
mod spelled;
mod statements;
mod writes;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};

pub(crate) use actions::{Action, declaring_type, describe};
pub use edits::*;

use crate::block::{Block, Obstacle};
use crate::config::{Advice, Scope};
use crate::diagnostic::Severity;
use crate::facts::{Context, Facts, This};
use crate::index::Index;
use crate::model::{File, Shadow};
use crate::text::offsets;
use crate::{Config, FileName, package, prefilter};
use module::Module;
use sites::Sites;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub name: &'a FileName,
    /// The config's folder. Only a file outside it needs this, for the way back in.
    pub root: &'a str,
    pub source: &'a str,
    pub facts: &'a Facts,
    /// Whether the nearest `package.json` has `"type": "module"`. Asked only of a file that shows no module syntax.
    pub in_module_package: &'a dyn Fn() -> bool,
    pub index: Option<&'a Index>,
    /// The supertypes of the file's classes, as far as they can be found. Guards that a subclass loses show there.
    pub bases: Option<&'a Index>,
    /// Specifiers to emit for the config's modules, where the output will not lie beside the source.
    pub imports: &'a HashMap<String, String>,
    /// The host can come back with the index. Otherwise the plan does without, where it can.
    pub can_index: bool,
    /// Whether the function of an advice is `async`.
    pub is_async: &'a dyn Fn(usize) -> bool,
    /// Reads such as `Size.Small` or `process.env.API` that the host replaces by their values, and so must find as they are spelled.
    pub constants: &'a [String],
    /// Set for a script inside a component.
    pub block: Option<Block>,
}

/// Is shown each shadow, with what applies at it.
pub(crate) type Watcher<'w> = &'w dyn Fn(&File, &Shadow, &[Action]);

pub fn plan(config: &Config, request: &Request) -> Plan {
    watched(config, request, None)
}

pub(crate) fn watched(config: &Config, request: &Request, watcher: Option<Watcher>) -> Plan {
    match config.scope(request.name) {
        Scope::Included => as_included(config, request, watcher),
        scope => left_out(config, request, &scope),
    }
}

/// What the file would get, whether or not the config takes it in.
pub(crate) fn as_included(config: &Config, request: &Request, watcher: Option<Watcher>) -> Plan {
    let mut file = File::new(config, request.name, request.source, request.facts, request.index);
    file.bases = request.bases;
    if is_woven_already(&file) {
        return Plan::default();
    }
    let mut planner = Planner::new(&file, request, watcher);
    planner.plan_functions();
    planner.plan_writes();
    planner.plan_chains();
    planner.plan_declarations();
    planner.plan_handlers();
    planner.plan_statements();
    let classes = planner.prepare_classes();
    // Sites are written once all that refers to them is known, and some are declared beside a class or a key.
    planner.write_sites();
    planner.plan_classes(classes);
    planner.plan_keys();
    planner.keep_commonjs_exports();
    planner.plan_comments();
    planner.check_readers();

    planner.ask_for_index();
    if let Some((at, name)) = file.unindexed.take() {
        let cause =
            format!("A pointcut needs to know how {name} is declared in another file, and there is no project index.");
        let remedy = "Run `weftwork compile` before the build, or keep `weftwork compile --watch` running.";
        file.take_diagnostics();
        file.report(Severity::Error, at, cause, remedy);
        return Plan { needs_index: file.take_diagnostics().pop(), ..Plan::default() };
    }
    file.account();
    planner.finish()
}

/// Nothing is advised, and what asks for advice is reported.
fn left_out(config: &Config, request: &Request, scope: &Scope) -> Plan {
    let missed = RefCell::new(None);
    if let Scope::Nearly { .. } = scope {
        let watch = |_: &File, shadow: &Shadow, actions: &[Action]| {
            for advice in actions.iter().filter_map(Action::advice) {
                let mut missed = missed.borrow_mut();
                if missed.as_ref().is_none_or(|(_, _, is_required)| advice.is_required && !is_required) {
                    *missed = Some((shadow.at, advice.name.clone(), advice.is_required));
                }
            }
        };
        as_included(config, request, Some(&watch));
    }
    let file = File::new(config, request.name, request.source, request.facts, None);
    if is_woven_already(&file) {
        return Plan::default();
    }
    let mut planner = Planner { is_left_out: true, ..Planner::new(&file, request, None) };
    planner.plan_chains();
    // Faults in how annotations are written do not matter in a file that is not woven.
    file.take_diagnostics();
    file.account_left_out(scope, missed.into_inner());
    Plan { annotated: Vec::new(), ..planner.finish() }
}

/// Another run of the plugin has been over the AST, or the text is an earlier run's output.
fn is_woven_already(file: &File) -> bool {
    const CLASS: &str = "WovenJoinPoint";
    let text = file.source.text.content;
    let is_code = |at: usize| !file.source.comments.iter().any(|comment| comment.contains(&at));
    let is_quoted = |at: usize, word: &str| {
        text[..at].ends_with(['"', '\'', '`']) && text[at + word.len()..].starts_with(['"', '\'', '`'])
    };
    let is_imported = |name: &&str| {
        let runtime = package::within(name, module::RUNTIME);
        offsets(text, &runtime).any(|at| is_code(at) && is_quoted(at, &runtime))
    };
    let is_taken = |at: usize| {
        let (before, after) = (text[..at].trim_end(), text[at + CLASS.len()..].trim_start());
        is_code(at) && (before.ends_with('.') || (before.ends_with(['{', ',']) && !after.starts_with(['"', '\''])))
    };
    file.facts.imports.iter().any(|(_, import)| import.name == CLASS)
        // A compiler drops the import where all advice is inlined.
        || offsets(text, inline::KEEPS_SITE).any(|at| is_code(at) && text[at + inline::KEEPS_SITE.len()..].trim_start().starts_with('_'))
        || (offsets(text, CLASS).any(is_taken) && package::ALL.iter().any(is_imported))
}

struct Planner<'f> {
    file: &'f File<'f>,
    /// Those that have an annotated member.
    annotated_classes: Vec<usize>,
    /// The advice that the file's path and text do not rule out.
    possible: Vec<&'f Advice>,
    watcher: Option<Watcher<'f>>,
    /// Nothing is advised here.
    is_left_out: bool,
    request: &'f Request<'f>,
    doubts: doubts::Doubts,
    /// What keeps advice from the places that are being planned.
    obstacle: Cell<Option<Obstacle>>,
    /// Decorators to add, by class.
    insertions: HashMap<usize, Vec<Insertion>>,
    advised: RefCell<BTreeSet<usize>>,
    /// The offsets of the places that have advice.
    woven: RefCell<Vec<usize>>,
    /// For each function, whether it looks like a React component or hook.
    react_functions: OnceCell<Vec<bool>>,
    module: Module<'f>,
    sites: Sites,
    plan: Plan,
}

impl<'f> Planner<'f> {
    fn new(file: &'f File<'f>, request: &'f Request<'f>, watcher: Option<Watcher<'f>>) -> Self {
        let is_annotated =
            |&index: &usize| file.classes[index].members.iter().any(|member| !member.annotations.is_empty());
        let possible = prefilter::possible_advice(file.config, request.name, request.source);
        Self {
            file,
            annotated_classes: (0..file.classes.len()).filter(is_annotated).collect(),
            possible: possible.into_iter().map(|id| &file.config.advice[id]).collect(),
            watcher,
            is_left_out: false,
            request,
            doubts: doubts::Doubts::default(),
            obstacle: Cell::new(None),
            insertions: HashMap::new(),
            advised: RefCell::default(),
            woven: RefCell::default(),
            react_functions: OnceCell::new(),
            module: Module::new(file.config, request),
            sites: Sites::default(),
            plan: Plan::default(),
        }
    }

    /// A host that can give the index does so, wherever it could change a match.
    fn ask_for_index(&self) {
        if self.request.can_index && self.file.wants_index.get() {
            self.file.demand::<()>(Err("an import".into()));
        }
    }

    fn finish(self) -> Plan {
        let (undecided, wants_index) = (self.report_doubts(), self.file.wants_index.get());
        let diagnostics = self.file.take_diagnostics();
        let annotated = self.file.effective_rules();
        if diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
            return Plan { diagnostics, annotated, wants_index, undecided, ..Plan::default() };
        }
        let (code, templates, is_module) = self.module.finish();
        Plan {
            diagnostics,
            code,
            templates,
            is_module,
            advised: Vec::from_iter(self.advised.into_inner()),
            annotated,
            wants_index,
            undecided,
            ..self.plan
        }
    }

    fn runs_once(&self, context: &Context) -> bool {
        context.once && self.request.block.is_none_or(Block::runs_once)
    }

    /// The expression for `this` at a place.
    fn this(&mut self, context: &Context) -> String {
        match context.this {
            This::Absent => "void 0".into(),
            This::Unknown if self.must_not_add_this(context) => "void 0".into(),
            This::Unready => format!("{}(() => this)", self.module.runtime("thisIfReady")),
            _ => "this".into(),
        }
    }

    fn declare_temporaries(&mut self, names: &[String]) -> Option<Template> {
        (!names.is_empty()).then(|| self.module.template(format!("let {};", names.join(", "))))
    }
}

/// Gives an anonymous function or class the name that it would have taken from its place.
fn named_value(key: &str) -> String {
    let is_constant = key.starts_with('"') && key != "\"__proto__\"";
    if is_constant { format!("({{ {key}: $value }})[{key}]") } else { format!("({{ [{key}]: $value }})[{key}]") }
}
