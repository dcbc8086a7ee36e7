//! Matches type patterns against written types and the names of classes.

use crate::glob::Glob;
use crate::model::{Annotation, Arguments, File, Home, Shape, Type, TypeName};
use crate::pointcut::{AnnotationPattern, NamePattern, TypePattern};
use crate::wildcard::{matches_list, matches_name};
use crate::{FileName, path};

impl File<'_> {
    /// A type that is not written matches only `*`.
    pub(super) fn matches_type(&self, pattern: &TypePattern, ty: Option<&Type>) -> bool {
        *pattern == TypePattern::Any || ty.is_some_and(|ty| self.matches_shape(pattern, &ty.shape))
    }

    fn matches_shape(&self, pattern: &TypePattern, shape: &Shape) -> bool {
        match (pattern, shape) {
            (TypePattern::Any, _) => true,
            (TypePattern::Not(inner), _) => !self.matches_shape(inner, shape),
            (TypePattern::And(parts), _) => parts.iter().all(|part| self.matches_shape(part, shape)),
            (TypePattern::Or(parts), _) => parts.iter().any(|part| self.matches_shape(part, shape)),
            (TypePattern::Array(element), Shape::Array(written)) => self.matches_shape(element, written),
            (TypePattern::Union(parts), Shape::Union(written)) => {
                parts.iter().all(|part| written.iter().any(|shape| self.matches_shape(part, shape)))
                    && written.iter().all(|shape| parts.iter().any(|part| self.matches_shape(part, shape)))
            }
            (TypePattern::Name(NamePattern { arguments: Some(wanted), .. }), Shape::Named(name, arguments)) => {
                wanted.len() == arguments.len()
                    && self.matches_name(pattern, name)
                    && wanted.iter().zip(arguments).all(|(pattern, shape)| self.matches_shape(pattern, shape))
            }
            (_, Shape::Named(name, _)) => self.matches_name(pattern, name),
            _ => false,
        }
    }

    pub fn matches_name(&self, pattern: &TypePattern, name: &TypeName) -> bool {
        match pattern {
            TypePattern::Any => true,
            TypePattern::Name(pattern) => self.matches_name_pattern(pattern, name),
            TypePattern::Not(inner) => !name.name.is_empty() && !self.matches_name(inner, name),
            TypePattern::And(parts) => parts.iter().all(|part| self.matches_name(part, name)),
            TypePattern::Or(parts) => parts.iter().any(|part| self.matches_name(part, name)),
            TypePattern::Subtypes(inner) => {
                let found = self.find_in_lineage(name, |ancestor, _| self.matches_name(inner, ancestor).then_some(()));
                !name.name.is_empty() && self.demand(found).is_some()
            }
            TypePattern::Annotated(patterns, inner) => {
                self.matches_name(inner, name) && self.is_annotated(patterns, name)
            }
            TypePattern::Array(_) | TypePattern::Union(_) => false,
        }
    }

    /// A declared annotation carries those that it counts as.
    fn is_annotated(&self, patterns: &[AnnotationPattern], name: &TypeName) -> bool {
        let parent =
            |parent: &String| Annotation::new(self.config.annotation_name(parent), Arguments::Literal(Vec::new()));
        let annotations =
            match self.config.declaration_of(name).filter(|_| !matches!(name.home, Home::File { id: Some(_), .. })) {
                Some(declared) => declared.is.iter().map(parent).collect(),
                None if name.name.is_empty() => return false,
                None => self.demand(self.class_annotations(name)).unwrap_or_default(),
            };
        self.has_annotations(patterns, &annotations)
    }

    fn matches_name_pattern(&self, pattern: &NamePattern, name: &TypeName) -> bool {
        let declared = self.declared(name);
        let declared_name =
            declared.as_ref().ok().and_then(|&declared| Some(&declared?.name)).filter(|_| !name.name.is_empty());
        let matches =
            |words: &[&str]| matches_list(&pattern.segments, words, |pattern, word| matches_name(pattern, word));
        let names = || name.written.last().into_iter().chain([&name.name]).chain(declared_name).map(String::as_str);
        let written: Vec<&str> = name.written.iter().map(String::as_str).collect();

        if let Some(glob) = &pattern.module {
            let in_module = self.matches_home(glob, &name.home)
                || matches!(declared, Ok(Some(declared)) if self.matches_file(glob, &declared.file));
            return in_module
                && (pattern.segments.is_empty() || names().any(|name| matches(&[name])) || matches(&written[1..]));
        }
        let Some(last) = pattern.segments.last().and_then(|last| last.one()) else { return false };
        if !names().any(|name| matches_name(last, name)) {
            return false;
        }
        let in_file = |file: &str| {
            let paths: Vec<&str> = if file == self.path { self.name.all().collect() } else { vec![file] };
            paths.into_iter().any(|file| {
                let folders = || path::folder(file).split('/').filter(|folder| !folder.is_empty());
                names().any(|name| matches(&folders().chain([name]).collect::<Vec<_>>()))
            })
        };
        pattern.segments.len() == 1
            || matches(&written)
            || match (&name.home, declared) {
                (_, Ok(Some(declared))) => in_file(&declared.file),
                (Home::File { path, .. }, _) => in_file(path),
                // The path of an import may only re-export the type from another folder.
                (Home::Import { module, .. }, declared) => {
                    (path::is_relative_specifier(module) && in_file(&path::normalize(module)))
                        || self.demand(declared).is_some()
                }
                (Home::Global, _) => false,
            }
    }

    pub fn matches_file(&self, glob: &Glob, file: &str) -> bool {
        if file == self.path { self.name.matches(glob) } else { FileName::new(file).matches(glob) }
    }

    fn matches_home(&self, glob: &Glob, home: &Home) -> bool {
        match home {
            Home::Global => false,
            Home::File { path, .. } => self.matches_file(glob, path),
            Home::Import { module, .. } if path::is_relative_specifier(module) => {
                path::source_candidates(&path::normalize(module)).iter().any(|file| self.matches_file(glob, file))
            }
            Home::Import { module, .. } => {
                let other_spelling =
                    module.strip_prefix("node:").map_or_else(|| format!("node:{module}"), String::from);
                glob.matches(module) || glob.source == other_spelling
            }
        }
    }
}
