//! Requests about a config. One that has been read is kept under the caller's `id`.

use std::cell::RefCell;
use std::collections::HashMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use weftwork_engine::config::{self, Doubt, Input, Module, Outline, Unread};
use weftwork_engine::{Config, Diagnostic, config_warnings};
use weftwork_swc_plugin::inline::{AspectFile, attach_copies};

use crate::{Answered, Call, Checked};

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
    /// The names and texts of the scripts that it was made from. Faults are shown there.
    #[serde(default)]
    origins: Vec<(String, String)>,
    /// A pointcut to add as the last advice.
    probe: Option<String>,
    /// The modules of inlined advice. Only a first reading shows which they are.
    inlined: Option<Vec<AspectFile>>,
}

impl Call for Read {
    /// There is no outline where it names aspect classes, which must be lowered to plain advice first.
    type Answer = Checked<Option<Outline>>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let Read { id, name, environment, origins, probe, inlined } = &self;
        let text = config::decode(name, bytes).map_err(|diagnostic| Unread::Invalid(vec![diagnostic]));
        let read = |text: String| {
            Config::read_with(&Input { name, text: &text, environment, origins, is_sorted: false }, probe.as_deref())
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
                CONFIGS.with_borrow_mut(|configs| configs.insert(*id, config));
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

/// Whether one of the config's modules exports what the config takes from it.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CheckModule {
    id: u32,
    module: usize,
    exists: bool,
}

impl Call for CheckModule {
    type Answer = Vec<Diagnostic>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        with_config(self.id, |config| {
            let module = config.modules.get(self.module).ok_or("no such module")?;
            Ok(module.check(self.exists.then_some(&String::from_utf8_lossy(bytes))))
        })
    }
}

/// The bytes are those of a module of the config.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AsyncAdvice {
    id: u32,
    module: usize,
}

impl Call for AsyncAdvice {
    type Answer = Vec<usize>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let source = String::from_utf8_lossy(bytes);
        with_config(self.id, |config| {
            let own = config
                .own_around()
                .filter(|&(advice, module)| module == self.module && config.is_async(advice, &source));
            Ok(own.map(|(advice, _)| advice).collect())
        })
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
