//! Reads the config's `declare`.

use jsonc_parser::ast::Value;
use weftwork_diagnostics::{Fault, Severity};
use weftwork_pointcut::resolve::Origin;
use weftwork_pointcut::{Designator, Holder, Kind, Pointcut};
use weftwork_text::literal::read_arguments;
use weftwork_text::words::leading_word;

use crate::aspects::{one_of, read_module};
use crate::config::{Annotate, Config, Finding, Introduce, Subject};
use crate::reader::{Fields, Located, Reader};
use crate::written::{Declaration, FORMS};

pub fn read(reader: &mut Reader, config: &mut Config, value: Option<&Value>) {
    for entry in reader.list(value, "declare") {
        declaration(reader, config, entry);
    }
}

fn declaration(reader: &mut Reader, config: &mut Config, value: &Value) -> Option<()> {
    let keys = Declaration::KEYS;
    let fields = reader.object(value, "a declaration", keys);
    let (form, own_keys) = FORMS[one_of(reader, value, &fields, &FORMS.map(|(form, _)| form))?];
    for key in keys[FORMS.len()..].iter().filter(|key| !own_keys.contains(key)).filter_map(|key| fields.key(key)) {
        reader.report_string(
            key,
            format!("\"{}\" does not go with \"{form}\".", key.value),
            format!("Use: {}.", own_keys.join(", ")),
        );
    }
    let text = reader.optional(&fields, form)?;
    match form {
        "annotate" => config.annotate.push(annotate(reader, value, &fields, text)?),
        "introduce" => {
            let module = read_module(reader, config, value, &fields);
            let export = reader.required(value, &fields, "use", "the name of the mixin class")?;
            config.add_use(module, export.value, || reader.place(export));
            config.introduce.push(Introduce {
                place: reader.place(text),
                classes: reader.type_pattern(text)?,
                module,
                export: export.value.into(),
            });
        }
        _ => {
            let message = reader.required(value, &fields, "message", "what to tell the author of such code");
            let severity = if form == "error" { Severity::Error } else { Severity::Warning };
            config.findings.push(Finding {
                place: reader.place(text),
                severity,
                pointcut: static_pointcut(reader, text)?,
                message: message?.value.into(),
                is_built_in: false,
            });
        }
    }
    Some(())
}

fn static_pointcut(reader: &mut Reader, text: Located) -> Option<Pointcut> {
    let pointcut = reader.pointcut(text, &[], Origin { aspect: None, module: Some(0) })?;
    pointcut.walk(&mut |designator, range| {
        use Designator::*;
        let is_dynamic =
            matches!(designator, This(_) | Target(_) | Args(_) | AnnotatedArgs(_) | Cflow { .. } | If { .. })
                || matches!(designator, AdviceExecution | Annotated(Holder::This | Holder::Target, _));
        if is_dynamic {
            let remedy = "Use what the source shows: signatures, annotations, within, withincode and line.";
            reader.report_inside(
                text,
                Fault::new(range.clone(), "A declaration cannot depend on a run-time test.", remedy),
            );
        }
    });
    Some(pointcut.with_default_kind())
}

fn annotate(reader: &mut Reader, value: &Value, fields: &Fields, text: Located) -> Option<Annotate> {
    let with = reader.required(value, fields, "with", "an annotation, such as \"@Log\"")?;
    let written = with.value.trim().trim_start_matches('@');
    let name = leading_word(written);
    let rest = &written[name.len()..];
    let arguments = if rest.is_empty() { Ok((Vec::new(), 0)) } else { read_arguments(rest) };
    let Some((arguments, _)) = arguments.ok().filter(|&(_, length)| length == rest.len() && !name.is_empty()) else {
        let remedy = "Write it as in a comment, with literal arguments: \"@Log({ level: 'debug' })\".";
        reader.report_string(with, "This is not an annotation.", remedy);
        return None;
    };
    let (place, subject) = (reader.place(text), subject(reader, text)?);
    Some(Annotate { place, text: text.value.into(), subject, name: name.into(), arguments })
}

/// A type pattern picks classes, and a pointcut picks functions and fields.
fn subject(reader: &mut Reader, text: Located) -> Option<Subject> {
    let calls_designator =
        text.value.match_indices('(').any(|(at, _)| text.value[..at].ends_with(char::is_alphanumeric));
    if weftwork_pointcut::parse_type(text.value).is_ok() || !calls_designator {
        return reader.type_pattern(text).map(Subject::Classes);
    }
    let pointcut = static_pointcut(reader, text)?;
    let kinds = pointcut.kinds().unwrap_or_default();
    if let Some(kind) =
        [Kind::Call, Kind::Local, Kind::Handler, Kind::Statement].into_iter().find(|&kind| kinds.has(kind))
    {
        let remedy = "Use execution(...) for functions, set(...) for fields, or a type pattern for classes.";
        reader.report_string(text, format!("A {} join point cannot be annotated.", kind.name()), remedy);
    }
    Some(Subject::Members(pointcut))
}
