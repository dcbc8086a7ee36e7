//! The config, validated and ready for matching.

mod annotations;
mod aspects;
mod declare;
mod demands;
mod environment;
mod file;
mod modules;
mod outline;
mod probe;
mod reader;
mod readings;
pub(crate) mod ready_made;
mod scope;
mod type_names;
mod watched;
pub mod written;

use std::collections::BTreeMap;

use jsonc_parser::ast::Value;
use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use demands::Demands;
pub use demands::Flow;
pub(crate) use environment::LeftOut;
pub use environment::{ASSUMED, Doubt};
pub use file::{CONFIG_NAMES, UNNAMED_FILE, decode, needs_file_name, not_found, second_config};
pub use modules::Module;
pub use outline::Outline;
use reader::Reader;
pub(crate) use readings::{On, Reading};
pub use scope::Scope;
pub(crate) use watched::one_argument;

use crate::copy::AdviceCopy;
use crate::diagnostic::{Diagnostic, Severity};
use crate::glob::Glob;
use crate::literal::{Entries, Literal};
use crate::names::{Home, TypeName};
use crate::package;
use crate::pointcut::{Designator, Kind, Kinds, Pointcut, TypePattern};

#[derive(Debug, Default)]
pub struct Config {
    include: Option<Vec<Glob>>,
    exclude: Vec<Glob>,
    pub(crate) annotations: Vec<AnnotationDeclaration>,
    /// The modules of aspects and mixins, as the config writes them.
    pub modules: Vec<Module>,
    /// Outermost first.
    pub(crate) advice: Vec<Advice>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) annotate: Vec<Annotate>,
    pub(crate) introduce: Vec<Introduce>,
    pub(crate) demands: demands::Demands,
    pub environment: String,
    /// The package that woven code imports.
    pub(crate) runtime: &'static str,
    /// It has `"types": "checker"`.
    pub uses_checker: bool,
    /// The aspects that are for other environments.
    pub(crate) left_out: Vec<LeftOut>,
    pub(crate) watched: BTreeMap<String, watched::Watched>,
    /// About the config itself.
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Debug, Default)]
pub(crate) struct AnnotationDeclaration {
    pub name: String,
    /// With those of the annotations that it counts as.
    pub defaults: Entries,
    pub targets: Option<Vec<String>>,
    /// All that it counts as, directly or not.
    pub is: Vec<String>,
    pub inherited: bool,
    pub retain: bool,
    /// It may not be repeated on one thing.
    pub once: bool,
    pub repeatable: bool,
    /// It is a guard.
    pub required: bool,
    /// The option whose keys name parameters.
    pub by_parameter: Option<String>,
    /// The option that takes the path to a name, where it is written on one inside a parameter's pattern.
    pub by_path: Option<String>,
    /// The module that exports it. A decorator of this name from anywhere else is another annotation.
    pub from: Option<String>,
    /// The config declares it over a built-in one, so decorators from anywhere are erased all the same.
    pub is_redeclared: bool,
    /// It is built in, and gives way to any other annotation of its name.
    pub yields: bool,
}

/// In the order that they nest inside one aspect, outermost first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) enum When {
    Around,
    Before,
    After,
    AfterReturning,
    AfterThrowing,
}

#[derive(Debug)]
pub(crate) struct Advice {
    /// Its position in the config's `advice`.
    pub id: usize,
    /// The file and line of its pointcut, and the pointcut as it is written there.
    pub place: String,
    pub text: String,
    /// It is no fault if it matches nothing.
    pub is_optional: bool,
    /// It is a guard.
    pub is_required: bool,
    /// It matches by what the file shows, and never asks for the index.
    pub is_local: bool,
    pub when: When,
    pub pointcut: Pointcut,
    pub kinds: Kinds,
    pub module: usize,
    /// The exported class of which `name` is a method. Without one, `name` is an export.
    pub class: Option<String>,
    pub name: String,
    pub variables: Vec<String>,
    /// The order of `bind` was lost, so `variables` are in the order of the pointcut.
    pub is_order_guessed: bool,
    /// `returning` or `throwing`.
    pub filter: Option<TypePattern>,
    pub awaits: bool,
    /// The config gives `await`, as true or as false.
    pub says_await: bool,
    pub is_inline: bool,
    /// For inlined advice, once its module has been read. A survey does without.
    pub copy: Option<AdviceCopy>,
}

/// A `declare` error or warning.
#[derive(Debug)]
pub(crate) struct Finding {
    /// The file and line of its pointcut.
    pub place: String,
    pub severity: Severity,
    pub pointcut: Pointcut,
    pub message: String,
    /// It comes with the ready-made aspects.
    pub is_built_in: bool,
}

#[derive(Debug)]
pub(crate) struct Annotate {
    /// The file and line of its pattern, and the pattern as it is written there.
    pub place: String,
    pub text: String,
    pub subject: Subject,
    pub name: String,
    pub arguments: Vec<Literal>,
}

#[derive(Debug)]
pub(crate) enum Subject {
    Classes(TypePattern),
    Members(Pointcut),
}

#[derive(Debug)]
pub(crate) struct Introduce {
    pub place: String,
    pub classes: TypePattern,
    pub module: usize,
    pub export: String,
}

pub struct Input<'a> {
    /// What diagnostics call the text.
    pub name: &'a str,
    pub text: &'a str,
    /// The host's environment, such as `production`.
    pub environment: &'a str,
    /// The names and texts of the scripts that `text` was made from. Faults are shown there.
    pub origins: &'a [(String, String)],
    /// The host has sorted the keys of objects, as SWC does with a plugin's options.
    pub is_sorted: bool,
}

#[derive(Debug)]
pub enum Unread {
    Invalid(Vec<Diagnostic>),
    /// It names aspect classes, which only JavaScript can read.
    NeedsLowering,
}

/// The config without comments and trailing commas.
pub fn plain_json(name: &str, text: &str) -> Result<String, Diagnostic> {
    reader::parse(name, text).map(|root| reader::to_json(&root))
}

impl Config {
    pub fn read(input: &Input) -> Result<Config, Unread> {
        Self::read_with(input, None)
    }

    /// `probe` is a pointcut to add as the last advice.
    pub fn read_with(input: &Input, probe: Option<&str>) -> Result<Config, Unread> {
        let root = reader::parse(input.name, input.text).map_err(|diagnostic| Unread::Invalid(vec![diagnostic]))?;
        if aspects::names_classes(&root) {
            return Err(Unread::NeedsLowering);
        }
        let mut reader = Reader::new(input);
        let mut config = read_root(&mut reader, &root);
        let probed = probe.map_or(Ok(()), |text| probe::add(&mut reader, &mut config, text));
        reader.finish().and(probed.map_err(|fault| vec![fault])).map_err(Unread::Invalid)?;
        let mut warnings = ready_made::yield_to_advice(&mut config);
        config.demands = demands::Demands::of(&config);
        warnings.extend(config.advice.iter().filter(|it| names_constructor(&it.pointcut)).map(|advice| {
            let cause = format!("\"{}\" picks out methods named `constructor`, which no constructor is.", advice.name);
            Diagnostic::warning(&advice.place, &cause, "Write `new`, as in execution(Bank.new(..)).")
        }));
        config.watched = watched::of(&config);
        let (errors, more): (Vec<_>, _) = config.check_annotate().into_iter().partition(Diagnostic::is_error);
        warnings.extend(more);
        if errors.is_empty() { Ok(Config { warnings, ..config }) } else { Err(Unread::Invalid(errors)) }
    }

    /// Whether some decision may depend on what another file declares.
    pub fn may_need_index(&self) -> bool {
        self.demands.index
            || self.demands.wants_index
            || self.annotations.iter().any(|declaration| declaration.inherited)
    }

    /// The around advice of the project's own modules. Whether it is `async` shows only in their text.
    pub fn own_around(&self) -> impl Iterator<Item = (usize, usize)> {
        let around =
            self.advice.iter().filter(|it| it.when == When::Around && self.modules[it.module].path().is_some());
        around.map(|advice| (advice.id, advice.module))
    }

    /// Gives each inlined advice its function. `copy` gets the module and the name of the export.
    pub fn attach_copies(
        &mut self,
        mut copy: impl FnMut(&Module, &str) -> Result<AdviceCopy, Diagnostic>,
    ) -> Result<(), Vec<Diagnostic>> {
        let mut errors = Vec::new();
        for advice in self.advice.iter_mut().filter(|advice| advice.is_inline) {
            match copy(&self.modules[advice.module], &advice.name) {
                Ok(found) => advice.copy = Some(found),
                Err(error) if !errors.contains(&error) => errors.push(error),
                Err(_) => {}
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// `source` is that of the advice's module.
    pub fn is_async(&self, advice: usize, source: &str) -> bool {
        self.advice.get(advice).is_some_and(|it| modules::declares_async(source, &it.name))
    }

    pub(crate) fn declaration(&self, name: &str) -> Option<&AnnotationDeclaration> {
        self.annotations.iter().find(|declaration| declaration.name == name)
    }

    /// The declaration that holds for an annotation in the source.
    pub(crate) fn declaration_of(&self, name: &TypeName) -> Option<&AnnotationDeclaration> {
        self.declaration(&name.name).filter(|declared| {
            let is_its_own = |from: &String| matches!(&name.home, Home::Import { module, .. } if module == from);
            declared.is_redeclared || declared.from.as_ref().is_none_or(is_its_own)
        })
    }

    /// An annotation that is given by its name alone.
    pub(crate) fn annotation_name(&self, name: &str) -> TypeName {
        let from = self.declaration(name).and_then(|declared| declared.from.clone());
        TypeName::new(name, from.map_or(Home::Global, |module| Home::Import { module, export: name.into() }))
    }

    /// The annotations that the advice of aspects with `"indexed": "auto"` asks for. To find each use of an annotated
    /// member, every file that uses an import would need the project index, also in a project that has no such member.
    /// So that advice goes by the file alone, until `packages/config` finds one of these and sets `"indexed": true`.
    pub fn awaited_annotations(&self) -> Vec<&str> {
        let local = self.advice.iter().filter(|advice| advice.is_local);
        let mut names: Vec<_> = local.flat_map(|advice| advice.pointcut.annotation_names()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Every pointcut that is matched against shadows.
    pub(crate) fn pointcuts(&self) -> impl Iterator<Item = &Pointcut> {
        let advice = self.advice.iter().map(|advice| &advice.pointcut);
        let flows = self.demands.flows.iter().map(|flow| &flow.entry);
        advice.chain(self.findings.iter().map(|finding| &finding.pointcut)).chain(flows)
    }

    fn add_module(&mut self, specifier: &str, place: String) -> usize {
        self.modules.iter().position(|module| module.specifier == specifier).unwrap_or_else(|| {
            self.modules.push(Module { specifier: specifier.into(), place, uses: Vec::new() });
            self.modules.len() - 1
        })
    }

    /// There is no such module where the config has a fault.
    fn add_use(&mut self, module: usize, export: &str, place: impl FnOnce() -> String) {
        if let Some(module) =
            self.modules.get_mut(module).filter(|module| module.uses.iter().all(|(known, _)| known != export))
        {
            module.uses.push((export.into(), place()));
        }
    }
}

impl When {
    pub const ALL: [When; 5] = [When::Around, When::Before, When::After, When::AfterReturning, When::AfterThrowing];

    pub fn name(self) -> &'static str {
        ["around", "before", "after", "afterReturning", "afterThrowing"][self as usize]
    }

    pub fn is_after(self) -> bool {
        self >= When::After
    }

    fn suits(self, kind: Kind) -> bool {
        match kind {
            Kind::Handler => self == When::Before,
            Kind::StaticInitialization => matches!(self, When::After | When::AfterReturning),
            _ => true,
        }
    }
}

fn names_constructor(pointcut: &Pointcut) -> bool {
    let mut does = false;
    pointcut.walk(&mut |designator, _| {
        does |= matches!(designator, Designator::Member(Kind::Execution, it) | Designator::WithinCode(it) if it.name == "constructor");
    });
    does
}

fn read_root(reader: &mut Reader, root: &Value) -> Config {
    let fields = reader.object(root, "the config", written::Config::KEYS);
    let entries = fields.get("aspects").and_then(Value::as_array).map_or(&[][..], |list| &list.elements);
    let mut built_in = entries.iter().any(ready_made::is_entry).then(ready_made::read);
    let declared = built_in.as_mut().map(|it| std::mem::take(&mut it.annotations)).unwrap_or_default();
    let mut config = Config {
        include: fields.get("include").map(|globs| reader.globs(globs, "include")),
        exclude: fields.get("exclude").map(|globs| reader.globs(globs, "exclude")).unwrap_or_default(),
        annotations: annotations::read(reader, fields.get("annotations"), declared),
        environment: reader.environment.into(),
        uses_checker: reader
            .optional(&fields, "types")
            .is_some_and(|name| read_choice(reader, "types", name, written::TYPES) == "checker"),
        runtime: reader
            .optional(&fields, "runtime")
            .map_or(package::FULL, |name| read_choice(reader, "runtime", name, package::ALL)),
        ..Config::default()
    };
    aspects::read(reader, &mut config, fields.get("pointcuts"), fields.get("aspects"), built_in);
    declare::read(reader, &mut config, fields.get("declare"));
    config
}

/// The first of `choices` is the default.
fn read_choice(reader: &mut Reader, key: &str, given: reader::Located, choices: [&'static str; 2]) -> &'static str {
    choices.into_iter().find(|&known| known == given.value).unwrap_or_else(|| {
        let remedy = format!("Write \"{}\", or leave it out for \"{}\".", choices[1], choices[0]);
        reader.report_string(given, format!("\"{}\" is no choice for \"{key}\".", given.value), remedy);
        choices[0]
    })
}
