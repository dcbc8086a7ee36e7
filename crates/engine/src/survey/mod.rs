//! Tells people what weaving does to a file: the advice at each place, and why other advice is not there.
//!
//! It watches the planner at work, so what it reports is what is woven.

mod distance;
mod miss;
mod wording;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{File, Shadow};
use crate::plan::{self, Action, Request, Undecided};
use crate::{Config, Diagnostic};
use miss::Miss;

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

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Survey {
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

#[derive(Serialize, JsonSchema)]
struct Matched {
    /// A position in the config's advice.
    advice: usize,
    /// What is left to test at run time.
    residue: Option<String>,
    guard: bool,
}

pub fn survey(config: &Config, request: &Request, query: &Query) -> Survey {
    let places = RefCell::new(Vec::new());
    let watch = |file: &File, shadow: &Shadow, actions: &[Action]| {
        places.borrow_mut().extend(place(file, shadow, actions, query))
    };
    let planner = if let Query::Advised = query { plan::watched } else { plan::as_included };
    let plan = planner(config, request, Some(&watch));

    let mut places = places.into_inner();
    places.sort_by_key(|place| (place.line, place.column));
    let mut seen = HashSet::new();
    places.retain(|place| seen.insert((place.line, place.column, place.join_point.clone())));
    if let Query::Nearest(_) = query {
        keep_nearest(&mut places);
    }
    Survey {
        needs_index: plan.needs_index,
        diagnostics: plan.diagnostics,
        annotated: plan.annotated,
        places,
        undecided: plan.undecided,
    }
}

fn place(file: &File, shadow: &Shadow, actions: &[Action], query: &Query) -> Option<Place> {
    let asked = match query {
        Query::Advised if actions.iter().all(|action| action.advice().is_none()) => return None,
        Query::Advised => Vec::new(),
        Query::Line(line) if is_at(file, shadow, *line) => (0..file.config.advice.len()).collect(),
        Query::Line(_) => return None,
        Query::Nearest(advice) => advice.clone(),
    };
    let matched = |action: &Action| {
        let residue = (!action.test.is_always()).then(|| action.test.to_string());
        Some(Matched { advice: action.advice()?.id, residue, guard: action.guard_at.is_some() })
    };
    let matches: Vec<_> = actions.iter().filter_map(matched).collect();
    let others = asked.into_iter().filter(|&id| matches.iter().all(|matched| matched.advice != id));
    let misses = others.filter_map(|id| Some(file.miss(file.config.advice.get(id)?, shadow))).collect();

    let (line, column) = file.source.position(shadow.at);
    let end = shadow.function.map(|index| file.source.position(file.facts.functions[index].span.1));
    let of_parameters = shadow.member.parameters.iter().flat_map(|parameter| &parameter.annotations);
    let of_class = shadow.declaring.name.as_ref().and_then(|name| file.class_annotations(name).ok().flatten());
    let carried: Vec<_> =
        shadow.member.annotations.iter().chain(of_parameters).chain(of_class.iter().flatten()).collect();
    let guards = actions.iter().flat_map(Action::guards).filter(|name| carried.iter().any(|it| it.name.name == **name));
    Some(Place {
        join_point: plan::describe(shadow),
        line,
        column,
        end,
        guards: guards.cloned().collect(),
        matches,
        misses,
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
