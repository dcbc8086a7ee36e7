//! Reads the config's `pointcuts` and `aspects`.

use jsonc_parser::ast::Value;
use weftwork_diagnostics::Fault;
use weftwork_pointcut as pointcut;
use weftwork_pointcut::resolve::{Definition, Origin, Parameter};
use weftwork_pointcut::{Designator, Kind, Pointcut, TypePattern};
use weftwork_text::path;
use weftwork_text::words::{is_identifier, is_identifier_char};

use crate::config::{Advice, Config, LeftOut, When};
use crate::reader::{Fields, Located, Reader};
use crate::{ready_made, written};

/// The keys of an entry whose advice is declared elsewhere.
const SETTINGS: [&str; 5] = ["module", "order", "environments", "optional", "required"];

struct Aspect<'v> {
    fields: Fields<'v>,
    origin: Origin,
    class: Option<String>,
    order: f64,
    /// Set where it is for other environments.
    left_out: Option<LeftOut>,
    is_optional: bool,
    is_required: bool,
    /// `None` for `"auto"`.
    is_indexed: Option<bool>,
    ready_made: Option<ready_made::Entry<'v>>,
}

/// Whether some aspect is a module of `@Aspect` classes, which lists no advice of its own.
pub fn names_classes(root: &Value) -> bool {
    let aspects = root.as_object().and_then(|root| root.get_array("aspects"));
    aspects.iter().flat_map(|aspects| &aspects.elements).any(|aspect| match aspect {
        _ if ready_made::is_entry(aspect) => false,
        Value::StringLit(_) => true,
        Value::Object(object) => {
            object.get_string("module").is_some()
                && object.properties.iter().all(|property| SETTINGS.contains(&property.name.as_str()))
        }
        _ => false,
    })
}

/// `built_in` is the config of the ready-made aspects, where an entry names them.
pub fn read(
    reader: &mut Reader,
    config: &mut Config,
    pointcuts: Option<&Value>,
    aspects: Option<&Value>,
    mut built_in: Option<Config>,
) {
    let entries = reader.list(aspects, "aspects");
    let mut aspects: Vec<_> =
        entries.iter().enumerate().map(|(index, value)| aspect(reader, config, index, value)).collect();

    // All names are defined before any is used, so their order does not matter.
    let mut definitions = define(reader, pointcuts, Origin::default(), None);
    for aspect in &aspects {
        definitions.extend(define(reader, aspect.fields.get("pointcuts"), aspect.origin, aspect.class.as_deref()));
    }
    for (text, parameters, origin) in definitions {
        // Which module `if` refers to is known only where the pointcut is used.
        reader.pointcut(text, &parameters, Origin { module: Some(0), ..origin });
    }

    aspects.sort_by(|a, b| a.order.total_cmp(&b.order));
    let mut left_out_entries = Vec::new();
    for mut aspect in aspects {
        let entries = reader.list(aspect.fields.get("advice"), "advice");
        let mut all: Vec<_> = entries.iter().filter_map(|value| advice(reader, config, &aspect, value)).collect();
        all.sort_by_key(|advice| advice.when);
        // With no annotation to wait for, the index would never be turned on.
        for advice in all.iter_mut().filter(|_| aspect.is_indexed.is_none()) {
            advice.is_local = !advice.pointcut.annotation_names().is_empty();
        }
        match (aspect.left_out.take(), aspect.ready_made) {
            (Some(left_out), Some(entry)) => left_out_entries.push((left_out, entry)),
            (Some(left_out), None) => config.left_out.push(LeftOut { advice: all, ..left_out }),
            (None, Some(entry)) => ready_made::add(config, built_in.get_or_insert_default(), &entry),
            (None, None) => config.advice.extend(all),
        }
    }
    // Several entries can name the ready-made aspects, each for its own environments.
    let untaken = built_in.map(|built_in| built_in.advice).unwrap_or_default();
    for (left_out, entry) in left_out_entries {
        let advice: Vec<_> = untaken.iter().filter(|advice| entry.takes(advice)).cloned().collect();
        if !advice.is_empty() {
            config.left_out.push(LeftOut { advice, ..left_out });
        }
    }
    config.advice.iter_mut().enumerate().for_each(|(id, advice)| advice.id = id);
}

fn aspect<'v>(reader: &mut Reader, config: &mut Config, index: usize, value: &'v Value<'v>) -> Aspect<'v> {
    let is_ready_made = ready_made::is_entry(value);
    let keys = if is_ready_made { &[&SETTINGS[..], &["indexed", "only"]].concat()[..] } else { written::Aspect::KEYS };
    let fields = if is_ready_made && value.as_object().is_none() {
        Fields::default()
    } else {
        reader.object(value, "an aspect", keys)
    };
    let name = is_ready_made.then(|| reader.string(fields.get("module").unwrap_or(value), "module")).flatten();
    let module = if is_ready_made { 0 } else { read_module(reader, config, value, &fields) };
    if !is_ready_made && fields.get("advice").is_none() && !reader.has_fault_in(value) {
        reader.report(
            value,
            "\"advice\" is missing here.",
            "Add \"advice\": a list of pointcuts and the functions that they run.",
        );
    }
    let environments = fields.get("environments").map(|names| reader.strings(names, "environments"));
    let is_required = reader.flag(&fields, "required");
    let others = environments.filter(|names| names.iter().all(|name| name.value != reader.environment));
    let written = fields.get("module").filter(|module| module.as_string_lit().is_some());
    let left_out =
        others.zip(written.and_then(|module| reader.string(module, "module"))).map(|(names, module)| LeftOut {
            place: reader.place(module),
            module: module.value.into(),
            environments: names.iter().map(|name| name.value.into()).collect(),
            is_required,
            advice: Vec::new(),
        });
    let is_auto = fields.get("indexed").and_then(Value::as_string_lit).is_some_and(|it| it.value == "auto");
    let is_indexed = (!is_auto).then(|| reader.flag(&fields, "indexed"));
    let only = fields.get("only").and_then(Value::as_array);
    if let Some(key) = fields.key("only").filter(|_| !is_ready_made) {
        let remedy = "Remove it, and list only the advice that is wanted.";
        reader.report_string(key, "\"only\" chooses among the annotations of \"weftwork/aspects\".", remedy);
    }
    let ready_made = name.map(|name| ready_made::Entry {
        place: reader.place(name),
        only: only.map(|names| names.elements.iter().filter_map(|it| Some(&*it.as_string_lit()?.value)).collect()),
        is_indexed: is_indexed == Some(true),
        is_required,
    });
    Aspect {
        origin: Origin { aspect: Some(index), module: Some(module) },
        class: reader.optional(&fields, "class").map(|class| class.value.into()),
        order: fields.get("order").and_then(|order| reader.number(order, "order")).unwrap_or(0.0) + 0.0,
        left_out,
        is_required,
        is_optional: reader.flag(&fields, "optional"),
        is_indexed,
        ready_made,
        fields,
    }
}

pub fn read_module(reader: &mut Reader, config: &mut Config, owner: &Value, fields: &Fields) -> usize {
    let Some(module) = reader.required(owner, fields, "module", "a path from the config, or a package") else {
        return 0;
    };
    let is_file = [".js", ".ts", ".mjs", ".mts", ".cjs", ".cts"].iter().any(|ending| module.value.ends_with(ending));
    if module.value.trim().is_empty() || path::is_absolute(module.value) {
        let remedy = "Write a path from the config's folder, such as \"./src/aspects/timing.js\", or a package name.";
        reader.report_string(module, format!("\"{}\" cannot be imported on every machine.", module.value), remedy);
    } else if is_file && module.value.starts_with("src/") {
        let cause = format!("\"{}\" would be imported as a package.", module.value);
        reader.report_string(module, cause, format!("Write \"./{}\".", module.value));
    }
    config.add_module(module.value, reader.place(module))
}

/// Gives each definition's text and parameters, to be checked once all are known.
fn define<'v>(
    reader: &mut Reader,
    value: Option<&'v Value<'v>>,
    origin: Origin,
    class: Option<&str>,
) -> Vec<(Located<'v>, Vec<Parameter>, Origin)> {
    let entries = value.map(|value| reader.map(value, "pointcuts")).unwrap_or_default();
    let mut defined = Vec::new();
    for (key, value) in entries.0 {
        let (Some((name, parameters)), Some(text)) = (heading(reader, key), reader.string(value, "a named pointcut"))
        else {
            continue;
        };
        if reader.definitions.iter().any(|other| other.name == name && other.aspect == origin.aspect) {
            reader.report_string(key, format!("The pointcut \"{name}\" is defined twice."), "Rename one of them.");
        }
        let faults = reader.fault_count();
        // A broken definition stays defined, so that each use of it is not reported as well.
        let body = reader.parse_pointcut(text).unwrap_or_else(|| stand_in(&parameters));
        if faults == reader.fault_count() {
            defined.push((text, parameters.clone(), origin));
        }
        let class = class.map(String::from);
        reader.define(Definition { name, aspect: origin.aspect, class, module: origin.module, parameters, body }, text);
    }
    defined
}

fn stand_in(parameters: &[Parameter]) -> Pointcut {
    let operand =
        |parameter: &Parameter| pointcut::Item::One(pointcut::Operand::new(TypePattern::named(&parameter.name)));
    Pointcut::Primitive(Box::new(Designator::Args(parameters.iter().map(operand).collect())), 0..0)
}

/// Reads `name`, `name()` or `name(id: string, log)`.
fn heading(reader: &mut Reader, key: Located) -> Option<(String, Vec<Parameter>)> {
    let (name, list) = key.value.strip_suffix(')').and_then(|open| open.split_once('(')).unwrap_or((key.value, ""));
    let parameter = |text: &str| {
        let (name, ty) = text.split_once(':').unwrap_or((text, "*"));
        Some(Parameter {
            name: name.trim().into(),
            ty: pointcut::parse_type(ty).ok().filter(|_| is_identifier(name.trim()))?,
        })
    };
    let parameters: Option<Vec<_>> = list.split(',').filter(|text| !text.trim().is_empty()).map(parameter).collect();
    if pointcut::is_designator(name) {
        reader.report_string(
            key,
            format!("\"{name}\" is a word of the pointcut language."),
            "Give the pointcut another name.",
        );
        return None;
    }
    let heading = parameters.filter(|_| is_identifier(name)).map(|parameters| (name.to_string(), parameters));
    if heading.is_none() {
        let remedy = "Write a name such as \"services\", or \"byId(id: string)\" for one with parameters.";
        reader.report_string(key, format!("\"{}\" cannot name a pointcut.", key.value), remedy);
    }
    heading
}

fn advice(reader: &mut Reader, config: &mut Config, aspect: &Aspect, value: &Value) -> Option<Advice> {
    let fields = reader.object(value, "an advice", written::Advice::KEYS);
    let when = When::ALL[one_of(reader, value, &fields, &When::ALL.map(When::name))?];
    let name = reader.required(value, &fields, "use", "the name of an export of the aspect's module");
    let mut parameters = bindings(reader, fields.get("bind"));

    let suited = [
        ("returning", when == When::AfterReturning),
        ("throwing", when == When::AfterThrowing),
        ("await", when.is_after()),
    ];
    for key in suited.iter().filter(|(_, suits)| !suits).filter_map(|(key, _)| fields.key(key)) {
        let remedy = "\"returning\" goes with afterReturning, \"throwing\" with afterThrowing, and \"await\" with any after advice.";
        reader.report_string(key, format!("\"{}\" does not apply to {} advice.", key.value, when.name()), remedy);
    }
    let filter = reader.optional(&fields, "returning").or(reader.optional(&fields, "throwing"));
    let filter = filter.and_then(|text| reader.type_pattern(text));
    let awaits = reader.flag(&fields, "await");

    let text = reader.optional(&fields, when.name())?;
    let is_order_guessed =
        reader.is_sorted && parameters.len() > 1 && matches!(fields.get("bind"), Some(Value::Object(_)));
    if is_order_guessed {
        parameters.sort_by_key(|parameter| {
            text.value.split(|c| !is_identifier_char(c)).position(|word| word == parameter.name)
        });
    }
    let pointcut = reader.pointcut(text, &parameters, aspect.origin)?.with_default_kind();
    let kinds = pointcut.kinds().unwrap_or_default();
    check_kinds(reader, text, &pointcut, when);
    let (module, name) = (aspect.origin.module?, name?);
    let is_inline = reader.flag(&fields, "inline");
    if let Some(key) = fields.key("inline").filter(|_| is_inline) {
        if aspect.class.is_some() {
            let cause = "A method cannot be inlined, as `provideAspect` may give an instance with another.";
            reader.report_string(key, cause, "Export the advice as a function, or remove \"inline\".");
        } else if config.modules.get(module).is_some_and(|it| it.path().is_none()) {
            let cause = "Only advice in a module of the project's own can be inlined.";
            reader.report_string(key, cause, "Name the module by its path, or remove \"inline\".");
        }
    }
    config.add_use(module, aspect.class.as_deref().unwrap_or(name.value), || reader.place(name));
    pointcut.walk(&mut |designator, _| {
        if let Designator::If { export, module } = designator {
            config.add_use(*module, export, || reader.place(text));
        }
    });
    Some(Advice {
        id: 0,
        place: reader.place(text),
        text: text.value.into(),
        is_optional: aspect.is_optional,
        is_required: aspect.is_required,
        is_local: false,
        when,
        pointcut,
        kinds,
        module,
        class: aspect.class.clone(),
        name: name.value.into(),
        variables: parameters.into_iter().map(|parameter| parameter.name).collect(),
        is_order_guessed,
        filter,
        awaits,
        says_await: fields.get("await").is_some(),
        is_inline,
        copy: None,
    })
}

/// The index of the one key of `keys` that the object must have.
pub fn one_of(reader: &mut Reader, value: &Value, fields: &Fields, keys: &[&str]) -> Option<usize> {
    let present: Vec<_> =
        fields.0.iter().filter_map(|&(key, _)| Some((key, keys.iter().position(|k| *k == key.value)?))).collect();
    match present[..] {
        [(_, index)] => return Some(index),
        [(first, _), (second, _), ..] => {
            let cause = format!("\"{}\" and \"{}\" cannot share one entry.", first.value, second.value);
            reader.report_string(second, cause, "Write an entry for each.");
        }
        [] if reader.has_fault_in(value) => {}
        [] => reader.report(value, "This entry does not say what it is.", format!("Add one of: {}.", keys.join(", "))),
    }
    None
}

/// `bind` is an object, or a list of objects for where the order of keys cannot be relied on.
fn bindings(reader: &mut Reader, bind: Option<&Value>) -> Vec<Parameter> {
    let objects = match bind {
        Some(Value::Array(list)) => &list.elements[..],
        other => other.map_or(&[][..], std::slice::from_ref),
    };
    let entries: Vec<_> = objects.iter().flat_map(|object| reader.map(object, "bind").0).collect();
    entries.into_iter().map(|(name, ty)| parameter(reader, name, ty)).collect()
}

fn parameter(reader: &mut Reader, name: Located, ty: &Value) -> Parameter {
    if !is_identifier(name.value) {
        reader.report_string(
            name,
            format!("\"{}\" cannot name a variable.", name.value),
            "Write a name such as \"id\".",
        );
    }
    let ty = reader.string(ty, "the type of a variable").and_then(|text| reader.type_pattern(text));
    Parameter { name: name.value.into(), ty: ty.unwrap_or(TypePattern::Any) }
}

fn check_kinds(reader: &mut Reader, text: Located, pointcut: &Pointcut, when: When) {
    let kinds = pointcut.kinds().unwrap_or_default();
    if kinds.is_empty() {
        let remedy = "Join different kinds with ||. To limit by the enclosing function, use withincode(...).";
        let cause = "This pointcut can never match: no join point is of two kinds.";
        reader.report_inside(text, Fault::new(0..text.value.len(), cause, remedy));
    }
    pointcut.walk(&mut |designator, range| {
        if let Some(kind) = designator.kind().filter(|&kind| kinds.has(kind) && !when.suits(kind)) {
            let remedy = if kind == Kind::Handler { "Use before advice." } else { "Use after advice." };
            let cause = format!("A {} join point cannot take {} advice.", kind.name(), when.name());
            reader.report_inside(text, Fault::new(range.clone(), cause, remedy));
        }
    });
}
