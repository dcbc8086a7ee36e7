//! The environment of a build, and what is said of the aspects that `environments` leaves out of it.

use schemars::JsonSchema;
use serde::Deserialize;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_text::literal::join;

use crate::config::{Advice, Config, LeftOut};

/// What a build is taken to be for where nothing says.
pub const ASSUMED: &str = "development";

/// How sure a build is of its environment.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Doubt {
    /// Nothing named the environment. This is what to do about that.
    pub assumed: Option<String>,
    /// Another name that the host has for it, and where that came from.
    pub rival: Option<(String, String)>,
}

impl Config {
    pub fn leaves_out_aspects(&self) -> bool {
        !self.left_out.is_empty()
    }

    /// About the aspects that are left out. Those with no advice that `matters` are passed over.
    pub fn environment_warnings(&self, doubt: &Doubt, matters: impl Fn(&Advice) -> bool) -> Vec<Diagnostic> {
        let now = &self.environment;
        // Names such as `stage1` and `stage2` differ on purpose.
        let is_slip = |name: &String| {
            ["production", ASSUMED].contains(&now.as_str())
                && name.chars().all(char::is_alphabetic)
                && strsim::osa_distance(&name.to_lowercase(), now) <= 1
        };
        let warning = |aspect: &LeftOut| {
            let names = join(aspect.environments.iter().map(|name| format!("\"{name}\"")), " and ");
            let lead = format!("\"{}\" is left out: it is for {names}, and", aspect.module);
            let rival = doubt.rival.as_ref().filter(|(name, _)| aspect.environments.contains(name));
            let (cause, remedy) = match (&doubt.assumed, rival) {
                (Some(remedy), _) => (format!("{lead} \"{now}\" was only assumed for this build."), remedy.clone()),
                (_, Some((name, source))) => (
                    format!("{lead} NODE_ENV is \"{now}\", though {source} is \"{name}\"."),
                    format!("Set NODE_ENV={name}, or add \"{now}\" to the aspect's \"environments\"."),
                ),
                _ if aspect.is_required || self.annotates_for(aspect) => {
                    (format!("{lead} this build is for \"{now}\". It is a guard."), self.widening_remedy(aspect))
                }
                _ if aspect.environments.iter().any(is_slip) => {
                    (format!("{lead} this build is for \"{now}\"."), format!("Did you mean \"{now}\"?"))
                }
                _ => return None,
            };
            self.rules.apply(Diagnostic::warning(Code::AspectLeftOut, &aspect.place, &cause, &remedy))
        };
        self.left_out.iter().filter(|aspect| aspect.advice.iter().any(&matters)).filter_map(warning).collect()
    }

    pub fn widening_remedy(&self, aspect: &LeftOut) -> String {
        format!("Add \"{}\" to the \"environments\" of \"{}\", or remove that key.", self.environment, aspect.module)
    }

    /// Whether `declare annotate` gives out a guard that the aspect reads.
    fn annotates_for(&self, aspect: &LeftOut) -> bool {
        let mut guards = self.annotate.iter().filter(|rule| self.is_guard(&rule.name));
        guards.any(|rule| {
            let names = self.lineage(&rule.name);
            aspect.advice.iter().any(|advice| advice.pointcut.annotation_names().iter().any(|it| names.contains(it)))
        })
    }
}
