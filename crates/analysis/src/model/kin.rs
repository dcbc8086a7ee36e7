//! Finds the types that a class takes its shape or code from without naming them outright, as `Pick<Admin, "remove">`
//! and an alias do. Pointcuts do not count them as supertypes, but a guard on one of them is meant for the class.

use weftwork_facts::{Class, Facts, Reference, TypeForm};

/// TypeScript's types that keep the members of their first argument.
const KEEPERS: [&str; 5] = ["Pick", "Omit", "Partial", "Required", "Readonly"];

/// The dotted names that its `extends` and `implements` lead to, the plain ones too.
pub fn kin_of(class: &Class, facts: &Facts) -> Vec<String> {
    let mut names = Vec::from_iter(class.extends.as_ref().and_then(dotted));
    class.implements.iter().for_each(|ty| add_names(&ty.form, &mut names));
    let mut next = 0;
    while let Some(name) = names.get(next).cloned() {
        let aliases = facts.aliases.iter().filter(|alias| alias.name == name);
        aliases.for_each(|alias| add_names(&alias.target, &mut names));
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

fn add_names(ty: &TypeForm, names: &mut Vec<String>) {
    match ty {
        TypeForm::Named(name, arguments) => match arguments.first() {
            Some(kept) if KEEPERS.contains(&name.as_str()) => add_names(kept, names),
            _ if names.contains(name) => {}
            _ => names.push(name.clone()),
        },
        TypeForm::Intersection(parts) => parts.iter().for_each(|part| add_names(part, names)),
        _ => {}
    }
}
