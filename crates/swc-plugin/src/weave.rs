//! The steps of weaving one file, in order.

use std::cell::LazyCell;

use weftwork_engine::diagnostic::Severity;
use weftwork_engine::facts::Facts;
use weftwork_engine::plan::{Plan, Request};
use weftwork_engine::{Diagnostic, interest, plan};

use crate::collect::collect;
use crate::project::Project;
use crate::rewrite::rewrite;
use crate::{Host, Source, Tree, aspect_modules, comments, stripped, warnings};

/// Changes the program in place, unless one of the diagnostics is an error.
pub fn weave(tree: &mut dyn Tree, source: Option<Source>, host: &Host) -> Vec<Diagnostic> {
    try_weave(tree, source, host).unwrap_or_else(|errors| errors)
}

fn try_weave(tree: &mut dyn Tree, source: Option<Source>, host: &Host) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let mut project = Project::load(host, source.map_or("", |source| source.text))?;
    let undecodable = |project: &Project| {
        let remedy = "Use a version of SWC that docs/setup.md lists.";
        vec![Diagnostic::error(&project.name.path, "The plugin cannot decode this version of SWC's AST.", remedy)]
    };
    let Some(source) = source else {
        return Ok(Vec::from_iter(stripped::without_source(
            tree.program().ok_or_else(|| undecodable(&project))?,
            &project,
        )));
    };
    let mut about_config = warnings::of_environment(&project, host, source.text);
    let Some(interest) = interest(&project.config, &project.name, source.text) else { return Ok(about_config) };
    about_config.extend(warnings::of_other_configs(&project, host));

    project.read_copies(host)?;
    let program = tree.program().ok_or_else(|| undecodable(&project))?;
    let collected = collect(program, source, interest);
    let mut plan = plan_for(&project, &collected.facts, source, host);
    if let Some(original) = stripped::original(program, source, &project.name.path) {
        let intended = plan_for(&project, &collect(&original, source, interest).facts, source, host)?;
        if !intended.changes_code() && intended.comments.is_empty() {
            return Ok([about_config, intended.diagnostics].concat());
        }
        // Messages go by the source as it is written.
        plan = plan.map(|plan| Plan { diagnostics: intended.diagnostics.clone(), ..plan });
        if plan.as_ref() != Ok(&intended) {
            return Err(vec![stripped::error(&project.name.path)]);
        }
    }

    let mut plan = plan?;
    plan.diagnostics.splice(0..0, about_config);
    // The host aborts if a script comes back as a module.
    if plan.is_module && program.is_script() {
        let cause = "This file is an ES module, but SWC parsed it as a script, which cannot import advice.";
        return Err(vec![Diagnostic::error(
            &project.name.path,
            cause,
            "Add `export {}` to the file, or set SWC's \"isModule\" to true.",
        )]);
    }
    if !plan.code.is_empty() && !interest.is_left_out {
        plan.diagnostics.extend(aspect_modules::check(&project, host));
        plan.diagnostics.extend(aspect_modules::check_packages(&project, host, &plan.packages));
    }
    if !plan.diagnostics.iter().any(Diagnostic::is_error) {
        rewrite(program, &plan, &collected.nodes, source, host)
            .map_err(|cause| vec![Diagnostic::own_fault(&project.name.path, &cause)])?;
        comments::edit(&plan.comments, &collected.facts.comments, source, host);
    }
    Ok(plan.diagnostics)
}

fn plan_for(project: &Project, facts: &Facts, source: Source, host: &Host) -> Result<Plan, Vec<Diagnostic>> {
    let in_module_package = &|| project.in_module_package(host);
    let bases = project.bases(host, facts, source.text);
    let async_advice = LazyCell::new(|| aspect_modules::async_advice(project, host));
    let request = Request {
        name: &project.name,
        bases: bases.as_ref(),
        root: &project.folder,
        source: source.text,
        facts,
        in_module_package,
        index: None,
        imports: &project.imports,
        block: None,
        constants: &[],
        can_index: false,
        is_async: &|advice| async_advice.contains(&advice),
    };
    let mut first = plan(&project.config, &request);
    if first.needs_index.is_none() && !first.wants_index {
        return Ok(first);
    }
    match (project.index(host, facts), first.needs_index.take()) {
        (Ok(Some(index)), _) => return Ok(plan(&project.config, &Request { index: Some(&index), ..request })),
        (Ok(None), Some(missing)) => return Err(vec![project.lacks_index(missing)]),
        (Err(stale), Some(_)) => return Err(vec![stale]),
        (Err(stale), None) => first.diagnostics.push(Diagnostic { severity: Severity::Warning, ..stale }),
        (Ok(None), None) => {}
    }
    Ok(first)
}
