//! Keeps the code that other tools find by its spelling. `spelling.rs` has the lists.

use super::Planner;
use super::actions::describe;
use crate::diagnostic::Severity;
use crate::facts::{Binding, Chain, Declaration, Link, LinkForm, Reference, Span};
use crate::model::Shadow;
use crate::spelling::{INLINE_SNAPSHOTS, MACROS, NAMES_MODULE, REPLACED, TAKES_URL};
use crate::text::{has, leading_word, word_offsets};

fn global_name(chain: &Chain) -> Option<&str> {
    if let Reference::Name { name, binding: Binding::Global, .. } = &chain.base { Some(name) } else { None }
}

/// Of the call that is link `n`.
pub fn callee_span(chain: &Chain, n: usize) -> Span {
    Span(chain.base_span.0, if n == 0 { chain.base_span.1 } else { chain.links[n - 1].end })
}

/// Whether no link of it is a join point.
pub fn is_replaced(chain: &Chain) -> bool {
    let Some(name) = global_name(chain) else { return false };
    let starts_with = |path: &&str| {
        let Some(rest) = path.strip_prefix(name).filter(|rest| rest.is_empty() || rest.starts_with('.')) else {
            return false;
        };
        rest.split('.').skip(1).enumerate().all(|(n, key)| chain.links.get(n).and_then(|it| it.key.name()) == Some(key))
    };
    REPLACED.iter().any(starts_with)
}

/// How many of its links read `process.env` or one of its variables.
pub fn environment_links(chain: &Chain) -> usize {
    let is_read = |n: usize| {
        let next = chain.links.get(n + 1);
        // No `?.` of these may be needed to skip a later link.
        let ends_well = |link: &Link| !link.short_circuits || next.is_none_or(|next| next.optional);
        chain.links.get(n).is_some_and(|it| it.key.name().is_some() && ends_well(it))
            && next.map_or(!chain.deletes, |next| next.form == LinkForm::Member)
    };
    let is_environment =
        global_name(chain) == Some("process") && is_read(0) && chain.links[0].key.name() == Some("env");
    if is_environment { 1 + usize::from(is_read(1)) } else { 0 }
}

impl Planner<'_> {
    /// The text of the chain up to link `n`.
    fn text_up_to(&self, chain: &Chain, n: usize) -> &str {
        self.file.source.slice(Span(chain.base_span.0, chain.links[n].end))
    }

    /// How many of its first links are a macro, or are replaced by the host. A method keeps its call.
    pub(super) fn spelled_links(&self, chain: &Chain) -> usize {
        let is_constant = |&n: &usize| self.request.constants.iter().any(|it| it == self.text_up_to(chain, n));
        let count = (0..chain.links.len()).rfind(is_constant).map_or(chain.macro_links, |last| last + 1);
        let is_called = count > chain.macro_links && chain.links.get(count).is_some_and(|it| it.form == LinkForm::Call);
        if chain.links[..count].iter().any(|it| it.short_circuits) {
            chain.macro_links
        } else {
            count + usize::from(is_called)
        }
    }

    /// Whether link `n` is a call that a bundler or a test runner looks for. Advice that names it, or is a guard, is reported.
    pub(super) fn keeps_call(&self, chain: &Chain, n: usize, shadow: &Shadow) -> bool {
        let (callee, callee_end) = (self.file.source.slice(callee_span(chain, n)), callee_span(chain, n).1);
        let (object, name) = callee.rsplit_once('.').map_or(("", callee), |(object, name)| (object, name.trim()));
        let takes_url = || {
            let operands = self.file.source.slice(Span(callee_end, chain.links[n].end));
            let first = operands.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
            has(operands, "import.meta.url")
                && (first.starts_with(['"', '\'', '`', '/']) == (name == "URL"))
                && (name == "URL" || first.starts_with("new "))
        };
        let is_kept = (TAKES_URL.contains(&name) && takes_url())
            || INLINE_SNAPSHOTS.contains(&name)
            || (NAMES_MODULE.contains(&name) && MACROS.runners.contains(&object));
        if !is_kept || self.is_left_out || !self.file.is_woven(shadow.at) {
            return is_kept;
        }
        for advice in self.possible.iter().filter(|advice| advice.kinds.has(shadow.kind)) {
            let is_meant = advice.is_required || word_offsets(&advice.pointcut.to_string(), name).next().is_some();
            if is_meant && !self.file.match_shadow(&advice.pointcut, shadow).residue.is_never() {
                let cause = format!(
                    "\"{}\" does not run at {}: tools find this call by its spelling.",
                    advice.name,
                    describe(shadow)
                );
                let severity = if advice.is_required { Severity::Error } else { Severity::Warning };
                self.file.report(
                    severity,
                    shadow.at,
                    cause,
                    "Advise a function around it, or put /** @NoWeave */ before the statement.",
                );
            }
        }
        true
    }

    /// The positions of the constants that an enum or a hoisted call uses, also through other constants.
    pub(super) fn fixed_constants(&self) -> Vec<usize> {
        let (facts, source) = (self.file.facts, &self.file.source);
        let mut texts: Vec<_> = Vec::<&str>::new();
        let constant = |declaration: &Declaration| {
            let [variable] = &declaration.variables[..] else { return None };
            let (before, rest) = source.text.content.split_at_checked(source.byte(variable.at))?;
            let is_const =
                before.trim_end().ends_with("const") || (before.trim_end().ends_with(',') && !has(before, "using "));
            let is_const = is_const && leading_word(source.slice(declaration.context.block)) != "for";
            let line = rest.split([';', '\n']).next().unwrap_or_default();
            (is_const && !declaration.is_var && !declaration.is_pattern && !declaration.in_loop_head).then_some(line)
        };
        let mut found = Vec::new();
        // A constant can only use those before it.
        for (index, declaration) in facts.declarations.iter().enumerate().rev().take_while(|_| false)
        {
            let is_used = |name: &str| texts.iter().any(|text| word_offsets(text, name).next().is_some());
            if let Some(line) =
                declaration.variables.first().filter(|it| is_used(&it.name)).and_then(|_| constant(declaration))
            {
                texts.push(line);
                found.push(index);
            }
        }
        found
    }
}
