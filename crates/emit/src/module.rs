//! The emitted module: its fresh names, imports, helper functions and templates.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Write;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use weftwork_analysis::File;
use weftwork_config::{Config, package};
use weftwork_facts::block::BlockForm;
use weftwork_facts::copy::AdviceCopy;
use weftwork_facts::words_from;
use weftwork_text::literal::{join, object_key, property, quote};
use weftwork_text::path;
use weftwork_text::words::is_identifier;

use crate::edits::{HOOK_PREFIX, Template};

const RUNTIME: &str = "weftwork/runtime";

/// What the host says of where the woven code goes.
pub struct Output<'a> {
    /// The config's folder. Only a file outside it needs this, for the way back in.
    pub root: &'a str,
    /// Specifiers to emit for the config's modules, where the output will not lie beside the source.
    pub imports: &'a HashMap<String, String>,
    pub is_left_out: bool,
    /// The prefilter has not ruled out that the file asks whether it was woven.
    pub may_ask: bool,
}

/// One of the config's modules, by its position, or else what that module imports by the specifier.
type Source = (usize, Option<String>);

pub struct Module<'a> {
    config: &'a Config,
    file: &'a File<'a>,
    output: &'a Output<'a>,
    /// Every word of the source that starts with `_`, and every name given out since. Filled on first use.
    taken: Option<FxHashSet<String>>,
    counters: FxHashMap<String, usize>,
    shared: FxHashMap<&'static str, String>,
    runtime: BTreeMap<&'static str, String>,
    /// By source, then by export. CommonJS has one name for the whole module.
    imports: BTreeMap<Source, BTreeMap<String, String>>,
    /// Each function or import that has a constant, with the name of that.
    constants: BTreeMap<String, String>,
    /// The place that is being planned cannot run before the file's first statement has.
    pub runs_late: bool,
    functions: FxHashMap<String, String>,
    private_names: BTreeSet<String>,
    templates: Vec<String>,
    footer: String,
}

impl<'a> Module<'a> {
    pub fn new(file: &'a File<'a>, output: &'a Output<'a>) -> Self {
        Self {
            config: file.config,
            file,
            output,
            taken: None,
            counters: FxHashMap::default(),
            shared: FxHashMap::default(),
            runtime: BTreeMap::new(),
            imports: BTreeMap::new(),
            constants: BTreeMap::new(),
            runs_late: false,
            functions: FxHashMap::default(),
            private_names: BTreeSet::new(),
            templates: Vec::new(),
            footer: String::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.templates.is_empty()
    }

    /// A name that nothing else in the file has.
    pub fn fresh(&mut self, hint: &str) -> String {
        let (source, config) = (self.file.source, self.config);
        let taken = self.taken.get_or_insert_with(|| {
            let copies = config.advice.iter().flat_map(|advice| &advice.copy).flat_map(AdviceCopy::texts);
            source.words_from("_").chain(copies.flat_map(|text| words_from(text, "_"))).map(String::from).collect()
        });
        let words = hint.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let block = self.file.input.block.map(|block| format!("w{}_", block.index)).unwrap_or_default();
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
            if self.file.source.words_from(HOOK_PREFIX).all(|word| word != name) {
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
        self.import_through(module, None, export)
    }

    /// With a `specifier`, it imports what the module itself imports by that.
    pub fn import_through(&mut self, module: usize, specifier: Option<&str>, export: &str) -> String {
        let written = specifier.unwrap_or(&self.config.modules[module].specifier);
        let stem = written.rsplit('/').next().and_then(|file| file.split('.').next()).unwrap_or_default();
        let (key, hint, suffix) = match export {
            "*" if self.file.is_esm() => (export, stem, String::new()),
            "*" => ("", stem, String::new()),
            _ if self.file.is_esm() => (export, export, String::new()),
            _ => ("", stem, property(export)),
        };
        let source = (module, specifier.map(String::from));
        let known = self.imports.get(&source).and_then(|names| names.get(key)).cloned();
        let name = known.unwrap_or_else(|| self.fresh(hint));
        self.imports.entry(source).or_default().insert(key.into(), name.clone());
        name + &suffix
    }

    /// Has the module load, though nothing may be imported from it. The runtime's class marks the file as woven.
    pub fn load(&mut self, module: usize) {
        self.runtime("WovenJoinPoint");
        self.imports.entry((module, None)).or_default();
    }

    /// At the top of an ES module, V8 checks a function or an import at each call, and not a constant. A hoisted function
    /// can run before any constant has its value, in an import cycle, so it goes without.
    pub fn constant(&mut self, name: String) -> String {
        // Jest moves the constants that a mock uses above these.
        let is_moved = self.file.facts.has_hoisted_call;
        if !self.runs_late || is_moved || self.file.input.block.is_some() || !self.file.is_esm() {
            return name;
        }
        let known = self.constants.get(&name).cloned();
        let constant = known.unwrap_or_else(|| self.fresh(&name));
        self.constants.insert(name, constant.clone());
        constant
    }

    /// The same for one of the runtime's exports.
    pub fn hot(&mut self, export: &'static str) -> String {
        let name = self.runtime(export);
        self.constant(name)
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
        let is_exported = self.file.input.block.is_some_and(|block| block.form == BlockForm::Frontmatter);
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
    pub fn finish(self) -> (String, Range<usize>, bool) {
        if self.is_empty() {
            return (String::new(), 0..0, false);
        }
        let has_imports = !self.runtime.is_empty() || !self.imports.is_empty();
        let is_esm = has_imports && self.file.is_esm();
        let mut code = String::new();
        let runtime = self.runtime.iter().map(|(export, name)| (*export, name.as_str()));
        if !self.runtime.is_empty() {
            write_import(&mut code, is_esm, &self.specifier(RUNTIME, None), runtime.collect());
        }
        for ((module, inner), names) in &self.imports {
            let module = &self.config.modules[*module];
            let own = self.specifier(&module.specifier, module.path());
            let specifier = match inner {
                Some(inner) if path::is_relative_specifier(inner) => path::specifier_through(&own, inner),
                other => other.clone().unwrap_or(own),
            };
            let names = names.iter().map(|(export, name)| (export.as_str(), name.as_str()));
            write_import(&mut code, is_esm, &specifier, names.collect());
        }
        if !self.constants.is_empty() {
            code +=
                &format!("const {};\n", join(self.constants.iter().map(|(name, own)| format!("{own} = {name}")), ", "));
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
        let location = self.file.input.name.location.as_ref().unwrap_or(&self.file.input.name.path);
        let root = if location.starts_with("..") { self.output.root } else { "" };
        let folder = path::join(root, path::folder(location));
        let rebased = || target.map(|target| path::as_specifier(&path::relative(&folder, &path::join(root, &target))));
        self.output
            .imports
            .get(written)
            .cloned()
            .or_else(rebased)
            .unwrap_or_else(|| package::within(self.config.runtime, written).into())
    }
}

fn write_import(code: &mut String, is_esm: bool, written: &str, mut names: Vec<(&str, &str)>) {
    names.sort_by_key(|&(export, _)| export != "*");
    let specifier = quote(written);
    let exported = |export: &str| if is_identifier(export) { export.to_string() } else { quote(export) };
    let _ = match names[..] {
        [] if is_esm => writeln!(code, "import {specifier};"),
        [] => writeln!(code, "require({specifier});"),
        [("*", name)] => writeln!(code, "import * as {name} from {specifier};"),
        [("*", name), ref others @ ..] => {
            [&[("*", name)], others].iter().for_each(|names| write_import(code, is_esm, written, names.to_vec()));
            Ok(())
        }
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
