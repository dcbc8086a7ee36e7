//! Weaves writes to properties and variables. The place's own expressions stay where they are, in their order, so
//! `await` and `yield` in them keep working.
//!
//! ```js
//! account.balance += amount;
//! // becomes
//! _set(_set_Account_balance, this, _object = account, "balance", _object.balance + amount);
//! ```

use weftwork_analysis::PlaceId;
use weftwork_config::When;
use weftwork_facts::{Key, Reference, This, Write, WriteForm};
use weftwork_pointcut::Kind;
use weftwork_text::literal::quote;

use super::advice::{Core, Input, Mode, Protocol};
use super::{Planner, named_value};
use crate::edits::WriteEdit;

/// How emitted code reaches a property or variable.
#[derive(Clone, Copy)]
pub enum Storage<'a> {
    Property(&'a Key),
    Super(&'a Key),
    Variable,
    /// The runtime supplies the function that reads and writes it.
    Supplied,
}

/// A function that runs the advice of a `get`, `set` or `local`, and what to pass to it.
pub struct Access {
    pub function: String,
    pub site: String,
    /// `site, this`
    pub leading: String,
    /// `, (target, key, writes, value) => …` where only the place itself can spell the access.
    pub accessor: String,
    /// The chain has around or after advice.
    pub sees_outcome: bool,
}

impl Storage<'_> {
    /// The key as a constant, unless it is computed.
    pub fn constant_key(self) -> Option<String> {
        let (Storage::Property(key) | Storage::Super(key)) = self else { return None };
        key.name().map(|name| {
            if name.parse::<u32>().is_ok_and(|index| index.to_string() == name) { name.into() } else { quote(name) }
        })
    }
}

impl Planner<'_> {
    /// `object.name` or `object[key]`
    pub(super) fn spell(&mut self, storage: Storage, object: &str, key: &str) -> String {
        match storage {
            Storage::Property(Key::Name { name, private }) => format!("{object}{}", self.module.member(name, *private)),
            Storage::Super(Key::Name { name, .. }) => format!("super{}", self.module.member(name, false)),
            Storage::Super(_) => format!("super[{key}]"),
            Storage::Variable => "$name".into(),
            _ => format!("{object}[{key}]"),
        }
    }

    /// `None` where nothing is woven.
    pub(super) fn access(&mut self, id: PlaceId, storage: Storage) -> Option<Access> {
        let place = self.enter(id)?;
        let (shadow, actions) = (&place.shadow, &place.actions);
        let site = self.site(shadow);
        let is_read = shadow.kind == Kind::Get;
        let spelled = self.spell(storage, "target", "key");
        let is_direct = matches!(storage, Storage::Property(key) if !key.is_private());
        let accessor = match storage {
            Storage::Supplied => String::new(),
            _ if is_direct => String::new(),
            // A variable of the user's may be named `target` or `value`.
            Storage::Variable => {
                let [target, key, writes, value] =
                    ["target", "key", "writes", "value"].map(|hint| self.module.local(hint));
                format!(", ({target}, {key}, {writes}, {value}) => {writes} ? $name = {value} : $name")
            }
            _ if is_read => format!(", (target, key) => {spelled}"),
            _ => format!(", (target, key, writes, value) => writes ? {spelled} = value : {spelled}"),
        };
        let write = |value: &str| {
            if is_direct { format!("{spelled} = {value}") } else { format!("body(target, key, true, {value})") }
        };
        let is_computed =
            matches!(storage, Storage::Property(Key::Computed { .. }) | Storage::Super(Key::Computed { .. }));
        let protocol = Protocol {
            kind: shadow.kind,
            inputs: match (is_read, is_direct) {
                (true, true) => &[Input::Target, Input::Key],
                (true, false) => &[Input::Target, Input::Key, Input::Body],
                (false, true) => &[Input::Target, Input::Key, Input::Value],
                (false, false) => &[Input::Target, Input::Key, Input::Value, Input::Body],
            },
            // An object's `toString` must run once, though advice and the access both use the key.
            prologue: if is_computed {
                format!("if (target != null) key = {}(key); ", self.module.runtime("propertyKey"))
            } else {
                String::new()
            },
            core: if is_read {
                Core::Read(if is_direct { &spelled } else { "body(target, key)" })
            } else {
                Core::Write(&write)
            },
            mode: Mode::default(),
            strict: shadow.context.strict && is_direct && !is_read && !self.file.is_esm(),
        };
        let function = self.chain(actions, site, &protocol);
        let sees_outcome = actions.iter().any(|action| action.when() != When::Before);
        let site = self.site_name(site);
        Some(Access { function, leading: format!("{site}, {}", self.this_at(place)), site, accessor, sees_outcome })
    }

    pub(super) fn plan_writes(&mut self) {
        for (index, write) in self.file.facts.writes.iter().enumerate() {
            let mut temporaries = Vec::new();
            let code = match write.form {
                WriteForm::Field | WriteForm::ManagedField | WriteForm::ParameterProperty => {
                    self.initializer(index, write)
                }
                _ => self.assignment(index, write, &mut temporaries),
            };
            let Some(code) = code else { continue };
            let name = write.variable.as_ref().filter(|_| write.form == WriteForm::Target && write.names_value);
            let default = name.map(|variable| self.module.expression(&named_value(&quote(&variable.name))));
            let (code, declare) = (self.module.expression(&code), self.declare_temporaries(&temporaries));
            self.plan.writes.push(WriteEdit { index, code, declare, default });
        }
    }

    /// The language defines the field, with the value that the advice leaves.
    fn initializer(&mut self, index: usize, write: &Write) -> Option<String> {
        let set = self.access(PlaceId::Write(index), Storage::Supplied)?;
        let key = match write.key {
            Key::Computed { span, .. } => {
                self.capture_key(span, self.file.facts.classes[write.context.class?].context, true)
            }
            _ => Storage::Property(&write.key).constant_key()?,
        };
        let value = if write.names_value { named_value(&key) } else { "$value".into() };
        let is_derived =
            write.context.this == This::Instance && self.file.facts.classes[write.context.class?].extends.is_some();
        let (runtime, flags) = match write.form {
            WriteForm::ParameterProperty => ("adviseAssigned", String::new()),
            WriteForm::Field if !write.key.is_private() && set.sees_outcome => {
                ("initializeField", format!(", {is_derived}, true"))
            }
            _ => ("initializeField", format!(", {is_derived}")),
        };
        Some(format!("{}({}, {}, this, {key}, {value}{flags})", self.module.runtime(runtime), set.function, set.site))
    }

    fn assignment(&mut self, index: usize, write: &Write, temporaries: &mut Vec<String>) -> Option<String> {
        let storage = match write.object {
            None => Storage::Variable,
            Some(Reference::Super) => Storage::Super(&write.key),
            Some(_) => Storage::Property(&write.key),
        };
        let reads = write.form != WriteForm::Target && write.operator != "=";
        let get = self.access(PlaceId::ReadBeforeWrite(index), storage);
        let set = self.access(PlaceId::Write(index), storage);
        if get.is_none() && set.is_none() {
            return None;
        }

        // Each operand as it is first evaluated, and as it is used again.
        let mut operand = |planner: &mut Self, hint: &str, constant: Option<String>| match constant {
            Some(constant) => (constant.clone(), constant),
            None if !reads => (format!("${hint}"), String::new()),
            None => {
                let name = planner.module.fresh(hint);
                temporaries.push(name.clone());
                (format!("({name} = ${hint})"), name)
            }
        };
        let constant_object = match write.object {
            None => Some("void 0".into()),
            Some(Reference::Super | Reference::This) => Some("this".into()),
            Some(_) => None,
        };
        let (first_object, object) = operand(self, "object", constant_object);
        let (first_key, key) = operand(
            self,
            "key",
            write.variable.as_ref().map(|variable| quote(&variable.name)).or(storage.constant_key()),
        );

        let read = |planner: &mut Self, object: &str, key: &str| match &get {
            Some(get) => format!("{}({}, {object}, {key}{})", get.function, get.leading, get.accessor),
            None => planner.spell(storage, object, key),
        };
        let assign = |planner: &mut Self, object: &str, key: &str, value: &str| match &set {
            Some(set) => format!("{}({}, {object}, {key}, {value}{})", set.function, set.leading, set.accessor),
            None => format!("({} = {value})", planner.spell(storage, object, key)),
        };
        let value = if write.names_value { named_value(&first_key) } else { "$value".into() };
        let operator = &write.operator;
        Some(match write.form {
            WriteForm::Target => {
                let set = set.as_ref()?;
                format!(
                    "{}({}, {}, {first_object}, {first_key}{}).value",
                    self.module.runtime("assignee"),
                    set.function,
                    set.leading,
                    set.accessor
                )
            }
            WriteForm::Prefix | WriteForm::Postfix => {
                // The operator itself does the counting, which is right for strings and bigints too.
                let (current, number) = (read(self, &object, &key), self.module.fresh("number"));
                temporaries.push(number.clone());
                if write.form == WriteForm::Prefix {
                    return Some(assign(
                        self,
                        &first_object,
                        &first_key,
                        &format!("({number} = {current}, {operator}{number})"),
                    ));
                }
                let old = self.module.fresh("old");
                temporaries.push(old.clone());
                let stored = assign(
                    self,
                    &first_object,
                    &first_key,
                    &format!("({number} = {current}, {old} = {number}{operator}, {number})"),
                );
                format!("{stored}, {old}")
            }
            _ => match operator.strip_suffix('=')? {
                "" => assign(self, &first_object, &first_key, &value),
                logical @ ("&&" | "||" | "??") => {
                    format!(
                        "{} {logical} {}",
                        read(self, &first_object, &first_key),
                        assign(self, &object, &key, &value)
                    )
                }
                binary => {
                    let computed = format!("{} {binary} $value", read(self, &object, &key));
                    assign(self, &first_object, &first_key, &computed)
                }
            },
        })
    }
}
