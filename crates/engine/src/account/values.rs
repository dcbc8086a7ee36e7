//! Reports a guard's name where it is used as code. Only a decorator or a tag of that very name is an annotation, so
//! one that is called, or exported under another name or from another module, is lost to the weaver.

use crate::Config;
use crate::diagnostic::{Fault, Severity};
use crate::literal::read_arguments;
use crate::model::{File, Home, TypeName};
use crate::package;
use crate::text::{is_identifier_char, leading_word};

#[derive(PartialEq)]
enum Use {
    /// `Name(…)`
    Call,
    /// `export { Name as Other }`
    Renaming,
    /// `export { Name } from "…"`, with the module that the guard is declared to be from.
    Passing,
}

/// By the text alone, with the byte offset and the name.
fn uses<'c>(config: &'c Config, source: &'c str) -> impl Iterator<Item = (usize, &'c str, Use)> {
    let guards = config.watched.iter().filter(|(_, watched)| watched.is_guard);
    guards.flat_map(|(name, _)| source.match_indices(name.as_str())).filter_map(|(at, name)| {
        let (before, after) = (&source[..at], &source[at + name.len()..]);
        if before.ends_with(|c| is_identifier_char(c) || c == '@' || c == '.') || after.starts_with(is_identifier_char)
        {
            return None;
        }
        if after.starts_with('(') {
            return (!before.trim_end().ends_with("function")).then_some((at, name, Use::Call));
        }
        let (head, list) = before.rsplit_once('{')?;
        let (_, tail) = after.split_once('}').filter(|_| head.trim_end().ends_with("export") && !list.contains('}'))?;
        let module = tail.trim_start().strip_prefix("from").and_then(|it| it.split(['"', '\'']).nth(1));
        match config.declaration(name).and_then(|declared| declared.from.as_deref()) {
            Some(from) => (module.map(package::canonical).as_deref() == Some(from)).then_some((at, name, Use::Passing)),
            None => (leading_word(after.trim_start()) == "as").then_some((at, name, Use::Renaming)),
        }
    })
}

pub fn may_use_guard(config: &Config, source: &str) -> bool {
    uses(config, source).next().is_some()
}

impl File<'_> {
    pub(super) fn check_values(&self) {
        let text = self.source.text.content;
        for (at, name, usage) in uses(self.config, text) {
            let before = text[..at].rsplit('\n').next().unwrap_or_default();
            let comment = self.source.comments.iter().find(|comment| comment.contains(&at));
            let (cause, remedy) = match (comment, usage) {
                (Some(comment), Use::Call) if text[comment.start..].starts_with("/**") => {
                    let rest = &text[at + name.len()..comment.end];
                    let is_alone = read_arguments(rest).is_ok_and(|(_, length)| {
                        rest[length..].lines().next().unwrap_or_default().trim_matches([' ', '*', '/']).is_empty()
                    });
                    let lead = &before[before.len().saturating_sub(at - comment.start)..];
                    if !is_alone || lead.contains(|c: char| !c.is_whitespace() && c != '*' && c != '/') {
                        continue;
                    }
                    ("it has no @".into(), format!("Write @{name}. To only mention it, put it in backticks."))
                }
                (Some(_), _) => continue,
                _ if ['"', '\'', '`'].iter().any(|&quote| before.matches(quote).count() % 2 == 1) => continue,
                (_, Use::Call) if self.is_guard_in_scope(name) && !self.is_member_name(at) => {
                    ("it is called, and only a decorator or a tag counts".to_string(), instead_of_alias(name))
                }
                (_, Use::Call) => continue,
                (_, Use::Renaming) => ("it is exported under another name".into(), instead_of_alias(name)),
                (_, Use::Passing) => (
                    "a decorator that is imported from this file is taken for another library's".into(),
                    "Remove this export, and import it from there in each file that uses it.".into(),
                ),
            };
            let fault = Fault::new(at..at + name.len(), format!("{name} has no effect here: {cause}."), remedy);
            self.report_fault(Severity::Warning, fault);
        }
    }

    fn is_member_name(&self, at: usize) -> bool {
        self.facts.functions.iter().any(|function| self.source.byte(function.at) == at)
    }

    /// Whether the name stands for the guard in this file's code.
    fn is_guard_in_scope(&self, name: &str) -> bool {
        let import = self.facts.imports.iter().find(|(local, _)| local == name);
        let home = import.map_or(Home::Global, |(_, import)| Home::of_import(self.path, import));
        self.config.watching(&TypeName::new(name, home)).is_some()
    }
}

fn instead_of_alias(name: &str) -> String {
    format!(
        "Write @{name} on each function. For another name, declare that under \"annotations\" with \"is\": [\"{name}\"]."
    )
}
