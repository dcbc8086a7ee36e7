//! What one file needs to know about the declarations of others. The driver builds it from summaries.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::Deserialize;
use weftwork_config::names::{Home, rebase};
use weftwork_facts::Import;

use super::Declared;
use super::checked::Checked;

/// What one file needs to know about the declarations of others.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Index {
    /// From an import's key to the key of the declaration, or to nothing where none was found.
    links: HashMap<String, Option<String>>,
    #[schemars(with = "HashMap<String, serde_json::Value>")]
    pub(crate) declarations: HashMap<String, Declared>,
    /// By the same keys as `links`.
    #[serde(default)]
    trails: HashMap<String, Trail>,
    /// With `"types": "checker"`, what TypeScript knows of the file.
    pub(crate) checked: Option<Checked>,
}

/// Where an import leads, through re-exports and aliases.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Trail {
    /// The file that declares it, from the config's folder, and its name there.
    pub file: Option<String>,
    pub name: Option<String>,
    /// The packages on the way.
    pub packages: Vec<String>,
    /// An import on the way does not resolve, or leads to a file that cannot be read.
    pub is_lost: bool,
}

impl Trail {
    /// It leads to no declaration that the index could read, and to none of Node's own.
    pub fn ends_unseen(&self) -> bool {
        self.name.is_none() && !self.packages.iter().any(|it| it.starts_with("node:"))
    }
}

impl Index {
    pub fn find(&self, home: &Home) -> Option<&Declared> {
        self.find_with_aliases(home).filter(|declared| !declared.is_alias)
    }

    pub fn find_with_aliases(&self, home: &Home) -> Option<&Declared> {
        match home {
            Home::Import { module, export } => {
                self.declarations.get(self.links.get(&format!("{module}#{export}"))?.as_ref()?)
            }
            Home::File { path, id } => self.declarations.get(&format!("{path}#{}", (*id)?)),
            Home::Global | Home::Checked { .. } => None,
        }
    }

    pub(crate) fn trail(&self, home: &Home) -> Option<&Trail> {
        let Home::Import { module, export } = home else { return None };
        self.trails.get(&format!("{module}#{export}"))
    }

    /// Records which declaration the file at `importer` gets by an import.
    pub fn link(&mut self, importer: &str, import: &Import, key: String) {
        self.links.insert(link_key(importer, import), Some(key));
    }

    /// Whether it was built when the file at `path` had all these imports.
    pub fn covers(&self, path: &str, imports: &[(String, Import)]) -> bool {
        imports.iter().all(|(_, import)| self.links.contains_key(&link_key(path, import)))
    }
}

fn link_key(importer: &str, import: &Import) -> String {
    format!("{}#{}", rebase(importer, &import.module), import.name)
}
