//! Finds the constants whose values a compiler must see, as an enum or a hoisted call uses them.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use super::collector::Collector;
use crate::syntax::names::Mentions;
use crate::syntax::nodes::address;
use crate::syntax::sums::visit_operands;

/// A `const` of one name, outside the head of a loop.
pub struct Constant {
    pub name: Atom,
    /// The address of its declarator.
    pub node: usize,
    /// The position of its fact, if it has one.
    pub declaration: Option<usize>,
}

impl Collector<'_> {
    /// The compiler computes its members from how they are spelled, so nothing in it is woven.
    pub(super) fn note_enum(&mut self, node: &TsEnumDecl) {
        for member in &node.members {
            member.init.visit_with(&mut self.pending.fixed_names);
        }
    }

    /// Few files have such a constant, so only they pay for a second walk that reads the values.
    pub(super) fn mark_fixed_constants(&mut self, program: &Program) {
        let Mentions(fixed_names) = &self.pending.fixed_names;
        let constants = &self.pending.constants;
        if !constants.iter().any(|constant| fixed_names.contains_key(&constant.name)) {
            return;
        }
        let mut values = Values(constants.iter().map(|constant| (constant.node, Mentions::default())).collect());
        program.visit_with(&mut values);
        let mut by_name: FxHashMap<&Atom, Vec<&Constant>> = FxHashMap::default();
        for constant in constants {
            by_name.entry(&constant.name).or_default().push(constant);
        }

        let mut seen = FxHashSet::default();
        let mut queue: Vec<&Atom> = fixed_names.keys().collect();
        while let Some(name) = queue.pop() {
            if !seen.insert(name) {
                continue;
            }
            for constant in by_name.get(name).into_iter().flatten() {
                if let Some(index) = constant.declaration {
                    self.facts.declarations[index].is_fixed = true;
                }
                queue.extend(values.0.get(&constant.node).into_iter().flat_map(|mentions| mentions.0.keys()));
            }
        }
    }
}

/// What the value of each constant mentions, by the address of its declarator.
struct Values(FxHashMap<usize, Mentions>);

impl Visit for Values {
    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        if let Some(mentions) = self.0.get_mut(&address(node)) {
            node.init.visit_with(mentions);
        }
        node.visit_children_with(self);
    }

    fn visit_bin_expr(&mut self, node: &BinExpr) {
        visit_operands(node, self);
    }
}
