//! Finds the types that a declaration takes its shape or code from without naming them outright, as `Pick<Admin, "remove">`
//! and an alias do. Pointcuts do not count them as supertypes, but a guard on one of them is meant for the class.

use weftwork_facts::{Alias, Class, Context, Facts, Reference, TypeForm};

use super::{File, Home, TypeName};

/// TypeScript's types that keep the members of their first argument.
const KEEPERS: [&str; 5] = ["Pick", "Omit", "Partial", "Required", "Readonly"];

/// The dotted names that its `extends` and `implements` lead to, the plain ones too.
pub fn kin_of_class(class: &Class, facts: &Facts) -> Vec<String> {
    let mut search = Search::new(facts);
    if let Some(base) = class.extends.as_ref().and_then(dotted) {
        search.name(&base, &[]);
    }
    class.implements.iter().for_each(|ty| search.form(&ty.form));
    search.names
}

/// The dotted names that an alias leads to, after its own.
pub fn kin_of_alias(name: &str, facts: &Facts) -> Vec<String> {
    let mut search = Search::new(facts);
    search.name(name, &[]);
    search.names.split_off(1)
}

impl File<'_> {
    /// Those of the names that have a declaration to look for. Only guards need them.
    pub(super) fn kin(&self, names: impl FnOnce() -> Vec<String>, context: &Context) -> Vec<TypeName> {
        let names = if self.config.has_guards() { names() } else { Vec::new() };
        names.iter().map(|name| self.type_name(name, context)).filter(|it| it.home != Home::Global).collect()
    }
}

struct Search<'f> {
    aliases: &'f [Alias],
    names: Vec<String>,
}

impl<'f> Search<'f> {
    fn new(facts: &'f Facts) -> Self {
        Self { aliases: &facts.aliases, names: Vec::new() }
    }

    fn form(&mut self, form: &TypeForm) {
        match form {
            TypeForm::Named(name, arguments) => match arguments.first() {
                Some(kept) if KEEPERS.contains(&name.as_str()) => self.form(kept),
                _ => self.name(name, arguments),
            },
            TypeForm::Intersection(parts) => parts.iter().for_each(|part| self.form(part)),
            TypeForm::Mapped(source) => self.form(source),
            _ => {}
        }
    }

    /// An alias also leads to what is given for those of its parameters that it leads to.
    fn name(&mut self, name: &str, arguments: &[TypeForm]) {
        let is_new = !self.has(name);
        if is_new {
            self.names.push(name.into());
        }
        for alias in self.aliases.iter().filter(|alias| alias.name == name) {
            if is_new {
                self.form(&alias.target);
            }
            for (position, parameter) in alias.parameters.iter().enumerate() {
                match arguments.get(position) {
                    _ if !self.has(&parameter.name) => {}
                    Some(argument) => self.form(argument),
                    None if is_new => self.form(&parameter.default),
                    None => {}
                }
            }
        }
    }

    fn has(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }
}

fn dotted(reference: &Reference) -> Option<String> {
    match reference {
        Reference::Name { name, .. } | Reference::Typed { name: Some(name), .. } => Some(name.clone()),
        Reference::Member { object, name } => Some(format!("{}.{name}", dotted(object)?)),
        _ => None,
    }
}
