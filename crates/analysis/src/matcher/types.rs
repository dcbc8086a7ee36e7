//! Matches type patterns against written types and the names of classes.

use weftwork_config::FileName;
use weftwork_config::names::is_built_in;
use weftwork_pointcut::{AnnotationPattern, NamePattern, TypePattern};
use weftwork_text::glob::Glob;
use weftwork_text::path;
use weftwork_text::wildcard::{matches_list, matches_name};

use super::{Matcher, Residue, Unknown};
use crate::model::{Annotation, Arguments, Declared, Home, Shape, Trail, TypeName};

impl Matcher<'_> {
    /// `spellings` are of one type: as it is written, and as the checker has it.
    pub(super) fn match_type(&self, pattern: &TypePattern, spellings: &[&Shape]) -> Residue {
        match pattern {
            TypePattern::Any => Residue::Always,
            TypePattern::Not(inner) => self.match_type(inner, spellings).negated(),
            TypePattern::And(parts) => Residue::all(parts.iter().map(|part| self.match_type(part, spellings))),
            TypePattern::Or(parts) => Residue::any(parts.iter().map(|part| self.match_type(part, spellings))),
            _ => Residue::any(spellings.iter().map(|shape| self.match_shape(pattern, shape))),
        }
    }

    fn match_shape(&self, pattern: &TypePattern, shape: &Shape) -> Residue {
        let inner = |pattern, shape| self.match_type(pattern, &[shape]);
        match (pattern, shape) {
            (TypePattern::Array(element), Shape::Array(written)) => inner(element, written),
            (TypePattern::Union(parts), Shape::Union(written)) => {
                let each_part = parts.iter().map(|part| Residue::any(written.iter().map(|shape| inner(part, shape))));
                let each_shape = written.iter().map(|shape| Residue::any(parts.iter().map(|part| inner(part, shape))));
                Residue::all(each_part.chain(each_shape))
            }
            (TypePattern::Name(NamePattern { arguments: Some(wanted), .. }), Shape::Named(name, arguments)) => {
                let head =
                    if wanted.len() == arguments.len() { self.match_name(pattern, name) } else { Residue::Never };
                Residue::all([head].into_iter().chain(wanted.iter().zip(arguments).map(|(it, shape)| inner(it, shape))))
            }
            (_, Shape::Named(name, _)) => self.match_name(pattern, name),
            _ => Residue::Never,
        }
    }

    /// Whether it is sure to match, by what is known already. Only a pattern that cannot do without asks for the index.
    pub fn matches_name(&self, pattern: &TypePattern, name: &TypeName) -> bool {
        let wanted = self.trace.borrow().wants_index;
        let matches = self.match_name(pattern, name).is_always();
        self.trace.borrow_mut().wants_index = wanted;
        matches
    }

    pub fn match_name(&self, pattern: &TypePattern, name: &TypeName) -> Residue {
        match pattern {
            TypePattern::Any => Residue::Always,
            TypePattern::Name(pattern) => self.match_name_pattern(pattern, name),
            TypePattern::Not(_) | TypePattern::Subtypes(_) if name.name.is_empty() => Residue::Never,
            TypePattern::Not(inner) => self.match_name(inner, name).negated(),
            TypePattern::And(parts) => Residue::all(parts.iter().map(|part| self.match_name(part, name))),
            TypePattern::Or(parts) => Residue::any(parts.iter().map(|part| self.match_name(part, name))),
            TypePattern::Subtypes(inner) => self.match_lineage(inner, name),
            TypePattern::Annotated(patterns, inner) => match self.match_name(inner, name) {
                named if named.is_never() || self.is_annotated(patterns, name) => named,
                _ => Residue::Never,
            },
            TypePattern::Array(_) | TypePattern::Union(_) => Residue::Never,
        }
    }

    fn match_lineage(&self, pattern: &TypePattern, name: &TypeName) -> Residue {
        let found = self.file.find_in_lineage(name, |ancestor, _| self.matches_name(pattern, ancestor).then_some(()));
        if self.demand(found).is_some() {
            return Residue::Always;
        }
        let has_supertypes = |it: &Declared| it.has_computed_base || !it.supertypes.is_empty();
        if self.file.declared(name).is_ok_and(|declared| declared.is_none_or(has_supertypes)) {
            self.demand_checker();
        }
        self.file.broken_lineage(name).map_or(Residue::Never, |ancestor| Unknown::Lineage(ancestor).into())
    }

    /// A declared annotation carries those that it counts as.
    fn is_annotated(&self, patterns: &[AnnotationPattern], name: &TypeName) -> bool {
        let parent =
            |parent: &String| Annotation::new(self.file.config.annotation_name(parent), Arguments::Literal(Vec::new()));
        let annotations = match self
            .file
            .config
            .declaration_of(name)
            .filter(|_| !matches!(name.home, Home::File { id: Some(_), .. }))
        {
            Some(declared) => declared.is.iter().map(parent).collect(),
            None if name.name.is_empty() => return false,
            None => self.class_annotations(name),
        };
        self.has_annotations(patterns, &annotations)
    }

    fn match_name_pattern(&self, pattern: &NamePattern, name: &TypeName) -> Residue {
        if self.is_named(pattern, name, None) {
            return Residue::Always;
        }
        let last = pattern.segments.last().and_then(|last| last.one());
        let Home::Import { module, .. } = &name.home else { return Residue::Never };
        if last.is_some_and(|last| {
            (name.name.is_empty() && last != "*") || (pattern.module.is_none() && is_built_in(last))
        }) {
            return Residue::Never;
        }
        // The path of an import may only pass the type on from another folder.
        if pattern.module.is_none() && pattern.segments.len() > 1 && last.is_some_and(|it| matches_name(it, &name.name))
        {
            self.demand(self.file.declared(name));
        }
        let trail = self.trail(&name.home);
        let may_be_there =
            pattern.module.as_ref().is_some_and(names_files) && last.is_none_or(|it| matches_name(it, &name.name));
        match trail {
            Some(trail) if self.is_named(pattern, name, Some(trail)) => Residue::Always,
            Some(trail) if trail.is_lost && may_be_there => Unknown::Import(module.clone()).into(),
            None if may_be_there && !self.file.has_index() && !module.starts_with("node:") => Unknown::NoIndex.into(),
            _ => Residue::Never,
        }
    }

    fn is_named(&self, pattern: &NamePattern, name: &TypeName, trail: Option<&Trail>) -> bool {
        let declared = self.file.declared(name).ok().flatten();
        let others = declared.map(|it| &it.name).into_iter().chain(trail.and_then(|it| it.name.as_ref()));
        let others = others.filter(|_| !name.name.is_empty());
        let names = || name.written.last().into_iter().chain([&name.name]).chain(others.clone()).map(String::as_str);
        let matches =
            |words: &[&str]| matches_list(&pattern.segments, words, |pattern, word| matches_name(pattern, word));
        let written: Vec<&str> = name.written.iter().map(String::as_str).collect();
        let file = declared.map(|it| &it.file).or(trail.and_then(|it| it.file.as_ref())).filter(|it| !it.is_empty());

        if let Some(glob) = &pattern.module {
            let mut packages =
                trail.iter().flat_map(|it| &it.packages).map(String::as_str).chain(self.file.checked_module(name));
            let in_module = self.matches_home(glob, &name.home)
                || file.is_some_and(|file| self.matches_file(glob, file))
                || packages.any(|package| matches_package(glob, package));
            return in_module
                && (pattern.segments.is_empty() || names().any(|name| matches(&[name])) || matches(&written[1..]));
        }
        let Some(last) = pattern.segments.last().and_then(|last| last.one()) else { return false };
        if !names().any(|name| matches_name(last, name)) {
            return false;
        }
        let in_file = |file: &str| {
            let paths: Vec<&str> =
                if file == self.file.path { self.file.input.name.all().collect() } else { vec![file] };
            paths.into_iter().any(|file| {
                let folders = || path::folder(file).split('/').filter(|folder| !folder.is_empty());
                names().any(|name| matches(&folders().chain([name]).collect::<Vec<_>>()))
            })
        };
        pattern.segments.len() == 1
            || matches(&written)
            || match (&name.home, file) {
                (_, Some(file)) | (Home::File { path: file, .. }, _) => in_file(file),
                (Home::Import { module, .. }, _) => {
                    path::is_relative_specifier(module) && in_file(&path::normalize(module))
                }
                _ => false,
            }
    }

    pub fn matches_file(&self, glob: &Glob, file: &str) -> bool {
        if file == self.file.path { self.file.input.name.matches(glob) } else { FileName::new(file).matches(glob) }
    }

    fn matches_home(&self, glob: &Glob, home: &Home) -> bool {
        match home {
            Home::Global | Home::Checked { .. } => false,
            Home::File { path, .. } => self.matches_file(glob, path),
            Home::Import { module, .. } if path::is_relative_specifier(module) => {
                path::source_candidates(&path::normalize(module)).iter().any(|file| self.matches_file(glob, file))
            }
            Home::Import { module, .. } => matches_package(glob, module),
        }
    }
}

fn matches_package(glob: &Glob, package: &str) -> bool {
    let other_spelling = package.strip_prefix("node:").map_or_else(|| format!("node:{package}"), String::from);
    glob.matches(package) || glob.source == other_spelling
}

/// Whether it looks like a glob over the project's files, and not like the name of a package.
pub(super) fn names_files(glob: &Glob) -> bool {
    glob.source.contains(['*', '.']) && !glob.source.starts_with('@') && !glob.source.starts_with("node:")
}
