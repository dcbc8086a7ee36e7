//! Writes residues and bound values as JavaScript expressions.

use weftwork_analysis::{Residue, Test, Value};
use weftwork_pointcut::{NamePattern, TypePattern};
use weftwork_text::literal::{join, property, quote};

use super::Planner;
use super::advice::Scope;

impl Planner<'_> {
    /// The result binds tighter than `&&`, and may follow `!` only in parentheses.
    pub(super) fn condition(&mut self, residue: &Residue, scope: &Scope) -> String {
        match residue {
            Residue::Always | Residue::Never => residue.is_always().to_string(),
            Residue::Not(inner) => format!("!({})", self.condition(inner, scope)),
            Residue::And(parts) => format!("({})", join(parts.iter().map(|part| self.condition(part, scope)), " && ")),
            Residue::Or(parts) => format!("({})", join(parts.iter().map(|part| self.condition(part, scope)), " || ")),
            Residue::Test(test) => self.test(test, scope),
        }
    }

    fn test(&mut self, test: &Test, scope: &Scope) -> String {
        match test {
            Test::Type(value, pattern) => {
                let value = self.value(value, scope);
                self.type_test(pattern, &value)
            }
            Test::IsInstance(value) => format!("{}({})", self.module.runtime("isInstance"), self.value(value, scope)),
            Test::Exists(value) => format!("{} !== void 0", self.value(value, scope)),
            Test::Name(name) if !name.contains('*') && !name.starts_with(|c: char| c.is_ascii_digit()) => {
                format!("{} === {}", scope.name, quote(name))
            }
            Test::Name(pattern) => format!("{}({}, {})", self.module.runtime("isNamed"), scope.name, quote(pattern)),
            Test::ArgumentCount { count, or_more } => {
                format!("{}.length {} {count}", scope.args, if *or_more { ">=" } else { "===" })
            }
            Test::AnnotationValue(annotation, wanted) => {
                let values = self.value(&Value::Annotation(annotation.clone()), scope);
                format!(
                    "{values}{} {} {}",
                    property(&wanted.key),
                    if wanted.equal { "===" } else { "!==" },
                    wanted.value
                )
            }
            Test::InFlow(key) => format!("{}({}) !== void 0", self.module.runtime("flow"), quote(key)),
            Test::Unknown(_) => "false".into(),
            Test::InAdvice => format!("{}()", self.module.runtime("isInAdvice")),
            Test::If { export, module } => {
                format!(
                    "{}({}({}), {})",
                    self.module.runtime("sync"),
                    self.module.import(*module, export),
                    scope.jp,
                    quote(export)
                )
            }
        }
    }

    pub(super) fn type_test(&mut self, pattern: &TypePattern, value: &str) -> String {
        match pattern {
            TypePattern::Any => "true".into(),
            TypePattern::Not(inner) => format!("!({})", self.type_test(inner, value)),
            TypePattern::And(parts) => {
                format!("({})", join(parts.iter().map(|part| self.type_test(part, value)), " && "))
            }
            TypePattern::Or(parts) | TypePattern::Union(parts) => {
                format!("({})", join(parts.iter().map(|part| self.type_test(part, value)), " || "))
            }
            TypePattern::Array(element) => {
                format!("{}({value}, (item) => {})", self.module.runtime("isArrayOf"), self.type_test(element, "item"))
            }
            _ => match pattern.as_word() {
                Some(ty @ ("string" | "number" | "boolean" | "bigint" | "symbol" | "function")) => {
                    format!("typeof {value} === \"{ty}\"")
                }
                Some("object") => format!("(typeof {value} === \"object\" && {value} !== null)"),
                Some("undefined" | "void") => format!("{value} === void 0"),
                Some("null") => format!("{value} === null"),
                Some("any" | "unknown" | "Object") => "true".into(),
                Some("never") => "false".into(),
                _ => {
                    let key = quote(&pattern.to_string());
                    let name = class_name(pattern).map(|name| format!(", {}", quote(name))).unwrap_or_default();
                    format!("{}({value}, {key}{name})", self.module.runtime("isA"))
                }
            },
        }
    }

    pub(super) fn value(&mut self, value: &Value, scope: &Scope) -> String {
        match value {
            Value::This => scope.this.clone(),
            Value::Target => scope.target.clone(),
            Value::Argument(n) => format!("{}[{n}]", scope.args),
            Value::ArgumentFromEnd(n) => format!("{0}[{0}.length - {n}]", scope.args),
            Value::Annotation(annotation) => {
                let position = self.annotation_position(scope.site_id, annotation);
                format!("{}({}, {position})", self.module.runtime("valuesAt"), scope.site)
            }
            Value::Mark(value, key) => {
                format!("{}({}, {})", self.module.runtime("markedValues"), self.value(value, scope), quote(key))
            }
            Value::Flow(key, n) => format!("{}({})[{n}]", self.module.runtime("flow"), quote(key)),
            Value::Either(condition, first, second) => {
                format!(
                    "({} ? {} : {})",
                    self.condition(condition, scope),
                    self.value(first, scope),
                    self.value(second, scope)
                )
            }
        }
    }
}

/// The name by which to know a class that was not woven, such as a built-in or a dependency's.
fn class_name(pattern: &TypePattern) -> Option<&str> {
    match pattern {
        TypePattern::Subtypes(inner) => class_name(inner),
        TypePattern::Name(NamePattern { module: Some(glob), segments, .. }) if !glob.source.contains(['*', '.']) => {
            segments.last()?.one().map(String::as_str)
        }
        _ => pattern.as_word(),
    }
}
