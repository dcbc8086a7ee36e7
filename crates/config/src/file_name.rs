//! The one identity of a source file. Finding it takes a disk, so the weaver's side does that.

use schemars::JsonSchema;
use serde::Deserialize;
use weftwork_text::glob::Glob;

/// Paths start at the config's folder, and use `/`.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct FileName {
    /// With links followed. Signatures and messages have this one.
    pub path: String,
    /// The paths through links by which the project reaches it.
    pub links: Vec<String>,
    /// Where the host has it, if that is not `path`. Its imports start there.
    pub location: Option<String>,
    /// It is an aspect's module that the config names in a way that only a resolver can follow.
    pub is_aspect: bool,
}

impl FileName {
    pub fn new(path: &str) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// All that a glob may know it by. A dependency is `node_modules/NAME/…` too, wherever the installer has put it.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        let as_package = self.path.rfind("/node_modules/").map(|at| &self.path[at + 1..]);
        [&self.path].into_iter().chain(&self.links).chain(&self.location).map(String::as_str).chain(as_package)
    }

    /// For a pointcut's glob. The file is included already, so a dot in its path hides nothing.
    pub fn matches(&self, glob: &Glob) -> bool {
        match glob.negated {
            true => self.all().all(|name| glob.matches_hidden(name)),
            false => self.all().any(|name| glob.matches_hidden(name)),
        }
    }
}
