//! Describes assignments, `++` and `--`, and the targets of destructuring and loops.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, Reference, Write, WriteForm};
use weftwork_engine::pointcut::{Kind, Modifier};

use super::collector::{Collector, Naming, anchored};
use super::exports::{is_exports_object, is_module_exports};
use super::scopes::name_key;
use crate::syntax::chain::{Property, as_access, is_own_field};
use crate::syntax::keys::key_name;
use crate::syntax::nodes::{address, dotted_path, is_anonymous, unwrap};

/// What is written to.
#[derive(Clone, Copy)]
enum Place<'n> {
    Variable(&'n Ident),
    /// There is no object for `super`.
    Property(Option<&'n Expr>, Property<'n>),
}

impl<'n> Place<'n> {
    fn of(target: &'n Expr) -> Option<Self> {
        match unwrap(target) {
            Expr::Ident(name) => Some(Place::Variable(name)),
            Expr::Member(member) => Some(Place::Property(Some(&member.obj), Property::of(member)?)),
            Expr::SuperProp(member) => Some(Place::Property(None, Property::of_super(member)?)),
            _ => None,
        }
    }

    fn of_simple(target: &'n SimpleAssignTarget) -> Option<Self> {
        match target {
            SimpleAssignTarget::Ident(name) => Some(Place::Variable(name)),
            SimpleAssignTarget::Member(member) => Some(Place::Property(Some(&member.obj), Property::of(member)?)),
            SimpleAssignTarget::SuperProp(member) => Some(Place::Property(None, Property::of_super(member)?)),
            SimpleAssignTarget::Paren(ParenExpr { expr, .. })
            | SimpleAssignTarget::TsAs(TsAsExpr { expr, .. })
            | SimpleAssignTarget::TsNonNull(TsNonNullExpr { expr, .. })
            | SimpleAssignTarget::TsSatisfies(TsSatisfiesExpr { expr, .. })
            | SimpleAssignTarget::TsTypeAssertion(TsTypeAssertion { expr, .. }) => Self::of(expr),
            _ => None,
        }
    }

    fn of_pattern(target: &'n Pat) -> Option<Self> {
        target.as_ident().map(|name| Place::Variable(name)).or_else(|| Self::of(target.as_expr()?))
    }

    fn is_own_field(self) -> bool {
        matches!(self, Place::Property(Some(object), property) if is_own_field(object, property))
    }

    /// It is a name that starts with `$`, or a path from one.
    fn is_store(self) -> bool {
        let root = match self {
            Place::Variable(name) => Some(name),
            Place::Property(object, _) => {
                let objects = std::iter::successors(object, |object| as_access(object)?.0);
                objects.last().and_then(|root| unwrap(root).as_ident())
            }
        };
        root.is_some_and(|name| name.sym.starts_with('$'))
    }
}

/// `this.name = …`
pub fn assigns_own_field(value: &Expr) -> bool {
    let Expr::Assign(AssignExpr { op: AssignOp::Assign, left, .. }) = unwrap(value) else { return false };
    left.as_simple().and_then(Place::of_simple).is_some_and(Place::is_own_field)
}

impl Collector<'_> {
    pub(super) fn add_write(&mut self, node: usize, write: Write) {
        self.facts.writes.push(write);
        self.nodes.writes.push(node);
    }

    pub(super) fn collect_assignment(&mut self, node: usize, assignment: &AssignExpr) {
        let simple = assignment.left.as_simple();
        let Some(place) = simple.and_then(Place::of_simple) else {
            match &assignment.left {
                AssignTarget::Pat(AssignTargetPat::Array(pattern)) => self.array_targets(pattern),
                AssignTarget::Pat(AssignTargetPat::Object(pattern)) => self.object_targets(pattern),
                other => other.visit_with(self),
            }
            return assignment.right.visit_with(self);
        };
        if let (AssignOp::Assign, Place::Property(Some(object), property)) = (assignment.op, place) {
            self.note_export_assignment(object, property, &assignment.right);
        }
        let names = matches!(
            assignment.op,
            AssignOp::Assign | AssignOp::AndAssign | AssignOp::OrAssign | AssignOp::NullishAssign
        );
        // `(x) = function () {}` stays anonymous.
        let names_value = names && simple.is_some_and(SimpleAssignTarget::is_ident) && is_anonymous(&assignment.right);
        let start = self.start(assignment);
        let is_macro = self.is_macro(&assignment.right);
        self.body.assigns_macro |= is_macro;
        if !is_macro {
            self.collect_write(
                node,
                place,
                Write { start, operator: assignment.op.as_str().into(), names_value, ..Write::default() },
            );
        }
        let naming = names.then(|| self.naming_of(place, start));
        let is_export = naming.as_ref().is_some_and(|naming| naming.modifiers.contains(&Modifier::Export));
        self.facts.exported.extend(assignment.right.as_ident().filter(|_| is_export).map(|name| name.sym.to_string()));
        self.value(&assignment.right, naming);
    }

    /// Where the value is not used, the cheaper prefix form does as well.
    pub(super) fn collect_update(&mut self, node: usize, update: &UpdateExpr, is_used: bool) {
        let form = if update.prefix || !is_used { WriteForm::Prefix } else { WriteForm::Postfix };
        match Place::of(&update.arg) {
            Some(place) => self.collect_write(
                node,
                place,
                Write { start: self.start(update), form, operator: update.op.as_str().into(), ..Write::default() },
            ),
            None => update.arg.visit_with(self),
        }
    }

    pub(super) fn collect_target(&mut self, target: &Pat, default: Option<&Expr>) {
        match (target, Place::of_pattern(target)) {
            (_, Some(place)) => {
                return self.single_target(
                    address(target),
                    place,
                    self.start(target),
                    default,
                    !target.as_expr().is_some_and(|it| it.is_paren()),
                );
            }
            (Pat::Assign(assign), _) => return self.collect_target(&assign.left, Some(&assign.right)),
            (Pat::Array(pattern), _) => self.array_targets(pattern),
            (Pat::Object(pattern), _) => self.object_targets(pattern),
            (Pat::Rest(rest), _) => self.collect_target(&rest.arg, None),
            _ => target.visit_children_with(self),
        }
        default.iter().for_each(|default| default.visit_with(self));
    }

    fn array_targets(&mut self, pattern: &ArrayPat) {
        pattern.elems.iter().flatten().for_each(|element| self.collect_target(element, None));
    }

    fn object_targets(&mut self, pattern: &ObjectPat) {
        for property in &pattern.props {
            match property {
                ObjectPatProp::Assign(shorthand) => {
                    self.note_key(Some(&shorthand.key.sym));
                    let place = Place::Variable(&shorthand.key);
                    self.single_target(
                        address(property),
                        place,
                        self.start(shorthand),
                        shorthand.value.as_deref(),
                        true,
                    );
                }
                ObjectPatProp::KeyValue(pair) => {
                    self.note_key(key_name(&pair.key).as_deref());
                    pair.key.visit_with(self);
                    self.collect_target(&pair.value, None);
                }
                other => other.as_rest().into_iter().for_each(|rest| self.collect_target(&rest.arg, None)),
            }
        }
    }

    fn single_target(&mut self, node: usize, place: Place, start: usize, default: Option<&Expr>, is_bare: bool) {
        let names_value = is_bare && matches!(place, Place::Variable(_)) && default.is_some_and(is_anonymous);
        self.collect_write(node, place, Write { start, form: WriteForm::Target, names_value, ..Write::default() });
        default.iter().for_each(|default| self.value(default, Some(self.naming_of(place, start))));
    }

    fn collect_write(&mut self, node: usize, place: Place, write: Write) {
        let write = Write { is_store: place.is_store(), context: self.context, ..write };
        match place {
            Place::Variable(name) => {
                name.visit_with(self);
                if self.wants(&[Kind::Local]) {
                    let (at, binding) = (
                        self.start(name),
                        self.scopes.find(&name.sym).map(|(binding, _)| binding.clone()).unwrap_or_default(),
                    );
                    let variable = facts::Variable {
                        name: name.sym.to_string(),
                        at,
                        ty: binding.ty,
                        marks: anchored(binding.anchors),
                        names_value: false,
                        from_hook: binding.hook,
                    };
                    self.add_write(node, Write { at, variable: Some(variable), ..write });
                }
            }
            Place::Property(object, property) => {
                self.collect_base(object);
                self.collect_property(property);
                if self.wants(&[Kind::Set, Kind::Get]) {
                    let at = self.property_start(property);
                    let object = Some(object.map_or(Reference::Super, |object| self.scopes.reference(object)));
                    self.add_write(node, Write { at, object, key: self.scopes.property_key(property), ..write });
                }
            }
        }
    }

    /// What a function takes from being assigned to the place.
    fn naming_of(&self, place: Place, start: usize) -> Naming {
        let naming = Naming { marks: anchored([start]), ..Naming::default() };
        match place {
            Place::Variable(name) => Naming { key: name_key(&name.sym), at: Some(self.start(name)), ..naming },
            Place::Property(object, property) => {
                let path = object.and_then(dotted_path).unwrap_or_default();
                let is_default = object.is_some_and(|object| is_module_exports(object, property));
                let is_export = is_default || object.is_some_and(is_exports_object);
                let key = if is_default { facts::Key::None } else { self.scopes.property_key(property) };
                let modifiers = is_export.then_some(Modifier::Export).into_iter().collect();
                let owner = match path[..] {
                    [.., owner, "prototype"] => Some(owner.into()),
                    [.., owner] if owner.starts_with(|c: char| c.is_ascii_uppercase()) => Some(owner.into()),
                    _ => None,
                };
                Naming {
                    key,
                    owner,
                    at: Some(self.property_start(property)),
                    modifiers,
                    is_default,
                    is_assigned_to_this: place.is_own_field(),
                    is_unnamed: true,
                    ..naming
                }
            }
        }
    }
}
