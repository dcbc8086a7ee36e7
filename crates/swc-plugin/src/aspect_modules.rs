//! Finds the config's own modules, and checks that they export what it names.

use serde_json::Value;
use weftwork_engine::config::Module;
use weftwork_engine::{Config, Diagnostic, SharedPackage, has, path};
use weftwork_swc_syntax::offer;

use crate::host::Host;
use crate::project::Project;

pub fn check(project: &Project, host: &Host) -> Vec<Diagnostic> {
    let Some(root) = project.root() else { return Vec::new() };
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

/// The path and the text of the first file that it may be.
fn read(project: &Project, host: &Host, module: &Module) -> Option<(String, String)> {
    let root = project.root()?;
    let (bytes, file) =
        module.candidates().into_iter().find_map(|it| Some((host.read(&path::join(root, &it))?, it)))?;
    Some((file, String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into()))
}

/// The host follows links and cannot say where they lead, so two copies count as one if their manifests are the same.
pub fn check_packages(project: &Project, host: &Host, packages: &[SharedPackage]) -> Vec<Diagnostic> {
    let Some(root) = project.root() else { return Vec::new() };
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

/// Whether `file` is a module that the config names as `#guard`, or as a package that is linked into `node_modules`.
/// `root` is the config's folder. Both start at the working directory.
pub fn is_named_by_manifest(config: &Config, root: &str, file: &str, source: &str, host: &Host) -> bool {
    let modules = config.modules.iter().filter(|module| module.path().is_none());
    // Most files spell none of the exports, and need no manifest read.
    let mut modules = modules.filter(|module| module.exports().iter().any(|export| source.contains(export)));
    modules.any(|module| {
        let (specifier, is_private) = (module.specifier.as_str(), module.specifier.starts_with('#'));
        let start = if is_private { &path::join(root, "package.json") } else { file };
        let Some((folder, manifest)) = host.manifest_above(start) else { return false };
        let subpath = manifest["name"].as_str().and_then(|name| specifier.strip_prefix(name));
        let targets = match subpath.filter(|rest| rest.is_empty() || rest.starts_with('/')) {
            _ if is_private => targets(&manifest["imports"], specifier),
            Some(rest) if !manifest["exports"].is_null() => targets(&manifest["exports"], &format!(".{rest}")),
            Some("") => vec![manifest["main"].as_str().unwrap_or("index").into()],
            Some(rest) => vec![format!(".{rest}")],
            None => Vec::new(),
        };
        targets.iter().any(|target| path::source_candidates(&path::join(&folder, target)).iter().any(|it| it == file))
    })
}

/// The files that `imports` or `exports` gives for a key, under any condition.
fn targets(map: &Value, key: &str) -> Vec<String> {
    fn leaves(value: &Value) -> Vec<&str> {
        match value {
            Value::Array(all) => all.iter().flat_map(leaves).collect(),
            Value::Object(all) => all.values().flat_map(leaves).collect(),
            other => Vec::from_iter(other.as_str()),
        }
    }
    let Some(entries) = map.as_object().filter(|entries| entries.keys().any(|it| it.starts_with(['.', '#']))) else {
        return leaves(map).into_iter().filter(|_| key == ".").map(String::from).collect();
    };
    let matched = entries.iter().filter_map(|(pattern, value)| match pattern.split_once('*') {
        Some((head, tail)) => Some((key.strip_prefix(head)?.strip_suffix(tail)?, value)),
        None => (pattern == key).then_some(("", value)),
    });
    matched.flat_map(|(part, value)| leaves(value).into_iter().map(move |leaf| leaf.replace('*', part))).collect()
}
