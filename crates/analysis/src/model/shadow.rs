//! Shadows: the places in the code where join points happen.

use std::borrow::Cow;

use weftwork_facts as facts;
use weftwork_facts::{Context, FunctionForm, Key, Reference, Span, This};
use weftwork_pointcut::{Kind, Modifier};

use super::lookup::{Carried, Lookup};
use super::{Annotation, File, Form, Home, Member, Receiver, TypeName};

#[derive(Clone)]
pub struct Shadow<'f> {
    pub kind: Kind,
    pub at: usize,
    /// As seen by the code at the join point: for an execution, from inside the function.
    pub context: Context,
    /// The function, where this is its execution.
    pub function: Option<usize>,
    pub declaring: Receiver,
    /// Where the declaration is not known, this has only what the place itself tells.
    pub member: Cow<'f, Member>,
    pub is_declared: bool,
    /// The import that hides the declaration.
    pub unindexed: Option<String>,
    /// The import that hides a supertype from which it may inherit an annotation.
    pub hidden_base: Option<String>,
    /// Other names that it matches.
    pub aliases: Vec<String>,
    /// The export that is called, which may be declared with another name.
    pub import: Option<Home>,
    /// What the checker says of the receiver: for each member of a union, all the types that the member belongs to.
    pub owners: Vec<Vec<TypeName>>,
    /// The key, where the name is known only at run time.
    pub computed: Option<Span>,
    /// `None` where it is known only at run time.
    pub argument_count: Option<usize>,
}

impl<'f> Shadow<'f> {
    fn new(kind: Kind, at: usize, context: Context, declaring: TypeName, member: Cow<'f, Member>) -> Self {
        let argument_count = match kind {
            Kind::Execution | Kind::Call => None,
            Kind::Set | Kind::Local | Kind::Handler => Some(1),
            Kind::Get | Kind::Statement | Kind::StaticInitialization => Some(0),
        };
        let declaring = Receiver { is_static: member.has(Modifier::Static), ..Receiver::instance(declaring) };
        Self {
            kind,
            at,
            context,
            function: None,
            declaring,
            member,
            is_declared: true,
            unindexed: None,
            hidden_base: None,
            aliases: Vec::new(),
            import: None,
            owners: Vec::new(),
            computed: None,
            argument_count,
        }
    }

    pub fn declaring_type(&self) -> Option<&str> {
        self.declaring.name.as_ref().map(|name| name.name.as_str()).filter(|name| !name.is_empty())
    }

    /// As `JoinPoint.toString` has it.
    pub fn describe(&self) -> String {
        match self.declaring_type().filter(|_| self.kind != Kind::StaticInitialization) {
            Some(declaring) => format!("{}({declaring}.{})", self.kind.name(), self.member.name),
            None => format!("{}({})", self.kind.name(), self.member.name),
        }
    }
}

/// The name that the source has for a receiver, such as `console`, matches beside the checker's.
fn with_written(owners: Option<Vec<Vec<TypeName>>>, written: &[Option<&TypeName>]) -> Vec<Vec<TypeName>> {
    let written = || written.iter().flatten().map(|&name| name.clone());
    owners.into_iter().flatten().map(|names| names.into_iter().chain(written()).collect()).collect()
}

/// A well-known symbol is as good as a name.
fn computed_key(key: &Key) -> Option<Span> {
    if let Key::Computed { span, symbol: None } = key { Some(*span) } else { None }
}

fn named(name: &str, form: Form) -> Member {
    Member { name: name.into(), form, ..Member::default() }
}

impl File<'_> {
    /// `None` for an anonymous function that has no annotation, and no declared one on a parameter.
    pub fn execution_shadow(&self, index: usize) -> Option<Shadow<'_>> {
        let (function, member) = (&self.facts.functions[index], &self.functions[index]);
        let is_constructor = function.form == FunctionForm::Constructor;
        if matches!(function.key, Key::None)
            && function.own_name.is_none()
            && member.annotations.is_empty()
            && !member
                .parameters
                .iter()
                .flat_map(|it| &it.annotations)
                .any(|it| self.config.watching(&it.name).is_some())
            && !is_constructor
        {
            return None;
        }
        let this = match function.member_of {
            _ if function.form == FunctionForm::Arrow => function.context.this,
            Some(_) if member.has(Modifier::Static) => This::Class,
            Some(_) => This::Instance,
            None => This::Unknown,
        };
        let context = Context { class: function.member_of.or(function.context.class), this, ..function.context };
        let declaring = function.member_of.map_or_else(|| self.unnamed_type(), |class| self.class_name(class));
        let (member, hidden_base) = self.inheriting(&declaring, member);
        Some(Shadow {
            hidden_base,
            function: Some(index),
            aliases: Vec::from_iter(function.own_name.clone()),
            computed: computed_key(&function.key),
            ..Shadow::new(Kind::Execution, function.at, context, declaring, member)
        })
    }

    /// The member with what it inherits, and the import that may hide more.
    fn inheriting<'f>(&self, owner: &TypeName, member: &'f Member) -> (Cow<'f, Member>, Option<String>) {
        if !self.has_inherited_annotations() {
            return (Cow::Borrowed(member), None);
        }
        let Carried { annotations, hidden_base } = self.member_annotations(owner, member);
        (Cow::Owned(Member { annotations, ..member.clone() }), hidden_base)
    }

    /// Those of the class that declares the shadow's member, as far as they are known.
    pub fn declaring_annotations(&self, shadow: &Shadow) -> Vec<Annotation> {
        let carried = shadow.declaring.name.as_ref().and_then(|name| self.class_annotations(name).ok().flatten());
        carried.unwrap_or_default().annotations
    }

    /// All that advice can see at the shadow: those of its member, its parameters and its class.
    pub fn shown_annotations(&self, shadow: &Shadow) -> Vec<Annotation> {
        let of_parameters = shadow.member.parameters.iter().flat_map(|parameter| &parameter.annotations);
        let own = shadow.member.annotations.iter().chain(of_parameters).cloned();
        own.chain(self.declaring_annotations(shadow)).collect()
    }

    /// Where messages about a class point.
    pub fn class_offset(&self, class: usize) -> usize {
        let facts = &self.facts.classes[class];
        facts.at.unwrap_or_else(|| facts.marks.decorators.iter().map(|it| it.span.0).fold(facts.span.0, usize::min))
    }

    fn inside_class(&self, kind: Kind, class: usize, this: This, member: Member) -> Shadow<'_> {
        let facts = &self.facts.classes[class];
        let context = Context { class: Some(class), this, ..facts.context };
        Shadow::new(kind, self.class_offset(class), context, self.class_name(class), Cow::Owned(member))
    }

    pub fn implicit_constructor_shadow(&self, class: usize) -> Shadow<'_> {
        self.inside_class(Kind::Execution, class, This::Instance, named("new", Form::Constructor))
    }

    pub fn class_shadow(&self, class: usize) -> Shadow<'_> {
        let carried = self.class_annotations(&self.class_name(class)).ok().flatten();
        let Carried { annotations, hidden_base } = carried.unwrap_or_default();
        let member = Member { annotations, ..named(&self.classes[class].name, Form::Class) };
        Shadow { hidden_base, ..self.inside_class(Kind::StaticInitialization, class, This::Class, member) }
    }

    /// A read or write of the field from inside its class.
    pub fn field_shadow(&self, kind: Kind, class: usize, field: &Member) -> Shadow<'_> {
        self.inside_class(kind, class, This::Instance, field.clone())
    }

    /// A `local`, `handler` or `statement`.
    fn code_shadow(&self, kind: Kind, at: usize, context: Context, member: Member) -> Shadow<'_> {
        Shadow::new(kind, at, context, self.unnamed_type(), Cow::Owned(member))
    }

    pub fn handler_shadow(&self, handler: &facts::Handler) -> Shadow<'_> {
        self.code_shadow(Kind::Handler, handler.at, handler.context, named("catch", Form::Value))
    }

    pub fn variable_shadow(&self, variable: &facts::Variable, context: Context) -> Shadow<'_> {
        self.code_shadow(Kind::Local, variable.at, context, self.variable(variable, &context))
    }

    /// `None` for a statement that has no annotation of its own.
    pub fn statement_shadow(&self, index: usize) -> Option<Shadow<'_>> {
        let statement = &self.facts.statements[index];
        let annotations = self.statements[index].clone();
        let name = format!("@{}", annotations.first()?.name.name);
        let member = Member { annotations, ..named(&name, Form::Value) };
        Some(self.code_shadow(Kind::Statement, statement.span.0, statement.context, member))
    }

    /// A `get` or `set` of a property, or the `call` of a method.
    pub fn access_shadow(&self, kind: Kind, at: usize, context: Context, object: &Receiver, key: &Key) -> Shadow<'_> {
        let name = self.key_text(key);
        let accepts = |member: &Member| {
            let is_wrong_half = member.has(if kind == Kind::Set { Modifier::Get } else { Modifier::Set });
            member.name == name
                && member.form != Form::Constructor
                && !is_wrong_half
                && (kind == Kind::Call || member.form == Form::Value || member.is_accessor())
        };
        let (checked, owners) = self.checked_owners(at, true).unzip();
        let written = [object.name.as_ref(), object.path.as_ref()];
        let object = &self.as_checked(object, owners.as_deref(), checked.is_some_and(|it| it.is_static));
        let export = object.name.as_ref().filter(|module| module.home.is_module()).map(|module| module.child(&name));
        let found = match (&export, &object.name) {
            (Some(export), _) => self.exported_member(export),
            (_, Some(owner)) if key.name().is_some() => self.member(owner, object.is_static, accepts),
            _ => Ok(None),
        };
        let is_class = object.is_static
            && object
                .name
                .as_ref()
                .is_some_and(|name| matches!(self.declared(name), Ok(Some(d)) if d.form == Form::Class));
        let modifiers = [(key.is_private(), Modifier::Private), (is_class, Modifier::Static)];
        let modifiers = modifiers.into_iter().filter_map(|(applies, modifier)| applies.then_some(modifier)).collect();
        let guess = Member { modifiers, ..named(&name, Form::Value) };
        Shadow {
            computed: computed_key(key),
            aliases: checked.map(|it| it.names.clone()).unwrap_or_default(),
            import: export.map(|it| it.home),
            owners: with_written(owners, &written),
            ..self.remote(kind, at, context, object.clone(), found, guess)
        }
    }

    /// The checker's type takes the place of a written one that says less.
    fn as_checked(&self, written: &Receiver, owners: Option<&[Vec<TypeName>]>, is_static: bool) -> Receiver {
        let Some([only]) = owners.filter(|_| !self.is_sure_of(written)) else { return written.clone() };
        let name = only.iter().find(|name| !name.name.is_empty()).cloned();
        name.map_or_else(|| written.clone(), |name| Receiver { is_static, ..Receiver::instance(name) })
    }

    /// The `call` of a function that is not a method.
    pub fn call_shadow(&self, at: usize, context: Context, callee: &Reference) -> Shadow<'_> {
        let Some(name) = self.reference_name(callee, &context) else {
            return self.remote(
                Kind::Call,
                at,
                context,
                Receiver::instance(self.unnamed_type()),
                Ok(None),
                named("anonymous", Form::Function),
            );
        };
        let found = match &name.home {
            Home::Import { .. } => self.exported_member(&name),
            _ => Ok(self.function_in_scope(&name.name, at)),
        };
        let import = Some(name.home.clone()).filter(|home| matches!(home, Home::Import { .. }));
        let home = match name.home {
            Home::File { path, .. } => Home::File { path, id: None },
            home => home,
        };
        let holder = Receiver::itself(TypeName::new("", home));
        let owners = self.checked_owners(at, false).map(|(_, owners)| owners);
        Shadow {
            aliases: name.written.last().into_iter().cloned().collect(),
            import,
            owners: with_written(owners, &[holder.name.as_ref().filter(|it| matches!(it.home, Home::Import { .. }))]),
            ..self.remote(Kind::Call, at, context, holder, found, named(&name.name, Form::Function))
        }
    }

    /// The `call` of a constructor.
    pub fn new_shadow(&self, at: usize, context: Context, class: &Receiver) -> Shadow<'_> {
        let (written, owners) = (self.constructed(class), self.checked_owners(at, false).map(|(_, owners)| owners));
        let name = self.as_checked(&written, owners.as_deref(), false).name;
        let name = name.unwrap_or_else(|| TypeName::new("", Home::Global));
        let found = self.member(&name, false, |member| member.form == Form::Constructor);
        Shadow {
            owners: with_written(owners, &[written.name.as_ref()]),
            ..self.remote(Kind::Call, at, context, Receiver::instance(name), found, named("new", Form::Constructor))
        }
    }

    fn remote<'f>(
        &'f self,
        kind: Kind,
        at: usize,
        context: Context,
        declaring: Receiver,
        found: Lookup<&'f Member>,
        guess: Member,
    ) -> Shadow<'f> {
        let (member, hidden_base) = match (&found, &declaring.name) {
            (Ok(Some(member)), Some(owner)) if member.name == guess.name => self.inheriting(owner, member),
            (Ok(Some(member)), _) => (Cow::Owned(Member { name: guess.name, ..(*member).clone() }), None),
            _ => (Cow::Owned(guess), None),
        };
        let shadow = Shadow::new(kind, at, context, self.unnamed_type(), member);
        Shadow { declaring, is_declared: matches!(found, Ok(Some(_))), unindexed: found.err(), hidden_base, ..shadow }
    }

    fn exported_member(&self, name: &TypeName) -> Lookup<&Member> {
        Ok(self
            .declared(name)?
            .filter(|declared| declared.form != Form::Class)
            .and_then(|declared| declared.members.first()))
    }

    fn function_in_scope(&self, name: &str, at: usize) -> Option<&Member> {
        let candidates = self.function_ids.get(name)?.iter().copied();
        let visible = candidates.filter(|&index| self.facts.functions[index].context.block.contains(at));
        visible.max_by_key(|&index| self.facts.functions[index].context.block.0).map(|index| &self.functions[index])
    }

    /// The functions around a place that are join points, innermost first.
    pub fn enclosing_executions(&self, context: &Context) -> impl Iterator<Item = Shadow<'_>> {
        self.functions_around(context).filter_map(|index| self.execution_shadow(index))
    }

    pub fn functions_around(&self, context: &Context) -> impl Iterator<Item = usize> {
        std::iter::successors(context.function, |&index| self.facts.functions[index].context.function)
    }

    /// Innermost first.
    pub fn enclosing_classes(&self, context: &Context) -> impl Iterator<Item = TypeName> {
        std::iter::successors(context.class, |&index| self.facts.classes[index].context.class)
            .map(|index| self.class_name(index))
    }
}
