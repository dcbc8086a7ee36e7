//! Reads typed values out of the config's JSON, and collects a located fault for each one that is wrong.

use std::ops::Range;

use jsonc_parser::ast::{ObjectProp, ObjectPropName, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::tokens::Token as JsonToken;
use jsonc_parser::{CollectOptions, CommentCollectionStrategy, ParseOptions, parse_to_ast};
use weftwork_diagnostics::{Code, Diagnostic, Fault, Location, Text, suggest};
use weftwork_pointcut as pointcut;
use weftwork_pointcut::resolve::{self, Definition, Origin, Parameter};
use weftwork_pointcut::{Pointcut, TypePattern};
use weftwork_text::glob::Glob;
use weftwork_text::literal::{Literal, join, quote, read_value};

use crate::file::check_size;
use crate::locator::{Locator, Lowering, Token};

const MAX_ENTRIES: usize = 2000;
/// In all of a config's pointcuts, once their names are expanded.
const MAX_DESIGNATORS: usize = 100_000;
/// Later faults are not shown.
const MAX_FAULTS: usize = 50;

pub struct Input<'a> {
    /// What diagnostics call the text.
    pub name: &'a str,
    pub text: &'a str,
    /// The host's environment, such as `production`.
    pub environment: &'a str,
    /// Set where `text` was made from scripts. Faults are shown there.
    pub lowering: Option<&'a Lowering>,
    /// The host has sorted the keys of objects, as SWC does with a plugin's options.
    pub is_sorted: bool,
}

impl<'a> Input<'a> {
    /// JSON as it was written, for no environment.
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text, environment: "", lowering: None, is_sorted: false }
    }
}

pub fn parse<'a>(name: &str, text: &'a str) -> Result<Value<'a>, Diagnostic> {
    check_size(name, text.len())?;
    let options = ParseOptions {
        allow_loose_object_property_names: false,
        allow_missing_commas: false,
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_unary_plus_numbers: false,
        allow_bare_decimal_point_numbers: false,
        allow_non_finite_numbers: false,
        allow_extended_string_escapes: false,
        ..ParseOptions::default()
    };
    let fault = match parse_to_ast(text, &CollectOptions::default(), &options).map(|parsed| parsed.value) {
        Ok(Some(root)) => return Ok(root),
        Ok(None) => Fault::new(0..0, "The config is empty.", "Write at least {}."),
        Err(error) => Fault::new(
            error.range().start..error.range().end,
            format!("The config is not valid JSON: {}.", error.kind()),
            "Check the quotes, commas and brackets here. Comments and trailing commas are allowed.",
        ),
    };
    Err(fault.error(Code::InvalidConfig, &Text::new(name, text)))
}

/// As byte ranges, in order.
pub fn comments(text: &str) -> Vec<Range<usize>> {
    let collect = CollectOptions { comments: CommentCollectionStrategy::AsTokens, tokens: true };
    let tokens = parse_to_ast(text, &collect, &ParseOptions::default()).ok().and_then(|parsed| parsed.tokens);
    let comments = tokens.into_iter().flatten();
    let comments = comments.filter(|it| matches!(it.token, JsonToken::CommentLine(_) | JsonToken::CommentBlock(_)));
    comments.map(|it| it.range.start..it.range.end).collect()
}

pub fn to_json(value: &Value) -> String {
    match value {
        Value::StringLit(string) => quote(&string.value),
        Value::NumberLit(number) => number.value.into(),
        Value::BooleanLit(boolean) => boolean.value.to_string(),
        Value::NullKeyword(_) => "null".into(),
        Value::Array(array) => format!("[{}]", join(array.elements.iter().map(to_json), ",")),
        Value::Object(object) => {
            let entry =
                |property: &ObjectProp| format!("{}:{}", quote(property.name.as_str()), to_json(&property.value));
            format!("{{{}}}", join(object.properties.iter().map(entry), ","))
        }
    }
}

/// A string of the config, as a key or a value.
#[derive(Clone, Copy)]
pub struct Located<'v> {
    pub value: &'v str,
    /// The offset of its opening quote.
    start: usize,
}

impl<'v> Located<'v> {
    /// `part` is a range of the value.
    fn token(self, part: Range<usize>) -> Token<'v> {
        Token { range: self.start..self.start, string: Some((self.value, part)) }
    }
}

#[derive(Default)]
pub struct Fields<'v>(pub Vec<(Located<'v>, &'v Value<'v>)>);

impl<'v> Fields<'v> {
    pub fn get(&self, key: &str) -> Option<&'v Value<'v>> {
        self.0.iter().find(|(name, _)| name.value == key).map(|&(_, value)| value)
    }

    pub fn key(&self, key: &str) -> Option<Located<'v>> {
        self.0.iter().map(|&(name, _)| name).find(|name| name.value == key)
    }
}

pub struct Reader<'a> {
    locator: Locator<'a>,
    pub environment: &'a str,
    pub is_sorted: bool,
    pub definitions: Vec<Definition>,
    /// The text of each definition, and where it starts.
    definition_texts: Vec<(String, usize)>,
    pub designators_left: usize,
    diagnostics: Vec<(usize, Diagnostic)>,
}

impl<'a> Reader<'a> {
    pub fn new(input: &Input<'a>, root: &Value) -> Self {
        Self {
            locator: Locator::new(Text::new(input.name, input.text), root, input.lowering),
            environment: input.environment,
            is_sorted: input.is_sorted,
            definitions: Vec::new(),
            definition_texts: Vec::new(),
            designators_left: MAX_DESIGNATORS,
            diagnostics: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Result<(), Vec<Diagnostic>> {
        self.diagnostics.sort_by_key(|(offset, diagnostic)| (*offset, diagnostic.location.column));
        self.diagnostics.dedup();
        if self.diagnostics.is_empty() { Ok(()) } else { Err(self.diagnostics.into_iter().map(|(_, d)| d).collect()) }
    }

    pub fn fault_count(&self) -> usize {
        self.diagnostics.len()
    }

    pub fn report(&mut self, value: &Value, cause: impl Into<String>, remedy: impl Into<String>) {
        let range = match value {
            Value::StringLit(string) => {
                return self.report_string(Located { value: &string.value, start: value.start() }, cause, remedy);
            }
            Value::Object(_) | Value::Array(_) => value.start()..value.start() + 1,
            _ => value.start()..value.end(),
        };
        self.push(Code::InvalidConfig, &Token { range, string: None }, cause.into(), remedy.into());
    }

    pub fn report_string(&mut self, string: Located, cause: impl Into<String>, remedy: impl Into<String>) {
        self.push(Code::InvalidConfig, &string.token(0..string.value.len()), cause.into(), remedy.into());
    }

    /// Reports a fault of a pointcut or a pattern. Its range is in the string's value.
    pub fn report_inside(&mut self, string: Located, fault: Fault) {
        self.push(Code::InvalidPointcut, &string.token(fault.range), fault.cause, fault.remedy);
    }

    pub fn place(&self, string: Located) -> Location {
        self.locator.locate(&string.token(0..string.value.len()))
    }

    fn is_full(&self) -> bool {
        self.diagnostics.len() >= MAX_FAULTS
    }

    fn is_too_long(&mut self, value: &Value, length: usize) -> bool {
        if length > MAX_ENTRIES {
            self.report(
                value,
                format!("This has more than {MAX_ENTRIES} entries."),
                "Use wildcards in place of lists of names.",
            );
        }
        length > MAX_ENTRIES
    }

    fn push(&mut self, code: Code, token: &Token, cause: String, remedy: String) {
        if !self.is_full() {
            self.diagnostics.push((token.range.start, self.locator.error(code, token, cause, remedy)));
        }
    }

    fn mistyped(&mut self, value: &Value, what: &str, expected: &str) {
        let found = match value {
            Value::StringLit(_) => "a string",
            Value::NumberLit(_) => "a number",
            Value::BooleanLit(_) => "a boolean",
            Value::NullKeyword(_) => "null",
            Value::Array(_) => "a list",
            Value::Object(_) => "an object",
        };
        let what = if what.contains(' ') { what.to_string() } else { format!("\"{what}\"") };
        self.report(value, format!("Found {found} for {what}."), format!("Write {expected}."));
    }

    /// An object whose keys are the user's own names.
    pub fn map<'v>(&mut self, value: &'v Value<'v>, what: &str) -> Fields<'v> {
        let mut fields = Fields::default();
        let Value::Object(object) = value else {
            self.mistyped(value, what, "an object in { }");
            return fields;
        };
        if self.is_too_long(value, object.properties.len()) {
            return fields;
        }
        for property in &object.properties {
            let ObjectPropName::String(name) = &property.name else { continue };
            let key = Located { value: &name.value, start: name.start() };
            if fields.key(key.value).is_some() {
                self.report_string(
                    key,
                    format!("\"{}\" is given twice in {what}.", key.value),
                    "Merge the two, or remove one.",
                );
            } else {
                fields.0.push((key, &property.value));
            }
        }
        fields
    }

    pub fn object<'v>(&mut self, value: &'v Value<'v>, what: &str, keys: &[&str]) -> Fields<'v> {
        let fields = self.map(value, what);
        for &(key, _) in fields.0.iter().filter(|(key, _)| !keys.contains(&key.value)) {
            self.report_string(key, format!("Unknown key \"{}\" in {what}.", key.value), suggest(key.value, keys));
        }
        fields
    }

    pub fn list<'v>(&mut self, value: Option<&'v Value<'v>>, what: &str) -> &'v [Value<'v>] {
        match value {
            Some(list @ Value::Array(array)) if self.is_too_long(list, array.elements.len()) => {}
            Some(Value::Array(array)) => return &array.elements,
            Some(other) => self.mistyped(other, what, "a list in [ ]"),
            None => {}
        }
        &[]
    }

    pub fn string<'v>(&mut self, value: &'v Value<'v>, what: &str) -> Option<Located<'v>> {
        let string = value.as_string_lit().map(|string| Located { value: &string.value, start: value.start() });
        if string.is_none() {
            self.mistyped(value, what, "a string in double quotes");
        }
        string
    }

    pub fn strings<'v>(&mut self, value: &'v Value<'v>, what: &str) -> Vec<Located<'v>> {
        let items = self.list(Some(value), what);
        items.iter().filter_map(|item| self.string(item, &format!("an item of \"{what}\""))).collect()
    }

    pub fn optional<'v>(&mut self, fields: &Fields<'v>, key: &str) -> Option<Located<'v>> {
        self.string(fields.get(key)?, key)
    }

    pub fn required<'v>(
        &mut self,
        owner: &Value,
        fields: &Fields<'v>,
        key: &str,
        meaning: &str,
    ) -> Option<Located<'v>> {
        if fields.get(key).is_none() && !self.has_fault_in(owner) {
            self.report(owner, format!("\"{key}\" is missing here."), format!("Add \"{key}\": {meaning}."));
        }
        self.optional(fields, key)
    }

    /// A key that is missing is most often one that was mistyped, and has been reported as such.
    pub fn has_fault_in(&self, value: &Value) -> bool {
        self.diagnostics.iter().any(|(offset, _)| (value.start()..value.end()).contains(offset))
    }

    pub fn flag(&mut self, fields: &Fields, key: &str) -> bool {
        match fields.get(key) {
            Some(Value::BooleanLit(boolean)) => return boolean.value,
            Some(other) => self.mistyped(other, key, "true or false"),
            None => {}
        }
        false
    }

    pub fn number(&mut self, value: &Value, what: &str) -> Option<f64> {
        let number = value.as_number_lit().and_then(|number| number.value.parse().ok());
        if number.is_none() {
            self.mistyped(value, what, "a number");
        }
        number
    }

    pub fn literal(&mut self, value: &Value) -> Literal {
        read_value(&to_json(value)).map(|(literal, _)| literal).unwrap_or_else(|| {
            self.report(value, "This value is nested too deep, or holds a number that is too large.", "Simplify it.");
            Literal::Null
        })
    }

    pub fn globs(&mut self, value: &Value, what: &str) -> Vec<Glob> {
        let sources = self.strings(value, what);
        let parse = |source: Located| {
            let glob = Glob::parse(source.value);
            glob.map_err(|cause| self.report_string(source, cause, "Write a glob such as \"src/**\".")).ok()
        };
        sources.into_iter().filter_map(parse).collect()
    }

    pub fn type_pattern(&mut self, text: Located) -> Option<TypePattern> {
        pointcut::parse_type(text.value).map_err(|fault| self.report_inside(text, with_remedy(fault))).ok()
    }

    pub fn parse_pointcut(&mut self, text: Located) -> Option<Pointcut> {
        pointcut::parse(text.value).map_err(|fault| self.report_inside(text, fault)).ok()
    }

    pub fn define(&mut self, definition: Definition, text: Located) {
        self.definitions.push(definition);
        self.definition_texts.push((text.value.into(), text.start));
    }

    /// Parses a pointcut, expands its names, and checks that it binds all its parameters.
    pub fn pointcut(&mut self, text: Located, parameters: &[Parameter], origin: Origin) -> Option<Pointcut> {
        // One fault has said that the config is too large.
        let parsed = self.parse_pointcut(text).filter(|_| self.designators_left > 0 || self.diagnostics.is_empty())?;
        let resolved = resolve::resolve(&parsed, parameters, origin, &self.definitions, &mut self.designators_left);
        let resolved =
            resolved.map_err(|(owner, fault)| match owner.map(|index| self.definition_texts[index].clone()) {
                Some((value, start)) => self.report_inside(Located { value: &value, start }, fault),
                None => self.report_inside(text, fault),
            });
        let resolved = resolved.ok()?;
        let bound = resolve::bound_variables(&resolved);
        for Parameter { name, .. } in parameters.iter().filter(|parameter| !bound.contains(parameter.name.as_str())) {
            let remedy =
                format!("Use it as in args({name}, ..) or @annotation({name}): on both sides of ||, and not under !.");
            let cause = format!("This pointcut does not always bind \"{name}\".");
            self.report_inside(text, Fault::new(0..text.value.len(), cause, remedy));
        }
        Some(resolved)
    }
}

fn with_remedy(fault: Fault) -> Fault {
    if fault.remedy.is_empty() {
        Fault { remedy: "Write a type, such as Account or string[].".into(), ..fault }
    } else {
        fault
    }
}
