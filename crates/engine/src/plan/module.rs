//! The emitted module: its fresh names, imports, helper functions and templates.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{HOOK_PREFIX, Request, Template};
use crate::Config;
use crate::block::BlockForm;
use crate::literal::{join, object_key, property, quote};
use crate::text::{has, is_identifier, leading_word, offsets};
use crate::{package, path};

pub const RUNTIME: &str = "weftwork/runtime";

pub struct Module<'a> {
    config: &'a Config,
    request: &'a Request<'a>,
    is_esm: Option<bool>,
    /// Every word of the source that starts with `_`, and every name given out since. Filled on first use.
    taken: Option<FxHashSet<String>>,
    counters: FxHashMap<String, usize>,
    shared: FxHashMap<&'static str, String>,
    runtime: BTreeMap<&'static str, String>,
    /// By the index of the config's module, then by export. CommonJS has one name for the whole module.
    imports: BTreeMap<usize, BTreeMap<String, String>>,
    functions: FxHashMap<String, String>,
    private_names: BTreeSet<String>,
    templates: Vec<String>,
    footer: String,
}

impl<'a> Module<'a> {
    pub fn new(config: &'a Config, request: &'a Request<'a>) -> Self {
        Self {
            config,
            request,
            is_esm: None,
            taken: None,
            counters: FxHashMap::default(),
            shared: FxHashMap::default(),
            runtime: BTreeMap::new(),
            imports: BTreeMap::new(),
            functions: FxHashMap::default(),
            private_names: BTreeSet::new(),
            templates: Vec::new(),
            footer: String::new(),
        }
    }

    pub fn is_esm(&mut self) -> bool {
        let request = self.request;
        *self.is_esm.get_or_insert_with(|| match request.name.path.rsplit('.').next() {
            _ if request.facts.module_syntax => true,
            Some("mjs" | "mts") => true,
            Some("cjs" | "cts") => false,
            _ => (request.in_module_package)(),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.templates.is_empty()
    }

    /// A name that nothing else in the file has.
    pub fn fresh(&mut self, hint: &str) -> String {
        let source = self.request.source;
        let taken = self.taken.get_or_insert_with(|| {
            let starts_word = |&at: &usize| !source[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
            offsets(source, "_").filter(starts_word).map(|at| leading_word(&source[at..]).to_string()).collect()
        });
        let words = hint.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let block = self.request.block.map(|block| format!("w{}_", block.index)).unwrap_or_default();
        let stem: String = format!("_{block}{}", join(words, "_")).chars().take(60).collect();
        let count = self.counters.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 && stem != "_" { stem.clone() } else { format!("{stem}{count}") };
            if taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// A name that nothing else in the file has, and that React's tools take for a hook's.
    pub fn fresh_hook(&mut self, hint: &str) -> String {
        loop {
            let name = format!("{HOOK_PREFIX}{}", self.fresh(&format!("hook {hint}")).trim_start_matches("_hook"));
            if !has(self.request.source, &name) {
                return name;
            }
        }
    }

    /// The one fresh name for a local variable that many templates declare.
    pub fn local(&mut self, hint: &'static str) -> String {
        self.shared.get(hint).cloned().unwrap_or_else(|| {
            let name = self.fresh(hint);
            self.shared.insert(hint, name.clone());
            name
        })
    }

    /// Imports from the runtime.
    pub fn runtime(&mut self, export: &'static str) -> String {
        self.runtime.get(export).cloned().unwrap_or_else(|| {
            let name = self.fresh(export.trim_start_matches("Woven"));
            self.runtime.insert(export, name.clone());
            name
        })
    }

    /// Imports from one of the config's modules. CommonJS reads the export at each use, as an import cycle needs.
    pub fn import(&mut self, module: usize, export: &str) -> String {
        let specifier = &self.config.modules[module].specifier;
        let stem = specifier.rsplit('/').next().and_then(|file| file.split('.').next()).unwrap_or_default();
        let (key, hint, suffix) =
            if self.is_esm() { (export, export, String::new()) } else { ("", stem, property(export)) };
        let known = self.imports.get(&module).and_then(|names| names.get(key)).cloned();
        let name = known.unwrap_or_else(|| self.fresh(hint));
        self.imports.entry(module).or_default().insert(key.into(), name.clone());
        name + &suffix
    }

    /// Declares a function once however many places ask for it. `head` is `function`, `async function*` or the like.
    pub fn function(&mut self, hint: &str, head: &str, parameters: &str, body: &str) -> String {
        let key = format!("{head}({parameters}){body}");
        self.functions.get(&key).cloned().unwrap_or_else(|| {
            let name = self.fresh(hint);
            self.append(&format!("{head} {name}({parameters}) {{ {body} }}"));
            self.functions.insert(key, name.clone());
            name
        })
    }

    pub fn append(&mut self, statement: &str) {
        // Astro moves exports out of the frontmatter's function, and they may need these.
        let is_exported = self.request.block.is_some_and(|block| block.form == BlockForm::Frontmatter);
        self.footer.extend([if is_exported { "export " } else { "" }, statement, "\n"]);
    }

    /// What follows an object to reach the member. The class of templates must declare each private name.
    pub fn member(&mut self, name: &str, is_private: bool) -> String {
        if !is_private {
            return property(name);
        }
        self.private_names.insert(name.into());
        format!(".{name}")
    }

    pub fn template(&mut self, statements: String) -> Template {
        self.templates.push(statements);
        self.templates.len() - 1
    }

    pub fn expression(&mut self, expression: &str) -> Template {
        self.template(format!("({expression});"))
    }

    /// The code, where its class of templates lies, and whether it imports.
    pub fn finish(mut self) -> (String, Range<usize>, bool) {
        if self.is_empty() {
            return (String::new(), 0..0, false);
        }
        let has_imports = !self.runtime.is_empty() || !self.imports.is_empty();
        let is_esm = has_imports && self.is_esm();
        let mut code = String::new();
        let runtime = self.runtime.iter().map(|(export, name)| (*export, name.as_str()));
        write_import(&mut code, is_esm, &self.specifier(RUNTIME, None), runtime.collect());
        for (&module, names) in &self.imports {
            let names = names.iter().map(|(export, name)| (export.as_str(), name.as_str()));
            let module = &self.config.modules[module];
            write_import(&mut code, is_esm, &self.specifier(&module.specifier, module.path()), names.collect());
        }
        let start = code.len();
        code += "class Templates extends Object {\n";
        self.templates.iter().for_each(|template| code.extend(["async *t() { ", template, " }\n"]));
        self.private_names.iter().for_each(|name| code.extend([name, ";\n"]));
        code += "}\n";
        let templates = start..code.len();
        (code + &self.footer, templates, is_esm)
    }

    /// `target` is the module's path from the config's folder, unless it is a package.
    fn specifier(&self, written: &str, target: Option<String>) -> String {
        let location = self.request.name.location.as_ref().unwrap_or(&self.request.name.path);
        let root = if location.starts_with("..") { self.request.root } else { "" };
        let folder = path::join(root, path::folder(location));
        let rebased = || target.map(|target| path::as_specifier(&path::relative(&folder, &path::join(root, &target))));
        self.request
            .imports
            .get(written)
            .cloned()
            .or_else(rebased)
            .unwrap_or_else(|| package::within(self.config.runtime, written).into())
    }
}

fn write_import(code: &mut String, is_esm: bool, specifier: &str, names: Vec<(&str, &str)>) {
    let specifier = quote(specifier);
    let exported = |export: &str| if is_identifier(export) { export.to_string() } else { quote(export) };
    let _ = match names[..] {
        [] => Ok(()),
        _ if is_esm => {
            let names = join(names.iter().map(|(export, name)| format!("{} as {name}", exported(export))), ", ");
            writeln!(code, "import {{ {names} }} from {specifier};")
        }
        [("", name)] => writeln!(code, "const {name} = require({specifier});"),
        _ => {
            let names = join(names.iter().map(|(export, name)| format!("{}: {name}", object_key(export))), ", ");
            writeln!(code, "const {{ {names} }} = require({specifier});")
        }
    };
}
