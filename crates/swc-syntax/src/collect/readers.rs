//! Finds where a program reads its own functions: it takes their text, or asks for their caller.

use std::iter::successors;

use rustc_hash::FxHashSet;
use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;
use weftwork_engine::facts::{self, CallerRead, Facts, FunctionForm, TextRead};
use weftwork_engine::spelling::SENDS_TEXT;

use super::collector::Collector;
use crate::syntax::chain::{Property, as_access};
use crate::syntax::keys::{last_name, name_of};
use crate::syntax::names::bound_by;
use crate::syntax::nodes::{plain_argument, unwrap};
use crate::syntax::parameters::Parts;

/// A place that takes the text of something, which may turn out to be no function of the file.
pub struct PendingRead {
    at: usize,
    path: Vec<Atom>,
    declared_in: Option<usize>,
}

impl Collector<'_> {
    /// `name` is the last name of the callee.
    pub(super) fn note_text_call(&mut self, callee: &Expr, name: &str, arguments: &[ExprOrSpread]) {
        let first = plain_argument(arguments, 0);
        let Some((object, _)) = as_access(callee) else {
            return self.note_read(first.filter(|_| name == "String"));
        };
        match name {
            "toString" if arguments.is_empty() => self.note_read(object),
            "call" if object.and_then(last_name).as_deref() == Some("toString") => self.note_read(first),
            "$eval" | "$$eval" => self.note_sent_function(plain_argument(arguments, 1)),
            _ if SENDS_TEXT.contains(&name) => self.note_sent_function(first),
            _ => {}
        }
    }

    /// Chrome's extensions pass it as the `func` of an object.
    fn note_sent_function(&mut self, argument: Option<&Expr>) {
        let Some(Expr::Object(object)) = argument.map(unwrap) else { return self.note_read(argument) };
        let mut properties = object.props.iter().filter_map(PropOrSpread::as_prop);
        let Some(property) = properties.find(|property| name_of(property).as_deref() == Some("func")) else { return };
        match &**property {
            Prop::KeyValue(pair) => self.note_read(Some(&pair.value)),
            Prop::Shorthand(name) => self.add_read(self.start(name), vec![name.sym.clone()]),
            method => self.add_read(self.start(method), Vec::new()),
        }
    }

    pub(super) fn note_template(&mut self, template: &Tpl) {
        template.exprs.iter().for_each(|value| self.note_read(Some(value)));
    }

    /// Any tag but `String.raw` gets the function itself, as lit's `html` does.
    pub(super) fn note_tag(&mut self, tag: &Expr, template: &Tpl) {
        if path_of(tag).is_some_and(|path| path == ["String", "raw"]) {
            self.note_template(template);
        }
    }

    /// Takes in the operations down its left side, which `visit_operands` passes over.
    pub(super) fn note_sum(&mut self, node: &BinExpr) {
        let sums: Vec<_> = successors(Some(node), |node| node.left.as_bin()).filter(|node| is_sum(node)).collect();
        let mut previous_has_string = false;
        for sum in sums.into_iter().rev() {
            let continues = sum.left.as_bin().is_some_and(is_sum);
            let left_has_string = if continues { previous_has_string } else { has_string(&sum.left) };
            let right_has_string = has_string(&sum.right);
            if right_has_string {
                self.note_read(Some(&sum.left));
            }
            if left_has_string {
                self.note_read(Some(&sum.right));
            }
            previous_has_string = left_has_string || right_has_string;
        }
    }

    /// `["(", f, ")()"]`
    pub(super) fn note_list(&mut self, items: &[Option<ExprOrSpread>]) {
        for pair in items.windows(2) {
            if let [Some(ExprOrSpread { spread: None, expr: first }), Some(ExprOrSpread { spread: None, expr })] = pair
                && matches!(unwrap(first), Expr::Lit(Lit::Str(text)) if text.value.as_str() == Some("("))
            {
                self.note_read(Some(expr));
            }
        }
    }

    fn note_read(&mut self, value: Option<&Expr>) {
        let Some(node) = value.map(unwrap) else { return };
        let path = match node {
            Expr::Arrow(_) | Expr::Fn(_) | Expr::Class(_) => Some(Vec::new()),
            Expr::This(_) => None,
            _ => path_of(node),
        };
        if let Some(path) = path {
            self.add_read(self.start(node), path);
        }
    }

    fn add_read(&mut self, at: usize, path: Vec<Atom>) {
        self.pending.text_reads.push(PendingRead { at, path, declared_in: None });
    }

    /// The pattern of a declarator or a `catch`.
    pub(super) fn note_variables(&mut self, pattern: &Pat) {
        if self.context.function.is_some() {
            self.pending.variables.extend(bound_by(pattern).iter().map(|bound| bound.id.sym.clone()));
        }
    }

    /// Walks the function that starts at `start`, and then tells the reads in it which of their names it declares.
    pub(super) fn resolving_reads<T>(
        &mut self,
        start: usize,
        parameters: &[Parts],
        visit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let first_read = self.pending.text_reads.len();
        let first_variable = self.pending.variables.len();
        let result = visit(self);
        let reads = &mut self.pending.text_reads[first_read..];
        if !reads.is_empty() {
            let parameters = parameters.iter().flat_map(Parts::names).map(|name| &name.sym);
            let declared: FxHashSet<_> = parameters.chain(&self.pending.variables[first_variable..]).collect();
            for read in reads.iter_mut().filter(|read| read.path.first().is_some_and(|name| declared.contains(name))) {
                read.declared_in.get_or_insert(start);
            }
        }
        self.pending.variables.truncate(first_variable);
        result
    }

    /// A function may be declared after the place that reads it, so this waits for the end of the walk.
    pub(super) fn list_text_reads(&mut self) {
        if self.pending.text_reads.is_empty() {
            return;
        }
        let names = defined_names(&self.facts);
        let is_listed = |read: &&PendingRead| read.path.last().is_none_or(|name| names.contains(name.as_str()));
        let describe = |read: &PendingRead| TextRead {
            at: read.at,
            path: read.path.iter().map(Atom::to_string).collect(),
            declared_in: read.declared_in,
        };
        self.facts.text_reads = self.pending.text_reads.iter().filter(is_listed).map(describe).collect();
        self.facts.text_reads.sort_by_key(|read| read.at);
    }

    /// `f.caller` and `arguments.callee.caller`
    pub(super) fn note_caller_read(&mut self, object: &Expr, property: Property) {
        if !property.is_named("caller") {
            return;
        }
        let Some(path) = path_of(object) else { return };
        let is_meant = |function: &facts::Function| match &path[..] {
            [name] => [function.key.name(), function.own_name.as_deref()].contains(&Some(name)),
            _ => path == ["arguments", "callee"] && function.form != FunctionForm::Arrow,
        };
        let functions = &self.facts.functions;
        let mut around = successors(self.context.function, |&index| functions[index].context.function);
        if let Some(function) = around.find(|&index| is_meant(&functions[index])) {
            self.facts.caller_reads.push(CallerRead { at: self.property_start(property), function });
        }
    }
}

fn is_sum(node: &BinExpr) -> bool {
    node.op == BinaryOp::Add
}

/// It is a string literal, or a sum that has one.
fn has_string(value: &Expr) -> bool {
    let mut node = unwrap(value);
    while let Some(sum) = node.as_bin().filter(|node| is_sum(node)) {
        if has_string(&sum.right) {
            return true;
        }
        node = unwrap(&sum.left);
    }
    matches!(node, Expr::Lit(Lit::Str(_)))
}

/// The words of `a.b` or `this.a`.
fn path_of(value: &Expr) -> Option<Vec<Atom>> {
    let mut path = Vec::new();
    let mut node = value;
    while let Some((Some(object), Property::Name(name))) = as_access(node) {
        path.push(name.sym.clone());
        node = object;
    }
    path.push(match unwrap(node) {
        Expr::Ident(name) => name.sym.clone(),
        Expr::This(_) => "this".into(),
        _ => return None,
    });
    path.reverse();
    Some(path)
}

fn defined_names(facts: &Facts) -> FxHashSet<&str> {
    let functions = facts.functions.iter().flat_map(|function| [function.key.name(), function.own_name.as_deref()]);
    functions.chain(facts.classes.iter().map(|class| class.name.as_deref())).flatten().collect()
}
