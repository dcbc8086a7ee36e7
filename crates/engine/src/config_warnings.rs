//! What is to be said of the config itself.

use weftwork_config::{Advice, Config, Doubt, FileName};
use weftwork_diagnostics::Diagnostic;
use weftwork_prefilter::{interest, may_match};

/// A host that keeps nothing between files gives one, and is told only what may matter there.
pub fn config_warnings(config: &Config, doubt: &Doubt, file: Option<(&FileName, &str)>) -> Vec<Diagnostic> {
    let Some((name, source)) = file else {
        return [config.environment_warnings(doubt, |_| true), config.warnings.clone()].concat();
    };
    let matters = |advice: &Advice| config.includes(name) && may_match(config, name, source, &advice.pointcut);
    let mut warnings = config.environment_warnings(doubt, matters);
    if !config.warnings.is_empty() && interest(config, name, source).is_some() {
        warnings.extend(config.warnings.iter().cloned());
    }
    warnings
}
