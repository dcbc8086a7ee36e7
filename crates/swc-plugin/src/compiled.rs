//! Reads what `weftwork compile` wrote, and refuses it if anything that it was made from has changed.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use weftwork_engine::config::{Lowering, ValueSource, decode};
use weftwork_engine::facts::Facts;
use weftwork_engine::index::{Index, fingerprint};
use weftwork_engine::{Code, Diagnostic, path};
use weftwork_swc_syntax::script;

use crate::disk::Check;
use crate::host::Host;

const VERSION: u32 = 1;
const REMEDY: &str = "Run `weftwork compile` before the build, or keep `weftwork compile --watch` running.";

#[derive(Deserialize)]
struct Compiled<T> {
    version: u32,
    /// Fingerprints, by path from the config's folder.
    sources: BTreeMap<String, String>,
    /// Only the config has one.
    environment: Option<Environment>,
    /// Where the parts of the config are written. Their files are named as in `sources`.
    #[serde(default)]
    places: Vec<ValueSource>,
    /// The bytes of each source that could be read.
    #[serde(skip)]
    contents: BTreeMap<String, Vec<u8>>,
    content: T,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Environment {
    name: String,
    /// There is none where the name was assumed.
    source: Option<String>,
    /// The config is a script that looks at it.
    is_read: bool,
}

/// The config as plain JSON, and what that was made from.
pub fn config(host: &Host, config_file: &str) -> Result<(String, Lowering), Diagnostic> {
    let cause =
        "The SWC plugin cannot run a script config or read aspect classes, and this config has not been compiled.";
    let mut compiled = read(host, config_file, "config.json")?
        .ok_or_else(|| Diagnostic::error(Code::StaleCompilation, config_file, cause, REMEDY))?;
    let now = &host.environment;
    match compiled.environment.take().filter(|it| it.is_read && it.name != *now) {
        Some(Environment { name, .. }) => Err(Diagnostic::error(
            Code::StaleCompilation,
            config_file,
            &format!("This config reads NODE_ENV. It was compiled for \"{name}\", and this build is for \"{now}\"."),
            &format!("Run `NODE_ENV={now} weftwork compile` before the build."),
        )),
        None => Ok((compiled.content, lowering(config_file, compiled.places, &compiled.contents))),
    }
}

/// Messages name each file from the working directory.
fn lowering(config_file: &str, mut sources: Vec<ValueSource>, contents: &BTreeMap<String, Vec<u8>>) -> Lowering {
    let shown = |file: &str| path::join(path::folder(config_file), file);
    let written = contents.iter().filter(|(file, _)| sources.iter().any(|source| source.file == **file));
    let scripts = written.filter_map(|(file, bytes)| Some(script(shown(file), decode(file, bytes).ok()?))).collect();
    sources.iter_mut().for_each(|source| source.file = shown(&source.file));
    Lowering { scripts, sources }
}

/// Whether it was compiled for the host's environment, with that named and not assumed.
pub fn names_environment(host: &Host, config_file: &str) -> bool {
    let environment = read::<String>(host, config_file, "config.json").ok().flatten().and_then(|it| it.environment);
    environment.is_some_and(|it| it.source.is_some() && it.name == host.environment)
}

/// The part of the index that the file at `path` needs.
pub fn index(host: &Host, config_file: &str, path: &str, facts: &Facts) -> Result<Option<Index>, Diagnostic> {
    match read::<Index>(host, config_file, &format!("index/{}.json", path.replace("../", "__/")))?.map(|it| it.content)
    {
        Some(index) if !index.covers(path, &facts.imports) => Err(stale(config_file, path)),
        found => Ok(found),
    }
}

fn read<T: DeserializeOwned>(host: &Host, config_file: &str, name: &str) -> Result<Option<Compiled<T>>, Diagnostic> {
    let root = path::folder(config_file);
    let config_name = config_file.rsplit('/').next().unwrap_or(config_file);
    let file = path::join(root, &format!(".weftwork/{config_name}/{name}"));
    let Some(bytes) = host.read(&file) else { return Ok(None) };
    let compiled = serde_json::from_slice::<Compiled<T>>(&bytes).ok().filter(|compiled| compiled.version == VERSION);
    let mut compiled = compiled.ok_or_else(|| {
        Diagnostic::error(
            Code::StaleCompilation,
            &file,
            "This is damaged, or from another version of Weftwork.",
            REMEDY,
        )
    })?;

    // Where not all can be read, an edit is among the newest.
    let mut sources = Vec::from_iter(&compiled.sources);
    sources.sort_by_cached_key(|(source, _)| Reverse(host.disk.modified(&path::join(root, source))));
    for (source, expected) in sources {
        let location = path::join(root, source);
        if !host.disk.can_spare(Check::Staleness, &location) && host.disk.is_file(&location) {
            continue;
        }
        // What lies above the working directory, or behind a package's link, cannot be checked.
        let is_out_of_reach = location.starts_with("..") || path::is_dependency(&location);
        let bytes = host.read(&location);
        if !bytes.as_ref().map_or(is_out_of_reach, |bytes| fingerprint(bytes) == *expected) {
            return Err(stale(config_file, source));
        }
        compiled.contents.extend(bytes.map(|bytes| (source.clone(), bytes)));
    }
    Ok(Some(compiled))
}

fn stale(config_file: &str, source: &str) -> Diagnostic {
    Diagnostic::error(
        Code::StaleCompilation,
        config_file,
        &format!("What was compiled from this config is stale: {source} has changed."),
        REMEDY,
    )
}
