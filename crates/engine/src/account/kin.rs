//! Finds the types that a class takes its shape or code from without naming them outright, as `Pick<Admin, "remove">`
//! and an alias do. Pointcuts do not count them as supertypes, but a guard on one of them is meant for the class.

use crate::facts::{Class, Reference, Span};
use crate::text::{is_identifier_char, leading_word};

/// TypeScript's types that keep the members of their first argument.
const KEEPERS: [&str; 5] = ["Pick", "Omit", "Partial", "Required", "Readonly"];
const MAX_ALIASES: usize = 16;

/// The dotted names that its `extends` and `implements` lead to, the plain ones too. `slice` gives the text of a span.
pub fn kin_of<'s>(class: &Class, source: &'s str, slice: impl Fn(Span) -> &'s str) -> Vec<String> {
    let mut names = Vec::from_iter(class.extends.as_ref().and_then(dotted));
    names.extend(class.implements.iter().map(|ty| named_by(slice(ty.span)).to_string()));
    let mut next = 0;
    while let Some(name) = names.get(next).filter(|_| next < MAX_ALIASES) {
        let parts = alias_of(name, source).unwrap_or_default().split('&').map(named_by);
        let new: Vec<_> = parts.filter(|it| !it.is_empty() && !names.iter().any(|known| known == it)).collect();
        names.extend(new.into_iter().map(String::from));
        next += 1;
    }
    names
}

fn dotted(reference: &Reference) -> Option<String> {
    match reference {
        Reference::Name { name, .. } | Reference::Typed { name: Some(name), .. } => Some(name.clone()),
        Reference::Member { object, name } => Some(format!("{}.{name}", dotted(object)?)),
        _ => None,
    }
}

/// Empty for a call.
fn named_by(text: &str) -> &str {
    let text = text.trim_start();
    let (name, rest) = text.split_at(text.find(|c| !is_identifier_char(c) && c != '.').unwrap_or(text.len()));
    match rest.strip_prefix('<') {
        Some(arguments) if KEEPERS.contains(&name) => named_by(arguments),
        _ if rest.starts_with('(') => "",
        _ => name,
    }
}

/// What `type name` or `const name` is set to, up to the end of its line.
fn alias_of<'s>(name: &str, source: &'s str) -> Option<&'s str> {
    ["type ", "const "].iter().flat_map(|keyword| source.match_indices(keyword)).find_map(|(at, keyword)| {
        let rest = &source[at + keyword.len()..];
        let line = rest.split([';', '\n']).next().filter(|_| leading_word(rest) == name)?;
        Some(line.split_once('=')?.1)
    })
}
