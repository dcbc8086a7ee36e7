//! Reads the config's `annotations`.

use std::collections::{HashMap, HashSet};

use jsonc_parser::ast::Value;
use weftwork_diagnostics::suggest;
use weftwork_text::literal::{Entries, overlay};
use weftwork_text::path;
use weftwork_text::words::is_identifier;

use crate::config::AnnotationDeclaration;
use crate::reader::{Located, Reader};
use crate::written::{self, TARGETS};

/// An entry with the name of one in `built_in` adds to that, unless that yields.
pub fn read(
    reader: &mut Reader,
    value: Option<&Value>,
    built_in: Vec<AnnotationDeclaration>,
) -> Vec<AnnotationDeclaration> {
    let mut direct = read_direct(reader, value);
    for base in built_in {
        match direct.iter_mut().find(|own| own.name == base.name) {
            Some(own) if base.yields && own.from != base.from => {}
            Some(own) => {
                own.by_path = base.by_path;
                own.repeatable |= base.repeatable;
                own.targets = own.targets.take().or(base.targets);
                (own.retain, own.once) = (own.retain || base.retain, own.once || base.once);
                (own.required, own.by_parameter) = (own.required || base.required, base.by_parameter);
                (own.from, own.is_redeclared) = (base.from, !base.yields);
            }
            None => direct.push(base),
        }
    }
    let by_name = direct.iter().map(|declaration| (declaration.name.as_str(), declaration)).collect();
    direct.iter().map(|declaration| with_ancestors(declaration, &by_name)).collect()
}

/// As they are written, with `is` not yet followed.
pub fn read_direct(reader: &mut Reader, value: Option<&Value>) -> Vec<AnnotationDeclaration> {
    let entries = value.map(|value| reader.map(value, "annotations")).unwrap_or_default();
    entries.0.iter().map(|&(name, value)| declaration(reader, name, value)).collect()
}

fn declaration(reader: &mut Reader, name: Located, value: &Value) -> AnnotationDeclaration {
    if !is_identifier(name.value) {
        reader.report_string(
            name,
            format!("\"{}\" cannot name an annotation.", name.value),
            "Write a name such as \"Log\", with no @.",
        );
    }
    let what = format!("the annotation {}", name.value);
    let fields = reader.object(value, &what, written::Annotation::KEYS);
    let defaults = fields.get("defaults").map(|defaults| reader.map(defaults, "defaults")).unwrap_or_default();
    let targets = fields.get("targets").map(|targets| reader.strings(targets, "targets"));
    for &target in targets.iter().flatten().filter(|target| !TARGETS.contains(&target.value)) {
        reader.report_string(target, format!("Unknown target \"{}\".", target.value), suggest(target.value, &TARGETS));
    }
    let from = reader.optional(&fields, "from");
    if let Some(path) = from.filter(|from| path::is_relative_specifier(from.value)) {
        reader.report_string(path, "\"from\" names a package.", "Leave it out for an annotation of the project's own.");
    }
    let owned = |strings: Vec<Located>| strings.iter().map(|string| string.value.to_string()).collect();
    AnnotationDeclaration {
        name: name.value.into(),
        defaults: defaults.0.iter().map(|(key, value)| (key.value.into(), reader.literal(value))).collect(),
        targets: targets.map(owned),
        is: fields.get("is").map(|parents| owned(reader.strings(parents, "is"))).unwrap_or_default(),
        inherited: reader.flag(&fields, "inherited"),
        retain: reader.flag(&fields, "retain"),
        once: reader.flag(&fields, "once"),
        repeatable: reader.flag(&fields, "repeatable"),
        required: reader.flag(&fields, "required"),
        by_parameter: reader.optional(&fields, "byParameter").map(|option| option.value.into()),
        by_path: reader.optional(&fields, "byPath").map(|option| option.value.into()),
        yields: false,
        from: from.map(|from| from.value.into()),
        is_redeclared: false,
    }
}

/// Follows `is` to its end. Nearer defaults win. Annotations in a cycle all count as each other.
fn with_ancestors(own: &AnnotationDeclaration, all: &HashMap<&str, &AnnotationDeclaration>) -> AnnotationDeclaration {
    let find = |name: &str| all.get(name).copied();
    let mut seen = HashSet::from([&own.name]);
    let mut lineage = vec![own.name.clone()];
    let mut next = 0;
    while let Some(name) = lineage.get(next) {
        for parent in find(name).map_or(&[][..], |declaration| &declaration.is) {
            if seen.insert(parent) {
                lineage.push(parent.clone());
            }
        }
        next += 1;
    }
    let mut defaults = Entries::new();
    lineage.iter().rev().filter_map(|name| find(name)).for_each(|ancestor| overlay(&mut defaults, &ancestor.defaults));
    AnnotationDeclaration {
        name: own.name.clone(),
        defaults,
        targets: own.targets.clone(),
        is: lineage.split_off(1),
        by_parameter: own.by_parameter.clone(),
        by_path: own.by_path.clone(),
        from: own.from.clone(),
        ..*own
    }
}
