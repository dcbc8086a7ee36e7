//! The two packages that a program can import Weftwork from. The engine knows their modules by the first one's name.

use std::borrow::Cow;

pub const FULL: &str = "weftwork";
/// It has what a running program needs, and no compiler.
pub const RUNTIME_ONLY: &str = "weftwork-runtime";
pub const ALL: [&str; 2] = [FULL, RUNTIME_ONLY];

/// `weftwork/aspects` for `weftwork-runtime/aspects`. Any other specifier stays.
pub fn canonical(specifier: &str) -> Cow<'_, str> {
    moved(specifier, RUNTIME_ONLY, FULL)
}

/// The specifier of the same module in `package`.
pub fn within<'s>(package: &str, canonical: &'s str) -> Cow<'s, str> {
    moved(canonical, FULL, package)
}

fn moved<'s>(specifier: &'s str, from: &str, to: &str) -> Cow<'s, str> {
    match specifier.strip_prefix(from).filter(|rest| rest.is_empty() || rest.starts_with('/')) {
        Some(rest) => format!("{to}{rest}").into(),
        None => specifier.into(),
    }
}
