//! What is to be said of the config. The plugin keeps nothing between files, so it says so at each where it matters.

use weftwork_engine::config::{ASSUMED, CONFIG_NAMES, Doubt, second_config};
use weftwork_engine::{Diagnostic, config_warnings, path};

use crate::compiled;
use crate::host::Host;
use crate::project::Project;

/// SWC gives a plugin the name "development" both where NODE_ENV says so and where it is not set.
const REMEDY: &str = "Set NODE_ENV. SWC does not show whether it is set, so for development builds run `NODE_ENV=development weftwork compile` once.";

pub fn of_environment(project: &Project, host: &Host, source: &str) -> Vec<Diagnostic> {
    let is_recorded = || project.file().is_some_and(|file| compiled::names_environment(host, file));
    let is_assumed = host.environment == ASSUMED && project.config.leaves_out_aspects() && !is_recorded();
    let doubt = Doubt { assumed: is_assumed.then(|| REMEDY.into()), rival: None };
    config_warnings(&project.config, &doubt, Some((&project.name, source)))
}

/// Where the config was found, and not named.
pub fn of_other_configs(project: &Project, host: &Host) -> Vec<Diagnostic> {
    let Some(file) = project.file().filter(|_| !host.options.contains("\"config\"")) else { return Vec::new() };
    let later =
        CONFIG_NAMES.iter().map(|name| path::join(path::folder(file), name)).skip_while(|it| it != file).skip(1);
    let found = later.filter(|other| host.disk.is_file(other));
    project.config.rules.apply_to_all(found.map(|other| second_config(&other, file)))
}
