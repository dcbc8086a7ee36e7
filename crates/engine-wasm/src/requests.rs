//! The requests that `packages/engine` makes.

use std::cell::RefCell;
use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::json;
use weftwork_engine::config::{self, Doubt, Input, Unread};
use weftwork_engine::facts::Facts;
use weftwork_engine::glob::{self, Glob};
use weftwork_engine::index::{self, Index};
use weftwork_engine::survey::{Query, survey};
use weftwork_engine::{Config, FileName, plan};

thread_local! {
    static CONFIGS: RefCell<HashMap<u32, Config>> = RefCell::default();
}

/// The bytes are the config or source that a request is about. `id` is the caller's name for a config.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    Read {
        id: u32,
        name: String,
        environment: String,
        origins: Vec<(String, String)>,
        probe: Option<String>,
    },
    Parse {
        name: String,
    },
    Drop {
        id: u32,
    },
    NotFound {
        named: Option<String>,
    },
    NeedsFileName {},
    CheckModule {
        id: u32,
        module: usize,
        exists: bool,
    },
    SecondConfig {
        ignored: String,
        used: String,
    },
    Warnings {
        id: u32,
        doubt: Doubt,
    },
    Scope {
        id: u32,
        name: FileName,
    },
    Interest {
        id: u32,
        name: FileName,
    },
    PossibleAdvice {
        id: u32,
        name: FileName,
    },
    /// With a query, the answer is a survey.
    Plan {
        query: Option<Query>,
        id: u32,
        name: FileName,
        facts: Box<Facts>,
        root: String,
        in_module_package: bool,
        index: Option<Index>,
        bases: Option<Index>,
        imports: HashMap<String, String>,
    },
    Summarize {
        id: u32,
        path: String,
        facts: Facts,
    },
    Fingerprint {},
    Glob {
        globs: Vec<String>,
        path: String,
    },
}

type Answer = Result<Vec<u8>, String>;

/// A failure here is a fault of the caller's, and never of a user's input.
pub fn answer(request: &[u8], bytes: &[u8]) -> Vec<u8> {
    let answer =
        serde_json::from_slice(request).map_err(|error| error.to_string()).and_then(|request| dispatch(request, bytes));
    answer.unwrap_or_else(|failure| json!({ "failure": failure }).to_string().into_bytes())
}

fn dispatch(request: Request, bytes: &[u8]) -> Answer {
    let source = || str::from_utf8(bytes).map_err(|error| error.to_string());
    match request {
        Request::Read { id, name, environment, origins, probe } => {
            read(id, &name, bytes, &environment, &origins, probe.as_deref())
        }
        Request::Parse { name } => {
            encode(match config::decode(&name, bytes).and_then(|text| Ok((config::plain_json(&name, &text)?, text))) {
                Ok((json, text)) => json!({ "json": json, "text": text }),
                Err(diagnostic) => json!({ "diagnostic": diagnostic }),
            })
        }
        Request::Drop { id } => encode(CONFIGS.with_borrow_mut(|configs| configs.remove(&id)).is_some()),
        Request::NotFound { named } => encode(config::not_found(named.as_deref())),
        Request::NeedsFileName {} => encode(config::needs_file_name()),
        Request::CheckModule { id, module, exists } => with_config(id, |config| {
            encode(
                config
                    .modules
                    .get(module)
                    .ok_or("no such module")?
                    .check(exists.then_some(&String::from_utf8_lossy(bytes))),
            )
        }),
        Request::SecondConfig { ignored, used } => encode(config::second_config(&ignored, &used)),
        Request::Warnings { id, doubt } => {
            with_config(id, |config| encode(weftwork_engine::config_warnings(config, &doubt, None)))
        }
        Request::Scope { id, name } => with_config(id, |config| {
            let scope = config.scope(&name);
            encode(
                scope.explain(&name).map(|(cause, remedy)| json!({ "scope": scope, "cause": cause, "remedy": remedy })),
            )
        }),
        Request::Interest { id, name } => {
            with_config(id, |config| encode(weftwork_engine::interest(config, &name, source()?)))
        }
        Request::PossibleAdvice { id, name } => {
            with_config(id, |config| encode(weftwork_engine::possible_advice(config, &name, source()?)))
        }
        Request::Plan { query, id, name, root, facts, in_module_package, index, bases, imports } => {
            with_config(id, |config| {
                let request = plan::Request {
                    name: &name,
                    root: &root,
                    source: source()?,
                    facts: &facts,
                    in_module_package: &|| in_module_package,
                    index: index.as_ref(),
                    bases: bases.as_ref(),
                    imports: &imports,
                };
                query.map_or_else(|| encode(plan(config, &request)), |query| encode(survey(config, &request, &query)))
            })
        }
        Request::Summarize { id, path, facts } => {
            with_config(id, |config| encode(index::summarize(config, &path, source()?, &facts)))
        }
        Request::Fingerprint {} => encode(index::fingerprint(bytes)),
        Request::Glob { globs, path } => {
            let globs: Vec<Glob> = globs.iter().map(|glob| Glob::parse(glob)).collect::<Result<_, _>>()?;
            encode(glob::list_matches(&globs, &path))
        }
    }
}

fn read(
    id: u32,
    name: &str,
    bytes: &[u8],
    environment: &str,
    origins: &[(String, String)],
    probe: Option<&str>,
) -> Answer {
    let text = config::decode(name, bytes).map_err(|diagnostic| Unread::Invalid(vec![diagnostic]));
    encode(
        match text.and_then(|text| {
            Config::read_with(&Input { name, text: &text, environment, origins, is_sorted: false }, probe)
        }) {
            Ok(config) => {
                let modules: Vec<_> = config
                    .modules
                    .iter()
                    .map(|it| json!({ "specifier": it.specifier, "candidates": it.candidates(), "exports": it.exports() }))
                    .collect();
                let answer = json!({
                    "outcome": "read",
                    "modules": modules,
                    "advice": config.list_advice(),
                    "annotate": config.list_annotate(),
                    "globs": config.globs(),
                    "hasGuards": config.has_guards(),
                    "awaitedAnnotations": config.awaited_annotations(),
                    "mayNeedIndex": config.may_need_index(),
                });
                CONFIGS.with_borrow_mut(|configs| configs.insert(id, config));
                answer
            }
            Err(Unread::Invalid(diagnostics)) => json!({ "outcome": "invalid", "diagnostics": diagnostics }),
            Err(Unread::NeedsLowering) => json!({ "outcome": "needsLowering" }),
        },
    )
}

fn with_config(id: u32, answer: impl FnOnce(&Config) -> Answer) -> Answer {
    CONFIGS.with_borrow(|configs| answer(configs.get(&id).ok_or("no such config")?))
}

fn encode(value: impl Serialize) -> Answer {
    serde_json::to_vec(&value).map_err(|error| error.to_string())
}
