//! What a host is told of a config that it has had read.

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_diagnostics::Location;
use weftwork_pointcut::Kinds;
use weftwork_text::glob::Glob;

use crate::config::{Advice, Annotate, Config, When};
use crate::demands::Questions;
use crate::modules::Module;
use crate::type_names::NamedType;

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[schemars(rename = "ConfigOutline")]
pub struct Outline {
    modules: Vec<ConfigModule>,
    /// Outermost first. Plans and surveys name advice, and `annotate` entries, by their position here.
    advice: Vec<AdviceEntry>,
    annotate: Vec<AnnotateEntry>,
    globs: Globs,
    /// The package that woven code imports.
    runtime: String,
    /// There are none unless the config asks for the checker.
    questions: Option<Questions>,
    named_types: Vec<NamedType>,
    /// The annotations that are declared, or that advice reads.
    annotations: Vec<String>,
    /// Some around advice is in a module of the project's own.
    has_own_around: bool,
    /// Those of `annotations` that are guards.
    guards: Vec<String>,
    may_need_index: bool,
    /// The annotations that aspects with `"indexed": "auto"` wait for.
    awaited_annotations: Vec<String>,
}

/// A module of aspects or mixins.
#[derive(Serialize, JsonSchema)]
struct ConfigModule {
    /// As the config writes it.
    specifier: String,
    /// The files that it may be, from the config's folder. A package has none.
    candidates: Vec<String>,
    /// Those that the config takes from it.
    exports: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
struct AdviceEntry {
    /// An export, or `Class.method`.
    name: String,
    when: When,
    pointcut: String,
    module: String,
    /// The file and line of the pointcut.
    place: String,
    location: Location,
    kinds: Kinds,
    optional: bool,
    required: bool,
    inline: bool,
}

/// An entry of `declare` that annotates.
#[derive(Serialize, JsonSchema)]
struct AnnotateEntry {
    /// That of the annotation.
    name: String,
    pattern: String,
    place: String,
    location: Location,
    /// The annotation is a guard.
    required: bool,
}

/// For finding the links that they may lead through.
#[derive(Serialize, JsonSchema)]
struct Globs {
    include: Option<Vec<String>>,
    /// Those of `exclude` and the pointcuts.
    others: Vec<String>,
}

impl Config {
    pub fn outline(&self) -> Outline {
        let owned = |names: Vec<&str>| names.into_iter().map(String::from).collect();
        let sources = |globs: &Vec<Glob>| globs.iter().map(|glob| glob.source.clone()).collect::<Vec<_>>();
        let module = |it: &Module| ConfigModule {
            specifier: it.specifier.clone(),
            candidates: it.candidates(),
            exports: owned(it.exports()),
        };
        let advice = |it: &Advice| AdviceEntry {
            name: it.class.as_ref().map_or(it.name.clone(), |class| format!("{class}.{}", it.name)),
            when: it.when,
            pointcut: it.text.clone(),
            module: self.modules[it.module].specifier.clone(),
            place: it.place.to_string(),
            location: it.place.clone(),
            kinds: it.kinds,
            optional: it.is_optional,
            required: it.is_required,
            inline: it.is_inline,
        };
        let annotate = |it: &Annotate| AnnotateEntry {
            name: it.name.clone(),
            pattern: it.text.clone(),
            place: it.place.to_string(),
            location: it.place.clone(),
            required: self.is_guard(&it.name),
        };
        Outline {
            modules: self.modules.iter().map(module).collect(),
            advice: self.advice.iter().map(advice).collect(),
            annotate: self.annotate.iter().map(annotate).collect(),
            globs: Globs {
                include: self.include.as_ref().map(sources),
                others: sources(&self.exclude).into_iter().chain(self.demands.globs.iter().cloned()).collect(),
            },
            runtime: self.runtime.into(),
            questions: self.uses_checker.then(|| self.demands.questions.clone()),
            annotations: self.watched.keys().cloned().collect(),
            named_types: self.named_types(),
            has_own_around: self.own_around().next().is_some(),
            guards: owned(self.guards().collect()),
            may_need_index: self.may_need_index(),
            awaited_annotations: owned(self.awaited_annotations()),
        }
    }
}
