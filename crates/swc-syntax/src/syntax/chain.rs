//! A run of property reads and calls, as a base and a list of links.

use swc_core::ecma::ast::*;

use super::nodes::{cast_of, is_named, unwrap};

pub enum Operation<'n> {
    Member(Property<'n>),
    Call(&'n [ExprOrSpread]),
    New(&'n [ExprOrSpread]),
    Template(&'n Tpl),
}

#[derive(Clone, Copy)]
pub enum Property<'n> {
    Name(&'n IdentName),
    Private(&'n PrivateName),
    Computed(&'n Expr),
}

pub struct Link<'n> {
    pub node: &'n Expr,
    pub operation: Operation<'n>,
    /// The object, callee or tag. `None` for `super`.
    pub subject: Option<&'n Expr>,
    pub cast: Option<&'n TsType>,
}

pub struct Chain<'n> {
    /// `None` for `super`.
    pub base: Option<&'n Expr>,
    /// From the base outwards.
    pub links: Vec<Link<'n>>,
}

impl<'n> Property<'n> {
    pub fn of(member: &'n MemberExpr) -> Option<Self> {
        let computed = || member.prop.as_computed().map(|key| Property::Computed(&key.expr));
        member
            .prop
            .as_ident()
            .map(Property::Name)
            .or(member.prop.as_private_name().map(Property::Private))
            .or_else(computed)
    }

    /// It is written `.name`.
    pub fn is_named(self, name: &str) -> bool {
        matches!(self, Property::Name(written) if written.sym == name)
    }

    pub fn of_super(member: &'n SuperPropExpr) -> Option<Self> {
        member
            .prop
            .as_ident()
            .map(Property::Name)
            .or(member.prop.as_computed().map(|key| Property::Computed(&key.expr)))
    }
}

/// What the link does, and to what. `super()`, `import()`, `require()` and `eval()` only look like calls.
pub fn as_link<'n>(node: &'n Expr) -> Option<(Operation<'n>, Option<&'n Expr>)> {
    let of_member = |member: &'n MemberExpr| Some((Operation::Member(Property::of(member)?), Some(&*member.obj)));
    match node {
        Expr::Member(member) => of_member(member),
        Expr::SuperProp(member) => Some((Operation::Member(Property::of_super(member)?), None)),
        Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => (!is_named(unwrap(callee), "require")
            && !is_named(unwrap(callee), "eval"))
        .then_some((Operation::Call(args), Some(&**callee))),
        Expr::New(new) => Some((Operation::New(new.args.as_deref().unwrap_or_default()), Some(&new.callee))),
        Expr::TaggedTpl(tagged) => Some((Operation::Template(&tagged.tpl), Some(&tagged.tag))),
        Expr::OptChain(chain) => match &*chain.base {
            OptChainBase::Call(call) => Some((Operation::Call(&call.args), Some(&call.callee))),
            base => of_member(base.as_member()?),
        },
        _ => None,
    }
}

/// The object and property of any property access. There is no object for `super`.
pub fn as_access(value: &Expr) -> Option<(Option<&Expr>, Property<'_>)> {
    match as_link(unwrap(value))? {
        (Operation::Member(property), object) => Some((object, property)),
        _ => None,
    }
}

/// The callee and arguments of any call, also one that is no link. There is no callee for `super()` and `import()`.
pub fn as_call(value: &Expr) -> Option<(Option<&Expr>, &[ExprOrSpread])> {
    match unwrap(value) {
        Expr::Call(call) => Some((call.callee.as_expr().map(|callee| &**callee), &call.args)),
        other => other.as_opt_chain()?.base.as_call().map(|call| (Some(&*call.callee), &call.args[..])),
    }
}

/// Whether the property of that object is `this.name` or `this.#name`.
pub fn is_own_field(object: &Expr, property: Property) -> bool {
    unwrap(object).is_this() && !matches!(property, Property::Computed(_))
}

pub fn flatten(root: &Expr) -> Chain<'_> {
    let (mut base, mut links) = (Some(root), Vec::new());
    while let Some((outer, (operation, inner))) = base.and_then(|outer| Some((outer, as_link(unwrap(outer))?))) {
        links.push(Link { node: unwrap(outer), operation, subject: inner, cast: cast_of(outer) });
        base = inner;
    }
    links.reverse();
    Chain { base, links }
}
