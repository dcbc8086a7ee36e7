//! Finds and reads the config. A plugin keeps no state between files, so this runs for each.

use serde_json::Value;
use weftwork_engine::config::{self, CONFIG_NAMES, Input, Lowering, Unread};
use weftwork_engine::facts::Facts;
use weftwork_engine::index::Index;
use weftwork_engine::{Code, Config, Diagnostic, FileName, path};
use weftwork_swc_syntax::inline::{AspectFile, attach_copies};

use crate::host::{Host, folders};
use crate::{compiled, manifests};

const INLINE_NAME: &str = "plugin options";
const MOVE_TO_FILE: &str = "Move the config into weftwork.config.json, where `weftwork compile` can read it.";

pub struct Project {
    pub config: Config,
    /// The file being woven.
    pub name: FileName,
    /// The config's folder, as an absolute path.
    pub folder: String,
    /// The config's file, from the working directory. There is none for a config in the options.
    file: Option<String>,
}

impl Project {
    pub fn load(host: &Host, source: &str) -> Result<Project, Vec<Diagnostic>> {
        // A config in the options is the engine's to parse, and may be long.
        let is_own = host.options.contains("\"config\"");
        let options: serde_json::Map<String, Value> =
            is_own.then(|| serde_json::from_str(host.options).ok()).flatten().unwrap_or_default();
        let woven = host.locate(source);
        let named = options.get("config").and_then(Value::as_str).filter(|_| options.len() == 1);
        let (config, file) = match named {
            None if !["", "{}", "null"].contains(&host.options) => {
                (read(INLINE_NAME, host.options, None, host)?.ok_or_else(needs_file)?, None)
            }
            _ => {
                let file = named.map(|named| host.inside_cwd(named)).or_else(|| find(host, &woven));
                let found = file.and_then(|file| Some((host.read(&file)?, file)));
                let (bytes, file) = found.ok_or_else(|| vec![config::not_found(named)])?;
                (read_file(&file, &bytes, host)?, Some(file))
            }
        };
        let root = file.as_deref().map_or("", path::folder);
        let mut name = FileName::new(&path::relative(root, &woven));
        name.is_aspect = manifests::is_named_by_manifest(&config, root, &woven, source, host);
        if host.filename.is_none() && !config.includes(&name) {
            return Err(vec![config::needs_file_name()]);
        }
        Ok(Project { config, name, folder: path::join(&host.cwd, root), file })
    }

    /// The config's folder, from the working directory.
    pub fn root(&self) -> &str {
        self.file().map_or("", path::folder)
    }

    /// Reads the functions of inlined advice.
    pub fn read_copies(&mut self, host: &Host) -> Result<(), Vec<Diagnostic>> {
        let root = self.root().to_string();
        attach_copies(&mut self.config, |module| {
            module.candidates().into_iter().find_map(|path| {
                let text = String::from_utf8_lossy(&host.read(&path::join(&root, &path))?).into();
                Some(AspectFile { specifier: module.specifier.clone(), path, text })
            })
        })
    }

    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    pub fn in_module_package(&self, host: &Host) -> bool {
        let manifest = host.manifest_above(&path::join(self.root(), &self.name.path));
        manifest.is_some_and(|(_, manifest)| manifest["type"] == "module")
    }

    pub fn index(&self, host: &Host, facts: &Facts) -> Result<Option<Index>, Diagnostic> {
        self.file().map_or(Ok(None), |file| compiled::index(host, file, &self.name.path, facts))
    }

    /// `missing` is the engine's word on it.
    pub fn lacks_index(&self, missing: Diagnostic) -> Diagnostic {
        if self.file.is_none() { missing.with_further_remedy(MOVE_TO_FILE) } else { missing }
    }
}

/// A dependency's own config does not count.
fn find(host: &Host, woven: &str) -> Option<String> {
    let folders = folders(woven).filter(|folder| !path::is_dependency(folder));
    folders.flat_map(|folder| CONFIG_NAMES.map(|name| path::join(folder, name))).find(|file| host.disk.is_file(file))
}

fn read_file(file: &str, bytes: &[u8], host: &Host) -> Result<Config, Vec<Diagnostic>> {
    let is_script = [".js", ".ts", ".mjs", ".mts", ".cjs", ".cts"].iter().any(|ending| file.ends_with(ending));
    let read_compiled = || {
        let (text, lowering) = compiled::config(host, file).map_err(|error| vec![error])?;
        read(file, &text, Some(&lowering), host)?.ok_or_else(needs_file)
    };
    if is_script {
        return read_compiled();
    }
    match read(file, &config::decode(file, bytes).map_err(|error| vec![error])?, None, host)? {
        Some(config) if config.awaited_annotations().is_empty() => Ok(config),
        // `weftwork compile` may have found that the advice needs the index. If that is stale, the file that needs it says so.
        Some(config) => Ok(read_compiled().unwrap_or(config)),
        None => read_compiled(),
    }
}

/// `None` where the config must be lowered first.
fn read(name: &str, text: &str, lowering: Option<&Lowering>, host: &Host) -> Result<Option<Config>, Vec<Diagnostic>> {
    match Config::read(&Input { name, text, environment: &host.environment, lowering, is_sorted: text == host.options })
    {
        Ok(config) => Ok(Some(config)),
        Err(Unread::NeedsLowering) => Ok(None),
        Err(Unread::Invalid(diagnostics)) => Err(diagnostics),
    }
}

fn needs_file() -> Vec<Diagnostic> {
    vec![Diagnostic::error(
        Code::HostSetup,
        INLINE_NAME,
        "The SWC plugin cannot read aspect classes by itself.",
        MOVE_TO_FILE,
    )]
}
