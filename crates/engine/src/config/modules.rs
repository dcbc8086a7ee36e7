//! The modules of aspects and mixins, and whether they have what the config takes from them.

use crate::diagnostic::{Diagnostic, nearest};
use crate::path;
use crate::text::{is_identifier, is_identifier_char, leading_word, word_offsets};

/// `class` is not among these, as decorators can stand between it and its `export`.
const DECLARING: [&str; 5] = ["function", "function*", "const", "let", "var"];

#[derive(Debug)]
pub struct Module {
    /// As the config writes it.
    pub specifier: String,
    /// The config's file and line.
    pub place: String,
    /// The exports that the config names, each with its place.
    pub(crate) uses: Vec<(String, String)>,
}

impl Module {
    /// Its path from the config's folder, unless it is a package.
    pub fn path(&self) -> Option<String> {
        path::is_relative_specifier(&self.specifier).then(|| path::normalize(&self.specifier))
    }

    /// The files that it may be, from the config's folder.
    pub fn candidates(&self) -> Vec<String> {
        self.path().map(|path| path::source_candidates(&path)).unwrap_or_default()
    }

    /// The names of the exports that the config takes from it.
    pub fn exports(&self) -> Vec<&str> {
        self.uses.iter().map(|(name, _)| name.as_str()).collect()
    }

    pub(super) fn is_file(&self, file: &str) -> bool {
        if self.path().is_some() {
            return self.candidates().iter().any(|candidate| candidate == file);
        }
        file.contains(&format!("node_modules/{}/", path::package_of(&self.specifier)))
    }

    /// `source` is that of the first candidate that exists. These are warnings, as a bundler may know better.
    pub fn check(&self, source: Option<&str>) -> Vec<Diagnostic> {
        let warning = |place: &str, cause: String, remedy: &str| Diagnostic::warning(place, &cause, remedy);
        let Some(source) = source else {
            let cause = format!("The module \"{}\" cannot be found.", self.specifier);
            return vec![warning(&self.place, cause, "Check the path, which starts at the config's folder.")];
        };
        let missing = self.uses.iter().filter(|(name, _)| lacks_export(source, name));
        missing
            .map(|(name, place)| {
                let others = source
                    .split(|c| !is_identifier_char(c))
                    .filter(|word| is_identifier(word) && word != name && !lacks_export(source, word));
                let remedy = nearest(name, others)
                    .map_or("Export it, or correct its name in the config.".into(), |other| {
                        format!("Did you mean \"{other}\"?")
                    });
                warning(place, format!("\"{}\" does not export \"{name}\".", self.specifier), &remedy)
            })
            .collect()
    }
}

/// As a function, a method, or the value of a variable or property.
pub fn declares_async(source: &str, name: &str) -> bool {
    word_offsets(source, name).any(|at| {
        let (before, after) = (source[..at].trim_end(), &source[at + name.len()..]);
        let line = after.lines().next().unwrap_or_default().trim_start();
        let value = line
            .strip_prefix('=')
            .or_else(|| line.strip_prefix(':').map(|it| it.split_once(" = ").map_or(it, |it| it.1)));
        before.trim_end_matches("function").trim_end().ends_with("async")
            || value.is_some_and(|value| leading_word(value.trim_start()) == "async" && !value.contains("function*"))
    })
}

/// Reads only the text, and in doubt says no.
fn lacks_export(source: &str, name: &str) -> bool {
    let lists_exports = source.contains("module.exports = {") && !source.contains("...");
    let may_compute = ["export *", "export*", "export =", "exportStar", "__export(", "Object.assign(", "exports["];
    let computes = may_compute.iter().any(|spelling| source.contains(spelling))
        || (source.contains("module.exports") && !lists_exports);
    if computes || !is_identifier(name) || name == "default" {
        return false;
    }
    let is_word =
        |&(at, _): &(usize, &str)| !source[..at].ends_with(is_identifier_char) && leading_word(&source[at..]) == name;
    let leads: Vec<&str> = source.match_indices(name).filter(is_word).map(|(at, _)| source[..at].trim_end()).collect();
    let is_private = |lead: &&str| {
        let before = DECLARING.iter().find_map(|keyword| lead.strip_suffix(keyword));
        before.is_some_and(|before| !before.trim_end().trim_end_matches("async").trim_end().ends_with("export"))
    };
    // Its one mention is a declaration with no `export` before it.
    leads.is_empty() || (leads.len() == 1 && leads.iter().all(is_private))
}
