//! Requests to plan, survey or weave a file. The answer may first ask for what only a disk can tell.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use weftwork_engine::block::{Block, BlockForm};
use weftwork_engine::facts::{Facts, Import};
use weftwork_engine::index::{Index, Supertypes, bases_wanted};
use weftwork_engine::pointcut::Kinds;
use weftwork_engine::survey::{Query, Survey, survey};
use weftwork_engine::{Config, Diagnostic, FileName, Interest, Outcome, Request, SharedPackage, interest, process};
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_text::Options;

use crate::configs::with_config;
use crate::{Answered, Call, parsed, utf8};

/// The file, and what the caller knows of it so far.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Subject {
    name: FileName,
    /// The config's folder.
    root: String,
    /// Specifiers to emit for the config's modules, where the output will not lie beside the source.
    imports: HashMap<String, String>,
    in_module_package: Option<bool>,
    index: Option<Index>,
    /// The supertypes of the file's classes, where a guard could be lost.
    bases: Option<Index>,
    block: Option<Block>,
    /// The reads of `const enum` members, as they are spelled, where the host puts their values in.
    #[serde(default)]
    constants: Vec<String>,
    /// The positions of the around advice whose functions are `async`.
    async_advice: Option<Vec<usize>>,
}

/// What to add to the subject before asking again.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Need {
    InModulePackage,
    AsyncAdvice,
    Bases(Supertypes),
    /// The share of the index for these imports.
    Index(Vec<(String, Import)>),
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[schemars(inline)]
pub enum Step<T> {
    Done(T),
    Needs(Need),
    Faulty(Vec<Diagnostic>),
}

impl Subject {
    /// `decide` gives its result, and whether that depends on the index.
    fn ask<T>(
        &self,
        config: &Config,
        source: &str,
        facts: &Facts,
        decide: impl FnOnce(&Request) -> (bool, T),
    ) -> Result<T, Need> {
        if !facts.module_syntax && self.in_module_package.is_none() {
            return Err(Need::InModulePackage);
        }
        if let Some(wanted) = self.bases.is_none().then(|| bases_wanted(config, source, facts)).flatten() {
            return Err(Need::Bases(wanted));
        }
        if self.async_advice.is_none() && config.own_around().next().is_some() {
            return Err(Need::AsyncAdvice);
        }
        let is_async = &|advice| self.async_advice.iter().flatten().any(|&it| it == advice);
        let Subject { name, root, imports, index, bases, .. } = self;
        let (index, bases, in_module_package) =
            (index.as_ref(), bases.as_ref(), &|| self.in_module_package == Some(true));
        match decide(&Request {
            name,
            root,
            source,
            facts,
            in_module_package,
            index,
            bases,
            imports,
            block: self.block,
            constants: &self.constants,
            can_index: true,
            is_async,
        }) {
            (true, _) if index.is_none() => Err(Need::Index(facts.imports.clone())),
            (_, result) => Ok(result),
        }
    }

    fn process(&self, config: &Config, source: &str, facts: &Facts) -> Result<Outcome, Need> {
        self.ask(config, source, facts, |request| {
            let mut outcome = process(config, request);
            let needs_index = outcome.needs_index.is_some();
            outcome.diagnostics.extend(outcome.needs_index.take());
            (needs_index, outcome)
        })
    }
}

/// A file that the config leaves out may be in any dialect.
fn unparsed<T>(interest: Interest, fault: Diagnostic) -> Step<Option<T>> {
    if interest.is_left_out { Step::Done(None) } else { Step::Faulty(vec![fault]) }
}

/// For the Babel plugin, which has its own AST.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PlanFacts {
    id: u32,
    subject: Subject,
    facts: Facts,
}

impl Call for PlanFacts {
    type Answer = Step<Outcome>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        with_config(self.id, |config| {
            Ok(self.subject.process(config, utf8(bytes)?, &self.facts).map_or_else(Step::Needs, Step::Done))
        })
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SurveyText {
    id: u32,
    subject: Subject,
    query: Query,
    /// The kinds of join point to look at. By default, those that a build would.
    kinds: Option<Kinds>,
}

impl Call for SurveyText {
    /// There is none for a file that is left as it is, with nothing to say about it.
    type Answer = Step<Option<Survey>>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let (subject, text) = (&self.subject, utf8(bytes)?);
        with_config(self.id, |config| {
            let given = self.kinds.map(|kinds| Interest { kinds, wants_called_names: true, ..Interest::default() });
            let Some(interest) = given.or_else(|| interest(config, &subject.name, text)) else {
                return Ok(Step::Done(None));
            };
            let surveyed = parsed::read(&subject.name.path, text, |program| {
                subject.ask(config, text, &collect(program, Source::new(text), interest).facts, |request| {
                    let survey = survey(config, request, &self.query);
                    (survey.needs_index.is_some(), Some(survey))
                })
            });
            Ok(surveyed.map_or_else(|fault| unparsed(interest, fault), |it| it.map_or_else(Step::Needs, Step::Done)))
        })
    }
}

/// The woven code is the text that goes with the answer.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct WeaveText {
    id: u32,
    subject: Subject,
    source_map: bool,
    /// Start the code with `// @ts-nocheck`.
    unchecked: bool,
    /// Keep each statement on its line, for a host that follows no source map.
    keeps_lines: bool,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct WovenText {
    warnings: Vec<Diagnostic>,
    /// What takes effect here, by position in the config's advice and its `annotate` entries.
    advised: Vec<usize>,
    annotated: Vec<usize>,
    is_changed: bool,
    /// The code may import the config's modules.
    has_advice: bool,
    packages: Vec<SharedPackage>,
    mappings: Option<String>,
}

impl Call for WeaveText {
    /// There is none for a file that is left as it is, with nothing to say about it.
    type Answer = Step<Option<WovenText>>;

    fn answer(self, bytes: &[u8], code: &mut String) -> Answered<Self::Answer> {
        let (path, source) = (&self.subject.name.path, Source::new(utf8(bytes)?));
        with_config(self.id, |config| {
            let Some(interest) = interest(config, &self.subject.name, source.text) else { return Ok(Step::Done(None)) };
            let program = match parsed::take(path, source.text) {
                Ok(program) => program,
                Err(fault) => return Ok(unparsed(interest, fault)),
            };
            let collected = collect(&program, source, interest);
            let outcome = match self.subject.process(config, source.text, &collected.facts) {
                Ok(outcome) if outcome.diagnostics.iter().any(Diagnostic::is_error) => {
                    return Ok(Step::Faulty(outcome.diagnostics));
                }
                Ok(outcome) => outcome,
                Err(need) => {
                    parsed::keep(path, source.text, program);
                    return Ok(Step::Needs(need));
                }
            };
            let Outcome { diagnostics: warnings, advised, annotated, packages, plan, .. } = outcome;
            let (is_changed, mut mappings) = (plan.changes_code() || !plan.comments.is_empty(), None);
            if is_changed {
                let options = Options {
                    source_map: self.source_map,
                    unchecked: self.unchecked,
                    keeps_lines: self.keeps_lines,
                    hoists_exports: self.subject.block.is_some_and(|block| block.form == BlockForm::Frontmatter),
                };
                match weftwork_swc_text::weave(program, source, &collected, &plan, options) {
                    Ok(printed) => (*code, mappings) = (printed.code, printed.mappings),
                    Err(cause) => return Ok(Step::Faulty(vec![Diagnostic::internal_error(path, &cause)])),
                }
            }
            let has_advice = !plan.code.is_empty() && !interest.is_left_out;
            Ok(Step::Done(Some(WovenText { warnings, advised, annotated, is_changed, has_advice, packages, mappings })))
        })
    }
}
