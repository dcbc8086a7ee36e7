//! What the config's pointcuts ask of files other than the one where their advice runs.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_pointcut::resolve::bound_variables;
use weftwork_pointcut::{
    AnnotationPattern, Designator, Holder, Item, Kind, MemberPattern, PRIMITIVES, Pointcut, TypePattern,
};

use crate::names::is_built_in;

#[derive(Debug, Default)]
pub struct Demands {
    /// The entries of control flows, inner ones first.
    pub flows: Vec<Flow>,
    /// Patterns that values are tested against at run time. Classes that match them get a mark.
    pub tested_types: Vec<TypePattern>,
    pub tested_annotations: Vec<AnnotationPattern>,
    /// The annotations that pointcuts name.
    pub annotation_names: BTreeSet<String>,
    /// The quoted globs of type patterns.
    pub globs: BTreeSet<String>,
    pub tracks_advice: bool,
    pub index: bool,
    /// The index can show more matches, as through a re-export. A host that has none goes without.
    pub wants_index: bool,
    /// The `Base+` of executions. Where a class's supertypes are not known, it is tested for at run time.
    pub lineages: Vec<TypePattern>,
    pub questions: Questions,
}

/// What the checker is to be asked, so that it looks at no other place.
#[derive(Debug, Default, Clone, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Questions {
    /// Patterns for the names of what is called, read and written, where the receiver matters.
    calls: BTreeSet<String>,
    reads: BTreeSet<String>,
    writes: BTreeSet<String>,
    /// The same for the functions, calls, properties and variables whose types matter.
    typed: BTreeSet<String>,
    /// The supertypes of the file's classes matter.
    supertypes: bool,
}

#[derive(Debug)]
pub struct Flow {
    pub key: String,
    pub below: bool,
    pub entry: Pointcut,
}

impl Flow {
    pub fn key(below: bool, entry: &Pointcut) -> String {
        format!("cflow{}({entry})", if below { "below" } else { "" })
    }

    /// What a frame of the flow holds, in order.
    pub fn variables(entry: &Pointcut) -> Vec<String> {
        bound_variables(entry).into_iter().map(String::from).collect()
    }
}

impl Demands {
    pub(crate) fn pointcut(&mut self, pointcut: &Pointcut, runs: bool) {
        let (mut reaches_out, mut reads_annotation) = (false, false);
        pointcut.walk(&mut |designator, _| match designator {
            Designator::Member(kind @ (Kind::Call | Kind::Get | Kind::Set), pattern) => {
                let Questions { calls, reads, writes, .. } = &mut self.questions;
                let names = if *kind == Kind::Call {
                    calls
                } else if *kind == Kind::Get {
                    reads
                } else {
                    writes
                };
                names.insert(pattern.name.clone());
                self.wants_index |=
                    pattern.declaring != TypePattern::Any || (*kind == Kind::Call && pattern.name != "*");
                self.member(pattern);
                self.pattern(&pattern.declaring);
                self.index |= pattern.needs_declaration();
                reaches_out = true;
                let classes = pattern.declaring.atoms().into_iter().filter(|atom| runs && atom.may_name_class());
                classes.for_each(|atom| self.test(atom));
            }
            Designator::Member(_, pattern) | Designator::WithinCode(pattern) => {
                self.member(pattern);
                let lineages =
                    pattern.declaring.atoms().into_iter().filter(|it| runs && matches!(it, TypePattern::Subtypes(_)));
                self.lineages.extend(lineages.filter(|it| !self.lineages.contains(it)).cloned().collect::<Vec<_>>());
                match &pattern.declaring {
                    // The class that holds the code is in the file, and so are its annotations.
                    TypePattern::Annotated(annotations, inner) => {
                        self.annotations(annotations);
                        self.pattern(inner);
                    }
                    other => self.pattern(other),
                }
            }
            Designator::StaticInitialization(pattern) | Designator::Within(pattern) => self.pattern(pattern),
            Designator::Statement(annotations) => self.annotations(annotations),
            Designator::Handler(pattern) => self.test(pattern),
            Designator::This(operand) | Designator::Target(operand) => self.test(&operand.pattern),
            Designator::Args(items) => {
                items.iter().filter_map(Item::one).for_each(|operand| self.test(&operand.pattern))
            }
            Designator::Annotated(Holder::This | Holder::Target, operand) => self.test_annotation(&operand.pattern),
            Designator::AnnotatedArgs(items) => {
                items.iter().filter_map(Item::one).for_each(|operand| self.test_annotation(&operand.pattern));
            }
            Designator::Annotated(holder, operand) => {
                reads_annotation |= *holder == Holder::Subject;
                self.annotations([&operand.pattern]);
            }
            Designator::Cflow { below, entry } => {
                let key = Flow::key(*below, entry);
                if self.flows.iter().all(|flow| flow.key != key) {
                    self.flows.push(Flow { key, below: *below, entry: entry.clone() });
                }
            }
            Designator::AdviceExecution => self.tracks_advice = true,
            Designator::AnyExecution | Designator::Line(..) | Designator::If { .. } | Designator::Named(..) => {}
        });
        self.index |= reaches_out && reads_annotation;
    }

    pub(crate) fn test(&mut self, pattern: &TypePattern) {
        self.pattern(pattern);
        for atom in pattern.atoms() {
            if !atom.as_word().is_some_and(|word| PRIMITIVES.contains(&word)) && !self.tested_types.contains(atom) {
                self.tested_types.push(atom.clone());
            }
        }
    }

    fn test_annotation(&mut self, pattern: &AnnotationPattern) {
        self.annotations([pattern]);
        if !self.tested_annotations.contains(pattern) {
            self.tested_annotations.push(pattern.clone());
        }
    }

    /// All but the declaring type.
    fn member(&mut self, pattern: &MemberPattern) {
        self.annotations(&pattern.annotations);
        let types = || pattern.parameters.iter().flatten().filter_map(Item::one).map(|it| &it.ty).chain([&pattern.ty]);
        if types().any(|ty| *ty != TypePattern::Any) {
            self.questions.typed.insert(pattern.name.clone());
        }
        self.wants_index |= types().chain(&pattern.throws).any(may_be_imported);
        [&pattern.ty].into_iter().chain(&pattern.throws).for_each(|ty| self.pattern(ty));
        for parameter in pattern.parameters.iter().flatten().filter_map(Item::one) {
            self.annotations(&parameter.annotations);
            self.pattern(&parameter.ty);
        }
    }

    fn annotations<'a>(&mut self, patterns: impl IntoIterator<Item = &'a AnnotationPattern>) {
        for pattern in patterns {
            self.pattern(&pattern.name);
            self.annotation_names
                .extend(pattern.name.atoms().iter().filter_map(|atom| atom.as_word()).map(String::from));
        }
    }

    pub(crate) fn pattern(&mut self, pattern: &TypePattern) {
        for atom in pattern.atoms() {
            match atom {
                TypePattern::Subtypes(inner) => {
                    (self.index, self.questions.supertypes) = (true, true);
                    self.pattern(inner);
                }
                TypePattern::Annotated(annotations, inner) => {
                    self.index = true;
                    self.annotations(annotations);
                    self.pattern(inner);
                }
                TypePattern::Name(name) => {
                    self.index |= name.segments.len() > 1;
                    self.globs.extend(name.module.iter().map(|glob| glob.source.clone()));
                    name.arguments.iter().flatten().for_each(|argument| self.pattern(argument));
                }
                _ => {}
            }
        }
    }
}

impl Questions {
    pub(crate) fn is_empty(&self) -> bool {
        !self.supertypes && [&self.calls, &self.reads, &self.writes, &self.typed].iter().all(|it| it.is_empty())
    }
}

/// Whether it may name a type that a re-export has renamed.
fn may_be_imported(pattern: &TypePattern) -> bool {
    pattern.atoms().iter().any(|atom| match atom {
        TypePattern::Name(name) => {
            !atom.as_word().is_some_and(is_built_in) || name.arguments.iter().flatten().any(may_be_imported)
        }
        _ => true,
    })
}
