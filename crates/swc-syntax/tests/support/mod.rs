//! Runs the engine on a source text, with no host and no Wasm.

use std::collections::HashMap;

use serde_json::Value;
use weftwork_engine::config::{Input, Unread};
use weftwork_engine::index::{Index, summarize};
use weftwork_engine::pointcut::Kinds;
use weftwork_engine::{Config, FileName, Interest, Request};
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::inline::{AspectFile, attach_copies};
use weftwork_swc_syntax::parse::parse;

/// A file of a small project.
pub struct Case<'a> {
    pub config: Value,
    pub path: &'a str,
    pub source: &'a str,
    /// The text of `./other.ts`. There is an index only with it.
    pub other: Option<&'a str>,
    /// The text of `./aspects.js`, for inlined advice.
    pub aspects: &'a str,
}

impl<'a> Case<'a> {
    pub fn new(config: Value, source: &'a str) -> Self {
        Self { config, path: "main.ts", source, other: None, aspects: "" }
    }

    /// Advice named `waits` counts as `async`.
    pub fn run<T>(&self, ask: impl FnOnce(&Config, &Request) -> T) -> Result<T, String> {
        let text = self.config.to_string();
        let input = Input { environment: "production", is_sorted: true, ..Input::new("config", &text) };
        let mut config = Config::read(&input).map_err(|unread: Unread| format!("{unread:?}"))?;
        let aspects =
            AspectFile { specifier: "./aspects.js".into(), path: "aspects.js".into(), text: self.aspects.into() };
        attach_copies(&mut config, |_| Some(aspects.clone())).map_err(|errors| format!("{errors:?}"))?;

        let facts_of = |path: &str, text: &str| {
            let program = parse(Source::new(text), path).map_err(|error| error.message)?;
            let interest = Interest { kinds: Kinds::all(), wants_called_names: true, ..Interest::default() };
            Ok::<_, String>(collect(&program, Source::new(text), interest).facts)
        };
        let facts = facts_of(self.path, self.source)?;
        let mut index = Index::default();
        if let Some(other) = self.other {
            let summaries = summarize(&config, "other.ts", other, &facts_of("other.ts", other)?);
            for (_, import) in &facts.imports {
                let declared = summaries.iter().find(|summary| summary.name.as_ref() == Some(&import.name));
                declared.into_iter().for_each(|summary| index.link(self.path, import, summary.key.clone()));
            }
            index.add(summaries);
        }
        let request = Request {
            name: &FileName::new(self.path),
            root: "/app",
            source: self.source,
            facts: &facts,
            in_module_package: &|| false,
            index: self.other.map(|_| &index),
            bases: None,
            imports: &HashMap::new(),
            can_index: self.other.is_some(),
            is_async: &|advice| config.advice[advice].name == "waits",
            constants: &[],
            block: None,
        };
        Ok(ask(&config, &request))
    }
}
