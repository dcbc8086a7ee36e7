//! Matches member patterns, and the annotations on members.

use weftwork_pointcut::{AnnotationPattern, Kind, MemberPattern};
use weftwork_text::wildcard::matches_name;

use super::{Matcher, Residue, Test};
use crate::model::{Annotation, Form, Shadow};

impl Matcher<'_> {
    pub fn match_member(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        // The first steps need no declaration, and rule out most shadows before the index is asked for.
        let steps: [&dyn Fn() -> Residue; 4] = [
            &|| self.match_member_name(&pattern.name, shadow),
            &|| Residue::any([self.match_declaring(&pattern.declaring, shadow), self.doubt_glob(pattern, shadow)]),
            &|| self.match_declaration(pattern, shadow),
            &|| self.match_parameters(pattern, shadow),
        ];
        Residue::all(steps.iter().map(|step| step()))
    }

    /// Only `new` matches a constructor. A function is known by the name that it is called by, and by that of its declaration.
    fn match_member_name(&self, pattern: &str, shadow: &Shadow) -> Residue {
        let matches = |name: &String| matches_name(pattern, name);
        let is_renamed = || {
            let import = shadow.import.as_ref().filter(|_| shadow.kind == Kind::Call);
            import.and_then(|home| self.trail(home)?.name.as_ref()).is_some_and(matches)
        };
        match pattern {
            _ if shadow.member.form == Form::Constructor => (pattern == "new").into(),
            "*" => Residue::Always,
            "new" if shadow.computed.is_some() => Residue::Never,
            // The checker has the value of a constant key.
            _ if shadow.computed.is_some() && !shadow.owners.is_empty() && !shadow.aliases.is_empty() => {
                shadow.aliases.iter().any(matches).into()
            }
            _ if shadow.computed.is_some() => Residue::test(Test::Name(pattern.into())),
            _ => (matches(&shadow.member.name) || shadow.aliases.iter().any(matches) || is_renamed()).into(),
        }
    }

    pub(super) fn match_annotations(&self, patterns: &[AnnotationPattern], annotations: &[Annotation]) -> Residue {
        Residue::all(patterns.iter().map(|pattern| {
            let present = Residue::any(annotations.iter().map(|annotation| self.match_annotation(pattern, annotation)));
            if pattern.negated { present.negated() } else { present }
        }))
    }

    /// For the places where a pattern must be decided by the build.
    pub fn has_annotations(&self, patterns: &[AnnotationPattern], annotations: &[Annotation]) -> bool {
        let residue = self.match_annotations(patterns, annotations);
        if !residue.is_always() && !residue.is_never() {
            self.trace.borrow_mut().compares_computed = true;
        }
        residue.is_always()
    }

    /// By its name alone.
    pub fn names_annotation(&self, pattern: &AnnotationPattern, annotation: &Annotation) -> bool {
        let parents = self.file.config.declaration_of(&annotation.name).map_or(&[][..], |declared| &declared.is);
        let is_parent = |parent: &String| self.matches_name(&pattern.name, &self.file.config.annotation_name(parent));
        self.matches_name(&pattern.name, &annotation.name) || parents.iter().any(is_parent)
    }

    pub fn match_annotation(&self, pattern: &AnnotationPattern, annotation: &Annotation) -> Residue {
        if !self.names_annotation(pattern, annotation) {
            return Residue::Never;
        }
        let residue = Residue::all(pattern.values.iter().map(|wanted| match annotation.values(self.file.config) {
            Some(values) => {
                (values.iter().any(|(key, value)| *key == wanted.key && *value == wanted.value) == wanted.equal).into()
            }
            None => Residue::test(Test::AnnotationValue(annotation.clone(), wanted.clone())),
        }));
        if !residue.is_never() && !pattern.negated {
            self.touch(annotation);
        }
        residue
    }
}
