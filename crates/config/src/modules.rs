//! The modules of aspects and mixins, and whether they have what the config takes from them.

use weftwork_diagnostics::{Code, Diagnostic, Location, nearest};
use weftwork_facts::Offer;
use weftwork_text::path;

#[derive(Debug)]
pub struct Module {
    /// As the config writes it.
    pub specifier: String,
    pub place: Location,
    /// The exports that the config names, each with its place.
    pub(crate) uses: Vec<(String, Location)>,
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

    pub(crate) fn is_file(&self, file: &str) -> bool {
        if self.path().is_some() {
            return self.candidates().iter().any(|candidate| candidate == file);
        }
        let package = path::package_of(&self.specifier);
        let is_inside = |rest: &str| rest.strip_prefix(package).is_some_and(|rest| rest.starts_with('/'));
        path::is_dependency(file) && file.split("node_modules/").skip(1).any(is_inside)
    }

    /// For when none of its candidates exists. This and `check` only warn, as a bundler may know better.
    pub fn not_found(&self) -> Diagnostic {
        let cause = format!("The module \"{}\" cannot be found.", self.specifier);
        let remedy = "Check the path, which starts at the config's folder.";
        Diagnostic::warning(Code::MissingModule, &self.place, &cause, remedy)
    }

    pub fn check(&self, offer: &Offer) -> Vec<Diagnostic> {
        let is_missing = |name: &String| !offer.may_have_more && name != "default" && !offer.names.contains(name);
        let report = |(name, place): &(String, Location)| {
            let remedy = match nearest(name, offer.names.iter().map(String::as_str)) {
                Some(other) => format!("Did you mean \"{other}\"?"),
                None => "Export it, or correct its name in the config.".into(),
            };
            let cause = format!("\"{}\" does not export \"{name}\".", self.specifier);
            Diagnostic::warning(Code::MissingExport, place, &cause, &remedy)
        };
        self.uses.iter().filter(|(name, _)| is_missing(name)).map(report).collect()
    }
}
