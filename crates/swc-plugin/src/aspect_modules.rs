//! Checks that the config's own modules exist, and export what it names.

use weftwork_engine::{Diagnostic, path};

use crate::Host;
use crate::project::Project;

pub fn check(project: &Project, host: &Host) -> Vec<Diagnostic> {
    let Some(root) = project.root() else { return Vec::new() };
    let mut warnings = Vec::new();
    for module in &project.config.modules {
        let files: Vec<_> = module.candidates().iter().map(|candidate| path::join(root, candidate)).collect();
        if files.first().is_some_and(|file| !file.starts_with("..")) {
            let bytes = files.iter().find_map(|file| host.read(file));
            warnings.extend(module.check(bytes.as_deref().map(String::from_utf8_lossy).as_deref()));
        }
    }
    warnings
}
