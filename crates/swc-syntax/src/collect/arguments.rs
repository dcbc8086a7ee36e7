//! Describes decorators, and the values that their arguments spell out.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::facts::{self, Argument, MAX_VALUE_DEPTH, Marks};

use super::collector::Collector;
use crate::syntax::keys::{key_name, key_of, string_of};
use crate::syntax::names::mentions_any;
use crate::syntax::nodes::unwrap;
use crate::syntax::sums::visit_operands;

impl Collector<'_> {
    /// `class_name` is that of the class that the decorators are in or on.
    pub(super) fn collect_marks(
        &mut self,
        anchors: Vec<usize>,
        decorators: &[Decorator],
        class_name: Option<&str>,
    ) -> Marks {
        let decorators = decorators.iter().map(|decorator| self.collect_decorator(decorator, class_name)).collect();
        Marks { anchors, decorators }
    }

    /// The name that `collect_marks` needs for a member of `class`. It is not copied where there is no decorator.
    pub(super) fn decorated_class_name(&self, class: Option<usize>, decorators: &[Decorator]) -> Option<String> {
        if decorators.is_empty() { None } else { self.facts.classes[class?].name.clone() }
    }

    /// A decorator itself is no join point, but its arguments are code like any other.
    fn collect_decorator(&mut self, decorator: &Decorator, class_name: Option<&str>) -> facts::Decorator {
        let (callee, values) = match unwrap(&decorator.expr) {
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => (&**callee, &args[..]),
            other => (other, &[][..]),
        };
        values.visit_with(self);
        let mut private_names = PrivateNames { found: false };
        values.visit_with(&mut private_names);
        facts::Decorator {
            span: self.span(decorator),
            callee: self.scopes.reference(callee),
            arguments: values.iter().map(|value| describe_item(Some(value), 0)).collect(),
            has_several_arguments: values.len() > 1 || values.iter().any(|value| value.spread.is_some()),
            uses_own_class: class_name
                .is_some_and(|name| mentions_any(&[name.into()], |mentions| values.visit_with(mentions))),
            uses_private_name: private_names.found,
        }
    }
}

struct PrivateNames {
    found: bool,
}

impl Visit for PrivateNames {
    fn visit_private_name(&mut self, _: &PrivateName) {
        self.found = true;
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        visit_operands(node, self);
    }
}

/// `None` is a hole in an array.
fn describe_item(item: Option<&ExprOrSpread>, depth: usize) -> Argument {
    match item {
        Some(ExprOrSpread { spread: None, expr }) => describe_argument(expr, depth),
        _ => Argument::Computed,
    }
}

fn describe_argument(value: &Expr, depth: usize) -> Argument {
    if depth > MAX_VALUE_DEPTH {
        return Argument::Computed;
    }
    match unwrap(value) {
        Expr::Ident(name) if name.sym == "undefined" => Argument::Undefined,
        Expr::Lit(Lit::Null(_)) => Argument::Null,
        Expr::Lit(Lit::Bool(literal)) => Argument::Bool(literal.value),
        node @ (Expr::Lit(Lit::Num(_)) | Expr::Unary(_)) => {
            // The Babel weaver's facts are sent as JSON, which drops the sign of -0.
            let is_exact = |number: &f64| number.is_finite() && !(*number == 0.0 && number.is_sign_negative());
            number_of(node).filter(is_exact).map_or(Argument::Computed, Argument::Number)
        }
        Expr::Array(array) => {
            Argument::Array(array.elems.iter().map(|item| describe_item(item.as_ref(), depth + 1)).collect())
        }
        Expr::Object(object) => {
            Argument::Object(object.props.iter().map(|property| describe_property(property, depth + 1)).collect())
        }
        other => string_of(other).map_or(Argument::Computed, |text| Argument::String(text.into())),
    }
}

/// Of a literal, with or without a sign.
fn number_of(node: &Expr) -> Option<f64> {
    let (sign, digits) = match node {
        Expr::Unary(UnaryExpr { op: UnaryOp::Minus, arg, .. }) => (-1.0, unwrap(arg)),
        Expr::Unary(UnaryExpr { op: UnaryOp::Plus, arg, .. }) => (1.0, unwrap(arg)),
        _ => (1.0, node),
    };
    Some(sign * digits.as_lit()?.as_num()?.value)
}

fn describe_property(property: &PropOrSpread, depth: usize) -> (Option<String>, Argument) {
    let Some(property) = property.as_prop() else { return (None, Argument::Computed) };
    if let Prop::Shorthand(name) = &**property {
        return (Some(name.sym.to_string()), describe_argument(&name.clone().into(), depth));
    }
    let key = key_of(property).filter(|key| !key.is_computed()).and_then(key_name);
    match (key, property.as_key_value()) {
        (Some(key), Some(pair)) if key != "__proto__" => (Some(key.into()), describe_argument(&pair.value, depth)),
        (Some(key), None) => (Some(key.into()), Argument::Computed),
        _ => (None, Argument::Computed),
    }
}
