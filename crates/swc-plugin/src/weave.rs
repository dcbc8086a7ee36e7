//! The steps of weaving one file, in order.

use std::cell::LazyCell;
use std::collections::HashMap;

use weftwork_engine::config::UNNAMED_FILE;
use weftwork_engine::diagnostic::Severity;
use weftwork_engine::facts::Facts;
use weftwork_engine::index::Index;
use weftwork_engine::{Code, Diagnostic, Outcome, Request, interest, process};
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::{Source, comments, rewrite};

use crate::disk::MAX_READS;
use crate::host::{Host, Tree};
use crate::project::Project;
use crate::{aspect_modules, bases, stripped, warnings};

/// Changes the program in place, unless one of the diagnostics is an error.
pub fn weave(tree: &mut dyn Tree, source: Option<Source>, host: &Host) -> Vec<Diagnostic> {
    let diagnostics = try_weave(tree, source, host).unwrap_or_else(|errors| errors);
    if !host.disk.has_refused() {
        return diagnostics;
    }
    let cause = format!("Weaving this file takes more than the {MAX_READS} files that SWC lets a plugin read.");
    let remedy = "Keep the aspects in fewer modules, or weave with a bundler's plugin or `weftwork build`.";
    vec![Diagnostic::error(Code::HostSetup, host.filename.as_deref().unwrap_or(UNNAMED_FILE), &cause, remedy)]
}

fn try_weave(tree: &mut dyn Tree, source: Option<Source>, host: &Host) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let mut project = Project::load(host, source.map_or("", |source| source.text))?;
    let undecodable = |project: &Project| {
        let remedy = "Use a version of SWC that docs/setup.md lists.";
        vec![Diagnostic::error(
            Code::HostSetup,
            &project.name.path,
            "The plugin cannot decode this version of SWC's AST.",
            remedy,
        )]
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
    let mut outcome = outcome_for(&project, &collected.facts, source, host);
    if let Some(original) = stripped::original(program, source, &project.name.path) {
        let intended = outcome_for(&project, &collect(&original, source, interest).facts, source, host)?;
        if !intended.plan.changes_code() && intended.plan.comments.is_empty() {
            return Ok([about_config, intended.diagnostics].concat());
        }
        // Messages go by the source as it is written.
        outcome = outcome.map(|it| Outcome { diagnostics: intended.diagnostics.clone(), ..it });
        if outcome.as_ref() != Ok(&intended) {
            return Err(vec![stripped::error(&project.name.path)]);
        }
    }

    let Outcome { mut diagnostics, packages, plan, .. } = outcome?;
    diagnostics.splice(0..0, about_config);
    // The host aborts if a script comes back as a module.
    if plan.is_module && program.is_script() {
        let cause = "This file is an ES module, but SWC parsed it as a script, which cannot import advice.";
        return Err(vec![Diagnostic::error(
            Code::HostSetup,
            &project.name.path,
            cause,
            "Add `export {}` to the file, or set SWC's \"isModule\" to true.",
        )]);
    }
    if !plan.code.is_empty() && !interest.is_left_out {
        diagnostics.extend(aspect_modules::check(&project, host));
        diagnostics.extend(aspect_modules::check_drive(&project));
        diagnostics.extend(aspect_modules::check_packages(&project, host, &packages));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    if plan.changes_code() {
        rewrite(program, &plan, &collected.nodes, source, (host.unresolved)())
            .map_err(|cause| vec![Diagnostic::internal_error(&project.name.path, &cause)])?;
    }
    if let Some(store) = host.comments {
        comments::edit(&plan.comments, &collected.facts.comments, source, store);
    }
    Ok(diagnostics)
}

fn outcome_for(project: &Project, facts: &Facts, source: Source, host: &Host) -> Result<Outcome, Vec<Diagnostic>> {
    let bases = bases::read(project, host, facts, source.text);
    let mut outcome = outcome_with(bases.index.as_ref(), project, facts, source, host)?;
    outcome.diagnostics.extend(project.config.rules.apply_to_all(Vec::from_iter(bases.warning)));
    Ok(outcome)
}

fn outcome_with(
    bases: Option<&Index>,
    project: &Project,
    facts: &Facts,
    source: Source,
    host: &Host,
) -> Result<Outcome, Vec<Diagnostic>> {
    let in_module_package = &|| project.in_module_package(host);
    let async_advice = LazyCell::new(|| aspect_modules::async_advice(project, host));
    let request = Request {
        name: &project.name,
        bases,
        root: &project.folder,
        source: source.text,
        facts,
        in_module_package,
        index: None,
        imports: &HashMap::new(),
        block: None,
        constants: &[],
        can_index: false,
        is_async: &|advice| async_advice.contains(&advice),
    };
    let mut first = process(&project.config, &request);
    if first.needs_index.is_none() && !first.wants_index {
        return Ok(first);
    }
    match (project.index(host, facts), first.needs_index.take()) {
        (Ok(Some(index)), _) => return Ok(process(&project.config, &Request { index: Some(&index), ..request })),
        (Ok(None), Some(missing)) => return Err(vec![project.lacks_index(missing)]),
        (Err(stale), Some(_)) => return Err(vec![stale]),
        (Err(stale), None) => first.diagnostics.push(Diagnostic { severity: Severity::Warning, ..stale }),
        (Ok(None), None) => {}
    }
    Ok(first)
}
