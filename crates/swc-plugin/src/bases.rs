//! Reads the supertypes of a file's classes from the files that declare them, so that a guard which a subclass loses is
//! reported with no `weftwork compile`. It follows relative imports only.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use weftwork_engine::diagnostic::Location;
use weftwork_engine::facts::{Facts, Import};
use weftwork_engine::index::{Index, aliased_imports, summarize, supertypes};
use weftwork_engine::{Code, Diagnostic, Interest, may_export, path};
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::outline::{Export, Outline, outline};
use weftwork_swc_syntax::parse::parse;

use crate::disk::Check;
use crate::host::Host;
use crate::project::Project;

struct Module {
    /// From the config's folder.
    file: String,
    text: String,
    facts: Facts,
    outline: Outline,
}

/// A file and a name in it.
type Step = (String, String);

struct Reader<'a> {
    project: &'a Project,
    host: &'a Host<'a>,
    index: Index,
    modules: HashMap<String, Rc<Module>>,
    /// For each file whose declarations are in the index, the keys of those at its top level.
    keys: HashMap<String, HashMap<String, String>>,
    /// Each alias is followed once, as some refer to each other.
    aliases: HashSet<Step>,
    is_cut_short: bool,
}

#[derive(Default)]
pub struct Bases {
    /// There is none where no guard could be lost.
    pub index: Option<Index>,
    /// Set where they lie behind more files than may be read.
    pub warning: Option<Diagnostic>,
}

pub fn read(project: &Project, host: &Host, facts: &Facts, source: &str) -> Bases {
    if !project.config.has_guards() {
        return Bases::default();
    }
    let (modules, keys, aliases) = Default::default();
    let mut reader = Reader { project, host, index: Index::default(), modules, keys, aliases, is_cut_short: false };
    reader.link_supertypes(&project.name.path, facts, source);
    let cause = "A base class lies behind more files than SWC lets a plugin read, so it is not known whether a guard of it is lost here.";
    let remedy = "Import it from its own file. Or turn this warning off under \"rules\", and run `weftwork check`.";
    let warning = || Diagnostic::warning(Code::HostSetup, &Location::of_file(&project.name.path), cause, remedy);
    Bases { warning: reader.is_cut_short.then(warning), index: Some(reader.index) }
}

impl Reader<'_> {
    fn link_supertypes(&mut self, importer: &str, facts: &Facts, source: &str) {
        for (_, import) in supertypes(source, facts).imports {
            self.link(importer, &import);
        }
    }

    fn link(&mut self, importer: &str, import: &Import) {
        if let Some(key) = self.find(importer, import, &mut HashSet::new()) {
            self.index.link(importer, import, key);
        }
    }

    fn find(&mut self, importer: &str, import: &Import, seen: &mut HashSet<Step>) -> Option<String> {
        // A CommonJS module may be the class itself, or be imported whole as the default.
        let name = if import.name == "*" { "default" } else { import.name.trim_start_matches("default.") };
        let module = self.load(importer, &import.module, name)?;
        let Module { file, outline, .. } = &*module;
        seen.insert((file.clone(), name.into())).then_some(())?;
        let local = match outline.exports.iter().rfind(|(exported, _)| exported == name) {
            Some((_, Export::Local(local))) => local,
            Some((_, Export::PassedOn(import))) => return self.find(file, import, seen),
            None if !outline.declared.iter().any(|it| it == name) => {
                return self.find_passed_on(&module, name, seen);
            }
            None => name,
        };
        match outline.imports.iter().find(|(name, _)| name == local) {
            Some((_, import)) => self.find(file, import, seen),
            None => self.declaration(&module, local).or_else(|| self.find_passed_on(&module, name, seen)),
        }
    }

    /// Each read costs a trip to the host, so a module that is named like the export is tried first.
    fn find_passed_on(&mut self, barrel: &Module, name: &str, seen: &mut HashSet<Step>) -> Option<String> {
        let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        let wanted = letters(name);
        let (alike, others): (Vec<_>, Vec<_>) =
            barrel.outline.stars.iter().partition(|it| letters(it).contains(&wanted));
        let further = |module: &String| Import { module: module.clone(), name: name.into() };
        let stars = alike.into_iter().chain(others);
        stars
            .map_while(|star| (!self.is_cut_short).then(|| self.find(&barrel.file, &further(star), seen)))
            .flatten()
            .next()
    }

    /// Puts the module's declarations in the index, with all that they take members from, and gives the key of one.
    fn declaration(&mut self, Module { file, text, facts, .. }: &Module, local: &str) -> Option<String> {
        if !self.keys.contains_key(file) {
            let summaries = summarize(&self.project.config, file, text, facts);
            let keys = summaries.iter().rev().filter_map(|it| Some((it.name.clone()?, it.key.clone())));
            self.keys.insert(file.clone(), keys.collect());
            self.index.add(summaries);
            self.link_supertypes(file, facts, text);
        }
        if self.aliases.insert((file.clone(), local.into())) {
            aliased_imports(local, facts).iter().for_each(|import| self.link(file, import));
        }
        self.keys.get(file)?.get(local).cloned()
    }

    /// Gives nothing for a module that cannot have the export.
    fn load(&mut self, importer: &str, specifier: &str, export: &str) -> Option<Rc<Module>> {
        let root = path::is_relative_specifier(specifier).then(|| self.project.root())?;
        let candidates = path::source_candidates(&path::join(path::folder(importer), specifier));
        if let Some(known) = candidates.iter().find_map(|file| self.modules.get(file)) {
            return Some(known.clone());
        }
        let file = candidates.into_iter().find(|it| self.host.disk.is_file(&path::join(root, it)))?;
        if !self.host.disk.can_spare(Check::Bases, &path::join(root, &file)) {
            self.is_cut_short = true;
            return None;
        }
        let bytes = self.host.read(&path::join(root, &file))?;
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_string();
        let source = may_export(&text, export).then(|| Source::new(&text))?;
        let program = parse(source, &file).ok()?;
        let facts = collect(&program, source, Interest::default()).facts;
        let module = Rc::new(Module { file: file.clone(), outline: outline(&program, &facts), text, facts });
        self.modules.insert(file, module.clone());
        Some(module)
    }
}
