//! The kinds of join point, and which of them a pointcut can pick out.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Designator, Pointcut};

/// Lists each kind once, so that `ALL` cannot lack one.
macro_rules! kinds {
    ($($kind:ident = $name:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
        pub enum Kind {
            $(#[serde(rename = $name)] $kind,)*
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$kind),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }
    };
}

kinds! {
    Execution = "execution",
    Call = "call",
    Get = "get",
    Set = "set",
    Local = "local",
    Handler = "handler",
    Statement = "statement",
    StaticInitialization = "staticinitialization",
}

type Bits = u32;
const _: () = assert!(Kind::ALL.len() <= Bits::BITS as usize, "Kinds needs a bit for each kind");

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Vec<Kind>", into = "Vec<Kind>")]
pub struct Kinds(Bits);

impl Kinds {
    pub fn of(kind: Kind) -> Self {
        Self(1 << kind as Bits)
    }

    pub fn all() -> Self {
        Kind::ALL.to_vec().into()
    }

    pub fn has(self, kind: Kind) -> bool {
        self.0 & Self::of(kind).0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl From<Vec<Kind>> for Kinds {
    fn from(kinds: Vec<Kind>) -> Self {
        kinds.into_iter().map(Self::of).fold(Self::default(), Self::with)
    }
}

impl From<Kinds> for Vec<Kind> {
    fn from(kinds: Kinds) -> Self {
        Kind::ALL.iter().copied().filter(|&kind| kinds.has(kind)).collect()
    }
}

impl Designator {
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Designator::Member(kind, _) => Some(*kind),
            Designator::AnyExecution => Some(Kind::Execution),
            Designator::Handler(_) => Some(Kind::Handler),
            Designator::Statement(_) => Some(Kind::Statement),
            Designator::StaticInitialization(_) => Some(Kind::StaticInitialization),
            _ => None,
        }
    }
}

impl Pointcut {
    /// `None` where some alternative names no kind. A kind under `!` rules out, so it does not count.
    pub fn kinds(&self) -> Option<Kinds> {
        match self {
            Pointcut::And(parts) => parts.iter().filter_map(Pointcut::kinds).reduce(|a, b| Kinds(a.0 & b.0)),
            Pointcut::Or(parts) => parts.iter().try_fold(Kinds::default(), |all, part| Some(all.with(part.kinds()?))),
            Pointcut::Not(_) => None,
            Pointcut::Primitive(designator, _) => designator.kind().map(Kinds::of),
        }
    }

    /// Limits each alternative that names no kind to executions.
    pub fn with_default_kind(self) -> Pointcut {
        match self {
            _ if self.kinds().is_some() => self,
            Pointcut::Or(parts) => Pointcut::Or(parts.into_iter().map(Pointcut::with_default_kind).collect()),
            Pointcut::And(mut parts) => {
                let chosen = parts.iter().position(Pointcut::mentions_kind).unwrap_or(0);
                let limited = parts.remove(chosen).with_default_kind();
                parts.insert(chosen, limited);
                Pointcut::And(parts)
            }
            _ => Pointcut::And(vec![Pointcut::Primitive(Box::new(Designator::AnyExecution), 0..0), self]),
        }
    }

    fn mentions_kind(&self) -> bool {
        match self {
            Pointcut::And(parts) | Pointcut::Or(parts) => parts.iter().any(Pointcut::mentions_kind),
            _ => self.kinds().is_some(),
        }
    }
}
