//! The classes, functions and fields that a file declares. The project index stores these types.

use serde::{Deserialize, Serialize};
use weftwork_facts as facts;
use weftwork_facts::{Context, FunctionForm, Key, Reference, Span, This, WriteForm};
use weftwork_pointcut::Modifier;

use super::annotation::Carrier;
use super::kin::{kin_of_alias, kin_of_class};
use super::{Annotation, Arguments, Bearer, File, Home, Ledger, Receiver, Shape, Type, TypeName};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Declared {
    pub name: String,
    pub file: String,
    pub form: Form,
    pub annotations: Vec<Annotation>,
    /// For a variable, its type.
    pub supertypes: Vec<TypeName>,
    /// What it takes members from in any way, such as through an alias.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kin: Vec<TypeName>,
    /// It is a type alias, which has nothing but its kin. Pointcuts do not see it.
    #[serde(default)]
    pub is_alias: bool,
    /// For a function, itself.
    pub members: Vec<Member>,
    /// It extends what an expression gives, such as a mixin's call.
    #[serde(default)]
    pub has_computed_base: bool,
    /// The checker has listed all its supertypes.
    #[serde(skip)]
    pub is_checked: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Form {
    Class,
    Constructor,
    Function,
    /// A field or variable.
    #[default]
    Value,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    pub form: Form,
    pub modifiers: Vec<Modifier>,
    /// For a function, what it returns.
    pub ty: Option<Type>,
    /// The class of the `new` expression that a field starts with.
    pub instance_of: Option<TypeName>,
    pub parameters: Vec<Parameter>,
    pub annotations: Vec<Annotation>,
    pub throws: Vec<Type>,
    /// A member of a class or interface that shows no code for it.
    #[serde(default)]
    pub is_abstract: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Parameter {
    pub name: String,
    pub ty: Option<Type>,
    pub is_rest: bool,
    pub annotations: Vec<Annotation>,
}

impl Declared {
    /// As other files see it, which cannot reach its decorators or its ledger.
    pub(crate) fn exported(mut self) -> Self {
        let of_members = self.members.iter_mut().flat_map(|member| {
            let of_parameters = member.parameters.iter_mut().flat_map(|parameter| &mut parameter.annotations);
            member.annotations.iter_mut().chain(of_parameters)
        });
        for annotation in self.annotations.iter_mut().chain(of_members) {
            annotation.origin = None;
            if let Arguments::Computed { slot, .. } = &mut annotation.arguments {
                *slot = None;
            }
        }
        self
    }
}

impl Member {
    pub fn has(&self, modifier: Modifier) -> bool {
        match modifier {
            Modifier::Public => !self.has(Modifier::Private) && !self.has(Modifier::Protected),
            _ => self.modifiers.contains(&modifier),
        }
    }

    pub fn is_accessor(&self) -> bool {
        self.has(Modifier::Get) || self.has(Modifier::Set)
    }

    /// Where the types that it mentions come from.
    pub fn homes(&self) -> Vec<Home> {
        let types =
            self.ty.iter().chain(&self.throws).chain(self.parameters.iter().flat_map(|parameter| &parameter.ty));
        let homes = types.flat_map(|ty| ty.shape.homes()).chain(self.instance_of.iter().map(|name| name.home.clone()));
        homes.filter(|home| *home != Home::Global).collect()
    }
}

impl<'a> File<'a> {
    pub(super) fn declare(&mut self) {
        for (index, class) in self.facts.classes.iter().enumerate() {
            self.class_ids.entry(class.name.as_deref().unwrap_or_default()).or_default().push(index);
            self.defined_at.extend(&class.marks.anchors);
        }
        for (index, function) in self.facts.functions.iter().enumerate() {
            if let Some(name) = function.key.name().filter(|_| function.is_variable) {
                self.function_ids.entry(name).or_default().push(index);
            }
            self.defined_at.extend(function.marks.anchors.iter().chain([&function.at]));
        }
        let facts = self.facts;
        let mut ledger = Ledger::default();
        self.classes = (0..facts.classes.len()).map(|index| self.class(index, &mut ledger)).collect();
        self.functions = (0..facts.functions.len()).map(|index| self.function(index, &mut ledger)).collect();
        self.merge_overloads(&mut ledger);
        for (index, function) in facts.functions.iter().enumerate() {
            if let Some(class) = function.member_of {
                let properties = self.parameter_properties(index);
                self.classes[class].members.extend(properties.into_iter().chain([self.functions[index].clone()]));
            }
        }
        self.declare_assigned_fields(&mut ledger);
        self.statements = facts.statements.iter().map(|it| self.statement_annotations(it, &mut ledger)).collect();
        for declaration in &facts.declarations {
            for variable in &declaration.variables {
                self.variable_annotations(variable, &declaration.context, &mut ledger);
            }
        }
        self.ledger = ledger;
    }

    pub(super) fn classes_named(&self, name: &str) -> impl Iterator<Item = usize> {
        self.class_ids.get(name).into_iter().flatten().copied()
    }

    fn class(&self, index: usize, ledger: &mut Ledger<'a>) -> Declared {
        let class = &self.facts.classes[index];
        let carrier = Carrier {
            targets: &["class"],
            bearer: Bearer::Class(index),
            span: class.span,
            class: Some(index),
            context: class.context,
        };
        let implemented =
            class.implements.iter().filter_map(|ty| match self.written_type(Some(ty), &class.context)?.shape {
                Shape::Named(name, _) => Some(name),
                _ => None,
            });
        let extended = class.extends.as_ref().and_then(|base| self.reference_name(base, &class.context));
        let supertypes: Vec<_> = extended.iter().cloned().chain(implemented).collect();
        let mut kin = self.kin(|| kin_of_class(class, self.facts), &class.context);
        kin.retain(|name| !supertypes.contains(name));
        Declared {
            name: class.name.clone().unwrap_or_default(),
            file: self.path.into(),
            form: Form::Class,
            annotations: self.read_marks(&class.marks, carrier, ledger),
            has_computed_base: class.extends.is_some() && extended.is_none(),
            is_checked: false,
            is_alias: false,
            supertypes,
            kin,
            members: class.fields.iter().map(|field| self.field(field, index, carrier, ledger)).collect(),
        }
    }

    fn field(&self, field: &'a facts::Field, index: usize, class: Carrier, ledger: &mut Ledger<'a>) -> Member {
        // A field that holds a function is checked as that function.
        let holds_function = self.defined_at.contains(&field.at);
        let (targets, bearer): (&[&str], _) = (if holds_function { &[] } else { &["field"] }, Bearer::Field(index));
        let carrier = Carrier { targets, bearer, span: field.span, ..class };
        Member {
            name: self.key_text(&field.key),
            modifiers: modifiers(&field.modifiers, &field.key),
            ty: self.written_type(field.ty.as_ref(), &class.context),
            instance_of: self.instance_of(&field.value, &class.context),
            annotations: self.read_marks(&field.marks, carrier, ledger),
            is_abstract: self.facts.classes[index].ambient,
            ..Member::default()
        }
    }

    fn instance_of(&self, value: &Reference, context: &Context) -> Option<TypeName> {
        match value {
            Reference::Instance { of, .. } => self.reference_name(of, context),
            _ => None,
        }
    }

    /// A name, or a computed key as it is written.
    pub fn key_text(&self, key: &Key) -> String {
        match key {
            Key::None => "anonymous".into(),
            Key::Name { name, .. } => name.clone(),
            Key::Computed { symbol: Some(name), .. } => format!("[Symbol.{name}]"),
            Key::Computed { span, .. } => format!("[{}]", self.source.display(*span)),
        }
    }

    fn function(&self, index: usize, ledger: &mut Ledger<'a>) -> Member {
        let function = &self.facts.functions[index];
        let targets: &[&str] = match function.form {
            FunctionForm::Method | FunctionForm::Constructor => &["method"],
            _ if function.member_of.is_some() => &["method", "function", "field"],
            _ if function.is_variable => &["function", "variable"],
            _ => &["function"],
        };
        let carrier = Carrier {
            targets,
            bearer: Bearer::Function(index),
            span: function.span,
            class: function.member_of,
            context: function.context,
        };
        let annotations = self.read_marks(&function.marks, carrier, ledger);
        let of_parameters = Carrier { bearer: Bearer::Parameter(index), ..carrier };
        let is_constructor = function.form == FunctionForm::Constructor;
        let name = match (&function.key, &function.own_name) {
            _ if is_constructor => "new".into(),
            (Key::None, Some(own)) => own.clone(),
            (key, _) => self.key_text(key),
        };
        let mut modifiers = modifiers(&function.modifiers, &function.key);
        let is_exported =
            function.is_variable && self.is_top_level(&function.context) && self.facts.exported.contains(&name);
        if is_exported && !modifiers.contains(&Modifier::Export) {
            modifiers.insert(0, Modifier::Export);
        }
        Member {
            name,
            form: if is_constructor { Form::Constructor } else { Form::Function },
            modifiers,
            ty: self.written_type(function.return_type.as_ref(), &function.context),
            instance_of: None,
            parameters: function.parameters.iter().map(|it| self.parameter(it, of_parameters, ledger)).collect(),
            annotations,
            throws: self.read_throws(&function.marks, &function.context),
            is_abstract: function.body.is_none() && function.member_of.is_some(),
        }
    }

    fn is_top_level(&self, context: &Context) -> bool {
        context.block.0 == 0 && context.once
    }

    fn parameter(&self, parameter: &'a facts::Parameter, function: Carrier, ledger: &mut Ledger<'a>) -> Parameter {
        let targets: &[&str] = if parameter.is_property { &["parameter", "field"] } else { &["parameter"] };
        let carrier = Carrier { targets, span: parameter.span, ..function };
        let mut annotations = self.read_marks(&parameter.marks, carrier, ledger);
        annotations.extend(self.pattern_annotations(parameter, carrier, ledger));
        Parameter {
            name: parameter.name.clone().unwrap_or_else(|| self.source.display(parameter.span)),
            ty: self.written_type(parameter.ty.as_ref(), &function.context),
            is_rest: parameter.is_rest,
            annotations,
        }
    }

    /// People put the comment on the first overload, and mean the implementation.
    fn merge_overloads(&mut self, ledger: &mut Ledger) {
        let mut overloads = Vec::new();
        for (index, pair) in self.facts.functions.windows(2).enumerate() {
            let (this, next) = (&self.functions[index], &self.functions[index + 1]);
            let same = this.name == next.name && pair[0].member_of == pair[1].member_of && !this.is_accessor();
            if pair[0].body.is_none() && same && this.has(Modifier::Static) == next.has(Modifier::Static) {
                let (mut annotations, throws) = (this.annotations.clone(), this.throws.clone());
                let next = &mut self.functions[index + 1];
                let repeats = |earlier: &&Annotation| {
                    next.annotations.iter().any(|own| own.name == earlier.name && own.arguments == earlier.arguments)
                };
                ledger.settled.extend(annotations.iter().filter(repeats).filter_map(|earlier| earlier.origin));
                annotations.retain(|earlier| next.annotations.iter().all(|own| own.name != earlier.name));
                next.annotations.splice(0..0, annotations);
                if next.throws.is_empty() {
                    next.throws = throws;
                }
                overloads.push(index);
            }
        }
        for index in overloads.into_iter().rev() {
            self.functions[index].is_abstract = self.functions[index + 1].is_abstract;
            self.settle_repeated_parameters(index, ledger);
        }
    }

    /// An overload's parameter may say what the next one's does. Its annotations are not passed on, as its type is not.
    fn settle_repeated_parameters(&self, overload: usize, ledger: &mut Ledger) {
        for (earlier, later) in self.functions[overload].parameters.iter().zip(&self.functions[overload + 1].parameters)
        {
            let repeats = |it: &&Annotation| {
                later.annotations.iter().any(|own| own.name == it.name && own.arguments == it.arguments)
            };
            ledger.settled.extend(earlier.annotations.iter().filter(repeats).filter_map(|it| it.origin));
        }
    }

    fn parameter_properties(&self, function: usize) -> Vec<Member> {
        let pairs = self.facts.functions[function].parameters.iter().zip(&self.functions[function].parameters);
        let property = |(written, parameter): (&facts::Parameter, &Parameter)| Member {
            name: parameter.name.clone(),
            modifiers: written.modifiers.clone(),
            ty: parameter.ty.clone(),
            annotations: parameter.annotations.clone(),
            ..Member::default()
        };
        pairs.filter(|(written, _)| written.is_property).map(property).collect()
    }

    /// JavaScript declares a field with a comment on `this.x = …`.
    fn declare_assigned_fields(&mut self, ledger: &mut Ledger<'a>) {
        for write in &self.facts.writes {
            let (Some(Reference::This), Some(name), Some(class)) =
                (&write.object, write.key.name(), write.context.class)
            else {
                continue;
            };
            if write.form == WriteForm::Assign && write.context.this == This::Instance {
                let bearer = Bearer::Field(class);
                let carrier =
                    Carrier { targets: &[], bearer, span: Span::default(), class: None, context: write.context };
                let mut annotations = self.read_comments(write.start, carrier, ledger);
                let members = &mut self.classes[class].members;
                match members.iter_mut().find(|member| member.name == name) {
                    _ if annotations.is_empty() => {}
                    Some(known) if known.form == Form::Value => {
                        annotations.retain(|it| known.annotations.iter().all(|own| own.name != it.name));
                        known.annotations.extend(annotations);
                    }
                    Some(_) => {}
                    None => members.push(Member { name: name.into(), annotations, ..Member::default() }),
                }
            }
        }
    }

    fn statement_annotations(&self, statement: &facts::Statement, ledger: &mut Ledger<'a>) -> Vec<Annotation> {
        let is_checked_elsewhere =
            statement.form == facts::StatementForm::Definition || self.defined_at.contains(&statement.span.0);
        let targets: &[&str] = match statement.form {
            _ if is_checked_elsewhere => &[],
            facts::StatementForm::Variable | facts::StatementForm::Variables => &["variable", "statement"],
            _ if statement.assigns_field => &["statement", "field"],
            _ => &["statement"],
        };
        let bearer = match targets.first() {
            None => Bearer::Nothing,
            Some(&"variable") => Bearer::Variable,
            Some(_) => Bearer::Statement,
        };
        let carrier = Carrier { targets, bearer, span: statement.span, class: None, context: statement.context };
        let annotations = self.read_comments(statement.span.0, carrier, ledger);
        if is_checked_elsewhere { Vec::new() } else { annotations }
    }

    fn variable_annotations(
        &self,
        variable: &facts::Variable,
        context: &Context,
        ledger: &mut Ledger<'a>,
    ) -> Vec<Annotation> {
        let carrier =
            Carrier { targets: &[], bearer: Bearer::Variable, span: Span::default(), class: None, context: *context };
        self.read_annotations(&[], &self.source.docs(&variable.marks), carrier, ledger)
    }

    pub(super) fn variable(&self, variable: &facts::Variable, context: &Context) -> Member {
        Member {
            name: variable.name.clone(),
            ty: self.written_type(variable.ty.as_ref(), context),
            // The file's own ledger has them from the declaration.
            annotations: self.variable_annotations(variable, context, &mut Ledger::default()),
            ..Member::default()
        }
    }

    /// The classes in their order, then the other declarations, each with whether it is at the top level.
    pub fn into_declarations(self) -> Vec<(bool, Declared)> {
        let kin_of = |name: &str| self.kin(|| kin_of_alias(name, self.facts), &Context::default());
        let declared = |form, member: Member, supertypes| Declared {
            kin: kin_of(&member.name),
            name: member.name.clone(),
            file: self.path.into(),
            form,
            annotations: member.annotations.clone(),
            supertypes,
            members: vec![member],
            ..Declared::default()
        };
        let variables =
            self.facts.declarations.iter().filter(|declaration| !declaration.is_pattern).flat_map(|declaration| {
                declaration.variables.iter().map(|variable| {
                    let member = Member {
                        instance_of: self.instance_of(&declaration.value, &declaration.context),
                        ..self.variable(variable, &declaration.context)
                    };
                    let ty = Receiver::holding(&member).name;
                    (declaration.context, declared(Form::Value, member, ty.into_iter().collect()))
                })
            });
        let functions = self.facts.functions.iter().zip(&self.functions);
        let functions =
            functions.filter(|(function, _)| function.is_variable || function.modifiers.contains(&Modifier::Export));
        let functions = functions
            .rev()
            .map(|(function, member)| (function.context, declared(Form::Function, member.clone(), Vec::new())));
        let others = functions.chain(variables).filter(|(context, _)| self.is_top_level(context));
        let classes =
            self.facts.classes.iter().zip(&self.classes).map(|(class, declared)| (class.context, declared.clone()));
        let aliases = self.facts.aliases.iter().map(|alias| Declared {
            name: alias.name.clone(),
            file: self.path.into(),
            kin: kin_of(&alias.name),
            is_alias: true,
            ..Declared::default()
        });
        let aliases = aliases.filter(|alias| !alias.kin.is_empty()).map(|alias| (true, alias));
        let placed = classes.chain(others).map(|(context, declared)| (self.is_top_level(&context), declared));
        placed.chain(aliases).collect()
    }
}

fn modifiers(written: &[Modifier], key: &Key) -> Vec<Modifier> {
    let mut modifiers: Vec<_> = written.iter().copied().chain(key.is_private().then_some(Modifier::Private)).collect();
    modifiers.sort_unstable();
    modifiers
}
