//! Reports what comments say of annotations in vain: tags that are on nothing, slips, and mentions that look meant.

use weftwork_analysis::comment::{self, Mention, Scan, Tag};
use weftwork_analysis::{Bearer, NO_WEAVE, Origin};
use weftwork_config::names::{Home, TypeName};
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::{Function, Import};
use weftwork_text::literal::read_arguments;
use weftwork_text::words::offsets;

use crate::linter::{Linter, move_to_function};
use crate::prose::Surroundings;

const OR_QUOTE: &str = "To only mention it, put it in backticks.";

impl Linter<'_> {
    pub(crate) fn check_comments(&self) -> Vec<Diagnostic> {
        let (config, source) = (self.file.config, self.file.source);
        let aliases: Vec<_> = self.aliases().map(|(local, _)| format!("@{local}")).collect();
        let absent: Vec<_> = config.absent_guards().filter(|name| !self.is_foreign(name)).collect();
        let mut found = Vec::new();
        for (index, range) in source.comments.iter().enumerate() {
            let text = source.comment(index);
            if text.starts_with("/**") {
                found.extend(self.absent_guards(text, range.start, &absent));
                found.extend(self.guards_without_sign(text, range.start));
            }
            if config.is_named_in(text) || text.contains(NO_WEAVE) || aliases.iter().any(|alias| text.contains(alias)) {
                found.extend(self.check_comment(index, &comment::scan(text)));
            }
        }
        found
    }

    fn check_comment(&self, index: usize, scan: &Scan) -> Vec<Diagnostic> {
        let offset = self.file.source.comments[index].start;
        let is_doc = self.file.source.comment(index).starts_with("/**");
        let tags = if is_doc { &scan.tags[..] } else { &[] };
        let mut found = Vec::new();
        for tag in tags {
            let around = Surroundings { before: &scan.text[..tag.range.start], after: &scan.text[tag.range.end..] };
            found.extend(self.check_tag(tag, offset + tag.range.start, &around));
            found.extend(self.check_trailing(tag, index));
        }
        let is_tag =
            |mention: &Mention| tags.iter().any(|it| it.range.start == mention.start && it.name == mention.name);
        for mention in scan.mentions().iter().filter(|mention| !is_tag(mention)) {
            found.extend(self.check_mention(mention, offset + mention.start, is_doc));
        }
        found
    }

    /// The ready-made guards in a doc comment that the config gives no meaning.
    fn absent_guards(&self, doc: &str, offset: usize, absent: &[&str]) -> Vec<Diagnostic> {
        if !absent.iter().any(|name| doc.contains(name)) {
            return Vec::new();
        }
        let report = |tag: &Tag| {
            let name = &tag.name;
            let (why, remedy) = match self.file.config.lists_ready_made {
                true => ("\"only\" in the config does not have it", format!("Add \"{name}\" to \"only\".")),
                false => (
                    "the config does not list the ready-made aspects",
                    "Add \"weftwork/aspects\" to \"aspects\" in the config.".into(),
                ),
            };
            let cause = format!("@{name} has no effect: {why}.");
            self.tag_warning(
                Code::AspectsNotListed,
                offset + tag.range.start,
                name,
                cause,
                format!("{remedy} {OR_QUOTE}"),
            )
        };
        comment::scan(doc).tags.iter().filter(|tag| absent.contains(&tag.name.as_str())).map(report).collect()
    }

    /// Lines such as `Authorize("admin")`.
    fn guards_without_sign(&self, doc: &str, offset: usize) -> Vec<Diagnostic> {
        let is_margin = |text: &str| text.chars().all(|c| c.is_whitespace() || c == '*' || c == '/');
        let mut found = Vec::new();
        for (name, _) in self.file.config.watched.iter().filter(|(_, watched)| watched.is_guard) {
            for at in offsets(doc, name) {
                let rest = &doc[at + name.len()..];
                let ends_line = |(_, length): (_, usize)| is_margin(rest[length..].lines().next().unwrap_or_default());
                let starts_line = is_margin(doc[..at].rsplit('\n').next().unwrap_or_default());
                if starts_line && rest.starts_with('(') && read_arguments(rest).is_ok_and(ends_line) {
                    let cause = format!("{name} has no effect here: it has no @.");
                    let range = offset + at..offset + at + name.len();
                    let warning =
                        self.warning_in(Code::IgnoredAnnotation, range, cause, format!("Write @{name}. {OR_QUOTE}"));
                    found.push(warning.fixed_by(format!("@{name}")));
                }
            }
        }
        found
    }

    /// The local names of watched annotations that are imported under another, with their own.
    fn aliases(&self) -> impl Iterator<Item = (&str, &str)> {
        let renamed = self.file.facts.imports.iter().filter(|(local, import)| *local != import.name);
        renamed.filter(|(_, it)| self.is_watched_import(it)).map(|(local, it)| (local.as_str(), it.name.as_str()))
    }

    fn is_foreign(&self, name: &str) -> bool {
        self.file.facts.imports.iter().any(|(local, import)| local == name && !self.is_watched_import(import))
    }

    fn is_watched_import(&self, import: &Import) -> bool {
        self.file.config.watching(&TypeName::new(&import.name, Home::of_import(self.file.path, import))).is_some()
    }

    /// A comment belongs to what follows it, though one at the end of a line reads as being about that line.
    fn check_trailing(&self, tag: &Tag, comment: usize) -> Option<Diagnostic> {
        let start = self.file.source.comments[comment].start + tag.range.start;
        let is_on_something = self.file.ledger.written.get(&start)?.bearers.first() != Some(&Bearer::Nothing);
        (is_on_something && self.file.source.trails_code(comment)).then(|| {
            let cause = format!("@{} is for what follows it, and not for the line that it ends.", tag.name);
            let remedy = "Put the comment directly before what it is for.".into();
            self.tag_warning(Code::TrailingAnnotation, start, &tag.name, cause, remedy)
        })
    }

    /// For a comment that is on nothing.
    fn remedy_at(&self, start: usize, name: &str) -> String {
        let source = self.file.source;
        let is_among_parameters = |function: &Function| {
            let (Some(first), Some(last)) = (function.parameters.first(), function.parameters.last()) else {
                return false;
            };
            let end = source.byte(last.ty.as_ref().map_or(last.span, |ty| ty.span).1);
            (source.byte(first.span.0)..source.next_token(end)).contains(&start)
        };
        let targets = self.file.config.declaration(name).and_then(|declared| declared.targets.as_ref());
        let is_for_parameters = targets.is_some_and(|all| all.iter().any(|it| it == "parameter"));
        match is_for_parameters && self.file.facts.functions.iter().any(is_among_parameters) {
            true => format!("Put it directly before the whole parameter, as in f(/** @{name} */ value)."),
            false => move_to_function(name),
        }
    }

    fn check_tag(&self, tag: &Tag, start: usize, around: &Surroundings) -> Option<Diagnostic> {
        let (config, ledger, name) = (self.file.config, &self.file.ledger, &tag.name);
        let is_bare = tag.range.len() == 1 + name.len() && tag.arguments.is_ok();
        if name == NO_WEAVE {
            // A comment that starts with it may go on to give the reason.
            let leads_prose = is_bare && around.starts_sentence() && !around.before.trim().is_empty();
            return (leads_prose || around.continues_sentence()).then(|| self.applied_in_prose(name, start));
        }
        if !config.watched.contains_key(name) {
            // As JSDoc's own tags are written: in lower case, with a description.
            let is_ordinary = is_bare && name.starts_with(char::is_lowercase) && around.starts_sentence();
            return if is_ordinary { None } else { self.check_spelling(name, start, !is_bare) };
        }
        if config.declaration(name).is_some_and(|it| it.yields) && self.is_foreign(name) {
            return None;
        }
        if !ledger.written.contains_key(&start) && !ledger.settled.contains(&Origin::Written(start)) {
            let cause = format!("@{name} has no effect: what follows it is not a function or a class.");
            return Some(self.tag_fault(
                Code::AnnotationWithoutEffect,
                start,
                name,
                cause,
                self.remedy_at(start, name),
            ));
        }
        if is_bare && self.may_be_argument(name, around) {
            let cause = format!("@{name} is applied with no arguments: the text after it is not read as one.");
            let remedy =
                format!("Write an argument as in @{name}(\"value\"). If the text is only prose, write @{name}().");
            return Some(self.tag_warning(Code::AnnotationInProse, start, name, cause, remedy));
        }
        // A tag in lower case is one of JSDoc's kind, and has a description.
        let leads_prose = is_bare && name.starts_with(char::is_uppercase) && around.starts_sentence();
        let is_applied = self.analysis.effective.contains(&Origin::Written(start));
        (is_applied && (leads_prose || around.continues_sentence())).then(|| self.applied_in_prose(name, start))
    }

    fn applied_in_prose(&self, name: &str, start: usize) -> Diagnostic {
        let cause = format!("@{name} is applied, though it reads as a word of a sentence.");
        let remedy =
            format!("{OR_QUOTE} If it is meant, give it a line of its own, after a full stop or a blank line.");
        self.tag_warning(Code::AnnotationInProse, start, name, cause, remedy)
    }

    fn may_be_argument(&self, name: &str, around: &Surroundings) -> bool {
        let line = around.rest_of_line();
        let has_word = line.contains(char::is_alphanumeric);
        if self.file.config.is_guard(name) {
            return has_word || (line.is_empty() && around.after.trim_start().starts_with('('));
        }
        let starts_as_value = line.starts_with(|c: char| "{[(<\"'=:".contains(c) || c.is_ascii_digit());
        (starts_as_value || (has_word && !line.contains(' '))) && self.file.config.takes_one_argument(name)
    }

    fn check_mention(&self, mention: &Mention, start: usize, is_doc: bool) -> Option<Diagnostic> {
        let Mention { name, has_arguments, starts_line, .. } = *mention;
        let Some(watched) = self.file.config.watched.get(name) else {
            let looks_meant = has_arguments || (starts_line && name.starts_with(char::is_uppercase));
            return looks_meant.then(|| self.check_spelling(name, start, has_arguments))?;
        };
        let looks_meant = watched.is_guard || (watched.is_named && (has_arguments || (starts_line && !is_doc)));
        // Another library's may be code that has been commented out.
        if !looks_meant || self.is_foreign(name) {
            return None;
        }
        let (why, remedy) = match mention {
            _ if !is_doc => ("only a comment that starts with /** holds annotations", "Start the comment with /**"),
            Mention { is_in_example: true, .. } => ("it is read as part of the @example", "Move it above the @example"),
            Mention { is_misshapen: true, .. } => ("it is not written as a tag is", "Write the name right after the @"),
            _ => ("it stands in a sentence", "Put it at the start of a line"),
        };
        let cause = format!("@{name} has no effect: {why}.");
        let warning = self.tag_warning(Code::IgnoredAnnotation, start, name, cause, format!("{remedy}. {OR_QUOTE}"));
        // A formatter moves a tag that it does not know below the example.
        Some(warning.error_if_guard(watched.is_guard && is_doc && mention.is_in_example && mention.is_among_tags))
    }

    fn check_spelling(&self, word: &str, start: usize, has_arguments: bool) -> Option<Diagnostic> {
        let (meant, why, remedy) = match self.aliases().find(|(local, _)| *local == word) {
            Some((_, meant)) => {
                (meant, "a comment does not see the name of an import", format!("Write @{meant}. {OR_QUOTE}"))
            }
            None => {
                let meant = self.file.config.meant_by(word, has_arguments)?;
                let remedy =
                    format!("Did you mean @{meant}? If not, put it in backticks, or declare it under \"annotations\".");
                (meant, "there is no such annotation", remedy)
            }
        };
        let cause = format!("@{word} has no effect: {why}.");
        Some(self.tag_warning(Code::MisspeltAnnotation, start, word, cause, remedy).fixed_by(format!("@{meant}")))
    }
}
