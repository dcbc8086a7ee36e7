//! The phases that one file goes through, in order.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_analysis::index::Index;
use weftwork_analysis::spelled::Constant;
use weftwork_analysis::{Analysis, Coverage, Input, Model, analyse};
use weftwork_config::{Config, FileName, Scope};
use weftwork_diagnostics::Diagnostic;
use weftwork_emit::{Output, Plan, emit};
use weftwork_facts::block::Block;
use weftwork_facts::{Facts, SourceText};
use weftwork_lints::{SharedPackage, effective_rules, lint, lint_left_out, missing_index, shared_packages};
use weftwork_prefilter::{may_ask, possible_advice};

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

#[derive(Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Outcome {
    /// Where one is an error, the plan is empty.
    pub diagnostics: Vec<Diagnostic>,
    /// A decision depends on another file. Ask again with the index, or else report this.
    #[serde(skip)]
    pub needs_index: Option<Diagnostic>,
    /// The index could show more matches. Ask again with it, if there is one.
    #[serde(skip)]
    pub wants_index: bool,
    /// The advice that is woven here, by its position in the config.
    pub advised: Vec<usize>,
    /// The same for the `annotate` rules that take effect here.
    pub annotated: Vec<usize>,
    pub packages: Vec<SharedPackage>,
    pub plan: Plan,
}

pub fn process(config: &Config, request: &Request) -> Outcome {
    let scope = config.scope(request.name);
    with_analysis(config, request, &scope, Coverage::Advised, |analysis| {
        let mut outcome = judge(analysis, request, &scope);
        if outcome.needs_index.is_some() || outcome.diagnostics.iter().any(Diagnostic::is_error) {
            return outcome;
        }
        let is_left_out = scope != Scope::Included;
        let nothing = Analysis::empty(analysis.file);
        let woven = if is_left_out { &nothing } else { analysis };
        let may_ask = may_ask(request.source, is_left_out);
        outcome.plan = emit(woven, &Output { root: request.root, imports: request.imports, is_left_out, may_ask });
        outcome.advised = woven.woven_advice();
        outcome.packages = shared_packages(woven);
        outcome
    })
}

/// A file that is woven already is not analysed. Nor is one that is left out, unless `include` nearly has it.
pub fn with_analysis<T: Default>(
    config: &Config,
    request: &Request,
    scope: &Scope,
    coverage: Coverage,
    read: impl FnOnce(&Analysis) -> T,
) -> T {
    let Request { name, facts, index, can_index, bases, in_module_package, block, .. } = *request;
    if facts.shows_weaving() {
        return T::default();
    }
    let source = &SourceText::new(&name.path, request.source, facts);
    let constants: Vec<_> = request.constants.iter().filter_map(|spelling| Constant::parse(spelling)).collect();
    let input = Input { name, source, facts, index, can_index, bases, in_module_package, constants: &constants, block };
    let model = Model::new(config, input);
    match scope {
        Scope::Included | Scope::Nearly { .. } => {
            read(&analyse(&model, &possible_advice(config, name, request.source), coverage))
        }
        _ => read(&Analysis::empty(&model.file)),
    }
}

/// All of the outcome that needs no code written.
pub fn judge(analysis: &Analysis, request: &Request, scope: &Scope) -> Outcome {
    if *scope != Scope::Included {
        return Outcome { diagnostics: lint_left_out(analysis, scope), ..Outcome::default() };
    }
    if let Some(missing) = missing_index(analysis) {
        return Outcome { needs_index: Some(missing), ..Outcome::default() };
    }
    Outcome {
        diagnostics: lint(analysis, request.is_async),
        wants_index: analysis.questions.wants_index,
        annotated: effective_rules(analysis),
        ..Outcome::default()
    }
}
