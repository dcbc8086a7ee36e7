//! Reads the supertypes of a file's classes from the files that declare them, so that a guard which a subclass loses is
//! reported with no `weftwork compile`. It follows relative imports only.

use std::collections::HashMap;

use weftwork_engine::facts::{Facts, Import};
use weftwork_engine::index::{Index, aliased_imports, summarize, supertypes};
use weftwork_engine::{Interest, path};
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::outline::{Export, Outline, outline};
use weftwork_swc_syntax::parse::parse;

use crate::host::Host;
use crate::project::Project;

/// What one file offers.
#[derive(Clone)]
struct Module {
    /// The key in the index of each top-level declaration.
    keys: HashMap<String, String>,
    /// The imports that each alias leads to.
    aliases: HashMap<String, Vec<Import>>,
    outline: Outline,
}

struct Reader<'a> {
    project: &'a Project,
    host: &'a Host<'a>,
    index: Index,
    /// By path from the config's folder.
    modules: HashMap<String, Module>,
}

/// Nothing where no guard could be lost.
pub fn read(project: &Project, host: &Host, facts: &Facts, source: &str) -> Option<Index> {
    if !project.config.has_guards() {
        return None;
    }
    let mut reader = Reader { project, host, index: Index::default(), modules: HashMap::new() };
    reader.link_supertypes(&project.name.path, facts, source);
    Some(reader.index)
}

impl Reader<'_> {
    fn link_supertypes(&mut self, importer: &str, facts: &Facts, source: &str) {
        for (_, import) in supertypes(source, facts).imports {
            self.link(importer, &import);
        }
    }

    fn link(&mut self, importer: &str, import: &Import) {
        if let Some(key) = self.find(importer, import, &mut Vec::new()) {
            self.index.link(importer, import, key);
        }
    }

    fn find(&mut self, importer: &str, import: &Import, seen: &mut Vec<(String, String)>) -> Option<String> {
        let (file, module) = self.load(importer, &import.module)?;
        // A CommonJS module may be the class itself, or be imported whole as the default.
        let name = if import.name == "*" { "default" } else { import.name.trim_start_matches("default.") };
        let step = (file.clone(), name.to_string());
        (!seen.contains(&step)).then(|| seen.push(step))?;
        let local = match module.outline.exports.iter().rfind(|(exported, _)| exported == name) {
            Some((_, Export::PassedOn(import))) => return self.find(&file, import, seen),
            Some((_, Export::Local(local))) => local,
            None => name,
        };
        if let Some((_, import)) = module.outline.imports.iter().find(|(name, _)| name == local) {
            return self.find(&file, import, seen);
        }
        // Each alias is followed once, as some refer to each other.
        let aliased = self.modules.get_mut(&file).and_then(|known| known.aliases.remove(local));
        aliased.iter().flatten().for_each(|import| self.link(&file, import));
        let further = |module: &String| Import { module: module.clone(), name: name.into() };
        let own = module.keys.get(local).cloned();
        own.or_else(|| module.outline.stars.iter().find_map(|star| self.find(&file, &further(star), seen)))
    }

    fn load(&mut self, importer: &str, specifier: &str) -> Option<(String, Module)> {
        let root = path::is_relative_specifier(specifier).then(|| self.project.root())?;
        let candidates = path::source_candidates(&path::join(path::folder(importer), specifier));
        if let Some(known) = candidates.iter().find_map(|file| self.modules.get_key_value(file)) {
            return Some((known.0.clone(), known.1.clone()));
        }
        let (bytes, file) =
            candidates.into_iter().find_map(|it| Some((self.host.read(&path::join(root, &it))?, it)))?;
        let text = String::from_utf8_lossy(&bytes);
        let source = Source::new(text.trim_start_matches('\u{feff}'));
        let program = parse(source, &file).ok()?;
        let facts = collect(&program, source, Interest::default()).facts;
        let summaries = summarize(&self.project.config, &file, source.text, &facts);
        let keys = summaries.iter().rev().filter_map(|it| Some((it.name.clone()?, it.key.clone()))).collect();
        let aliases = facts.aliases.iter().map(|it| (it.name.clone(), aliased_imports(&it.name, &facts))).collect();
        let module = Module { keys, aliases, outline: outline(&program, &facts) };
        self.index.add(summaries);
        self.modules.insert(file.clone(), module.clone());
        self.link_supertypes(&file, &facts, source.text);
        Some((file, module))
    }
}
