//! Describes classes and interfaces, with their members.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, Context, FunctionForm, Marks, Reference, This, WriteForm};
use weftwork_engine::pointcut::{Kind, Modifier};

use super::collector::{Collector, Naming, anchored};
use super::functions::{FunctionNode, modifiers_of};
use super::ingredients::ingredients_of;
use super::scopes::{Binding, name_key};
use super::types::{describe_annotation, describe_supertype};
use crate::syntax::chain::Property;
use crate::syntax::nodes::{address, class_span, is_anonymous, unwrap};
use crate::syntax::parameters::Parts;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Declaration,
    Expression,
    Ambient,
}

#[derive(Clone, Copy)]
enum MemberKey<'n> {
    Public(&'n PropName),
    Private(&'n PrivateName),
}

impl Collector<'_> {
    pub(super) fn collect_class(&mut self, class: &Class, id: Option<&Ident>, form: Form, naming: Naming) {
        let held = naming.key.name().or(naming.is_default.then_some("default"));
        let name = id.map(|id| &*id.sym).or(held);
        let span = self.span(&class_span(class));
        let anchors = [naming.marks.anchors, vec![span.0]].concat();
        let marks = self.collect_marks(anchors, &class.decorators, name);
        class.super_class.visit_with(self);
        let index = self.add_class(
            address(class),
            facts::Class {
                span,
                at: id.map(|id| self.start(id)).or(naming.at),
                name: name.map(String::from),
                ambient: form == Form::Ambient,
                is_expression: form == Form::Expression,
                extends: class.super_class.as_ref().map(|base| self.scopes.reference(base)),
                implements: class
                    .implements
                    .iter()
                    .map(|interface| describe_supertype(self.source, interface))
                    .collect(),
                marks,
                fields: Vec::new(),
                context: self.context,
            },
        );
        self.in_scope(self.context, |it| {
            id.filter(|_| form == Form::Expression)
                .iter()
                .for_each(|id| it.scopes.declare(&id.sym, Binding::default()));
            class.body.iter().for_each(|member| it.collect_member(member, index));
        });
    }

    pub(super) fn collect_interface(&mut self, interface: &TsInterfaceDecl, marks: &Marks) {
        let index = self.add_class(
            address(interface),
            facts::Class {
                span: self.span(interface),
                at: Some(self.start(&interface.id)),
                name: Some(interface.id.sym.to_string()),
                ambient: true,
                implements: interface.extends.iter().map(|parent| describe_supertype(self.source, parent)).collect(),
                marks: anchored(marks.anchors.iter().copied().chain([self.start(interface)])),
                context: self.context,
                ..facts::Class::default()
            },
        );
        interface.body.body.iter().for_each(|member| self.collect_interface_member(member, index));
    }

    fn add_class(&mut self, node: usize, class: facts::Class) -> usize {
        self.facts.classes.push(class);
        self.nodes.classes.push(node);
        self.nodes.classes.len() - 1
    }

    fn collect_interface_member(&mut self, member: &TsTypeElement, class: usize) {
        let (key, computed, ty, parameters, modifier) = match member {
            TsTypeElement::TsPropertySignature(it) => {
                (&it.key, it.computed, &it.type_ann, None, it.readonly.then_some(Modifier::Readonly))
            }
            TsTypeElement::TsMethodSignature(it) => (&it.key, it.computed, &it.type_ann, Some(&it.params[..]), None),
            TsTypeElement::TsGetterSignature(it) => {
                (&it.key, it.computed, &it.type_ann, Some(&[][..]), Some(Modifier::Get))
            }
            TsTypeElement::TsSetterSignature(it) => {
                (&it.key, it.computed, &None, Some(std::slice::from_ref(&it.param)), Some(Modifier::Set))
            }
            _ => return,
        };
        let naming = Naming {
            key: key
                .as_ident()
                .filter(|_| !computed)
                .map_or_else(|| self.scopes.property_key(Property::Computed(key)), |name| name_key(&name.sym)),
            at: Some(self.start(unwrap(key))),
            marks: anchored([self.start(member)]),
            modifiers: modifier.into_iter().collect(),
            member_of: Some(class),
            ..Naming::default()
        };
        let Some(parameters) = parameters else {
            return self.add_field(self.span(member), &naming, ty.as_deref(), None);
        };
        let patterns: Vec<Pat> = parameters.iter().filter_map(as_pattern).collect();
        self.collect_function(
            FunctionNode::signature(
                member,
                FunctionForm::Method,
                patterns.iter().map(Parts::of_pattern).collect(),
                ty.as_deref(),
            ),
            naming,
        );
    }

    fn inside(&self, member: &ClassMember, class: usize, is_static: bool) -> Context {
        let this = if is_static { This::Class } else { This::Instance };
        Context { class: Some(class), this, strict: true, once: false, block: self.span(member), ..self.context }
    }

    fn collect_member(&mut self, member: &ClassMember, class: usize) {
        use Modifier::{Get, Readonly, Set, Static};
        let mut named = |key: MemberKey, decorators: &[Decorator], accessibility, flags: &[(bool, Modifier)]| {
            let class_name = self.decorated_class_name(Some(class), decorators);
            let marks = self.collect_marks(vec![self.start(member)], decorators, class_name.as_deref());
            let naming = match key {
                MemberKey::Public(key) => self.collect_key(key),
                MemberKey::Private(key) => Naming {
                    key: self.scopes.property_key(Property::Private(key)),
                    at: Some(self.start(key)),
                    ..Naming::default()
                },
            };
            Naming { marks, modifiers: modifiers_of(accessibility, flags), member_of: Some(class), ..naming }
        };
        let flags = |is_static, kind| {
            [(is_static, Static), (kind == MethodKind::Getter, Get), (kind == MethodKind::Setter, Set)]
        };
        match member {
            ClassMember::Method(it) => {
                let naming = named(
                    MemberKey::Public(&it.key),
                    &it.function.decorators,
                    it.accessibility,
                    &flags(it.is_static, it.kind),
                );
                self.function(&it.function, FunctionForm::Method, None, naming);
            }
            ClassMember::PrivateMethod(it) => {
                let naming =
                    named(MemberKey::Private(&it.key), &it.function.decorators, None, &flags(it.is_static, it.kind));
                self.function(&it.function, FunctionForm::Method, None, naming);
            }
            ClassMember::Constructor(it) => {
                let naming = named(MemberKey::Public(&it.key), &[], it.accessibility, &[]);
                self.collect_constructor(it, naming, self.inside(member, class, false));
            }
            ClassMember::ClassProp(it) => {
                let naming = named(
                    MemberKey::Public(&it.key),
                    &it.decorators,
                    it.accessibility,
                    &[(it.is_static, Static), (it.readonly, Readonly)],
                );
                self.collect_field(member, class, naming, it.type_ann.as_deref(), it.value.as_deref());
            }
            ClassMember::PrivateProp(it) => {
                let naming = named(
                    MemberKey::Private(&it.key),
                    &it.decorators,
                    None,
                    &[(it.is_static, Static), (it.readonly, Readonly)],
                );
                self.collect_field(member, class, naming, it.type_ann.as_deref(), it.value.as_deref());
            }
            ClassMember::AutoAccessor(it) => {
                let Some(key) =
                    it.key.as_public().map(MemberKey::Public).or(it.key.as_private().map(MemberKey::Private))
                else {
                    return;
                };
                let naming = named(key, &it.decorators, it.accessibility, &[(it.is_static, Static)]);
                self.collect_field(member, class, naming, it.type_ann.as_deref(), it.value.as_deref());
            }
            ClassMember::StaticBlock(block) => {
                let visit_all = |it: &mut Self| {
                    it.scopes.declare_statements(&block.body.stmts);
                    it.scopes.hoist(&block.body);
                    block.body.stmts.visit_with(it);
                };
                self.in_body(|it| it.in_scope(it.inside(member, class, true), visit_all));
            }
            _ => {}
        }
    }

    fn collect_constructor(&mut self, constructor: &Constructor, naming: Naming, inside: Context) {
        let parameters = || constructor.params.iter().filter_map(Parts::of_constructor_parameter);
        let signature = FunctionNode::signature(constructor, FunctionForm::Constructor, parameters().collect(), None);
        let index = self.collect_function(
            FunctionNode { statements: constructor.body.as_ref().map(|body| &body.stmts[..]), ..signature },
            naming,
        );
        for (property, name) in parameters().filter_map(|parameter| parameter.property.zip(parameter.name())) {
            let write = facts::Write {
                form: WriteForm::ParameterProperty,
                key: name_key(&name.sym),
                ..facts::Write::default()
            };
            self.add_initializer(
                address(property),
                self.start(name),
                write,
                Context { function: Some(index), ..inside },
            );
        }
    }

    fn collect_field(
        &mut self,
        member: &ClassMember,
        class: usize,
        naming: Naming,
        ty: Option<&TsTypeAnn>,
        value: Option<&Expr>,
    ) {
        self.add_field(self.span(member), &naming, ty, value);
        let Some(value) = value else { return };
        let context = self.inside(member, class, naming.modifiers.contains(&Modifier::Static));
        let is_managed = member.is_auto_accessor() || !naming.marks.decorators.is_empty();
        let form = if is_managed { WriteForm::ManagedField } else { WriteForm::Field };
        let (at, write) = (
            naming.at.unwrap_or_default(),
            facts::Write { form, key: naming.key.clone(), names_value: is_anonymous(value), ..facts::Write::default() },
        );
        self.in_body(|it| it.in_context(context, |it| it.value(value, Some(naming))));
        if !self.is_macro(value) {
            self.add_initializer(address(member), at, write, context);
        }
    }

    fn add_field(&mut self, span: facts::Span, naming: &Naming, ty: Option<&TsTypeAnn>, value: Option<&Expr>) {
        let Naming { key, at, modifiers, marks, member_of, .. } = naming.clone();
        let field = facts::Field {
            span,
            at: at.unwrap_or_default(),
            key,
            modifiers,
            ty: describe_annotation(self.source, ty),
            value: value.map(|value| self.scopes.reference(value)).unwrap_or_default(),
            made_from: value.and_then(ingredients_of),
            marks,
        };
        if let Some(class) = member_of {
            self.facts.classes[class].fields.push(field);
        }
    }

    fn add_initializer(&mut self, node: usize, at: usize, write: facts::Write, context: Context) {
        if self.wants(&[Kind::Set]) {
            self.add_write(node, facts::Write { start: at, at, object: Some(Reference::This), context, ..write });
        }
    }
}

/// Leaves out TypeScript's `this` parameter, which is only a type.
fn as_pattern(parameter: &TsFnParam) -> Option<Pat> {
    match parameter.clone() {
        TsFnParam::Ident(name) if name.sym != "this" => Some(name.into()),
        TsFnParam::Array(pattern) => Some(pattern.into()),
        TsFnParam::Object(pattern) => Some(pattern.into()),
        TsFnParam::Rest(pattern) => Some(pattern.into()),
        _ => None,
    }
}
