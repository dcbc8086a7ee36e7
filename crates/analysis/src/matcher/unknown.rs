//! The third answer: what neither the build nor a run-time test can decide.

use super::{Residue, Test};

const CHECKER: &str = "set \"types\": \"checker\" in the config";

#[derive(Debug, Clone, PartialEq)]
pub enum Unknown {
    /// The part of a signature that has no written type.
    Type(&'static str),
    /// The declaration of what is called, read or written.
    Declaration,
    Receiver,
    /// The key is computed.
    Key,
    /// The receiver is a union, and only some of its interfaces match.
    Union,
    /// The type whose supertypes cannot be followed.
    Lineage(String),
    /// The specifier of an import that does not resolve.
    Import(String),
    /// An import may lead anywhere, and there is no index to follow it.
    NoIndex,
}

impl Unknown {
    /// It completes "…cannot be decided, as".
    pub fn why(&self) -> String {
        match self {
            Unknown::Type(what) => format!("its {what} is not written"),
            Unknown::Declaration => "the source does not show its declaration".into(),
            Unknown::Receiver => "the type of its receiver is not known".into(),
            Unknown::Key => "its key is computed".into(),
            Unknown::Union => "its receiver may have another interface".into(),
            Unknown::Lineage(name) => format!("the supertypes of {name} cannot be followed"),
            Unknown::Import(module) => format!("the import of \"{module}\" cannot be followed"),
            Unknown::NoIndex => "an import may be passed on from another file".into(),
        }
    }

    pub fn remedy(&self, uses_checker: bool) -> String {
        let own = match self {
            Unknown::Type(_) => "Write the type",
            Unknown::Declaration | Unknown::Receiver => "Give the receiver a type",
            Unknown::Key => return "Name the property, or put /** @NoWeave */ before the statement.".into(),
            Unknown::Union => {
                return "Narrow the receiver's type first, or name each interface in the pointcut.".into();
            }
            Unknown::Lineage(_) => "Name the class itself in the pointcut",
            Unknown::Import(_) => {
                return "Install that package, or add the alias to \"paths\" in tsconfig.json.".into();
            }
            Unknown::NoIndex => return "Run `weftwork compile` before the build, with the config in a file.".into(),
        };
        if uses_checker { format!("{own}.") } else { format!("{own}, or {CHECKER}.") }
    }
}

impl From<Unknown> for Residue {
    fn from(unknown: Unknown) -> Self {
        Residue::test(Test::Unknown(unknown))
    }
}

impl Residue {
    pub fn unknown(&self) -> Option<&Unknown> {
        self.tests().into_iter().find_map(|test| if let Test::Unknown(unknown) = test { Some(unknown) } else { None })
    }

    /// What holds whichever way the unknown parts fall.
    pub fn surely(self) -> Residue {
        self.assuming(false)
    }

    fn assuming(self, holds: bool) -> Residue {
        match self {
            Residue::Not(inner) => inner.assuming(!holds).negated(),
            Residue::And(parts) => Residue::all(parts.into_iter().map(|part| part.assuming(holds))),
            Residue::Or(parts) => Residue::any(parts.into_iter().map(|part| part.assuming(holds))),
            Residue::Test(test) if matches!(*test, Test::Unknown(_)) => holds.into(),
            decided => decided,
        }
    }
}
