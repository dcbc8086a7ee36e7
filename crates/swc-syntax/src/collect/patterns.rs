//! Walks the patterns that bind names.

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::PatternPart;

use super::collector::Collector;
use crate::syntax::keys::key_name;
use crate::syntax::parameters::{Parts, Target, pattern_span, rest_span};

impl Collector<'_> {
    pub(super) fn collect_parameter(&mut self, parameter: &Parts) {
        if let Target::Pattern(pattern) = parameter.target {
            self.collect_pattern(pattern);
        }
        self.collect_default(parameter.name(), parameter.default);
    }

    fn collect_default(&mut self, name: Option<&Ident>, default: Option<&Expr>) {
        default.iter().for_each(|default| self.value(default, name.map(|name| self.named_after(name))));
    }

    /// Walks the defaults and computed keys of a pattern.
    pub(super) fn collect_pattern(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Array(array) => array.elems.iter().flatten().for_each(|element| self.collect_pattern(element)),
            Pat::Rest(rest) => self.collect_pattern(&rest.arg),
            Pat::Assign(_) => self.collect_parameter(&Parts::of_pattern(pattern)),
            Pat::Object(object) => {
                for property in &object.props {
                    match property {
                        ObjectPatProp::Assign(shorthand) => {
                            self.note_key(Some(&shorthand.key.sym));
                            self.collect_default(Some(&shorthand.key), shorthand.value.as_deref())
                        }
                        ObjectPatProp::KeyValue(pair) => {
                            self.note_key(key_name(&pair.key).as_deref());
                            pair.key.visit_with(self);
                            self.collect_pattern(&pair.value);
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    /// The places in a parameter's pattern that follow a doc comment with a tag.
    pub(super) fn pattern_parts(&self, target: Target) -> Vec<PatternPart> {
        let mut finder = PartFinder { collector: self, parts: Vec::new() };
        if let Target::Pattern(pattern) = target
            && !self.documented.is_empty()
        {
            finder.search(pattern, &[], false);
        }
        finder.parts
    }
}

struct PartFinder<'c, 's> {
    collector: &'c Collector<'s>,
    parts: Vec<PatternPart>,
}

impl PartFinder<'_, '_> {
    /// Once a path has ended, all that lies deeper has the same one.
    fn search(&mut self, pattern: &Pat, path: &[&str], has_ended: bool) {
        match pattern {
            Pat::Assign(assign) => self.search(&assign.left, path, has_ended),
            Pat::Rest(rest) => self.search(&rest.arg, path, true),
            Pat::Array(array) => {
                for item in array.elems.iter().flatten() {
                    self.add(&pattern_span(item), path);
                    self.search(item, path, true);
                }
            }
            Pat::Object(object) => {
                object.props.iter().for_each(|property| self.search_property(property, path, has_ended))
            }
            _ => {}
        }
    }

    fn search_property(&mut self, property: &ObjectPatProp, path: &[&str], has_ended: bool) {
        if let Some(rest) = property.as_rest() {
            return self.add(&rest_span(rest), path);
        }
        let key = identifier_key(property).filter(|_| !has_ended);
        let inner = [path, key.as_slice()].concat();
        self.add(property, &inner);
        if let Some(pair) = property.as_key_value() {
            self.add(&pair.value, &inner);
            self.search(&pair.value, &inner, key.is_none());
        }
    }

    fn add(&mut self, node: &impl Spanned, path: &[&str]) {
        let start = self.collector.start(node);
        if self.collector.documented.contains(&start) {
            self.parts.push(PatternPart { start, path: path.iter().map(|key| key.to_string()).collect() });
        }
    }
}

fn identifier_key(property: &ObjectPatProp) -> Option<&str> {
    match property.as_assign() {
        Some(shorthand) => Some(&shorthand.key.sym),
        None => Some(&property.as_key_value()?.key.as_ident()?.sym),
    }
}
