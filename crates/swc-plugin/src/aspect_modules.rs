//! Finds the config's own modules, and checks that they export what it names.

use weftwork_engine::config::Module;
use weftwork_engine::{Code, Diagnostic, SharedPackage, has, path};
use weftwork_swc_syntax::offer;

use crate::host::Host;
use crate::project::Project;

pub fn check(project: &Project, host: &Host) -> Vec<Diagnostic> {
    let root = project.root();
    let is_in_reach = |module: &&Module| module.path().is_some_and(|file| !path::join(root, &file).starts_with(".."));
    let mut warnings = Vec::new();
    for module in project.config.modules.iter().filter(is_in_reach) {
        match read(project, host, module) {
            Some((file, text)) => warnings.extend(offer(&file, &text).iter().flat_map(|offer| module.check(offer))),
            None => warnings.push(module.not_found()),
        }
    }
    project.config.rules.apply_to_all(warnings)
}

/// The plugin writes only relative paths, as it does not know what will run its output.
pub fn check_drive(project: &Project) -> Option<Diagnostic> {
    path::crosses_drives(&project.name.path).then_some(())?;
    let module = project.config.modules.iter().find_map(Module::path)?;
    let cause = format!("Its woven code cannot import {module}, as no relative path leads to another drive.");
    let remedy = "Keep the aspect and the woven code on one drive, or weave with a bundler's plugin.";
    Some(Diagnostic::error(Code::HostSetup, &project.name.path, &cause, remedy))
}

/// The path and the text of the first file that it may be.
fn read(project: &Project, host: &Host, module: &Module) -> Option<(String, String)> {
    let root = project.root();
    let (bytes, file) =
        module.candidates().into_iter().find_map(|it| Some((host.read(&path::join(root, &it))?, it)))?;
    Some((file, String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into()))
}

/// The host follows links and cannot say where they lead, so two copies count as one if their manifests are the same.
pub fn check_packages(project: &Project, host: &Host, packages: &[SharedPackage]) -> Vec<Diagnostic> {
    let root = project.root();
    let differs = |package: &&SharedPackage| {
        let found_by = |file: &str| host.package_manifest(&path::join(root, file), &package.name);
        let own = project.config.modules[package.module].path().and_then(|file| found_by(&file));
        own.is_some() && own != found_by(&project.name.path)
    };
    packages.iter().filter(differs).map(|package| package.fault.clone()).collect()
}

/// The positions of the around advice whose functions are `async`.
pub fn async_advice(project: &Project, host: &Host) -> Vec<usize> {
    let config = &project.config;
    let mut found = Vec::new();
    for (position, module) in config.modules.iter().enumerate() {
        if config.own_around().all(|(_, own)| own != position) {
            continue;
        }
        let offered = read(project, host, module).filter(|(_, text)| has(text, "async"));
        let offered = offered.and_then(|(file, text)| offer(&file, &text));
        found.extend(offered.iter().flat_map(|offer| config.async_advice(position, offer)));
    }
    found
}
