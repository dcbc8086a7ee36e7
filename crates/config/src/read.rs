//! The steps of reading a config, in order.

use jsonc_parser::ast::Value;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_pointcut::{Designator, Kind, Pointcut};

use crate::config::{Config, Subject};
use crate::demands::Demands;
use crate::reader::{self, Input, Reader};
use crate::{annotations, aspects, declare, package, probe, ready_made, rules, watched, written};

#[derive(Debug)]
pub enum Unread {
    Invalid(Vec<Diagnostic>),
    /// It names aspect classes, which only JavaScript can read.
    NeedsLowering,
}

/// The config without comments and trailing commas.
pub fn plain_json(name: &str, text: &str) -> Result<String, Diagnostic> {
    reader::parse(name, text).map(|root| reader::to_json(&root))
}

impl Config {
    pub fn read(input: &Input) -> Result<Config, Unread> {
        Self::read_with(input, None)
    }

    /// `probe` is a pointcut to add as the last advice.
    pub fn read_with(input: &Input, probe: Option<&str>) -> Result<Config, Unread> {
        let root = reader::parse(input.name, input.text).map_err(|diagnostic| Unread::Invalid(vec![diagnostic]))?;
        if aspects::names_classes(&root) {
            return Err(Unread::NeedsLowering);
        }
        let mut reader = Reader::new(input, &root);
        let mut config = read_root(&mut reader, &root);
        let probed = probe.map_or(Ok(()), |text| probe::add(&mut reader, &mut config, text));
        reader.finish().and(probed.map_err(|fault| vec![fault])).map_err(Unread::Invalid)?;

        let (ignores, mut diagnostics) = rules::read_comments(input);
        config.rules.ignores = ignores;
        diagnostics.extend(ready_made::yield_to_advice(&mut config));
        config.demands = demands_of(&config);
        config.watched = watched::of(&config);
        diagnostics.extend(check_constructor_names(&config));
        diagnostics.extend(config.check_annotate());
        let (errors, warnings): (Vec<_>, _) =
            config.rules.apply_to_all(diagnostics).into_iter().partition(Diagnostic::is_error);
        if errors.is_empty() { Ok(Config { warnings, ..config }) } else { Err(Unread::Invalid(errors)) }
    }
}

fn demands_of(config: &Config) -> Demands {
    let mut demands = Demands::default();
    for advice in &config.advice {
        let before = advice.is_local.then(|| (demands.index, demands.wants_index, demands.questions.clone()));
        demands.pointcut(&advice.pointcut, true);
        if let Some(before) = before {
            (demands.index, demands.wants_index, demands.questions) = before;
        }
        advice.filter.iter().for_each(|filter| demands.test(filter));
    }
    config.findings.iter().for_each(|finding| demands.pointcut(&finding.pointcut, false));
    config.introduce.iter().for_each(|introduce| demands.pattern(&introduce.classes));
    for annotate in &config.annotate {
        match &annotate.subject {
            Subject::Classes(classes) => demands.pattern(classes),
            Subject::Members(pointcut) => demands.pointcut(pointcut, false),
        }
    }
    demands.index |= config.uses_checker && !demands.questions.is_empty();
    demands
}

fn check_constructor_names(config: &Config) -> impl Iterator<Item = Diagnostic> {
    config.advice.iter().filter(|advice| names_constructor(&advice.pointcut)).map(|advice| {
        let cause = format!("\"{}\" picks out methods named `constructor`, which no constructor is.", advice.name);
        Diagnostic::warning(Code::ConstructorName, &advice.place, &cause, "Write `new`, as in execution(Bank.new(..)).")
    })
}

fn names_constructor(pointcut: &Pointcut) -> bool {
    let mut does = false;
    pointcut.walk(&mut |designator, _| {
        does |= matches!(designator, Designator::Member(Kind::Execution, it) | Designator::WithinCode(it) if it.name == "constructor");
    });
    does
}

fn read_root(reader: &mut Reader, root: &Value) -> Config {
    let fields = reader.object(root, "the config", written::Config::KEYS);
    let entries = fields.get("aspects").and_then(Value::as_array).map_or(&[][..], |list| &list.elements);
    let mut built_in = entries.iter().any(ready_made::is_entry).then(read_ready_made);
    let declared = built_in.as_mut().map(|it| ready_made::chosen_annotations(reader, entries, it)).unwrap_or_default();
    let mut config = Config {
        include: fields.get("include").map(|globs| reader.globs(globs, "include")),
        exclude: fields.get("exclude").map(|globs| reader.globs(globs, "exclude")).unwrap_or_default(),
        annotations: annotations::read(reader, fields.get("annotations"), declared),
        lists_ready_made: built_in.is_some(),
        environment: reader.environment.into(),
        uses_checker: reader
            .optional(&fields, "types")
            .is_some_and(|name| read_choice(reader, "types", name, written::TYPES) == "checker"),
        runtime: reader
            .optional(&fields, "runtime")
            .map_or(package::FULL, |name| read_choice(reader, "runtime", name, package::ALL)),
        ..Config::default()
    };
    config.rules.levels = rules::read_levels(reader, fields.get("rules"));
    aspects::read(reader, &mut config, fields.get("pointcuts"), fields.get("aspects"), built_in);
    declare::read(reader, &mut config, fields.get("declare"));
    config
}

/// A test shows that it has no fault.
fn read_ready_made() -> Config {
    let mut config = Config::default();
    let Ok(root) = reader::parse(ready_made::MODULE, ready_made::TEXT) else { return config };
    let mut reader = Reader::new(&Input::new(ready_made::MODULE, ready_made::TEXT), &root);
    let fields = reader.map(&root, ready_made::MODULE);
    config.annotations = annotations::read_direct(&mut reader, fields.get("annotations"));
    let yielding = fields.get("yielding").map(|names| reader.strings(names, "yielding")).unwrap_or_default();
    for declared in &mut config.annotations {
        declared.yields = yielding.iter().any(|name| name.value == declared.name);
    }
    aspects::read(&mut reader, &mut config, None, fields.get("aspects"), None);
    declare::read(&mut reader, &mut config, fields.get("declare"));
    debug_assert_eq!(reader.finish(), Ok(()));
    config
}

/// The first of `choices` is the default.
fn read_choice(reader: &mut Reader, key: &str, given: reader::Located, choices: [&'static str; 2]) -> &'static str {
    choices.into_iter().find(|&known| known == given.value).unwrap_or_else(|| {
        let remedy = format!("Write \"{}\", or leave it out for \"{}\".", choices[1], choices[0]);
        reader.report_string(given, format!("\"{}\" is no choice for \"{key}\".", given.value), remedy);
        choices[0]
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_annotation_has_advice() {
        let config = super::read_ready_made();
        assert_eq!(config.annotations.len(), 21);
        for declared in &config.annotations {
            let names_it = |advice: &crate::config::Advice| advice.pointcut.to_string().contains(&declared.name);
            assert!(config.advice.iter().any(names_it), "{}", declared.name);
        }
    }
}
