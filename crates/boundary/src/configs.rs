//! Requests about a config. One that has been read is kept under the caller's `id`.

use std::cell::RefCell;
use std::collections::HashMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use weftwork_engine::config::{self, Doubt, Input, Lowering, Module, Outline, Script, Unread, ValueSource};
use weftwork_engine::diagnostic::{Text, read_ignores};
use weftwork_engine::facts::Offer;
use weftwork_engine::{Config, Diagnostic, config_warnings};
use weftwork_swc_syntax::inline::{AspectFile, attach_copies};

use weftwork_swc_syntax::{offer, script};

use crate::{Answered, Call, Checked, utf8};

thread_local! {
    static CONFIGS: RefCell<HashMap<u32, Config>> = RefCell::default();
}

pub fn with_config<T>(id: u32, answer: impl FnOnce(&Config) -> Answered<T>) -> Answered<T> {
    CONFIGS.with_borrow(|configs| answer(configs.get(&id).ok_or("no such config")?))
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Read {
    id: u32,
    /// What diagnostics call it.
    name: String,
    environment: String,
    /// Set where it was made from scripts. Faults are shown there.
    lowering: Option<LoweredFrom>,
    /// A pointcut to add as the last advice.
    probe: Option<String>,
    /// The modules of inlined advice. Only a first reading shows which they are.
    inlined: Option<Vec<AspectFile>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct LoweredFrom {
    /// Their names and texts.
    scripts: Vec<(String, String)>,
    sources: Vec<ValueSource>,
}

impl Call for Read {
    /// There is no outline where it names aspect classes, which must be lowered to plain advice first.
    type Answer = Checked<Option<Outline>>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let Read { id, name, environment, lowering, probe, inlined } = self;
        let (name, environment) = (&name, &environment);
        let lowering = lowering.map(|LoweredFrom { scripts, sources }| Lowering {
            scripts: scripts.into_iter().map(|(name, text)| script(name, text)).collect(),
            sources,
        });
        let lowering = lowering.as_ref();
        let text = config::decode(name, bytes).map_err(|diagnostic| Unread::Invalid(vec![diagnostic]));
        let read = |text: String| {
            Config::read_with(&Input { name, text: &text, environment, lowering, is_sorted: false }, probe.as_deref())
        };
        let attach = |mut config: Config| {
            let find = |files: &[AspectFile], module: &Module| {
                files.iter().find(|it| it.specifier == module.specifier).cloned()
            };
            let attached =
                inlined.as_ref().map_or(Ok(()), |files| attach_copies(&mut config, |module| find(files, module)));
            attached.map(|()| config).map_err(Unread::Invalid)
        };
        Ok(match text.and_then(read).and_then(attach) {
            Ok(config) => {
                let outline = config.outline();
                CONFIGS.with_borrow_mut(|configs| configs.insert(id, config));
                Checked::Sound(Some(outline))
            }
            Err(Unread::Invalid(diagnostics)) => Checked::Faulty(diagnostics),
            Err(Unread::NeedsLowering) => Checked::Sound(None),
        })
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Drop {
    id: u32,
}

impl Call for Drop {
    type Answer = bool;

    fn answer(self, _: &[u8], _: &mut String) -> Answered<bool> {
        Ok(CONFIGS.with_borrow_mut(|configs| configs.remove(&self.id)).is_some())
    }
}

/// Decodes JSON with comments and trailing commas, in UTF-8 or UTF-16.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Parse {
    name: String,
}

#[derive(Serialize, JsonSchema)]
pub struct Decoded {
    json: String,
    text: String,
}

impl Call for Parse {
    type Answer = Checked<Decoded>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let decode = |text: String| Ok(Decoded { json: config::plain_json(&self.name, &text)?, text });
        Ok(config::decode(&self.name, bytes).and_then(decode).into())
    }
}

/// The messages that the SWC plugin gives too.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub enum Message {
    /// `named` is the path that the plugin's options gave, if any.
    NotFound {
        named: Option<String>,
    },
    SecondConfig {
        ignored: String,
        used: String,
    },
    NeedsFileName,
}

impl Call for Message {
    type Answer = Diagnostic;

    fn answer(self, _: &[u8], _: &mut String) -> Answered<Diagnostic> {
        Ok(match self {
            Message::NotFound { named } => config::not_found(named.as_deref()),
            Message::SecondConfig { ignored, used } => config::second_config(&ignored, &used),
            Message::NeedsFileName => config::needs_file_name(),
        })
    }
}

/// Whether one of the config's modules exports what the config takes from it. The config's `rules` are not applied.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CheckModule {
    id: u32,
    module: usize,
    /// Of the file that the bytes are from. There is none if no file was found.
    path: Option<String>,
}

impl Call for CheckModule {
    type Answer = Vec<Diagnostic>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        with_config(self.id, |config| {
            let module = config.modules.get(self.module).ok_or("no such module")?;
            Ok(match self.path {
                Some(path) => offer_in(&path, bytes).map(|offer| module.check(&offer)).unwrap_or_default(),
                None => vec![module.not_found()],
            })
        })
    }
}

/// The bytes are those of a module of the config.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AsyncAdvice {
    id: u32,
    module: usize,
    path: String,
}

impl Call for AsyncAdvice {
    type Answer = Vec<usize>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let offer = offer_in(&self.path, bytes).unwrap_or_default();
        with_config(self.id, |config| Ok(config.async_advice(self.module, &offer)))
    }
}

fn offer_in(path: &str, bytes: &[u8]) -> Option<Offer> {
    offer(path, String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}'))
}

/// Gives diagnostics the levels that the config asks for, and drops those that it or a comment silences. A comment counts
/// in the config, and in the source file whose bytes and name are given.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ApplyRules {
    id: u32,
    diagnostics: Vec<Diagnostic>,
    file: Option<String>,
}

impl Call for ApplyRules {
    type Answer = Vec<Diagnostic>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let mut rules = with_config(self.id, |config| Ok(config.rules.clone()))?;
        if let Some(file) = self.file {
            let Script { name, text, comments } = script(file, utf8(bytes)?.into());
            rules.ignores.extend(read_ignores(&Text::new(&name, &text), &comments).0);
        }
        Ok(rules.apply_to_all(self.diagnostics))
    }
}

/// About the config itself, and the aspects that it leaves out of this environment.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Warnings {
    id: u32,
    doubt: Doubt,
}

impl Call for Warnings {
    type Answer = Vec<Diagnostic>;

    fn answer(self, _: &[u8], _: &mut String) -> Answered<Self::Answer> {
        with_config(self.id, |config| Ok(config_warnings(config, &self.doubt, None)))
    }
}
