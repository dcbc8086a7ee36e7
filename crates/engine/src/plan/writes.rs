//! Weaves writes to properties and variables. The place's own expressions stay where they are, in their order, so
//! `await` and `yield` in them keep working.
//!
//! ```js
//! account.balance += amount;
//! // becomes
//! _set(_set_Account_balance, this, _object = account, "balance", _object.balance + amount);
//! ```

use super::advice::{Core, Input, Mode, Protocol};
use super::{Planner, WriteEdit, named_value};
use crate::config::When;
use crate::facts::{Context, Key, Reference, Span, This, Write, WriteForm};
use crate::literal::quote;
use crate::model::Shadow;
use crate::pointcut::Kind;

/// How emitted code reaches a property or variable.
#[derive(Clone, Copy)]
pub enum Place<'a> {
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
    pub has_around: bool,
}

impl Place<'_> {
    /// The key as a constant, unless it is computed.
    pub fn constant_key(self) -> Option<String> {
        let (Place::Property(key) | Place::Super(key)) = self else { return None };
        key.name().map(|name| {
            if name.parse::<u32>().is_ok_and(|index| index.to_string() == name) { name.into() } else { quote(name) }
        })
    }
}

impl Planner<'_> {
    /// `object.name` or `object[key]`
    pub(super) fn spell(&mut self, place: Place, object: &str, key: &str) -> String {
        match place {
            Place::Property(Key::Name { name, private }) => format!("{object}{}", self.module.member(name, *private)),
            Place::Super(Key::Name { name, .. }) => format!("super{}", self.module.member(name, false)),
            Place::Super(_) => format!("super[{key}]"),
            Place::Variable => "$name".into(),
            _ => format!("{object}[{key}]"),
        }
    }

    /// `None` where nothing applies at the shadow.
    pub(super) fn access(&mut self, shadow: &Shadow, place: Place) -> Option<Access> {
        let actions = Some(self.actions(shadow)).filter(|actions| !actions.is_empty())?;
        let site = self.site(shadow);
        if shadow.kind == Kind::Local {
            self.warn_hidden(shadow, &actions, Span(shadow.at, shadow.at + 1));
            let text = &self.file.source.text;
            let rest = self.file.source.byte(shadow.at);
            if text.slice(rest..text.line_range(rest).end).contains("useRef") {
                self.warn_uncompiled(shadow, &actions, "Leave refs out of the pointcut.");
            }
        }
        let is_read = shadow.kind == Kind::Get;
        let spelled = self.spell(place, "target", "key");
        let is_direct = matches!(place, Place::Property(key) if !key.is_private());
        let accessor = match place {
            Place::Supplied => String::new(),
            _ if is_direct => String::new(),
            // A variable of the user's may be named `target` or `value`.
            Place::Variable => {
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
        let is_computed = matches!(place, Place::Property(Key::Computed { .. }) | Place::Super(Key::Computed { .. }));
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
            strict: shadow.context.strict && is_direct && !is_read && !self.module.is_esm(),
        };
        let function = self.chain(&actions, site, &protocol);
        let sees_outcome = actions.iter().any(|action| action.when() != When::Before);
        let site = self.site_name(site);
        Some(Access {
            function,
            leading: format!("{site}, {}", self.this(&shadow.context)),
            site,
            accessor,
            sees_outcome,
            has_around: actions.iter().any(|action| action.when() == When::Around),
        })
    }

    pub(super) fn plan_writes(&mut self) {
        for (index, write) in self.file.facts.writes.iter().enumerate() {
            let mut temporaries = Vec::new();
            let text = || self.file.source.text.content.get(write.start..).unwrap_or_default();
            self.obstacle.set(self.request.block.and_then(|block| block.obstacle_to(write, text())));
            let code = match write.form {
                WriteForm::Field | WriteForm::ManagedField | WriteForm::ParameterProperty => self.initializer(write),
                _ => self.assignment(write, &mut temporaries),
            };
            self.obstacle.set(None);
            let Some(code) = code else { continue };
            let name = write.variable.as_ref().filter(|_| write.form == WriteForm::Target && write.names_value);
            let default = name.map(|variable| self.module.expression(&named_value(&quote(&variable.name))));
            let (code, declare) = (self.module.expression(&code), self.declare_temporaries(&temporaries));
            self.plan.writes.push(WriteEdit { index, code, declare, default });
        }
    }

    fn property_access(&mut self, kind: Kind, write: &Write, place: Place) -> Option<Access> {
        let file = self.file;
        let receiver = file.receiver(write.object.as_ref()?, &write.context);
        self.access(&file.access_shadow(kind, write.at, write.context, &receiver, &write.key), place)
    }

    pub(super) fn variable_access(
        &mut self,
        variable: &crate::facts::Variable,
        context: &Context,
        place: Place,
    ) -> Option<Access> {
        let file = self.file;
        self.access(&file.code_shadow(Kind::Local, variable.at, *context, file.variable(variable, context)), place)
    }

    /// The language defines the field, with the value that the advice leaves.
    fn initializer(&mut self, write: &Write) -> Option<String> {
        let set = self.property_access(Kind::Set, write, Place::Supplied)?;
        let key = match write.key {
            Key::Computed { span, .. } => {
                self.capture_key(span, self.file.facts.classes[write.context.class?].context, true)
            }
            _ => Place::Property(&write.key).constant_key()?,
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

    fn assignment(&mut self, write: &Write, temporaries: &mut Vec<String>) -> Option<String> {
        let place = match write.object {
            None => Place::Variable,
            Some(Reference::Super) => Place::Super(&write.key),
            Some(_) => Place::Property(&write.key),
        };
        let reads = write.form != WriteForm::Target && write.operator != "=";
        let get = reads.then(|| self.property_access(Kind::Get, write, place)).flatten();
        let set = match &write.variable {
            Some(variable) => self.variable_access(variable, &write.context, place),
            None => self.property_access(Kind::Set, write, place),
        };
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
            write.variable.as_ref().map(|variable| quote(&variable.name)).or(place.constant_key()),
        );

        let read = |planner: &mut Self, object: &str, key: &str| match &get {
            Some(get) => format!("{}({}, {object}, {key}{})", get.function, get.leading, get.accessor),
            None => planner.spell(place, object, key),
        };
        let assign = |planner: &mut Self, object: &str, key: &str, value: &str| match &set {
            Some(set) => format!("{}({}, {object}, {key}, {value}{})", set.function, set.leading, set.accessor),
            None => format!("({} = {value})", planner.spell(place, object, key)),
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
