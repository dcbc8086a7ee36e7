//! Writes the edits for each kind of place. Each file here starts with the shape that it emits.

mod advice;
mod arrows;
mod chains;
mod classes;
mod comments;
mod commonjs;
mod declarations;
mod decorators;
mod functions;
mod inline;
mod proofs;
mod react;
mod residue;
mod sites;
mod statements;
mod writes;

use std::collections::HashMap;

use weftwork_analysis::{Analysis, File, Place, PlaceId};
use weftwork_facts::{Context, FunctionForm, This};

use self::sites::Sites;
use crate::edits::{Insertion, Plan, Template};
use crate::module::{Module, Output};

pub fn emit(analysis: &Analysis, output: &Output) -> Plan {
    let mut planner = Planner {
        analysis,
        file: analysis.file,
        output,
        insertions: HashMap::new(),
        module: Module::new(analysis.file, output),
        sites: Sites::default(),
        plan: Plan::default(),
    };
    planner.plan_functions();
    planner.plan_writes();
    planner.plan_chains();
    planner.plan_declarations();
    planner.plan_handlers();
    planner.plan_statements();
    // A file that is left out only has its questions answered.
    if !output.is_left_out {
        let classes = planner.prepare_classes();
        // Sites are written once all that refers to them is known, and some are declared beside a class or a key.
        planner.write_sites();
        planner.plan_classes(classes);
        planner.plan_keys();
        planner.plan_comments();
    }
    planner.keep_commonjs_exports();
    let (code, templates, is_module) = planner.module.finish();
    Plan { code, templates, is_module, ..planner.plan }
}

struct Planner<'f> {
    analysis: &'f Analysis<'f>,
    file: &'f File<'f>,
    output: &'f Output<'f>,
    /// Decorators to add, by class.
    insertions: HashMap<usize, Vec<Insertion>>,
    module: Module<'f>,
    sites: Sites,
    plan: Plan,
}

impl<'f> Planner<'f> {
    /// Starts on a place, if it has advice.
    fn enter(&mut self, id: PlaceId) -> Option<&'f Place<'f>> {
        let place = self.analysis.advised(id)?;
        let outermost =
            place.shadow.function.into_iter().chain(self.file.functions_around(&place.shadow.context)).last();
        let is_hoisted = outermost.is_some_and(|it| self.file.facts.functions[it].form == FunctionForm::Function);
        self.module.runs_late = !is_hoisted;
        Some(place)
    }

    /// The expression for `this` at a place.
    fn this(&mut self, context: &Context, is_guarded: bool) -> String {
        match context.this {
            This::Absent => "void 0".into(),
            This::Unknown if self.must_not_add_this(context, is_guarded) => "void 0".into(),
            This::Unready => format!("{}(() => this)", self.module.runtime("thisIfReady")),
            _ => "this".into(),
        }
    }

    fn this_at(&mut self, place: &Place) -> String {
        self.this(&place.shadow.context, place.is_guarded())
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
