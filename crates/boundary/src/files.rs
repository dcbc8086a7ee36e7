//! Questions about one source file, short of weaving it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use weftwork_engine::config::Scope;
use weftwork_engine::glob::{self, Glob};
use weftwork_engine::index::{self, Summary, Supertypes};
use weftwork_engine::pointcut::Kinds;
use weftwork_engine::{FileName, Interest, interest, may_be_woven, may_have_guard, possible_advice};
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::outline::{Outline, outline};
use weftwork_swc_syntax::parse::{Extras, extras};

use crate::configs::with_config;
use crate::{Answered, Call, Checked, parsed, utf8};

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct WhyLeftOut {
    id: u32,
    name: FileName,
}

/// Why the config does not weave a file, and what to do so that it does.
#[derive(Serialize, JsonSchema)]
pub struct LeftOut {
    scope: Scope,
    cause: String,
    remedy: String,
}

impl Call for WhyLeftOut {
    type Answer = Option<LeftOut>;

    fn answer(self, _: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let scope = with_config(self.id, |config| Ok(config.scope(&self.name)))?;
        Ok(scope.explain(&self.name).map(|(cause, remedy)| LeftOut { scope, cause, remedy }))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AskInterest {
    id: u32,
    name: FileName,
}

impl Call for AskInterest {
    type Answer = Option<Interest>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        with_config(self.id, |config| Ok(interest(config, &self.name, utf8(bytes)?)))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MayHaveGuard {
    id: u32,
}

impl Call for MayHaveGuard {
    type Answer = bool;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<bool> {
        with_config(self.id, |config| Ok(may_have_guard(config, utf8(bytes)?)))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PossibleAdvice {
    id: u32,
    name: FileName,
}

impl Call for PossibleAdvice {
    type Answer = Vec<usize>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        with_config(self.id, |config| Ok(possible_advice(config, &self.name, utf8(bytes)?)))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AskOutline {
    path: String,
}

impl Call for AskOutline {
    type Answer = Checked<Outline>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let source = Source::new(utf8(bytes)?);
        let read = |program: &_| outline(program, &collect(program, source, Interest::default()).facts);
        Ok(parsed::read(&self.path, source.text, read).into())
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Describe {
    id: u32,
    /// From the config's folder.
    path: String,
}

/// All that the project index takes from a file.
#[derive(Serialize, JsonSchema)]
pub struct Description {
    outline: Outline,
    summaries: Vec<Summary>,
    /// Set where a guard could be lost for want of them.
    bases: Option<Supertypes>,
}

impl Call for Describe {
    type Answer = Checked<Description>;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Self::Answer> {
        let source = Source::new(utf8(bytes)?);
        with_config(self.id, |config| {
            let describe = |program: &_| {
                let facts = collect(program, source, Interest { kinds: Kinds::all(), ..Interest::default() }).facts;
                Description {
                    outline: outline(program, &facts),
                    summaries: index::summarize(config, &self.path, source.text, &facts),
                    bases: index::bases_wanted(config, source.text, &facts),
                }
            };
            Ok(parsed::read(&self.path, source.text, describe).into())
        })
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AskExtras {}

impl Call for AskExtras {
    type Answer = Extras;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<Extras> {
        Ok(extras(Source::new(utf8(bytes)?)))
    }
}

/// Whether a weaver has been over the text. One that does not parse is taken for unwoven.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct IsWoven {
    path: String,
}

impl Call for IsWoven {
    type Answer = bool;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<bool> {
        let source = Source::new(utf8(bytes)?);
        let read = |program: &_| collect(program, source, Interest::default()).facts.shows_weaving();
        Ok(may_be_woven(source.text) && parsed::read(&self.path, source.text, read).unwrap_or(false))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Fingerprint {}

impl Call for Fingerprint {
    type Answer = String;

    fn answer(self, bytes: &[u8], _: &mut String) -> Answered<String> {
        Ok(index::fingerprint(bytes))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MatchGlobs {
    globs: Vec<String>,
    path: String,
}

impl Call for MatchGlobs {
    type Answer = bool;

    fn answer(self, _: &[u8], _: &mut String) -> Answered<bool> {
        let globs: Vec<Glob> = self.globs.iter().map(|glob| Glob::parse(glob)).collect::<Result<_, _>>()?;
        Ok(glob::list_matches(&globs, &self.path))
    }
}
