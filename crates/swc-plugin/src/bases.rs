//! Reads the supertypes of a file's classes from the files that declare them, so that a guard which a subclass loses is
//! reported with no `weftwork compile`. It follows relative imports only.

use std::collections::HashMap;

use swc_core::common::BytePos;
use swc_core::ecma::ast::*;
use weftwork_engine::facts::{Facts, Import, Span};
use weftwork_engine::index::{Index, summarize};
use weftwork_engine::{Interest, kin_of, path};

use crate::collect::collect;
use crate::project::Project;
use crate::{Host, Source, stripped};

/// What one file offers.
#[derive(Default, Clone)]
struct Module {
    /// The key in the index of each top-level declaration.
    keys: HashMap<String, String>,
    imports: Vec<(String, Import)>,
    /// By exported name: a local name, or with a module, that module's export.
    exports: HashMap<String, (Option<String>, String)>,
    stars: Vec<String>,
}

struct Reader<'a> {
    project: &'a Project,
    host: &'a Host<'a>,
    index: Index,
    /// By path from the config's folder.
    modules: HashMap<String, Module>,
}

pub fn read(project: &Project, host: &Host, facts: &Facts, source: &str) -> Index {
    let mut reader = Reader { project, host, index: Index::default(), modules: HashMap::new() };
    reader.link_supertypes(&project.name.path, facts, source);
    reader.index
}

impl Reader<'_> {
    fn link_supertypes(&mut self, importer: &str, facts: &Facts, source: &str) {
        for import in supertypes(facts, source) {
            if let Some(key) = self.find(importer, &import, &mut Vec::new()) {
                self.index.link(importer, &import, key);
            }
        }
    }

    fn find(&mut self, importer: &str, import: &Import, seen: &mut Vec<(String, String)>) -> Option<String> {
        let (file, module) = self.load(importer, &import.module)?;
        let name = if import.name == "*" { "default" } else { &import.name };
        let step = (file.clone(), name.to_string());
        (!seen.contains(&step)).then(|| seen.push(step))?;
        let further = |module: &String, name: &str| Import { module: module.clone(), name: name.into() };
        let local = match module.exports.get(name) {
            Some((Some(from), name)) => return self.find(&file, &further(from, name), seen),
            Some((None, local)) => local,
            None => name,
        };
        if let Some((_, import)) = module.imports.iter().find(|(name, _)| name == local) {
            return self.find(&file, import, seen);
        }
        let own = module.keys.get(local).cloned();
        own.or_else(|| module.stars.iter().find_map(|star| self.find(&file, &further(star, name), seen)))
    }

    fn load(&mut self, importer: &str, specifier: &str) -> Option<(String, Module)> {
        let root = self.project.root().filter(|_| path::is_relative_specifier(specifier))?;
        let candidates = path::source_candidates(&path::join(path::folder(importer), specifier));
        if let Some(known) = candidates.iter().find_map(|file| self.modules.get_key_value(file)) {
            return Some((known.0.clone(), known.1.clone()));
        }
        let (bytes, file) =
            candidates.into_iter().find_map(|it| Some((self.host.read(&path::join(root, &it))?, it)))?;
        let text = String::from_utf8_lossy(&bytes);
        let source = Source { text: text.trim_start_matches('\u{feff}'), start: BytePos(1) };
        let program = stripped::parse(source, &file)?;
        let facts = collect(&program, source, Interest::default()).facts;
        let summaries = summarize(&self.project.config, &file, source.text, &facts);
        let keys = summaries.iter().rev().filter_map(|it| Some((it.name.clone()?, it.key.clone()))).collect();
        let mut module = Module { keys, imports: facts.imports.clone(), ..Module::default() };
        read_exports(&program, &mut module);
        self.index.add(summaries);
        self.modules.insert(file.clone(), module.clone());
        self.link_supertypes(&file, &facts, source.text);
        Some((file, module))
    }
}

/// The imports that classes and interfaces extend or implement.
fn supertypes(facts: &Facts, source: &str) -> Vec<Import> {
    let slice = |span: Span| source.get(span.0..span.1).unwrap_or_default();
    let written = facts.classes.iter().flat_map(|class| kin_of(class, source, slice));
    let import = |name: String| {
        let (local, member) = name.split_once('.').map_or((name.as_str(), None), |(it, member)| (it, Some(member)));
        let (_, import) = facts.imports.iter().find(|(known, _)| known == local)?;
        Some(Import { module: import.module.clone(), name: member.map_or(import.name.clone(), String::from) })
    };
    written.filter_map(import).collect()
}

/// Those that differ from the name of a declaration.
fn read_exports(program: &Program, module: &mut Module) {
    let text = |literal: &Str| literal.value.to_string_lossy().to_string();
    let mut default =
        |local: Option<&Ident>| module.exports.extend(local.map(|it| ("default".into(), (None, it.sym.to_string()))));
    let items = program.as_module().map_or(&[][..], |module| &module.body);
    let statements =
        items.iter().filter_map(ModuleItem::as_stmt).chain(program.as_script().into_iter().flat_map(|it| &it.body));
    // `module.exports = Base`
    for assignment in statements.filter_map(|statement| statement.as_expr()?.expr.as_assign()) {
        let target = assignment.left.as_simple().and_then(SimpleAssignTarget::as_member);
        if target.is_some_and(|target| target.prop.is_ident_with("exports")) {
            default(assignment.right.as_ident().or(assignment.right.as_class().and_then(|it| it.ident.as_ref())));
        }
    }
    let declarations = || items.iter().filter_map(ModuleItem::as_module_decl);
    for declaration in declarations() {
        match declaration {
            ModuleDecl::ExportDefaultExpr(export) => default(export.expr.as_ident()),
            ModuleDecl::ExportDefaultDecl(export) => default(
                export
                    .decl
                    .as_class()
                    .and_then(|it| it.ident.as_ref())
                    .or(export.decl.as_ts_interface_decl().map(|it| &it.id)),
            ),
            _ => {}
        }
    }
    module.stars = declarations().filter_map(ModuleDecl::as_export_all).map(|export| text(&export.src)).collect();
    for export in declarations().filter_map(ModuleDecl::as_export_named) {
        for specifier in export.specifiers.iter().filter_map(ExportSpecifier::as_named) {
            let exported = specifier.exported.as_ref().unwrap_or(&specifier.orig).atom().to_string();
            module.exports.insert(exported, (export.src.as_deref().map(text), specifier.orig.atom().to_string()));
        }
    }
}
