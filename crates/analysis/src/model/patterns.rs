//! Reads the annotations on names that a parameter takes out of its object, as in `({ door, /** @Secret */ pin })`.
//! One that is declared with `byPath` becomes the parameter's own, with the path to that name as an option.

use weftwork_facts::Parameter;
use weftwork_text::literal::Literal;

use super::annotation::Carrier;
use super::{Annotation, Arguments, File, Ledger, comment};

impl<'a> File<'a> {
    pub(super) fn pattern_annotations(
        &self,
        parameter: &Parameter,
        carrier: Carrier,
        ledger: &mut Ledger<'a>,
    ) -> Vec<Annotation> {
        let option_of = |name: &str| self.config.declaration(name)?.by_path.clone();
        let takes_path = |&doc: &usize| {
            comment::scan(self.source.comment(doc)).tags.iter().all(|tag| option_of(&tag.name).is_some())
        };
        let mut found = Vec::new();
        for part in &parameter.parts {
            let docs: Vec<_> = self.docs_before(part.start).into_iter().filter(takes_path).collect();
            for annotation in self.read_annotations(&[], &docs, carrier, ledger) {
                let Some(option) = option_of(&annotation.name.name) else { continue };
                // It stands for all of the name, whatever part it asks for itself.
                let mut values = annotation.values(self.config).unwrap_or_default();
                values.retain(|(key, _)| *key != option && key != "value");
                values.extend((!part.path.is_empty()).then(|| (option, Literal::String(part.path.join(".")))));
                found.push(Annotation { arguments: Arguments::Literal(vec![Literal::Object(values)]), ..annotation });
            }
        }
        found
    }
}
