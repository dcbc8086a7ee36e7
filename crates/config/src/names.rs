//! The names of types and annotations, and where they come from.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use weftwork_facts::Import;
use weftwork_text::path;

use crate::package;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "form", rename_all = "camelCase")]
pub enum Home {
    Global,
    /// `id` tells which of the file's declarations it is, if any.
    File {
        path: String,
        id: Option<usize>,
    },
    /// A relative `module` starts at the config's folder.
    Import {
        module: String,
        export: String,
    },
    /// One of the types that the checker has told of.
    Checked {
        position: usize,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TypeName {
    /// The name that its declaration has. It is empty for the unnamed type that holds a file's functions.
    pub name: String,
    /// As in the source, split at the dots.
    pub written: Vec<String>,
    pub home: Home,
}

/// An import's specifier as seen from the config's folder.
pub fn rebase(importer: &str, specifier: &str) -> String {
    match path::is_relative_specifier(specifier) {
        true => path::as_specifier(&path::join(path::folder(importer), specifier)),
        false => package::canonical(specifier).into(),
    }
}

/// Types of the language and its hosts that are sure to be no alias and no type parameter.
const BUILT_IN: &str = "string number boolean bigint symbol void undefined null never Array ReadonlyArray Map ReadonlyMap \
    Set ReadonlySet WeakMap WeakSet Promise Date RegExp Error Function URL URLSearchParams Request Response Headers Buffer \
    Uint8Array ArrayBuffer";

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN.split(' ').any(|it| it == name)
}

impl Home {
    pub fn of_import(importer: &str, import: &Import) -> Self {
        Home::Import { module: rebase(importer, &import.module), export: import.name.clone() }
    }

    /// Whether it is a module as a whole, whose properties are its exports.
    pub fn is_module(&self) -> bool {
        matches!(self, Home::Import { export, .. } if export == "*")
    }
}

impl TypeName {
    pub fn new(name: &str, home: Home) -> Self {
        Self { name: name.into(), written: vec![name.into()], home }
    }

    /// `self.name`
    pub fn child(&self, name: &str) -> Self {
        let home = match &self.home {
            Home::Import { module, export } if export == "*" => {
                Home::Import { module: module.clone(), export: name.into() }
            }
            Home::Import { module, export } => {
                Home::Import { module: module.clone(), export: format!("{export}.{name}") }
            }
            Home::File { path, .. } => Home::File { path: path.clone(), id: None },
            Home::Global | Home::Checked { .. } => Home::Global,
        };
        Self { name: name.into(), written: self.written.iter().cloned().chain([name.into()]).collect(), home }
    }
}
