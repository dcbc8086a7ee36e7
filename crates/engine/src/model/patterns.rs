//! Reads the annotations on names that a parameter takes out of its object, as in `({ door, /** @Secret */ pin })`.
//! One that is declared with `byPath` becomes the parameter's own, with the path to that name as an option.

use super::annotation::Carrier;
use super::{Annotation, Arguments, File, comment};
use crate::facts::{Marks, Span};
use crate::literal::{Literal, skip_trivia};
use crate::text::leading_word;

impl File<'_> {
    pub(super) fn pattern_annotations(&self, pattern: Span, carrier: Carrier) -> Vec<Annotation> {
        let option_of = |name: &str| self.config.declaration(name)?.by_path.clone();
        let first = self.facts.comments.partition_point(|comment| comment.0 <= pattern.0);
        let mut found = Vec::new();
        for &span in self.facts.comments[first..].iter().take_while(|comment| comment.1 <= pattern.1) {
            let tags = comment::scan(self.source.slice(span)).tags;
            let Some(path) = path_at(self.source.slice(pattern), self.source.slice(Span(pattern.0, span.1)).len())
            else {
                continue;
            };
            if tags.is_empty() || tags.iter().any(|tag| option_of(&tag.name).is_none()) {
                continue;
            }
            for annotation in self.read_marks(&Marks { anchors: vec![span.1], decorators: Vec::new() }, carrier).0 {
                let Some(option) = option_of(&annotation.name.name) else { continue };
                // It stands for all of the name, whatever part it asks for itself.
                let mut values = annotation.values(self.config).unwrap_or_default();
                values.retain(|(key, _)| *key != option && key != "value");
                values.extend((!path.is_empty()).then(|| (option, Literal::String(path.join(".")))));
                found.push(Annotation { arguments: Arguments::Literal(vec![Literal::Object(values)]), ..annotation });
            }
        }
        found
    }
}

/// The keys that lead to the name after `offset`, as far as they are plain. None where no name starts there.
fn path_at(pattern: &str, offset: usize) -> Option<Vec<&str>> {
    // For each open bracket: the key that is being read, which is empty where it is not a plain one.
    let (mut keys, mut rest, mut last) = (Vec::<Option<&str>>::new(), pattern, ' ');
    loop {
        rest = skip_trivia(rest);
        if let (Some(Some(key)), '{' | ',') = (keys.last_mut(), last) {
            *key = leading_word(rest);
        }
        if pattern.len() - rest.len() >= offset {
            let starts_name = "{[,:".contains(last) && !rest.starts_with(['}', ']', ',']);
            return starts_name.then(|| keys.iter().map_while(|key| key.filter(|key| !key.is_empty())).collect());
        }
        let mut chars = rest.chars();
        last = chars.next()?;
        match last {
            '{' => keys.push(Some("")),
            '[' | '(' => keys.push(None),
            '}' | ']' | ')' => drop(keys.pop()),
            // What follows cannot be read with certainty, so the whole parameter is meant.
            '"' | '\'' | '`' | '/' => return Some(Vec::new()),
            _ => {}
        }
        rest = chars.as_str();
    }
}
