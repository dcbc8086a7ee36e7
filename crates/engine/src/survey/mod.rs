//! Tells people what weaving does to a file: the advice at each place, and why other advice is not there.
//!
//! It reads the analysis that the plan is made from, so what it reports is what is woven.

mod distance;
mod miss;

use std::collections::{BTreeSet, HashMap, HashSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use weftwork_analysis::{self as analysis, Action, Analysis, Coverage, File, Shadow, Test, Value};
use weftwork_config::{Config, Scope};
use weftwork_diagnostics::Diagnostic;

use self::miss::{Explainer, Miss};
use crate::pipeline::{Request, judge, with_analysis};

/// How many misses of one advice a file reports.
const NEAREST: usize = 3;

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Query {
    /// The places that have advice.
    Advised,
    /// The places on this line and the functions around it, each with the misses of all other advice.
    Line(usize),
    /// The places that this advice matches or comes nearest to.
    Nearest(Vec<usize>),
}

#[derive(Default, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Survey {
    #[serde(skip)]
    pub needs_index: Option<Diagnostic>,
    diagnostics: Vec<Diagnostic>,
    /// The `annotate` rules that take effect, by their position in the config.
    annotated: Vec<usize>,
    /// In source order.
    places: Vec<Place>,
    undecided: Vec<Undecided>,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
struct Place {
    join_point: String,
    line: usize,
    column: usize,
    /// The line and column where a function ends.
    end: Option<(usize, usize)>,
    /// The names of the guards that it carries as annotations.
    guards: BTreeSet<String>,
    /// Outermost first.
    matches: Vec<Matched>,
    misses: Vec<Miss>,
}

/// A place where it is not known whether an advice applies.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
struct Undecided {
    advice: usize,
    line: usize,
    column: usize,
    join_point: String,
    cause: String,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
struct Matched {
    /// A position in the config's advice.
    advice: usize,
    /// What is left to test at run time.
    residue: Option<String>,
    /// The names of the types that it tests the target for.
    target_types: Vec<String>,
    guard: bool,
}

pub fn survey(config: &Config, request: &Request, query: &Query) -> Survey {
    // People also ask what a file that is left out would get.
    let (scope, coverage) = match query {
        Query::Advised => (config.scope(request.name), Coverage::Advised),
        _ => (Scope::Included, Coverage::All),
    };
    with_analysis(config, request, &scope, coverage, |analysis| {
        let outcome = judge(analysis, request, &scope);
        let is_woven = scope == Scope::Included && outcome.needs_index.is_none();
        Survey {
            needs_index: outcome.needs_index,
            diagnostics: outcome.diagnostics,
            annotated: outcome.annotated,
            places: if is_woven { places(analysis, query) } else { Vec::new() },
            undecided: if is_woven { undecided(analysis) } else { Vec::new() },
        }
    })
}

fn places(analysis: &Analysis, query: &Query) -> Vec<Place> {
    let mut places: Vec<_> = analysis.places.iter().filter_map(|it| describe(analysis.file, it, query)).collect();
    places.sort_by_key(|place| (place.line, place.column));
    let mut seen = HashSet::new();
    places.retain(|place| seen.insert((place.line, place.column, place.join_point.clone())));
    if let Query::Nearest(_) = query {
        keep_nearest(&mut places);
    }
    places
}

fn undecided(analysis: &Analysis) -> Vec<Undecided> {
    let mut all = Vec::new();
    for place in &analysis.places {
        for (advice, unknown) in &place.undecided {
            let (line, column) = analysis.file.source.position(place.shadow.at);
            let join_point = place.shadow.describe();
            all.push(Undecided { advice: advice.id, line, column, join_point, cause: unknown.why() });
        }
    }
    all
}

fn describe(file: &File, place: &analysis::Place, query: &Query) -> Option<Place> {
    let shadow = &place.shadow;
    let asked = match query {
        Query::Advised => place.advice().next().map(|_| Vec::new())?,
        Query::Line(line) => is_at(file, shadow, *line).then(|| (0..file.config.advice.len()).collect())?,
        Query::Nearest(advice) => advice.clone(),
    };
    let others = asked.into_iter().filter(|&id| place.advice().all(|advice| advice.id != id));
    let explainer = Explainer::new(file);
    let shown = file.shown_annotations(shadow);
    let guards =
        place.actions.iter().flat_map(Action::guards).filter(|name| shown.iter().any(|it| it.name.name == **name));
    let (line, column) = file.source.position(shadow.at);
    Some(Place {
        join_point: shadow.describe(),
        line,
        column,
        end: shadow.function.map(|index| file.source.position(file.facts.functions[index].span.1)),
        guards: guards.cloned().collect(),
        matches: place.actions.iter().filter_map(matched).collect(),
        misses: others.filter_map(|id| Some(explainer.miss(file.config.advice.get(id)?, place))).collect(),
    })
}

fn matched(action: &Action) -> Option<Matched> {
    let target_type = |test: &Test| match test {
        Test::Type(Value::Target, pattern) => pattern.last_name().map(String::from),
        _ => None,
    };
    Some(Matched {
        advice: action.advice()?.id,
        residue: (!action.test.is_always()).then(|| action.test.to_string()),
        target_types: action.test.tests().into_iter().filter_map(target_type).collect(),
        guard: action.is_guard(),
    })
}

fn is_at(file: &File, shadow: &Shadow, line: usize) -> bool {
    let span = shadow.function.map(|index| file.facts.functions[index].span);
    let (first, last) = span.map_or((shadow.at, shadow.at), |span| (span.0.min(shadow.at), span.1));
    (file.source.line(first)..=file.source.line(last)).contains(&line)
}

fn keep_nearest(places: &mut Vec<Place>) {
    let mut distances: HashMap<usize, Vec<(usize, usize)>> = HashMap::new();
    for (position, place) in places.iter().enumerate() {
        for miss in place.misses.iter().filter(|miss| miss.distance < distance::FAR) {
            distances.entry(miss.advice).or_default().push((miss.distance, position));
        }
    }
    for nearest in distances.values_mut() {
        nearest.sort_unstable();
        nearest.truncate(NEAREST);
    }
    for (position, place) in places.iter_mut().enumerate() {
        let is_kept =
            |miss: &Miss| distances.get(&miss.advice).is_some_and(|all| all.contains(&(miss.distance, position)));
        place.misses.retain(is_kept);
    }
    places.retain(|place| !place.misses.is_empty() || !place.matches.is_empty());
}
