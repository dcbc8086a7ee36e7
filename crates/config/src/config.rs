//! The config, validated and ready for matching.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_diagnostics::{Diagnostic, Location, Rules, Severity};
use weftwork_facts::Offer;
use weftwork_facts::copy::AdviceCopy;
use weftwork_pointcut::{Kind, Kinds, Pointcut, TypePattern};
use weftwork_text::glob::Glob;
use weftwork_text::literal::{Entries, Literal};

use crate::demands::Demands;
use crate::modules::Module;
use crate::names::{Home, TypeName};

#[derive(Debug, Default)]
pub struct Config {
    pub(crate) include: Option<Vec<Glob>>,
    pub(crate) exclude: Vec<Glob>,
    pub annotations: Vec<AnnotationDeclaration>,
    /// The modules of aspects and mixins, as the config writes them.
    pub modules: Vec<Module>,
    /// Outermost first.
    pub advice: Vec<Advice>,
    pub findings: Vec<Finding>,
    pub annotate: Vec<Annotate>,
    pub introduce: Vec<Introduce>,
    pub demands: Demands,
    pub environment: String,
    /// The package that woven code imports.
    pub runtime: &'static str,
    /// It has `"types": "checker"`.
    pub uses_checker: bool,
    /// The aspects that are for other environments.
    pub left_out: Vec<LeftOut>,
    pub watched: BTreeMap<String, Watched>,
    /// With what the comments of the config silence.
    pub rules: Rules,
    /// An entry of `aspects` names the ready-made aspects.
    pub lists_ready_made: bool,
    /// About the config itself.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Debug, Default)]
pub struct AnnotationDeclaration {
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
pub enum When {
    Around,
    Before,
    After,
    AfterReturning,
    AfterThrowing,
}

#[derive(Debug, Clone)]
pub struct Advice {
    /// Its position in the config's `advice`.
    pub id: usize,
    /// The place of its pointcut, and the pointcut as it is written there.
    pub place: Location,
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
pub struct Finding {
    /// The place of its pointcut.
    pub place: Location,
    pub severity: Severity,
    pub pointcut: Pointcut,
    pub message: String,
    /// It comes with the ready-made aspects.
    pub is_built_in: bool,
}

#[derive(Debug)]
pub struct Annotate {
    /// The place of its pattern, and the pattern as it is written there.
    pub place: Location,
    pub text: String,
    pub subject: Subject,
    pub name: String,
    pub arguments: Vec<Literal>,
}

#[derive(Debug)]
pub enum Subject {
    Classes(TypePattern),
    Members(Pointcut),
}

#[derive(Debug)]
pub struct Introduce {
    pub place: Location,
    pub classes: TypePattern,
    pub module: usize,
    pub export: String,
}

/// An entry of `aspects` that is for other environments.
#[derive(Debug)]
pub struct LeftOut {
    pub place: Location,
    pub module: String,
    pub environments: Vec<String>,
    pub is_required: bool,
    pub advice: Vec<Advice>,
}

#[derive(Debug, Default, Clone, Copy)]
pub struct Watched {
    pub is_guard: bool,
    /// The pointcut of some advice, of this environment or another, names it or one that it counts as.
    pub is_named: bool,
}

impl Config {
    /// Whether some decision may depend on what another file declares.
    pub fn may_need_index(&self) -> bool {
        self.demands.index
            || self.demands.wants_index
            || self.annotations.iter().any(|declaration| declaration.inherited)
    }

    /// The around advice of the project's own modules. Whether it is `async` shows only there.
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

    /// The positions of a module's around advice whose functions are `async`.
    pub fn async_advice(&self, module: usize, offer: &Offer) -> Vec<usize> {
        let own = self.own_around().filter(|&(_, own)| own == module).map(|(advice, _)| advice);
        own.filter(|&advice| offer.async_names.contains(&self.advice[advice].name)).collect()
    }

    pub fn declaration(&self, name: &str) -> Option<&AnnotationDeclaration> {
        self.annotations.iter().find(|declaration| declaration.name == name)
    }

    /// The declaration that holds for an annotation in the source.
    pub fn declaration_of(&self, name: &TypeName) -> Option<&AnnotationDeclaration> {
        self.declaration(&name.name).filter(|declared| {
            let is_its_own = |from: &String| matches!(&name.home, Home::Import { module, .. } if module == from);
            declared.is_redeclared || declared.from.as_ref().is_none_or(is_its_own)
        })
    }

    /// An annotation that is given by its name alone.
    pub fn annotation_name(&self, name: &str) -> TypeName {
        let from = self.declaration(name).and_then(|declared| declared.from.clone());
        TypeName::new(name, from.map_or(Home::Global, |module| Home::Import { module, export: name.into() }))
    }

    /// The annotations that the advice of aspects with `"indexed": "auto"` asks for. To find each use of an annotated
    /// member, every file that uses an import would need the project index, also in a project that has no such member.
    /// So that advice goes by the file alone, until the driver finds one of these and sets `"indexed": true`.
    pub fn awaited_annotations(&self) -> Vec<&str> {
        let local = self.advice.iter().filter(|advice| advice.is_local);
        let mut names: Vec<_> = local.flat_map(|advice| advice.pointcut.annotation_names()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Every pointcut that is matched against shadows.
    pub fn pointcuts(&self) -> impl Iterator<Item = &Pointcut> {
        let advice = self.advice.iter().map(|advice| &advice.pointcut);
        let flows = self.demands.flows.iter().map(|flow| &flow.entry);
        advice.chain(self.findings.iter().map(|finding| &finding.pointcut)).chain(flows)
    }

    pub(crate) fn add_module(&mut self, specifier: &str, place: Location) -> usize {
        self.modules.iter().position(|module| module.specifier == specifier).unwrap_or_else(|| {
            self.modules.push(Module { specifier: specifier.into(), place, uses: Vec::new() });
            self.modules.len() - 1
        })
    }

    /// There is no such module where the config has a fault.
    pub(crate) fn add_use(&mut self, module: usize, export: &str, place: impl FnOnce() -> Location) {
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

    pub(crate) fn suits(self, kind: Kind) -> bool {
        match kind {
            Kind::Handler => self == When::Before,
            Kind::StaticInitialization => matches!(self, When::After | When::AfterReturning),
            _ => true,
        }
    }
}
