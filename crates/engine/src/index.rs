//! What one file needs to know about the declarations of others. `packages/config` builds it from summaries.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::facts::{Facts, Import};
use crate::model::{Declared, File, Home};
use crate::{Config, FileName};

#[derive(Debug, Default, Deserialize)]
pub struct Index {
    /// From an import's key to the key of the declaration, or to nothing where none was found.
    links: HashMap<String, Option<String>>,
    declarations: HashMap<String, Declared>,
}

/// One declaration of a file, with the keys of the declarations and imports that it refers to.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    pub key: String,
    /// Set where the declaration is at the top level, and so can be exported.
    pub name: Option<String>,
    supertypes: Vec<Home>,
    uses: Vec<Home>,
    declaration: Declared,
}

impl Index {
    pub(crate) fn find(&self, home: &Home) -> Option<&Declared> {
        match home {
            Home::Import { module, export } => {
                self.declarations.get(self.links.get(&format!("{module}#{export}"))?.as_ref()?)
            }
            Home::File { path, id } => self.declarations.get(&format!("{path}#{}", (*id)?)),
            Home::Global => None,
        }
    }

    /// Adds a file's declarations.
    pub fn add(&mut self, summaries: Vec<Summary>) {
        self.declarations.extend(summaries.into_iter().map(|summary| (summary.key, summary.declaration)));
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
    format!("{}#{}", crate::model::rebase(importer, &import.module), import.name)
}

pub fn summarize(config: &Config, path: &str, source: &str, facts: &Facts) -> Vec<Summary> {
    let name = FileName::new(path);
    let declarations = File::new(config, &name, source, facts, None).into_declarations();
    let summary = |(id, (is_top_level, declaration)): (usize, (bool, Declared))| Summary {
        key: format!("{path}#{id}"),
        name: Some(declaration.name.clone()).filter(|_| is_top_level),
        supertypes: declaration.supertypes.iter().map(|name| name.home.clone()).collect(),
        uses: declaration.members.iter().flat_map(|member| member.homes()).collect(),
        declaration,
    };
    declarations.into_iter().enumerate().map(summary).collect()
}

/// Tells whether a file has changed since it was compiled. It is FNV-1a, and no defence against forgery.
pub fn fingerprint(bytes: &[u8]) -> String {
    let hash = bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
}
