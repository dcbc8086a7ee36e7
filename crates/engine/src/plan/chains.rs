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

use super::advice::{ALL_INPUTS, Core, Mode, Protocol};
use super::proofs::{PROOF, asking_link, may_ask};
use super::spelled::{callee_span, environment_links, is_replaced};
use super::writes::Place;
use super::{ChainEdit, Planner};
use crate::facts::{Chain, Key, LinkForm, Reference, Span};
use crate::model::{Receiver, Shadow};
use crate::pointcut::Kind;
use crate::spelling::is_hook_name;
use crate::text::is_identifier;

/// The most links that are written inside each other.
const MAX_NESTING: usize = 16;

/// A chain while it is written out.
struct Writing<'a> {
    chain: &'a Chain,
    /// The expression for the links so far, and what it is known to be.
    code: String,
    receiver: Receiver,
    /// Conditions under which the rest is skipped.
    guards: Vec<String>,
    /// Assignments that come after the guards and before `code`. They keep a long chain from nesting.
    steps: Vec<String>,
    temporaries: Vec<String>,
    is_advised: bool,
    /// The link that asks whether it was woven.
    asking: Option<usize>,
    /// The hook of React's whose call has advice.
    hook: Option<String>,
}

impl Writing<'_> {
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
        let may_ask = may_ask(self.file.source.text.content, self.is_left_out);
        for (index, chain) in self.file.facts.chains.iter().enumerate().filter(|(_, chain)| !is_replaced(chain)) {
            let asking = may_ask.then(|| asking_link(chain, self.is_left_out)).flatten();
            let receiver = self.file.receiver(&chain.base, &chain.context);
            let mut it = Writing {
                chain,
                code: "$base".into(),
                receiver,
                guards: Vec::new(),
                steps: Vec::new(),
                temporaries: Vec::new(),
                is_advised: asking.is_some(),
                asking,
                hook: None,
            };
            let mut n = 0;
            let spelled = self.spelled_links(chain);
            while n < spelled {
                it.code = match chain.links[n].form {
                    LinkForm::Member => self.spell(place(chain, n), &it.code, &format!("$key{n}")),
                    _ => format!("{}{}", it.code, it.arguments(n)),
                };
                (it.receiver, n) = (Receiver::default(), n + 1);
            }
            if n == 0 {
                n = self.read_environment(&mut it);
            }
            while n < chain.links.len() {
                n += self.link(&mut it, n);
                if let Some(cast) = self.file.written_type(chain.links[n - 1].cast.as_ref(), &chain.context) {
                    it.receiver = Receiver::typed(&cast);
                }
            }
            if it.is_advised {
                let code = if chain.deletes {
                    it.guarded("true", &format!("delete {}", it.code))
                } else {
                    it.guarded("void 0", &it.code.clone())
                };
                let mut code = it.after_steps(&code);
                // Fast Refresh must see which hooks are called.
                if let Some(hook) = &it.hook {
                    code = format!("true ? {code} : {hook}()");
                }
                let names: Vec<_> = it.temporaries.iter().map(|_| self.module.fresh("link")).collect();
                let mut code =
                    it.temporaries.iter().zip(&names).fold(code, |code, (mark, name)| code.replace(mark, name));
                for export in ["apply", "list"] {
                    if code.contains(&mark(export)) {
                        code = code.replace(&mark(export), &self.module.runtime(export));
                    }
                }
                let (code, declare) = (self.module.expression(&code), self.declare_temporaries(&names));
                self.plan.chains.push(ChainEdit { index, links: chain.links.len(), code, declare });
            }
        }
    }

    /// Any bundler may replace `process.env.NAME`, so the read keeps its spelling inside the advice, and a host need have
    /// no `process`. Gives how many links it wrote.
    fn read_environment(&mut self, it: &mut Writing) -> usize {
        let (file, chain, count) = (self.file, it.chain, environment_links(it.chain));
        let mut reads = Vec::new();
        for (n, link) in chain.links[..count].iter().enumerate() {
            let shadow = file.access_shadow(Kind::Get, link.at, chain.context, &it.receiver, &link.key);
            reads.push(self.access(&shadow, if n + 1 == count { Place::Supplied } else { place(chain, n) }));
            let member = self.spell(place(chain, n), "", "");
            it.code += &if link.optional { format!("?.{}", member.trim_start_matches('.')) } else { member };
            it.receiver = file.property_of(&it.receiver, link.key.name().unwrap_or_default());
        }
        if reads.iter().any(Option::is_some) {
            let spelled = std::mem::replace(&mut it.code, format!("{}()", self.module.runtime("hostProcess")));
            for (n, read) in reads.iter().enumerate() {
                let (key, is_last) = (place(chain, n).constant_key().unwrap_or_default(), n + 1 == count);
                let accessor = if is_last { format!(", () => {spelled}") } else { String::new() };
                it.code = match read {
                    Some(get) => format!("$at{n}({}({}, {}, {key}{accessor}))", get.function, get.leading, it.code),
                    None if is_last => format!("({}, {spelled})", it.code),
                    None => self.spell(place(chain, n), &it.code, &key),
                };
            }
            it.is_advised = true;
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
            (LinkForm::Member, _) => {
                self.read(it, n, next != Some(LinkForm::New) && (next.is_some() || !it.chain.deletes))
            }
            _ => self.function_call(it, n),
        }
        1
    }

    fn read(&mut self, it: &mut Writing, n: usize, is_join_point: bool) {
        let (file, link) = (self.file, &it.chain.links[n]);
        let place = place(it.chain, n);
        let shadow =
            is_join_point.then(|| file.access_shadow(Kind::Get, link.at, it.chain.context, &it.receiver, &link.key));
        let key = place.constant_key().unwrap_or(format!("$key{n}"));
        it.code = match shadow.and_then(|shadow| self.access(&shadow, place)) {
            Some(get) => {
                it.is_advised = true;
                let object = if matches!(place, Place::Super(_)) { "this" } else { &it.code };
                format!("$at{n}({}({}, {object}, {key}{}))", get.function, get.leading, get.accessor)
            }
            None => format!("$at{n}({})", self.spell(place, &it.code, &key)),
        };
        it.receiver = link.key.name().map(|name| file.property_of(&it.receiver, name)).unwrap_or_default();
    }

    fn method_call(&mut self, it: &mut Writing, n: usize) {
        let (file, member, call) = (self.file, &it.chain.links[n], &it.chain.links[n + 1]);
        let place = place(it.chain, n);
        let shadow = file.access_shadow(Kind::Call, member.at, it.chain.context, &it.receiver, &member.key);
        let shadow = Shadow { argument_count: call.argument_count, ..shadow };
        it.receiver = Receiver::holding(&shadow.member);
        let advised = self.call_function(it, n + 1, &shadow, "call");
        let leaves_guards = !call.short_circuits && !it.guards.is_empty();
        if advised.is_none() && !call.optional && !leaves_guards {
            let method = self.spell(place, &it.code, &format!("$key{n}"));
            it.code = format!("$at{n}($at{n}({method}){})", it.arguments(n + 1));
            return;
        }

        // React Compiler refuses a temporary inside a `try`.
        let is_simple =
            !call.optional && !leaves_guards && matches!(place, Place::Property(Key::Name { private: false, .. }));
        if let Some(start) = advised.as_ref().filter(|_| is_simple && self.is_inside_react(&it.chain.context)) {
            let (find, key) = (self.module.runtime("methodOf"), place.constant_key().unwrap_or_default());
            it.code = format!("$at{n}({start}, ...{find}({}, {key}), {}))", it.code, it.argument_list(n + 1));
            return;
        }

        // The object, the key and the method are each evaluated once, before the arguments.
        let object = if matches!(place, Place::Super(_)) { "this".into() } else { it.hold(it.code.clone()) };
        let key = place.constant_key().unwrap_or_else(|| match advised {
            Some(_) => it.hold(format!("{}($key{n})", self.module.runtime("propertyKey"))),
            None => it.hold(format!("$key{n}")),
        });
        let mut method = format!("$at{n}({})", self.spell(place, &object, &key));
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
        let (file, chain, link) = (self.file, it.chain, &it.chain.links[n]);
        let at = if n == 0 { chain.base_span.0 } else { chain.links[n - 1].at };
        let is_new = link.form == LinkForm::New;
        let shadow = match is_new {
            true => file.new_shadow(at, chain.context, &it.receiver),
            false => file.call_shadow(at, chain.context, if n == 0 { &chain.base } else { &Reference::Unknown }),
        };
        let shadow = Shadow { argument_count: link.argument_count, ..shadow };
        it.receiver = if is_new { file.constructed(&it.receiver) } else { Receiver::holding(&shadow.member) };
        let advised = self.call_function(it, n, &shadow, if is_new { "construct" } else { "call" });
        it.code = match advised {
            Some(start) => format!("$at{n}({start}, void 0, void 0, {}, {}))", it.code, it.argument_list(n)),
            None if is_new => format!("$at{n}(new ({}){})", it.code, it.arguments(n)),
            None => format!("$at{n}({}{})", it.code, it.arguments(n)),
        };
    }

    /// The start of the call that runs the advice, up to `this`, for link `n`.
    fn call_function(&mut self, it: &mut Writing, n: usize, shadow: &Shadow, core: &'static str) -> Option<String> {
        if self.keeps_call(it.chain, n, shadow) {
            return None;
        }
        let actions = Some(self.actions(shadow)).filter(|actions| !actions.is_empty())?;
        it.is_advised = true;
        let site = self.site(shadow);
        // The runtime words its TypeError as the engine would have.
        let callee = self.file.source.slice(callee_span(it.chain, n));
        if callee != shadow.member.name && callee.split('.').all(|word| is_identifier(word.trim_end_matches('?'))) {
            self.add_to_site(site, "callee", callee);
        }
        let (object, name) = callee.rsplit_once('.').unwrap_or(("", callee));
        if matches!(name, "memo" | "forwardRef") {
            self.warn_hidden(shadow, &actions, Span(callee_span(it.chain, n).1, it.chain.links[n].end));
        }
        let is_plain = n <= 1 && is_identifier(name) && (n == 0 || is_identifier(object));
        // Only a bare name can fill a hole twice.
        let is_plain = is_plain
            && self.file.source.slice(Span(it.chain.base_span.1, it.chain.links[n].end)).starts_with(['(', '.', '<']);
        if is_plain && is_hook_name(name) && self.is_inside_react(&shadow.context) {
            it.hook = Some(if n == 0 { "$base".into() } else { format!("$base.{name}") });
            self.warn_uncompiled(
                shadow,
                &actions,
                "Add && !call(* use*(..)) to the pointcut, or advise the hook's execution.",
            );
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
            self.chain(&actions, site, &protocol),
            self.site_name(site),
            self.this(&shadow.context)
        ))
    }
}

/// Stands for a name until the chain is known to have advice, so that other chains declare and import nothing.
/// No emitted string can hold a mark.
fn mark(name: impl std::fmt::Display) -> String {
    format!("\0{name}\0")
}

fn place(chain: &Chain, n: usize) -> Place<'_> {
    let key: &Key = &chain.links[n].key;
    if n == 0 && matches!(chain.base, Reference::Super) { Place::Super(key) } else { Place::Property(key) }
}
