//! Which files the config takes in, and why it leaves the others out.

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_text::glob::{self, Glob};
use weftwork_text::path;

use crate::config::Config;
use crate::file_name::FileName;

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "form", rename_all = "camelCase")]
pub enum Scope {
    Included,
    Aspect,
    Excluded,
    /// A dependency that `include` does not name.
    Dependency,
    Outside,
    /// `meant` looks as if it took the file in. `glob` would do so.
    Nearly {
        meant: String,
        glob: String,
    },
}

impl Config {
    pub fn includes(&self, name: &FileName) -> bool {
        self.scope(name) == Scope::Included
    }

    pub fn scope(&self, name: &FileName) -> Scope {
        let is_dependency = path::is_dependency(&name.path);
        if name.is_aspect || self.modules.iter().any(|module| name.all().any(|path| module.is_file(path))) {
            return if is_dependency { Scope::Excluded } else { Scope::Aspect };
        }
        if name.all().any(|path| glob::list_matches(&self.exclude, path)) {
            return Scope::Excluded;
        }
        if name.all().any(|path| self.takes_in(path)) {
            return Scope::Included;
        }
        let is_refused = |glob: &Glob| glob.negated && !name.matches(glob);
        let would_be_excluded = self.exclude.iter().any(|glob| !glob.negated && name.matches(glob));
        if would_be_excluded || self.include.iter().flatten().any(is_refused) {
            return Scope::Excluded;
        }
        let otherwise = if is_dependency { Scope::Dependency } else { Scope::Outside };
        name.all().find_map(|path| self.nearly_takes_in(path)).unwrap_or(otherwise)
    }

    fn takes_in(&self, path: &str) -> bool {
        self.include.as_ref().map_or(!path::is_dependency(path), |globs| {
            let is_named = || globs_for(globs, path).any(|glob| glob.matches(path));
            glob::list_matches(globs, path) && (!path::is_dependency(path) || is_named())
        })
    }

    /// `src/**` passes over `src/.server`, and `src` names no file at all.
    fn nearly_takes_in(&self, path: &str) -> Option<Scope> {
        let folders = || path.match_indices('/').map(|(at, _)| &path[..at]);
        globs_for(self.include.as_ref()?, path).filter(|glob| !glob.negated).find_map(|meant| {
            let whole = |folder: &str| format!("{}/**", glob::escape(folder));
            let is_hidden = |part: &str| part.rsplit('/').next().is_some_and(|last| last.starts_with('.'));
            let glob = match meant.matches_hidden(path) {
                true if is_hidden(path) => glob::escape(path),
                true => whole(folders().rfind(|folder| is_hidden(folder))?),
                false if meant.source.ends_with('*') => return None,
                false => whole(folders().find(|it| meant.matches(it) || meant.matches(&format!("{it}/")))?),
            };
            Some(Scope::Nearly { meant: meant.source.clone(), glob })
        })
    }
}

/// Only a glob that says `node_modules` can take in a dependency.
fn globs_for<'g>(globs: &'g [Glob], path: &str) -> impl Iterator<Item = &'g Glob> {
    let is_dependency = path::is_dependency(path);
    globs.iter().filter(move |glob| !is_dependency || (!glob.negated && glob.source.contains("node_modules")))
}

impl Scope {
    /// Why a file is not woven, and what to do so that it is.
    pub fn explain(&self, name: &FileName) -> Option<(String, String)> {
        let add = |glob: &str| format!("Add \"{glob}\" to \"include\" in the config.");
        Some(match self {
            Scope::Included => return None,
            Scope::Aspect => {
                ("an aspect's module is never woven".into(), "Move this code into a file of its own.".into())
            }
            Scope::Excluded => (
                "the config excludes this file".into(),
                "Narrow the glob that excludes it, or move this code into a file that is woven.".into(),
            ),
            Scope::Dependency => {
                let inside = name.path.rsplit("node_modules/").next().unwrap_or_default();
                let glob = format!("node_modules/{}/**", path::package_of(inside));
                ("\"include\" does not name this dependency".into(), add(&glob))
            }
            Scope::Outside => ("\"include\" does not have this file".into(), add(&glob::escape(&name.path))),
            Scope::Nearly { meant, glob } if meant.contains('*') && glob.split('/').any(is_dot_name) => {
                (format!("\"{meant}\" in \"include\" passes over names that start with a dot"), add(glob))
            }
            Scope::Nearly { meant, glob } => {
                (format!("\"{meant}\" in \"include\" names a folder, and not the files in it"), add(glob))
            }
        })
    }
}

fn is_dot_name(name: &str) -> bool {
    name.starts_with('.') && name != ".."
}
