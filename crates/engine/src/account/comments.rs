//! Reports what comments say of annotations in vain: tags that are on nothing, slips, and mentions that look meant.

use std::ops::Range;

use super::{Bearer, Origin, move_to_function};
use crate::diagnostic::Severity;
use crate::facts::{Function, Import};
use crate::model::comment::{self, Mention, Tag};
use crate::model::{File, Home, TypeName};
use crate::prefilter::names_watched;

const OR_QUOTE: &str = "To only mention it, put it in backticks.";

impl File<'_> {
    pub(super) fn check_comments(&self) {
        for range in &self.source.comments {
            let text = self.source.text.slice(range.clone());
            let names_alias = || self.aliases().any(|(local, _)| text.contains(&format!("@{local}")));
            if !names_watched(self.config, text) && !names_alias() {
                continue;
            }
            let (scan, is_doc) = (comment::scan(text), text.starts_with("/**"));
            for tag in scan.tags.iter().filter(|_| is_doc) {
                self.check_tag(tag, range.start, &scan.text[tag.range.end..]);
                self.check_trailing(tag, range);
            }
            let is_counted = |mention: &Mention| {
                is_doc && scan.tags.iter().any(|tag| tag.range.start == mention.start && tag.name == mention.name)
            };
            for mention in scan.mentions().iter().filter(|mention| !is_counted(mention)) {
                self.check_mention(mention, range.start + mention.start, is_doc);
            }
        }
    }

    /// A ready-made guard as a comment, where the config does not list the ready-made aspects.
    pub(super) fn account_absent_guards(&self) {
        let absent: Vec<_> = self.config.absent_guards().filter(|name| !self.is_foreign(name)).collect();
        for range in self.source.comments.iter().filter(|_| !absent.is_empty()) {
            let text = self.source.text.slice(range.clone());
            if !text.starts_with("/**") || !absent.iter().any(|name| text.contains(name)) {
                continue;
            }
            for tag in comment::scan(text).tags.iter().filter(|tag| absent.contains(&tag.name.as_str())) {
                let cause = format!("@{} has no effect: the config does not list the ready-made aspects.", tag.name);
                let remedy = format!("Add \"weftwork/aspects\" to \"aspects\" in the config. {OR_QUOTE}");
                self.report_annotation(Severity::Warning, range.start + tag.range.start, &tag.name, cause, remedy);
            }
        }
    }

    /// The local names of watched annotations that are imported under another, with their own.
    fn aliases(&self) -> impl Iterator<Item = (&str, &str)> {
        let renamed = self.facts.imports.iter().filter(|(local, import)| *local != import.name);
        renamed.filter(|(_, it)| self.is_watched_import(it)).map(|(local, it)| (local.as_str(), it.name.as_str()))
    }

    fn is_foreign(&self, name: &str) -> bool {
        self.facts.imports.iter().any(|(local, import)| local == name && !self.is_watched_import(import))
    }

    fn is_watched_import(&self, import: &Import) -> bool {
        self.config.watching(&TypeName::new(&import.name, Home::of_import(self.path, import))).is_some()
    }

    /// A comment belongs to what follows it, though one at the end of a line reads as being about that line.
    fn check_trailing(&self, tag: &Tag, comment: &Range<usize>) {
        let (text, name, start) = (self.source.text.content, &tag.name, comment.start + tag.range.start);
        let is_on_something =
            self.ledger.written.borrow().get(&start).is_some_and(|it| it.bearers.first() != Some(&Bearer::Nothing));
        if is_on_something
            && text[..comment.start].trim_end_matches([' ', '\t']).ends_with([',', ';', '}'])
            && text[comment.end..].trim_start_matches([' ', '\t']).starts_with(['\r', '\n'])
            && !text[comment.clone()].contains('\n')
        {
            let cause = format!("@{name} is for what follows it, and not for the line that it ends.");
            let remedy = "Put the comment directly before what it is for.".into();
            self.report_annotation(Severity::Warning, start, name, cause, remedy);
        }
    }

    /// For a comment that is on nothing.
    fn remedy_at(&self, start: usize, name: &str) -> String {
        let is_among_parameters = |function: &Function| {
            let (Some(first), Some(last)) = (function.parameters.first(), function.parameters.last()) else {
                return false;
            };
            let end = self.source.byte(last.ty.as_ref().map_or(last.span, |ty| ty.span).1);
            self.source.byte(first.span.0) <= start
                && (start < end || self.source.text.slice(end..start).trim().is_empty())
        };
        let targets = self.config.declaration(name).and_then(|declared| declared.targets.as_ref());
        match targets.is_some_and(|all| all.iter().any(|it| it == "parameter"))
            && self.facts.functions.iter().any(is_among_parameters)
        {
            true => format!("Put it directly before the whole parameter, as in f(/** @{name} */ value)."),
            false => move_to_function(name),
        }
    }

    /// `rest` is what follows it in its comment.
    fn check_tag(&self, tag: &Tag, offset: usize, rest: &str) {
        let (name, start) = (&tag.name, offset + tag.range.start);
        let is_bare = tag.range.len() == 1 + name.len() && tag.arguments.is_ok();
        if !self.config.watched.contains_key(name) {
            return self.check_spelling(name, start, !is_bare);
        }
        if self.config.declaration(name).is_some_and(|it| it.yields) && self.is_foreign(name) {
            return;
        }
        if !self.ledger.written.borrow().contains_key(&start) && !self.ledger.is_settled(Origin::Written(start)) {
            let cause = format!("@{name} has no effect: what follows it is not a function or a class.");
            return self.report_annotation(self.severity_of(name), start, name, cause, self.remedy_at(start, name));
        }
        let line = rest.split(['\n', '@']).next().unwrap_or_default().trim();
        let starts_as_value = line.starts_with(|c: char| "{[(<\"'=:".contains(c) || c.is_ascii_digit());
        let is_word = line.contains(char::is_alphanumeric) && !line.contains(' ');
        let may_be_argument = match self.config.is_guard(name) {
            true => line.contains(char::is_alphanumeric) || (line.is_empty() && rest.trim_start().starts_with('(')),
            false => (starts_as_value || is_word) && self.config.takes_one_argument(name),
        };
        if is_bare && may_be_argument {
            let cause = format!("@{name} is applied with no arguments: the text after it is not read as one.");
            let remedy =
                format!("Write an argument as in @{name}(\"value\"). If the text is only prose, write @{name}().");
            self.report_annotation(Severity::Warning, start, name, cause, remedy);
        }
    }

    fn check_mention(&self, mention: &Mention, start: usize, is_doc: bool) {
        let Mention { name, has_arguments, starts_line, .. } = *mention;
        let Some(watched) = self.config.watched.get(name) else {
            if has_arguments || (starts_line && name.starts_with(char::is_uppercase)) {
                self.check_spelling(name, start, has_arguments);
            }
            return;
        };
        // It may be code that has been commented out.
        if self.is_foreign(name) {
            return;
        }
        if !watched.is_guard && !(watched.is_named && (has_arguments || (starts_line && !is_doc))) {
            return;
        }
        let (cause, remedy) = match mention {
            _ if !is_doc => ("only a comment that starts with /** holds annotations", "Start the comment with /**"),
            Mention { is_in_example: true, .. } => ("it is read as part of the @example", "Move it above the @example"),
            Mention { is_misshapen: true, .. } => ("it is not written as a tag is", "Write the name right after the @"),
            _ => ("it stands in a sentence", "Put it at the start of a line"),
        };
        let cause = format!("@{name} has no effect: {cause}.");
        self.report_annotation(Severity::Warning, start, name, cause, format!("{remedy}. {OR_QUOTE}"));
    }

    fn check_spelling(&self, word: &str, start: usize, has_arguments: bool) {
        if let Some((_, meant)) = self.aliases().find(|(local, _)| *local == word) {
            let cause = format!("@{word} has no effect: a comment does not see the name of an import.");
            self.report_annotation(Severity::Warning, start, word, cause, format!("Write @{meant}. {OR_QUOTE}"));
        } else if let Some(meant) = self.config.meant_by(word, has_arguments) {
            let cause = format!("@{word} has no effect: there is no such annotation.");
            let remedy =
                format!("Did you mean @{meant}? If not, put it in backticks, or declare it under \"annotations\".");
            self.report_annotation(Severity::Warning, start, word, cause, remedy);
        }
    }
}
