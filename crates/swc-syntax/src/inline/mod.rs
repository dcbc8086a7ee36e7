//! Reads the function of an inlined advice out of its module. Both weavers get it from here.

mod erase;
mod names;

use std::ops::Range;

use schemars::JsonSchema;
use serde::Deserialize;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::parser::{Syntax, TsSyntax};
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::config::Module;
use weftwork_engine::copy::{AdviceCopy, Piece};
use weftwork_engine::diagnostic::{Code, Fault, Severity, Text, nearest};
use weftwork_engine::facts::{self, FunctionForm};
use weftwork_engine::pointcut::Modifier;
use weftwork_engine::{Config, Diagnostic, Interest};

use crate::Source;
use crate::collect::collect;
use crate::outline::{Export, Outline, outline};
use crate::parse::{attempt, parse};
use crate::syntax::nodes::address;
use crate::syntax::parameters::pattern_span;
use crate::syntax::sums::visit_operands;

const MOVE_IT: &str = "Move that into a function that the module exports, or remove \"inline\" from the advice.";
const DECLARE_IT: &str = "Export it as a function, or as a `const` whose value is a function or an arrow, from the module that the config names.";

/// The file behind one of the config's modules.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AspectFile {
    /// As the config writes it.
    pub specifier: String,
    /// From the config's folder.
    pub path: String,
    pub text: String,
}

/// What takes the place of a range of the function's text.
type Edit = (Range<usize>, Vec<Piece>);

/// A function or an arrow, with its parts in one form.
struct Found<'n> {
    parameters: Vec<&'n Pat>,
    statements: &'n [Stmt],
    expression: Option<&'n Expr>,
}

pub fn attach_copies(config: &mut Config, read: impl Fn(&Module) -> Option<AspectFile>) -> Result<(), Vec<Diagnostic>> {
    config.attach_copies(|module, export| {
        let file = read(module).ok_or_else(|| {
            let cause =
                format!("\"{export}\" cannot be inlined, as the module \"{}\" cannot be read.", module.specifier);
            let remedy = "Check the path, which starts at the config's folder.";
            Diagnostic::new(Code::CannotInline, Severity::Error, &module.place, &cause, remedy)
        })?;
        let source = Source::new(&file.text);
        copy(&parse(source, &file.path)?, source, export).map_err(|mut fault| {
            fault.cause = format!("\"{export}\" cannot be inlined: {}.", fault.cause);
            fault.error(Code::CannotInline, &Text::new(&file.path, &file.text))
        })
    })
}

fn copy(program: &Program, source: Source, export: &str) -> Result<AdviceCopy, Fault> {
    let collected = collect(program, source, Interest::default());
    let outline = outline(program, &collected.facts);
    let top = names::TopLevel::of(program, source, &outline);
    let refusal = |cause: &str, remedy: &str| Fault::new(first_mention(program, source, export), cause, remedy);
    let (index, function) = declaration(&collected.facts, &outline, export).ok_or_else(|| {
        let names = outline.exports.iter().map(|(name, _)| name.as_str());
        if outline.stars.is_empty() && names.clone().all(|name| name != export) {
            let cause = "this module does not export it";
            return match nearest(export, names) {
                Some(other) => {
                    Fault::new(first_mention(program, source, other), cause, format!("Did you mean \"{other}\"?"))
                }
                None => refusal(cause, "Export it, or correct its name in the config."),
            };
        }
        refusal("this module does not declare it as a function", DECLARE_IT)
    })?;
    if top.may_replace(export, function.key.name()) {
        return Err(refusal(
            "this module can assign another function to it",
            "Declare it once, as a function or a `const`, and make the choice inside it.",
        ));
    }
    let whole = function.at..function.span.1;
    let uses = |holds: fn(&facts::Body) -> bool| function.body.as_ref().is_some_and(holds);
    let is_arrow = function.form == FunctionForm::Arrow;
    if uses(|it| it.uses_this || it.uses_super || it.uses_eval)
        || (is_arrow && uses(|it| it.uses_arguments || it.uses_new_target))
    {
        return Err(Fault::new(
            whole,
            "it has `eval`, or takes `this`, `super` or `arguments` from where it stands",
            MOVE_IT,
        ));
    }

    let comments = &collected.facts.comments;
    let mut result = Err(Fault::new(whole.clone(), "its function cannot be found", MOVE_IT));
    let mut read = |found: Found| {
        result = names::resolve(&found, source, &top, function.own_name.as_deref().map(|own| (own, export))).and_then(
            |names| {
                let mut edits = [names.edits, erase::edits(&found, source, comments)?].concat();
                edits.extend(comments.iter().map(|it| (it.0..it.1, vec![Piece::Text(" ".into())])));
                edits.sort_by_key(|(range, _)| (range.start, !range.is_empty(), std::cmp::Reverse(range.end)));
                let pieces = |first: Option<Span>, last: Option<Span>| {
                    first
                        .zip(last)
                        .map(|(first, last)| apply(source, source.offset(first.lo)..source.offset(last.hi), &edits))
                        .unwrap_or_default()
                };
                let text = |text: &str| vec![Piece::Text(text.into())];
                let body = match found.expression.map(Spanned::span) {
                    Some(span) => [text("return ("), pieces(Some(span), Some(span)), text(");")].concat(),
                    None => {
                        pieces(found.statements.first().map(Spanned::span), found.statements.last().map(Spanned::span))
                    }
                };
                let (first, last) = (found.parameters.first(), found.parameters.last());
                let parameters = pieces(first.copied().map(pattern_span), last.copied().map(pattern_span));
                Ok(AdviceCopy {
                    is_async: function.modifiers.contains(&Modifier::Async),
                    is_generator: function.modifiers.contains(&Modifier::Generator),
                    parameters,
                    body,
                    has_simple_parameters: found.parameters.iter().all(|it| it.is_ident()),
                    gives_value: names.gives_value,
                    is_from_module: outline.has_module_syntax,
                    reads: names.reads.filter(|_| !uses(|it| it.uses_arguments)),
                })
            },
        );
    };
    program.visit_with(&mut Finder { address: collected.nodes.functions[index], read: &mut read });
    let copy = result?;
    let text = spell(&copy);
    let parse_as = |syntax| attempt(Source::new(&text), syntax).ok();
    if parse_as(Syntax::default()).is_none() {
        return Err(Fault::new(
            whole,
            "it has JSX, or TypeScript that is more than types, such as an enum or `private`",
            MOVE_IT,
        ));
    }
    if parse_as(Syntax::Typescript(TsSyntax::default())).is_none_or(|program| erase::has_types(&program)) {
        let cause = "a TypeScript file would take a part of it for a type, as with `a < b, c > (d)`";
        return Err(Fault::new(whole, cause, "Put the comparison or the branch into a variable of its own."));
    }
    Ok(copy)
}

fn declaration<'f>(facts: &'f facts::Facts, outline: &Outline, export: &str) -> Option<(usize, &'f facts::Function)> {
    let (_, Export::Local(local)) = outline.exports.iter().rfind(|(name, _)| name == export)? else { return None };
    facts.functions.iter().enumerate().rfind(|(_, it)| {
        let is_named =
            it.key.name() == Some(local) || (it.own_name.as_ref() == Some(local) && it.key.name() == Some(export));
        let is_top_level = it.context.once && it.context.block.0 == 0 && it.member_of.is_none();
        is_named && is_top_level && it.body.is_some() && (it.is_variable || it.modifiers.contains(&Modifier::Export))
    })
}

/// Where the code first has `name` as a variable, a property or a string. Failing that, it is the start of the file.
fn first_mention(program: &Program, source: Source, name: &str) -> Range<usize> {
    let mut finder = MentionFinder { name, spans: Vec::new() };
    program.visit_with(&mut finder);
    finder.spans.iter().map(|span| source.offset(span.lo)).min().map_or(0..0, |at| at..at + name.len())
}

struct MentionFinder<'n> {
    name: &'n str,
    spans: Vec<Span>,
}

impl Visit for MentionFinder<'_> {
    fn visit_ident(&mut self, node: &Ident) {
        self.spans.extend((node.sym == self.name).then_some(node.span));
    }

    fn visit_ident_name(&mut self, node: &IdentName) {
        self.spans.extend((node.sym == self.name).then_some(node.span));
    }

    fn visit_str(&mut self, node: &Str) {
        let after_quote = node.span.with_lo(node.span.lo + BytePos(1));
        self.spans.extend((node.value.as_str() == Some(self.name)).then_some(after_quote));
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        visit_operands(node, self);
    }
}

/// The edits are in order. One that lies inside another gives way to it.
fn apply(source: Source, range: Range<usize>, edits: &[Edit]) -> Vec<Piece> {
    let (mut pieces, mut done) = (Vec::new(), range.start);
    for (edited, replacement) in edits.iter().filter(|(edited, _)| edited.end <= range.end) {
        if edited.start >= done {
            pieces.push(Piece::Text(source.text[done..edited.start].into()));
            pieces.extend(replacement.iter().cloned());
            done = edited.end;
        }
    }
    pieces.push(Piece::Text(source.text[done..range.end].into()));
    pieces
}

/// The copy as a function, with a stand-in for each free name.
fn spell(copy: &AdviceCopy) -> String {
    let [parameters, body] = [&copy.parameters, &copy.body].map(|pieces| {
        let texts = pieces.iter().map(|it| match it {
            Piece::Text(text) => text.as_str(),
            Piece::Proceed(_) => "free(",
            _ => "free",
        });
        texts.collect::<String>()
    });
    let (is_async, star) = (if copy.is_async { "async " } else { "" }, if copy.is_generator { "*" } else { "" });
    format!("{is_async}function{star} copy({parameters}) {{ {body} }}")
}

/// Hands the function at an address to `read`.
struct Finder<'r> {
    address: usize,
    read: &'r mut dyn FnMut(Found),
}

impl Visit for Finder<'_> {
    fn visit_function(&mut self, node: &Function) {
        if let Some(body) = node.body.as_ref().filter(|_| address(node) == self.address) {
            let parameters =
                node.params.iter().map(|it| &it.pat).filter(|it| it.as_ident().is_none_or(|it| it.sym != "this"));
            (self.read)(Found { parameters: parameters.collect(), statements: &body.stmts, expression: None });
        }
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        if address(node) == self.address {
            let statements = node.body.as_function_body().map_or(&[][..], |body| &body.stmts);
            (self.read)(Found {
                parameters: node.params.iter().collect(),
                statements,
                expression: node.body.as_expr().map(|it| &**it),
            });
        }
    }
}

impl Found<'_> {
    fn visit_with(&self, visitor: &mut impl Visit) {
        self.parameters.iter().for_each(|parameter| parameter.visit_with(visitor));
        self.statements.visit_with(visitor);
        self.expression.iter().for_each(|expression| expression.visit_with(visitor));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The copy of `note` with no spaces, or the text from the place of its refusal on.
    fn copy_of(text: &str) -> Result<String, &str> {
        let source = Source::new(text);
        match copy(&parse(source, "a.ts").unwrap(), source, "note") {
            Ok(copy) => Ok(spell(&copy).replace(' ', "")),
            Err(fault) => Err(&text[fault.range.start..]),
        }
    }

    #[test]
    fn comments_between_tokens_change_nothing() {
        for (text, expected) in [
            ("export const note = (... /* a */ all) => {};", "functioncopy(...all){}"),
            ("export const note = (...all: T[]) => {};", "functioncopy(...all){}"),
            ("export function note(a /* ? */ ? /* : */ : T, b /* c */ ?) {}", "functioncopy(a,b){}"),
            ("export function note() { let a! // b!\n: T; let c // d?\n: T }", "functioncopy(){leta;letc;}"),
        ] {
            assert_eq!(copy_of(text).as_deref(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn a_refusal_points_at_code() {
        assert_eq!(copy_of("/* note */ let noted; export const note = f();"), Err("note = f();"));
        assert_eq!(copy_of("/* note */ export function notes() {}"), Err("notes() {}"));
        assert_eq!(copy_of("/* note */ exports['note'] = f();"), Err("note'] = f();"));
    }
}
