//! Keeps the named exports of a CommonJS file visible to `import`.
//!
//! Node finds them by scanning for spellings such as `exports.name =`, which weaving may change. Code that never
//! runs gives it the same spellings:
//!
//! ```js
//! 0 && (exports.add = 0);
//! ```

use std::collections::BTreeSet;

use super::Planner;
use crate::literal::{Literal, join, property, quote, read_value, skip_trivia};
use crate::text::{is_identifier_char, leading_word};

impl Planner<'_> {
    pub(super) fn keep_commonjs_exports(&mut self) {
        let source = self.file.source.text.content;
        let hides_exports =
            !self.plan.writes.is_empty() || !self.plan.chains.is_empty() || source.contains("defineProperty");
        if self.module.is_empty() || !hides_exports || !source.contains("exports") || self.module.is_esm() {
            return;
        }
        let mut names: BTreeSet<String> = self.file.facts.exported_keys.iter().cloned().collect();
        let mut modules = BTreeSet::new();
        for (before, after) in self.occurrences("exports") {
            let is_own = !before.ends_with('.') || before.ends_with("module.");
            names.extend(exported_name(before, after).filter(|_| is_own));
        }
        for (before, after) in self.occurrences("require") {
            let passes_on = ["module.exports =", "module.exports=", "__exportStar(", "__export("]
                .iter()
                .any(|lead| before.ends_with(lead));
            modules.extend(after.strip_prefix('(').and_then(string_at).filter(|_| passes_on));
        }
        let names = names.iter().map(|name| format!("exports{} = 0", property(name)));
        let hints = join(
            names.chain(modules.iter().map(|module| format!("module.exports = require({})", quote(module)))),
            ", ",
        );
        if !hints.is_empty() {
            self.module.append(&format!("0 && ({hints});"));
        }
    }

    /// The code on each side of every whole `word` outside comments.
    fn occurrences<'s>(&'s self, word: &'s str) -> Vec<(&'s str, &'s str)> {
        let source = &self.file.source;
        let in_comment = |at: usize| {
            source
                .comments
                .get(source.comments.partition_point(|comment| comment.end <= at))
                .is_some_and(|comment| comment.start <= at)
        };
        let text = source.text.content;
        let sides = text
            .match_indices(word)
            .filter(|&(at, _)| !in_comment(at))
            .map(|(at, _)| (&text[..at], &text[at + word.len()..]));
        let whole = sides
            .filter(|(before, after)| !before.ends_with(is_identifier_char) && !after.starts_with(is_identifier_char));
        whole.map(|(before, after)| (before.trim_end(), skip_trivia(after))).collect()
    }
}

/// The name in `exports.name =`, `exports["name"] =` or `defineProperty(exports, "name"`.
fn exported_name(before: &str, after: &str) -> Option<String> {
    let is_assigned = |rest: &str| skip_trivia(rest).strip_prefix('=').is_some_and(|value| !value.starts_with('='));
    match after.split_at_checked(1)? {
        (".", rest) => Some(leading_word(rest)).filter(|name| is_assigned(&rest[name.len()..])).map(String::from),
        ("[", rest) => string_at(rest).filter(|_| rest.split_once(']').is_some_and(|(_, rest)| is_assigned(rest))),
        (",", rest) if before.trim_end_matches("module.").ends_with("defineProperty(") => string_at(rest),
        _ => None,
    }
}

fn string_at(text: &str) -> Option<String> {
    match read_value(text)? {
        (Literal::String(value), _) => Some(value),
        _ => None,
    }
}
