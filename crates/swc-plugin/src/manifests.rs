//! Follows `imports` and `exports` of a `package.json` to the files of aspects.

use serde_json::Value;
use weftwork_engine::{Config, path};

use crate::host::Host;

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
