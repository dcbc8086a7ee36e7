//! Finds the code that other tools know by its spelling, which must therefore stay. `weftwork_facts::spelling` has the lists.

use weftwork_facts::spelling::{INLINE_SNAPSHOTS, MACROS, NAMES_MODULE, REPLACED, TAKES_URL};
use weftwork_facts::{Binding, Chain, Link, LinkForm, Reference, UrlArgument};
use weftwork_text::literal::{Literal, read_value, skip_trivia};
use weftwork_text::words::leading_word;

/// A read such as `Size.Small` or `process.env.API` that the host replaces by its value.
pub struct Constant(Vec<String>);

impl Constant {
    /// `None` for what is no path of names and literal keys.
    pub fn parse(spelling: &str) -> Option<Self> {
        let mut names = Vec::new();
        let mut rest = skip_trivia(spelling);
        while !rest.is_empty() {
            if let Some(key) = rest.strip_prefix('[') {
                let (value, length) = read_value(key)?;
                names.push(if let Literal::String(name) = value { name } else { value.to_string() });
                rest = skip_trivia(&key[length..]).strip_prefix(']')?;
            } else {
                rest = skip_trivia(rest.strip_prefix('.').unwrap_or(rest));
                let name = Some(leading_word(rest)).filter(|name| !name.is_empty())?;
                names.push(name.into());
                rest = &rest[name.len()..];
            }
            rest = skip_trivia(rest);
        }
        Some(Self(names))
    }

    /// How many links of the chain spell it.
    fn links_in(&self, chain: &Chain) -> Option<usize> {
        let (base, keys) = self.0.split_first()?;
        let links = chain.links.get(..keys.len()).filter(|_| chain.base_name.as_ref() == Some(base))?;
        let is_spelled = links.iter().zip(keys).all(|(link, key)| link.key.name() == Some(key) && !link.optional);
        (is_spelled && !keys.is_empty()).then_some(keys.len())
    }
}

fn global_name(chain: &Chain) -> Option<&str> {
    if let Reference::Name { name, binding: Binding::Global, .. } = &chain.base { Some(name) } else { None }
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

/// How many of its first links are a macro, or are replaced by the host. A method keeps its call.
pub fn spelled_links(chain: &Chain, constants: &[Constant]) -> usize {
    let count = constants.iter().filter_map(|constant| constant.links_in(chain)).max().unwrap_or(chain.macro_links);
    let is_called = count > chain.macro_links && chain.links.get(count).is_some_and(|it| it.form == LinkForm::Call);
    count + usize::from(is_called)
}

/// Whether link `n` is a call that a bundler or a test runner looks for.
pub fn is_found_by_tools(chain: &Chain, n: usize) -> bool {
    let Some(name) = chain.callee_name(n) else { return false };
    let is_of_runner = n == 1 && chain.base_name.as_deref().is_some_and(|base| MACROS.runners.contains(&base));
    let url = if name == "URL" { UrlArgument::Relative } else { UrlArgument::Url };
    (TAKES_URL.contains(&name) && chain.links[n].url == Some(url))
        || INLINE_SNAPSHOTS.contains(&name)
        || (NAMES_MODULE.contains(&name) && is_of_runner)
}
