//! Warns where the program itself reads a woven function: it sends the function's text away, or asks for its caller.

use std::ops::Range;

use super::Planner;
use crate::diagnostic::Severity;
use crate::facts::{FunctionForm, Span};
use crate::literal::skip_trivia;
use crate::spelling::SENDS_TEXT;
use crate::text::{has, is_identifier, is_identifier_char, leading_word, offsets, trailing_word, word_offsets};

/// A function or class that has woven code in it.
struct Holder<'f> {
    name: Option<&'f str>,
    /// The object or class that it is a member of.
    owner: Option<&'f str>,
    at: usize,
    range: Range<usize>,
    /// Where its name is in scope.
    scope: Range<usize>,
}

impl Planner<'_> {
    pub(super) fn check_readers(&self) {
        let (source, text) = (&self.file.source, self.file.source.text.content);
        let mut woven = self.woven.take();
        if woven.is_empty() {
            return;
        }
        woven.sort_unstable();
        let is_code = |at: usize| {
            let next = source.comments.partition_point(|comment| comment.end <= at);
            source.comments.get(next).is_none_or(|comment| at < comment.start)
        };
        let holders = self.holders(&woven);
        let arguments: Vec<_> = sent_arguments(text).filter(|range| is_code(range.start)).collect();
        let stringified: Vec<_> = stringified(text).filter(|&(at, _)| is_code(at)).collect();
        for holder in &holders {
            let names_it = |at: usize, path: &str| holder.is_named_by(path, at) && !self.is_shadowed(holder, path, at);
            let is_argument = |range: &&Range<usize>| {
                range.start == holder.range.start
                    || names_it(range.start, text.get((*range).clone()).unwrap_or_default())
            };
            let is_worklet = || {
                let body = text
                    .get(holder.range.clone())?
                    .split_once(") {")
                    .or(text.get(holder.range.clone())?.split_once("=> {"))?
                    .1;
                ["\"worklet\"", "'worklet'"]
                    .iter()
                    .any(|it| body.trim_start().starts_with(it))
                    .then_some(holder.range.start)
            };
            let sent = arguments.iter().find(is_argument).map(|range| range.start);
            let sent = sent.or_else(|| stringified.iter().find(|(at, path)| names_it(*at, path)).map(|it| it.0));
            if let Some(at) = sent.or_else(is_worklet) {
                let (name, line) = (holder.name.unwrap_or("This function"), source.text.line(at));
                let cause = format!(
                    "{name} has advice, and line {line} seems to take its text. Woven text cannot run anywhere else."
                );
                self.file.report(
                    Severity::Warning,
                    holder.at,
                    cause,
                    "If it is sent to a page or a thread, put /** @NoWeave */ before it.",
                );
            }
        }
        for at in offsets(text, ".caller").filter(|&at| is_code(at) && leading_word(&text[at + 1..]) == "caller") {
            let name = trailing_word(&text[..at]);
            let mut around = self.file.facts.functions.iter().filter(|it| source.range(it.span).contains(&at));
            if let Some(function) = around.rfind(|it| name == "callee" || it.key.name() == Some(name)) {
                let cause = format!(
                    "Line {} asks for this function's caller, and advice can come between the two.",
                    source.text.line(at)
                );
                self.file.report(Severity::Warning, function.at, cause, "Pass the caller as an argument.");
            }
        }
    }

    fn holders(&self, woven: &[usize]) -> Vec<Holder<'_>> {
        let (facts, source) = (self.file.facts, &self.file.source);
        let is_woven = |span: Span| woven.get(woven.partition_point(|&at| at < span.0)).is_some_and(|&at| at < span.1);
        let functions =
            facts.functions.iter().filter(|it| is_woven(it.span) && it.form != FunctionForm::Constructor).map(|it| {
                Holder {
                    name: it.key.name().or(it.own_name.as_deref()),
                    owner: it.owner.as_deref().or_else(|| facts.classes[it.member_of?].name.as_deref()),
                    at: it.at,
                    range: source.range(it.span),
                    scope: source.range(it.context.block),
                }
            });
        let classes = facts.classes.iter().filter(|it| is_woven(it.span)).map(|it| Holder {
            name: it.name.as_deref(),
            owner: None,
            at: it.at.unwrap_or(it.span.0),
            range: source.range(it.span),
            scope: source.range(it.context.block),
        });
        functions.chain(classes).collect()
    }

    /// Whether a function around the use has a parameter or a variable of that name.
    fn is_shadowed(&self, holder: &Holder, name: &str, at: usize) -> bool {
        let source = &self.file.source;
        let is_between = |range: &Range<usize>| range.contains(&at) && !range.contains(&holder.range.start);
        self.file.facts.functions.iter().filter(|it| is_between(&source.range(it.span))).any(|function| {
            let text = source.slice(function.span);
            let declares = |at: usize| matches!(trailing_word(text[..at].trim_end()), "const" | "let" | "var");
            let in_parameters =
                function.parameters.iter().any(|it| word_offsets(source.slice(it.span), name).next().is_some());
            in_parameters || word_offsets(text, name).any(declares)
        })
    }
}

impl Holder<'_> {
    fn is_named_by(&self, path: &str, at: usize) -> bool {
        let mut words = path.rsplit('.').filter(|&word| word != "prototype");
        let name = words.next();
        name == self.name
            && words.next().map(|it| if it == "this" { self.owner.unwrap_or(it) } else { it }) == self.owner
            && (self.owner.is_some() || self.scope.contains(&at))
    }
}

fn path_length(text: &str) -> usize {
    text.find(|c| !is_identifier_char(c) && c != '.').unwrap_or(text.len())
}

/// The first word or path of each argument that may be the function, in calls that send one. `$eval` takes it second.
fn sent_arguments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let names = SENDS_TEXT.iter().filter(|name| has(text, name));
    let calls = names.flat_map(move |name| word_offsets(text, name).map(move |at| (at, *name)));
    calls.filter(move |&(at, _)| text[..at].ends_with('.')).filter_map(move |(at, name)| {
        let after = &text[at + name.len()..];
        let open = if after.starts_with('<') { after.find(">(")? + 1 } else { 0 };
        let mut rest = skip_trivia(after[open..].strip_prefix('(')?);
        if name.starts_with('$') {
            let quote = rest.chars().next().filter(|c| "\"'`".contains(*c));
            let selector = quote.and_then(|quote| rest[1..].find(quote)).unwrap_or(0);
            rest = skip_trivia(rest[selector..].split_once(',')?.1);
        } else if rest.starts_with('{') {
            // Chrome's extensions pass an object.
            rest = skip_trivia(rest[word_offsets(rest, "func").next()? + "func".len()..].trim_start_matches(':'));
        }
        let start = text.len() - rest.len();
        let next = skip_trivia(&rest[path_length(rest)..]);
        let is_whole = next.starts_with([',', ')', '}']) || leading_word(next) == "as";
        Some(start..start + if is_whole { path_length(rest) } else { 0 })
    })
}

/// The paths in `${path}`, `path.toString()`, `String(path)`, `toString.call(path)`, `"…" + path` and `path + "…"`.
fn stringified(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let after = move |opening: &'static str, closing: &'static [char]| {
        offsets(text, opening).filter_map(move |at| {
            let rest = text[at + opening.len()..].trim_start();
            let (path, end) = rest.split_at(path_length(rest));
            end.trim_start().starts_with(closing).then_some((text.len() - rest.len(), path))
        })
    };
    let before = move |ending: &'static str| {
        offsets(text, ending).map(move |at| {
            let start = text[..at].trim_end_matches(|c| is_identifier_char(c) || c == '.').len();
            (start, &text[start..at])
        })
    };
    let ends = &['+', ')', ';', ',', '\n'];
    let templates = after("${", &['}']).filter(move |&(at, _)| !is_tagged(&text[..at]));
    let openings = [("String(", &[')'][..]), ("toString.call(", &[')']), ("\"(\",", &[',']), ("'(',", &[','])];
    let sums = ["\" +", "' +", "\"+", "'+"].map(|opening| (opening, &ends[..]));
    let found =
        templates.chain(openings.into_iter().chain(sums).flat_map(move |(opening, closing)| after(opening, closing)));
    let found = found.chain([".toString()", " + \"", " + '", "+\"", "+'"].into_iter().flat_map(before));
    found.filter(|(_, path)| path.split('.').all(is_identifier))
}

/// `before` ends inside a template. A tag gets the function itself, as lit's `html` does, and not its text.
fn is_tagged(before: &str) -> bool {
    let mut depth = 0_usize;
    let start = before.rfind(|c| {
        depth = if c == '}' { depth + 1 } else { depth.saturating_sub(usize::from(c == '{')) };
        c == '`' && depth == 0
    });
    let tag = &before[..start.unwrap_or(0)];
    tag.ends_with([')', '>']) || !matches!(trailing_word(tag), "" | "return" | "raw")
}
