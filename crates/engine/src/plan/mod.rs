//! Turns matches into the code that runs the advice. Both weavers emit this code, so they cannot disagree.

mod advice;
mod chains;
mod classes;
mod comments;
mod commonjs;
mod declarations;
mod edits;
mod functions;
mod links;
mod module;
mod residue;
mod sites;
mod statements;
mod writes;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

pub use edits::*;
pub(crate) use links::{Link, declaring_type, describe};

use crate::config::Advice;
use crate::diagnostic::Severity;
use crate::facts::{Context, Facts, This};
use crate::index::Index;
use crate::model::{File, Shadow};
use crate::{Config, prefilter};
use module::Module;
use sites::Sites;

pub struct Request<'a> {
    /// From the config's folder, with `/`.
    pub path: &'a str,
    /// The config's folder. Only a file outside it needs this, for the way back in.
    pub root: &'a str,
    pub source: &'a str,
    pub facts: &'a Facts,
    /// Whether the nearest `package.json` has `"type": "module"`. Asked only of a file that shows no module syntax.
    pub in_module_package: &'a dyn Fn() -> bool,
    pub index: Option<&'a Index>,
    /// Specifiers to emit for the config's modules, where the output will not lie beside the source.
    pub imports: &'a HashMap<String, String>,
}

/// Is shown each shadow, with what applies at it.
pub(crate) type Watcher<'w> = &'w dyn Fn(&File, &Shadow, &[Link]);

pub fn plan(config: &Config, request: &Request) -> Plan {
    watched(config, request, None)
}

pub(crate) fn watched(config: &Config, request: &Request, watcher: Option<Watcher>) -> Plan {
    // Another run of the plugin has been over this AST.
    if request
        .facts
        .imports
        .iter()
        .any(|(_, import)| import.module == module::RUNTIME && import.name == "WovenJoinPoint")
    {
        return Plan::default();
    }
    let file = File::new(config, request.path, request.source, request.facts, request.index);
    let is_annotated = |&index: &usize| file.classes[index].members.iter().any(|member| !member.annotations.is_empty());
    let annotated_classes = (0..file.classes.len()).filter(is_annotated).collect();
    let mut planner = Planner {
        file: &file,
        annotated_classes,
        possible: prefilter::possible_advice(config, request.path, request.source)
            .into_iter()
            .map(|id| &config.advice[id])
            .collect(),
        watcher,
        advised: RefCell::default(),
        module: Module::new(config, request),
        sites: Sites::default(),
        plan: Plan::default(),
    };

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

    let Planner { module, plan, advised, .. } = planner;
    let diagnostics = file.take_diagnostics();
    if let Some((at, name)) = file.unindexed.take() {
        let cause =
            format!("A pointcut needs to know how {name} is declared in another file, and there is no project index.");
        file.report(
            Severity::Error,
            at,
            cause,
            "Run `weftwork compile` before the build, or keep `weftwork compile --watch` running.",
        );
        return Plan { needs_index: file.take_diagnostics().pop(), ..Plan::default() };
    }
    if diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
        return Plan { diagnostics, ..Plan::default() };
    }
    let (code, is_module) = module.finish();
    Plan { diagnostics, code, is_module, advised: Vec::from_iter(advised.into_inner()), ..plan }
}

struct Planner<'f> {
    file: &'f File<'f>,
    /// Those that have an annotated member.
    annotated_classes: Vec<usize>,
    /// The advice that the file's path and text do not rule out.
    possible: Vec<&'f Advice>,
    watcher: Option<Watcher<'f>>,
    advised: RefCell<BTreeSet<usize>>,
    module: Module<'f>,
    sites: Sites,
    plan: Plan,
}

impl Planner<'_> {
    /// The expression for `this` at a place.
    fn this(&mut self, context: &Context) -> String {
        match context.this {
            This::Absent => "void 0".into(),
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
