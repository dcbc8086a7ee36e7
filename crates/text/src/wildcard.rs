//! The two wildcards of pointcuts: `*` in a name and `..` in a list. Neither backtracks.

use std::fmt::{self, Display};

/// An element of a list pattern.
#[derive(Debug, Clone, PartialEq)]
pub enum Item<T> {
    /// `..`: any number of elements.
    Gap,
    One(T),
}

impl<T> Item<T> {
    pub fn one(&self) -> Option<&T> {
        match self {
            Item::Gap => None,
            Item::One(pattern) => Some(pattern),
        }
    }
}

impl<T: Display> Display for Item<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Item::Gap => f.write_str(".."),
            Item::One(one) => one.fmt(f),
        }
    }
}

pub fn matches_name(pattern: &str, name: &str) -> bool {
    let Some(star) = pattern.bytes().position(|byte| byte == b'*') else { return pattern == name };
    let (first, others) = (&pattern[..star], &pattern[star + 1..]);
    let (middle, last) = others.rsplit_once('*').unwrap_or(("", others));
    let inner = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    inner.and_then(|inner| middle.split('*').try_fold(inner, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

pub fn matches_list<T, E>(pattern: &[Item<T>], list: &[E], mut matches: impl FnMut(&T, &E) -> bool) -> bool {
    // reached[n]: the items so far can take up exactly n elements.
    let mut reached = vec![false; list.len() + 1];
    reached[0] = true;
    for item in pattern {
        match item {
            Item::Gap => (1..reached.len()).for_each(|n| reached[n] |= reached[n - 1]),
            Item::One(one) => {
                (1..reached.len()).rev().for_each(|n| reached[n] = reached[n - 1] && matches(one, &list[n - 1]));
                reached[0] = false;
            }
        }
    }
    reached[list.len()]
}
