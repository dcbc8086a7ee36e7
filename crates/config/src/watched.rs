//! The annotations that must be accounted for: those that the config declares, and those that its advice asks for.

use std::collections::{BTreeMap, HashSet};

use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_text::words::{leading_word, name_after, offsets};

use crate::config::{Advice, Annotate, Config, Watched};
use crate::names::TypeName;

/// Those of JSDoc, TSDoc and common tools. None is taken for a slip, or reported for having no effect.
const DOC_TAGS: &str = "abstract access alias alpha api arg argument async augments author authors beta borrows callback \
    category class classdesc const constant constructor constructs copyright decorator default defaultValue defaultvalue \
    deprecated desc description emits enum event eventProperty example exception experimental export exports extends \
    external file fileoverview final fires flow func function generator global group hidden hideconstructor host \
    idempotent ignore implements import inheritDoc inheritdoc inner instance interface internal jsx kind label lends license link linkcode \
    linkplain listens member memberof method mixes mixin module name namespace note overload override overview package \
    packageDocumentation param preserve private privateRemarks prop property protected public readonly remarks requires \
    return returns satisfies sealed see since static summary template this throws todo tutorial type typeParam typedef var \
    variation version virtual yield yields";

pub(crate) fn of(config: &Config) -> BTreeMap<String, Watched> {
    let mut direct: BTreeMap<&str, Watched> = BTreeMap::new();
    for declared in &config.annotations {
        direct.entry(&declared.name).or_default().is_guard = declared.required;
    }
    for advice in config.advice.iter().chain(config.left_out.iter().flat_map(|aspect| &aspect.advice)) {
        for name in advice.pointcut.annotation_names() {
            let entry = direct.entry(name).or_default();
            *entry = Watched { is_guard: entry.is_guard || advice.is_required, is_named: true };
        }
    }
    let with_parents = |name: &&str| {
        let all: Vec<_> = config.lineage(name).into_iter().filter_map(|name| direct.get(name)).collect();
        let (is_guard, is_named) = (all.iter().any(|it| it.is_guard), all.iter().any(|it| it.is_named));
        (name.to_string(), Watched { is_guard, is_named })
    };
    direct.keys().map(with_parents).filter(|(name, it)| it.is_guard || !is_doc_tag(name)).collect()
}

fn is_doc_tag(word: &str) -> bool {
    let is_whole = |at: usize| leading_word(&DOC_TAGS[at..]) == word && (at == 0 || DOC_TAGS[..at].ends_with(' '));
    word.starts_with(char::is_lowercase) && offsets(DOC_TAGS, word).any(is_whole)
}

impl Config {
    /// The name, and all that it counts as.
    pub fn lineage<'c>(&'c self, name: &'c str) -> Vec<&'c str> {
        let parents = self.declaration(name).into_iter().flat_map(|declared| &declared.is);
        [name].into_iter().chain(parents.map(String::as_str)).collect()
    }

    pub fn is_guard(&self, name: &str) -> bool {
        self.watched.get(name).is_some_and(|watched| watched.is_guard)
    }

    /// The names of the annotations that are guards.
    pub fn guards(&self) -> impl Iterator<Item = &str> {
        self.watched.iter().filter(|(_, watched)| watched.is_guard).map(|(name, _)| name.as_str())
    }

    pub fn has_guards(&self) -> bool {
        self.guards().next().is_some()
    }

    /// Nothing for another library's decorator that has the name of a declared annotation.
    pub fn watching(&self, name: &TypeName) -> Option<Watched> {
        let is_foreign = || self.declaration(&name.name).is_some() && self.declaration_of(name).is_none();
        self.watched.get(&name.name).copied().filter(|_| !is_foreign())
    }

    /// The annotation that `@word` may be a slip for. Arguments make that likelier, as JSDoc's tags have none.
    pub fn meant_by(&self, word: &str, has_arguments: bool) -> Option<&str> {
        // Most tags are JSDoc's.
        if !has_arguments && is_doc_tag(word) {
            return None;
        }
        let is_capital = word.starts_with(char::is_uppercase);
        let distance_to = |(name, watched): (&String, &Watched)| {
            let is_long = name.len() >= 8;
            // `@PreAuthorize("admin")` and `@Authorization("admin")`
            let is_kin = || {
                word.ends_with(name)
                    || word.strip_suffix("ation") == Some(name.trim_end_matches('e').trim_end_matches("at"))
            };
            if watched.is_guard && is_long && has_arguments && is_kin() {
                return Some(usize::MAX);
            }
            // `@ValidateIf` has a word more.
            if word.strip_prefix(name).is_some_and(|rest| rest.len() > 1 && rest.starts_with(char::is_uppercase)) {
                return None;
            }
            // `@validates` and `@authorized` are words of a sentence.
            let stem = name.trim_end_matches('e').to_lowercase();
            if !has_arguments && word.strip_prefix(&stem).is_some_and(|ending| ["s", "es", "ed"].contains(&ending)) {
                return None;
            }
            let most = match (watched.is_guard, has_arguments || is_capital) {
                (true, true) => 1 + usize::from(is_long),
                (true, false) => usize::from(is_long),
                (false, true) => 1 + usize::from(is_long && has_arguments),
                (false, false) => return None,
            };
            // Short words lie close together, as `@Then` and `@When` do.
            let initials = [word, name].map(|it| it.as_bytes().first().map(u8::to_ascii_lowercase));
            if word.len().abs_diff(name.len()) > most || (name.len() < 6 && initials[0] != initials[1]) {
                return None;
            }
            Some(strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase())).filter(|&distance| distance <= most)
        };
        let near = self.watched.iter().filter_map(|entry| Some((distance_to(entry)?, entry.0.as_str())));
        let is_its_own = || {
            let is_known = self.declaration(word).is_some() || self.demands.annotation_names.contains(word);
            let is_guard_in_other_case =
                || self.watched.iter().any(|(name, watched)| watched.is_guard && name.eq_ignore_ascii_case(word));
            let is_ordinary = is_doc_tag(&word.to_lowercase()) && !(has_arguments && is_guard_in_other_case());
            is_known || self.watched.contains_key(word) || is_ordinary
        };
        near.min().map(|(_, name)| name).filter(|_| !is_its_own())
    }

    /// Whether some `@name` in the text is that of a watched annotation, or a slip for one.
    pub fn is_named_in(&self, text: &str) -> bool {
        let mut seen = HashSet::new();
        let mut names = text.match_indices('@').map(|(at, _)| name_after(&text[at + 1..]));
        !self.watched.is_empty()
            && names.any(|(name, rest)| {
                let has_arguments = rest.trim_start_matches(' ').starts_with('(');
                seen.insert((name, has_arguments))
                    && (self.watched.contains_key(name) || self.meant_by(name, has_arguments).is_some())
            })
    }

    /// About the `with` of `declare annotate`.
    pub(crate) fn check_annotate(&self) -> Vec<Diagnostic> {
        let check = |rule: &Annotate| {
            let (name, place) = (&rule.name, &rule.place);
            if let Some(meant) = self.meant_by(name, true) {
                let remedy = format!("Did you mean @{meant}? If not, declare \"{name}\" under \"annotations\".");
                let cause = format!("No advice reads @{name}.");
                return Some(Diagnostic::warning(Code::MisspeltAnnotation, place, &cause, &remedy));
            }
            let (cause, remedy) = one_argument(name);
            let is_dropped = rule.arguments.len() > 1 && self.takes_one_argument(name);
            is_dropped.then(|| {
                Diagnostic::warning(Code::ExtraArgument, place, &cause, remedy).error_if_guard(self.is_guard(name))
            })
        };
        self.annotate.iter().filter_map(check).collect()
    }

    /// Its values are made from the first argument alone. Advice that binds none may read them all, as `args`.
    pub fn takes_one_argument(&self, name: &str) -> bool {
        let names = self.lineage(name);
        let binds = |advice: &Advice| {
            advice.pointcut.readings().iter().any(|reading| reading.is_bound)
                && advice.pointcut.annotation_names().iter().any(|it| names.contains(it))
        };
        self.is_guard(name) || self.advice.iter().any(binds)
    }
}

/// The cause and the remedy for an annotation that is given several.
pub fn one_argument(name: &str) -> (String, &'static str) {
    (
        format!("@{name} takes one argument, so the others would have no effect."),
        "Give it one value, one list, or one object with its options.",
    )
}
