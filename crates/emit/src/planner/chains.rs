//! Weaves property reads and calls. A run such as `a.b?.c(d)` is written out again as a whole, because `?.` skips
//! all that follows it.
//!
//! ```js
//! bank?.deposit(amount);
//! // becomes
//! (_link = bank) === null || _link === void 0
//!   ? void 0
//!   : (_link2 = _link.deposit, _call(site, this, _link, "deposit", _link2, [amount]));
//! ```

use weftwork_analysis::PlaceId;
use weftwork_analysis::spelled::{environment_links, is_replaced, spelled_links};
use weftwork_facts::{Chain, Key, LinkForm, Reference};
use weftwork_pointcut::Kind;
use weftwork_text::words::is_identifier;

use super::Planner;
use super::advice::{ALL_INPUTS, Core, Mode, Protocol};
use super::proofs::{PROOF, asking_link};
use super::writes::Storage;
use crate::edits::ChainEdit;

/// The most links that are written inside each other.
const MAX_NESTING: usize = 16;

/// A chain while it is written out.
struct Writing<'a> {
    /// Its position in the facts.
    index: usize,
    chain: &'a Chain,
    /// The expression for the links so far.
    code: String,
    /// Conditions under which the rest is skipped.
    guards: Vec<String>,
    /// Assignments that come after the guards and before `code`. They keep a long chain from nesting.
    steps: Vec<String>,
    temporaries: Vec<String>,
    /// The link that asks whether it was woven.
    asking: Option<usize>,
    /// The hook of React's whose call has advice.
    hook: Option<String>,
}

impl Writing<'_> {
    fn place(&self, n: usize) -> PlaceId {
        PlaceId::Link(self.index, n)
    }

    /// `code`, after the steps that it needs.
    fn after_steps(&mut self, code: &str) -> String {
        let steps = std::mem::take(&mut self.steps);
        if steps.is_empty() { code.into() } else { format!("({}, {code})", steps.join(", ")) }
    }

    fn guarded(&mut self, skipped: &str, code: &str) -> String {
        if self.guards.is_empty() {
            return code.into();
        }
        let (guards, code) = (std::mem::take(&mut self.guards), self.after_steps(code));
        format!("({} ? {skipped} : {code})", guards.join(" || "))
    }

    /// Adds a step that stores `value`, and gives the mark of the temporary that has it.
    fn hold(&mut self, value: String) -> String {
        if self.temporaries.contains(&value) {
            return value;
        }
        let mark = mark(self.temporaries.len());
        self.steps.push(format!("{mark} = {value}"));
        self.temporaries.push(mark.clone());
        mark
    }

    /// What stands between the parentheses of link `n`.
    fn operands(&self, n: usize) -> String {
        if self.asking == Some(n) { format!("$arguments{n}, {PROOF}") } else { format!("$arguments{n}") }
    }

    fn arguments(&self, n: usize) -> String {
        match self.chain.links[n].form {
            LinkForm::Template => format!("`$template{n}`"),
            _ => format!("({})", self.operands(n)),
        }
    }

    /// A template keeps its own strings object, as it is still a tagged template at the same place.
    fn argument_list(&self, n: usize) -> String {
        match self.chain.links[n].form {
            LinkForm::Template => format!("{}{}", mark("list"), self.arguments(n)),
            _ => format!("[{}]", self.operands(n)),
        }
    }

    /// `== null` would also take `document.all` for nothing.
    fn skip_if_nullish(&mut self, value: String) -> String {
        let held = self.hold(value);
        let last = self.steps.pop().unwrap_or(held.clone());
        let tested = self.after_steps(&last);
        self.guards.push(format!("({tested}) === null || {held} === void 0"));
        held
    }
}

impl Planner<'_> {
    pub(super) fn plan_chains(&mut self) {
        for (index, chain) in self.file.facts.chains.iter().enumerate() {
            let may_ask = self.output.may_ask && !is_replaced(chain);
            let asking = may_ask.then(|| asking_link(chain, self.output.is_left_out)).flatten();
            let is_advised = |n| self.analysis.advised(PlaceId::Link(index, n)).is_some();
            if asking.is_some() || (0..chain.links.len()).any(is_advised) {
                self.plan_chain(index, chain, asking);
            }
        }
    }

    fn plan_chain(&mut self, index: usize, chain: &Chain, asking: Option<usize>) {
        let mut it = Writing {
            index,
            chain,
            code: "$base".into(),
            guards: Vec::new(),
            steps: Vec::new(),
            temporaries: Vec::new(),
            asking,
            hook: None,
        };
        let spelled = spelled_links(chain, self.file.input.constants);
        for n in 0..spelled {
            it.code = match chain.links[n].form {
                LinkForm::Member => self.spell(storage(chain, n), &it.code, &format!("$key{n}")),
                _ => format!("{}{}", it.code, it.arguments(n)),
            };
        }
        let mut n = if spelled == 0 { self.read_environment(&mut it) } else { spelled };
        while n < chain.links.len() {
            n += self.link(&mut it, n);
        }
        let code = match chain.deletes {
            true => it.guarded("true", &format!("delete {}", it.code)),
            false => it.guarded("void 0", &it.code.clone()),
        };
        let mut code = it.after_steps(&code);
        // Fast Refresh must see which hooks are called.
        if let Some(hook) = &it.hook {
            code = format!("true ? {code} : {hook}()");
        }
        let names: Vec<_> = it.temporaries.iter().map(|_| self.module.fresh("link")).collect();
        let mut code = it.temporaries.iter().zip(&names).fold(code, |code, (mark, name)| code.replace(mark, name));
        for export in ["apply", "list"] {
            if code.contains(&mark(export)) {
                code = code.replace(&mark(export), &self.module.runtime(export));
            }
        }
        let code = self.module.expression(&code);
        let declare = self.declare_temporaries(&names);
        self.plan.chains.push(ChainEdit { index, links: chain.links.len(), code, declare });
    }

    /// Any bundler may replace `process.env.NAME`, so the read keeps its spelling inside the advice, and a host need have
    /// no `process`. Gives how many links it wrote.
    fn read_environment(&mut self, it: &mut Writing) -> usize {
        let chain = it.chain;
        let count = environment_links(chain);
        let mut reads = Vec::new();
        for (n, link) in chain.links[..count].iter().enumerate() {
            reads.push(self.access(it.place(n), if n + 1 == count { Storage::Supplied } else { storage(chain, n) }));
            let member = self.spell(storage(chain, n), "", "");
            it.code += &if link.optional { format!("?.{}", member.trim_start_matches('.')) } else { member };
        }
        if reads.iter().any(Option::is_some) {
            let spelled = std::mem::replace(&mut it.code, format!("{}()", self.module.runtime("hostProcess")));
            for (n, read) in reads.iter().enumerate() {
                let (key, is_last) = (storage(chain, n).constant_key().unwrap_or_default(), n + 1 == count);
                let accessor = if is_last { format!(", () => {spelled}") } else { String::new() };
                it.code = match read {
                    Some(get) => format!("$at{n}({}({}, {}, {key}{accessor}))", get.function, get.leading, it.code),
                    None if is_last => format!("({}, {spelled})", it.code),
                    None => self.spell(storage(chain, n), &it.code, &key),
                };
            }
        }
        count
    }

    /// Writes link `n`, with the next if that uses it as a method or a class. Gives how many it wrote.
    fn link(&mut self, it: &mut Writing, n: usize) -> usize {
        let link = &it.chain.links[n];
        if !link.short_circuits {
            it.code = it.guarded("void 0", &it.code.clone());
        }
        if link.optional {
            it.code = it.skip_if_nullish(it.code.clone());
        } else if it.code.matches("$at").count() > MAX_NESTING {
            it.code = it.hold(it.code.clone());
        }
        let next = it.chain.links.get(n + 1).map(|next| next.form);
        match (link.form, next) {
            (LinkForm::Member, Some(LinkForm::Call | LinkForm::Template)) => {
                self.method_call(it, n);
                return 2;
            }
            (LinkForm::Member, _) => self.read(it, n),
            _ => self.function_call(it, n),
        }
        1
    }

    fn read(&mut self, it: &mut Writing, n: usize) {
        let storage = storage(it.chain, n);
        let key = storage.constant_key().unwrap_or(format!("$key{n}"));
        it.code = match self.access(it.place(n), storage) {
            Some(get) => {
                let object = if matches!(storage, Storage::Super(_)) { "this" } else { &it.code };
                format!("$at{n}({}({}, {object}, {key}{}))", get.function, get.leading, get.accessor)
            }
            None => format!("$at{n}({})", self.spell(storage, &it.code, &key)),
        };
    }

    fn method_call(&mut self, it: &mut Writing, n: usize) {
        let call = &it.chain.links[n + 1];
        let storage = storage(it.chain, n);
        let advised = self.call_function(it, n + 1, "call");
        let leaves_guards = !call.short_circuits && !it.guards.is_empty();
        if advised.is_none() && !call.optional && !leaves_guards {
            let method = self.spell(storage, &it.code, &format!("$key{n}"));
            it.code = format!("$at{n}($at{n}({method}){})", it.arguments(n + 1));
            return;
        }

        // React Compiler refuses a temporary inside a `try`.
        let is_simple =
            !call.optional && !leaves_guards && matches!(storage, Storage::Property(Key::Name { private: false, .. }));
        if let Some(start) = advised.as_ref().filter(|_| is_simple && self.file.is_inside_react(&it.chain.context)) {
            let (find, key) = (self.module.runtime("methodOf"), storage.constant_key().unwrap_or_default());
            it.code = format!("$at{n}({start}, ...{find}({}, {key}), {}))", it.code, it.argument_list(n + 1));
            return;
        }

        // The object, the key and the method are each evaluated once, before the arguments.
        let object = if matches!(storage, Storage::Super(_)) { "this".into() } else { it.hold(it.code.clone()) };
        let key = storage.constant_key().unwrap_or_else(|| match advised {
            Some(_) => it.hold(format!("{}($key{n})", self.module.runtime("propertyKey"))),
            None => it.hold(format!("$key{n}")),
        });
        let mut method = format!("$at{n}({})", self.spell(storage, &object, &key));
        if leaves_guards {
            method = it.guarded("void 0", &method);
        }
        method = if call.optional { it.skip_if_nullish(method) } else { it.hold(method) };
        let list = it.argument_list(n + 1);
        it.code = match advised {
            Some(start) => format!("$at{n}({start}, {object}, {key}, {method}, {list}))"),
            None => format!("$at{n}({}({method}, {object}, {list}))", mark("apply")),
        };
    }

    fn function_call(&mut self, it: &mut Writing, n: usize) {
        let is_new = it.chain.links[n].form == LinkForm::New;
        let advised = self.call_function(it, n, if is_new { "construct" } else { "call" });
        it.code = match advised {
            Some(start) => format!("$at{n}({start}, void 0, void 0, {}, {}))", it.code, it.argument_list(n)),
            None if is_new => format!("$at{n}(new ({}){})", it.code, it.arguments(n)),
            None => format!("$at{n}({}{})", it.code, it.arguments(n)),
        };
    }

    /// The start of the call that runs the advice, up to `this`, for link `n`.
    fn call_function(&mut self, it: &mut Writing, n: usize, core: &'static str) -> Option<String> {
        let place = self.enter(it.place(n))?;
        let site = self.site(&place.shadow);
        // The runtime words its TypeError as the engine would have.
        if let Some(callee) = callee_path(it.chain, n).filter(|callee| *callee != place.shadow.member.name) {
            self.add_to_site(site, "callee", &callee);
        }
        if it.chain.calls_hook(n) && self.file.is_inside_react(&it.chain.context) {
            it.hook = Some(if n == 0 { "$base".into() } else { format!("$base.{}", it.chain.callee_name(n)?) });
        }
        let protocol = Protocol {
            kind: Kind::Call,
            inputs: ALL_INPUTS,
            prologue: String::new(),
            core: Core::Runtime(core),
            mode: Mode::default(),
            strict: false,
        };
        Some(format!(
            "{}({}, {}",
            self.chain(&place.actions, site, &protocol),
            self.site_name(site),
            self.this_at(place)
        ))
    }
}

/// What link `n` calls, as in `bank?.accounts.open`, if it is reached by names alone.
fn callee_path(chain: &Chain, n: usize) -> Option<String> {
    let mut path = chain.base_name.clone()?;
    for link in &chain.links[..n] {
        path += if link.optional { "?." } else { "." };
        path += link.key.name().filter(|name| is_identifier(name))?;
    }
    Some(path)
}

/// Stands for a name until the chain is written, so that only what it uses is declared and imported. No emitted string
/// can hold a mark.
fn mark(name: impl std::fmt::Display) -> String {
    format!("\0{name}\0")
}

fn storage(chain: &Chain, n: usize) -> Storage<'_> {
    let key: &Key = &chain.links[n].key;
    if n == 0 && matches!(chain.base, Reference::Super) { Storage::Super(key) } else { Storage::Property(key) }
}
