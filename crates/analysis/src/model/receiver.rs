//! What the file tells about the object of a call, read or write.

use weftwork_config::names::is_built_in;
use weftwork_facts::{Binding, Context, Function, FunctionForm, Reference, This};
use weftwork_pointcut::Modifier;

use super::{File, Form, Home, Member, Shape, Trail, Type, TypeName};

/// Written types that say nothing about the class of a value.
const VAGUE: [&str; 5] = ["any", "unknown", "object", "Object", "this"];

#[derive(Debug, Clone, Default)]
pub struct Receiver {
    pub name: Option<TypeName>,
    /// The name is all there is to know. Otherwise the object's class is tested at run time too.
    pub is_certain: bool,
    /// The name is that of the object itself, such as a class or `console`, and not of its type.
    pub is_static: bool,
    /// The way to it from an import, such as `api.users`. It matches by that, whatever the index knows of its type.
    pub path: Option<TypeName>,
    /// The index could tell more of it.
    pub is_stopped: bool,
}

impl Receiver {
    pub fn instance(name: TypeName) -> Self {
        Self { name: Some(name), is_certain: true, ..Self::default() }
    }

    /// The class or object of that name itself.
    pub fn itself(name: TypeName) -> Self {
        Self { is_static: true, ..Self::instance(name) }
    }

    pub fn typed(ty: &Type) -> Self {
        let is_nullish =
            |shape: &&Shape| matches!(shape, Shape::Named(name, _) if name.name == "null" || name.name == "undefined");
        let shapes = match &ty.shape {
            Shape::Union(parts) => parts.iter().filter(|part| !is_nullish(part)).collect(),
            shape => vec![shape],
        };
        match shapes[..] {
            [Shape::Named(name, _)] if !VAGUE.contains(&name.name.as_str()) => Self::instance(name.clone()),
            [Shape::Array(_)] => Self::instance(TypeName::new("Array", Home::Global)),
            _ => Self::default(),
        }
    }

    /// What a field or variable holds, or a function returns.
    pub fn holding(member: &Member) -> Self {
        member
            .ty
            .as_ref()
            .map(Self::typed)
            .or_else(|| member.instance_of.clone().map(Self::instance))
            .unwrap_or_default()
    }
}

impl File<'_> {
    pub fn receiver(&self, reference: &Reference, context: &Context) -> Receiver {
        let own_class = context.class.filter(|_| matches!(context.this, This::Instance | This::Unready | This::Class));
        let own = |name: Option<TypeName>| Receiver {
            is_certain: name.is_some(),
            name,
            is_static: context.this == This::Class,
            ..Receiver::default()
        };
        match reference {
            Reference::Unknown => Receiver::default(),
            Reference::This if own_class.is_none() => {
                Receiver { name: self.owner_of_this(context), ..Receiver::default() }
            }
            Reference::This => own(own_class.map(|class| self.class_name(class))),
            Reference::Super => own(own_class.and_then(|class| {
                let class = &self.facts.classes[class];
                self.reference_name(class.extends.as_ref()?, &class.context)
            })),
            Reference::Typed { ty, .. } => {
                self.written_type(Some(ty), context).as_ref().map(Receiver::typed).unwrap_or_default()
            }
            Reference::Instance { of, .. } => self.constructed(&self.receiver(of, context)),
            Reference::Name { name, binding, import } => {
                let is_class = import.is_none() && self.class_in_scope(name, context).is_some();
                if *binding == Binding::Local && import.is_none() && !is_class {
                    return Receiver::default();
                }
                let name = self.reference_name(reference, context);
                let is_certain =
                    is_class || *binding == Binding::Global || name.as_ref().is_some_and(|name| name.home.is_module());
                Receiver { name, is_certain, is_static: true, ..Receiver::default() }
            }
            Reference::Member { object, name } => self.property_of(&self.receiver(object, context), name),
        }
    }

    /// The object or constructor function whose method has this `this`.
    fn owner_of_this(&self, context: &Context) -> Option<TypeName> {
        let mut functions = self.functions_around(context).map(|index| &self.facts.functions[index]);
        self.owner_of(functions.find(|function| function.form != FunctionForm::Arrow)?)
    }

    pub fn owner_of(&self, function: &Function) -> Option<TypeName> {
        Some(TypeName::new(function.owner.as_ref()?, Home::File { path: self.path.into(), id: None }))
    }

    /// Whether the receiver's name is all there is to know. That of an alias or a type parameter is not.
    pub fn is_sure_of(&self, receiver: &Receiver) -> bool {
        let Some(name) = receiver.name.as_ref().filter(|_| receiver.is_certain) else { return false };
        let is_of_node = |trail: &Trail| trail.packages.iter().any(|it| it.starts_with("node:"));
        match (&name.home, self.declared(name)) {
            _ if receiver.is_static || name.name.is_empty() => true,
            (_, Ok(Some(declared))) => declared.form == Form::Class,
            (Home::Global, _) => is_built_in(&name.name),
            (Home::Import { module, .. }, _) => {
                self.trail(&name.home).map_or(!self.has_index() || module.starts_with("node:"), is_of_node)
            }
            _ => false,
        }
    }

    /// What `new` makes of the class.
    pub fn constructed(&self, class: &Receiver) -> Receiver {
        class.name.clone().filter(|_| class.is_static).map(Receiver::instance).unwrap_or_default()
    }

    pub fn property_of(&self, object: &Receiver, name: &str) -> Receiver {
        let is_import = |name: &&TypeName| object.is_static && matches!(name.home, Home::Import { .. });
        let path = object.path.as_ref().or(object.name.as_ref().filter(is_import)).map(|path| path.child(name));
        let holds = |member: &Member| member.name == name && (member.form == Form::Value || member.has(Modifier::Get));
        let found = object.name.as_ref().map_or(Ok(None), |owner| self.member(owner, object.is_static, holds));
        let is_stopped = object.is_stopped || found.is_err();
        let property = match (found, &object.name) {
            (Ok(Some(member)), _) => Receiver::holding(member),
            (_, Some(owner)) if object.is_static => {
                Receiver { is_certain: false, ..Receiver::itself(owner.child(name)) }
            }
            _ => Receiver::default(),
        };
        Receiver { path, is_stopped, ..property }
    }
}
