//! Parses member, type and annotation patterns. A fault with no remedy gets the designator's example as one.

use weftwork_diagnostics::{Fault, nearest};
use weftwork_text::glob::Glob;
use weftwork_text::literal::{Literal, read_value};
use weftwork_text::words::leading_word;

use crate::cursor::{Cursor, Parsed};
use crate::{
    AnnotationPattern, Item, MemberPattern, Modifier, NamePattern, ParameterPattern, TypePattern, ValuePattern,
};

const JAVA_MODIFIERS: [&str; 6] = ["final", "abstract", "synchronized", "volatile", "transient", "native"];

/// `@A public Type Declaring.name(parameters) throws E`, where all but the name and parameters may be left out.
pub fn member(cursor: &mut Cursor, is_function: bool) -> Parsed<MemberPattern> {
    let annotations = annotation_patterns(cursor)?;
    let modifiers = modifiers(cursor, is_function);
    let type_start = cursor.start();
    let type_word = leading_word(cursor.ahead());

    let mut trial = cursor.clone();
    let typeless = qualified_name(&mut trial).is_ok() && ends_name(&trial, is_function);
    let ty = if typeless { TypePattern::Any } else { type_pattern(cursor)? };
    if !typeless && (cursor.ahead().starts_with(')') || ends_name(cursor, is_function)) {
        return Err(cursor.expected(if is_function { "a name and a parameter list" } else { "a name" }, ""));
    }
    let (declaring, name) = qualified_name(cursor)?;
    // A mistyped modifier reads as a type, which leaves one word too many.
    if !cursor.ahead().starts_with(['(', ')']) && !typeless {
        check_modifier(type_word, type_start)?;
    }

    let (mut parameters, mut throws) = (None, Vec::new());
    if is_function {
        cursor.expect("(", "Add a parameter list: (..) stands for any parameters.")?;
        parameters = Some(cursor.list(|cursor| gap_or(cursor, parameter))?);
        cursor.expect(")", "List parameter types without names, as in (Account, number, ..).")?;
        if cursor.eat_keyword("throws") {
            throws = cursor.separated(|cursor| cursor.eat(","), type_pattern)?;
        }
    }
    Ok(MemberPattern { annotations, modifiers, ty, declaring, name, parameters, throws })
}

fn modifiers(cursor: &mut Cursor, is_function: bool) -> Vec<(Modifier, bool)> {
    let mut modifiers = Vec::new();
    loop {
        let mut trial = cursor.clone();
        let present = !trial.eat("!");
        let word = trial.word();
        match Modifier::ALL.into_iter().find(|modifier| modifier.name() == word) {
            // A member may be named `get` or `static`.
            Some(modifier) if trial.adjacent().starts_with(char::is_whitespace) && !ends_name(&trial, is_function) => {
                modifiers.push((modifier, present));
                *cursor = trial;
            }
            _ => return modifiers,
        }
    }
}

fn check_modifier(word: &str, start: usize) -> Parsed<()> {
    let remedy = match nearest(word, Modifier::ALL.map(Modifier::name)) {
        _ if JAVA_MODIFIERS.contains(&word) => format!("Use one of: {}.", Modifier::ALL.map(Modifier::name).join(", ")),
        Some(modifier) => format!("Did you mean \"{modifier}\"?"),
        None => return Ok(()),
    };
    Err(Fault::new(start..start + word.len(), format!("Unknown modifier \"{word}\"."), remedy))
}

/// Whether the word before the cursor was the member's name. After a type, `(` opens a declaring type instead.
fn ends_name(cursor: &Cursor, is_function: bool) -> bool {
    let rest = cursor.ahead();
    if !is_function || !rest.starts_with('(') {
        return rest.is_empty() || rest.starts_with(')') || cursor.adjacent().starts_with('(');
    }
    let mut depth = 0;
    let close = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let after = close.map_or("", |close| rest[close + 1..].trim_start());
    cursor.adjacent().starts_with('(') || after.is_empty() || after.starts_with(')') || leading_word(after) == "throws"
}

/// `Declaring.name`, or `name` alone.
fn qualified_name(cursor: &mut Cursor) -> Parsed<(TypePattern, String)> {
    let start = cursor.start();
    let mut before = cursor.clone();
    let head = postfix(cursor)?;
    if cursor.eat_adjacent(".") {
        return match cursor.name_pattern() {
            "" => Err(cursor.expected("a name", "")),
            name => Ok((head, name.into())),
        };
    }
    match head {
        TypePattern::Any => Ok((TypePattern::Any, "*".into())),
        TypePattern::Name(NamePattern { module, mut segments, arguments: None })
            if !before.ahead().starts_with('(') =>
        {
            let Some(Item::One(name)) = segments.pop() else {
                let remedy = "Follow the glob with a name, as in \"src/**\".*(..).";
                return Err(Fault::new(start..cursor.at, "A glob alone names no member.", remedy));
            };
            if segments.last() == Some(&Item::Gap) {
                segments.push(Item::One("*".into()));
            }
            Ok((simplify(NamePattern { module, segments, arguments: None }), name))
        }
        _ => Err(before.expected("a name", "")),
    }
}

pub fn gap_or<T>(cursor: &mut Cursor, one: impl FnOnce(&mut Cursor) -> Parsed<T>) -> Parsed<Item<T>> {
    if cursor.ahead().starts_with("...") {
        let start = cursor.start();
        return Err(Fault::new(
            start..start + 3,
            "There are three dots here.",
            "Write \"..\" for any number of parameters.",
        ));
    }
    if cursor.eat("..") { Ok(Item::Gap) } else { one(cursor).map(Item::One) }
}

/// As in AspectJ, `@A (T)` asks for an annotated parameter, and `@A T` for a parameter of an annotated type.
fn parameter(cursor: &mut Cursor) -> Parsed<ParameterPattern> {
    let mut trial = cursor.clone();
    let annotations = annotation_patterns(&mut trial)?;
    if !annotations.is_empty() && trial.ahead().starts_with('(') {
        *cursor = trial;
        return Ok(ParameterPattern { annotations, ty: postfix(cursor)? });
    }
    Ok(ParameterPattern { annotations: Vec::new(), ty: type_pattern(cursor)? })
}

pub fn type_pattern(cursor: &mut Cursor) -> Parsed<TypePattern> {
    let bar = |cursor: &mut Cursor| !cursor.ahead().starts_with("||") && cursor.eat("|");
    let union = move |cursor: &mut Cursor| cursor.chain(bar, prefix, TypePattern::Union);
    let and = move |cursor: &mut Cursor| cursor.chain(|cursor| cursor.eat("&&"), union, TypePattern::And);
    cursor.nested(|cursor| cursor.chain(|cursor| cursor.eat("||"), and, TypePattern::Or))
}

fn prefix(cursor: &mut Cursor) -> Parsed<TypePattern> {
    let annotations = annotation_patterns(cursor)?;
    if !annotations.is_empty() {
        return Ok(TypePattern::Annotated(annotations, Box::new(cursor.nested(prefix)?)));
    }
    if cursor.eat("!") { Ok(TypePattern::Not(Box::new(cursor.nested(prefix)?))) } else { postfix(cursor) }
}

fn postfix(cursor: &mut Cursor) -> Parsed<TypePattern> {
    let pattern = if cursor.eat("(") {
        let inner = type_pattern(cursor)?;
        cursor.expect(")", "Close each parenthesis that you open.")?;
        inner
    } else {
        name(cursor)?
    };
    suffixes(cursor, pattern)
}

fn suffixes(cursor: &mut Cursor, pattern: TypePattern) -> Parsed<TypePattern> {
    let wrap = if cursor.eat("+") {
        TypePattern::Subtypes
    } else if cursor.eat("[]") || cursor.eat_adjacent("...") {
        TypePattern::Array
    } else {
        return Ok(pattern);
    };
    cursor.nested(|cursor| suffixes(cursor, wrap(Box::new(pattern))))
}

fn name(cursor: &mut Cursor) -> Parsed<TypePattern> {
    let module = glob(cursor)?;
    let mut segments = Vec::new();
    let mut is_first = module.is_none();
    while is_first || (!cursor.adjacent().starts_with("...") && cursor.eat_adjacent(".")) {
        if !is_first && cursor.eat_adjacent(".") {
            segments.push(Item::Gap);
        }
        match cursor.name_pattern() {
            "" if cursor.adjacent().starts_with('/') || is_first && cursor.adjacent().starts_with("./") => break,
            "" => return Err(cursor.expected("a name or *", "")),
            segment => segments.push(Item::One(segment.into())),
        }
        is_first = false;
    }
    if cursor.adjacent().starts_with('/') || is_first {
        let remedy = "Put a path in quotes, as in within('src/api/**').";
        return Err(Fault::new(cursor.at..cursor.at + 1, "A type pattern cannot hold a path.", remedy));
    }
    let mut arguments = None;
    if cursor.eat_adjacent("<") {
        arguments = Some(cursor.separated(|cursor| cursor.eat(","), type_pattern)?);
        cursor.expect(">", "Write type arguments like Promise<User>.")?;
    }
    Ok(simplify(NamePattern { module, segments, arguments }))
}

fn simplify(pattern: NamePattern) -> TypePattern {
    let is_any = pattern.module.is_none() && pattern.arguments.is_none();
    match pattern.segments.as_slice() {
        [] if is_any => TypePattern::Any,
        [Item::One(only)] if is_any && only == "*" => TypePattern::Any,
        _ => TypePattern::Name(pattern),
    }
}

fn glob(cursor: &mut Cursor) -> Parsed<Option<Glob>> {
    let start = cursor.start();
    let rest = cursor.adjacent();
    let Some(quote) = rest.chars().next().filter(|c| matches!(c, '"' | '\'')) else { return Ok(None) };
    let Some((source, _)) = rest[1..].split_once(quote) else {
        return Err(Fault::new(start..start + 1, "This quote is not closed.", format!("End the glob with {quote}.")));
    };
    cursor.at += source.len() + 2;
    Glob::parse(source)
        .map(Some)
        .map_err(|cause| Fault::new(start..cursor.at, cause, "Write a glob such as 'src/api/**'."))
}

pub fn annotation_patterns(cursor: &mut Cursor) -> Parsed<Vec<AnnotationPattern>> {
    let mut patterns = Vec::new();
    loop {
        let mut trial = cursor.clone();
        let negated = trial.eat("!");
        if !trial.eat("@") {
            return Ok(patterns);
        }
        *cursor = trial;
        patterns.push(annotation_name(cursor, negated)?);
    }
}

/// What follows the `@`: `A`, `(A || B)` or `A(level = "debug")`.
pub fn annotation_name(cursor: &mut Cursor, negated: bool) -> Parsed<AnnotationPattern> {
    let name = postfix(cursor)?;
    let mut values = Vec::new();
    let mut trial = cursor.clone();
    // `@A(*)` and `@A(string)` are an annotated parameter.
    let has_values = trial.eat_adjacent("(")
        && (read_value(trial.ahead()).is_some()
            || (!trial.word().is_empty() && (trial.ahead().starts_with('=') || trial.ahead().starts_with("!="))));
    if has_values {
        cursor.eat("(");
        values = cursor.separated(|cursor| cursor.eat(","), value_pattern)?;
        cursor.expect(")", "Write values like @Log(level = \"debug\").")?;
    }
    Ok(AnnotationPattern { negated, name, values })
}

fn value_pattern(cursor: &mut Cursor) -> Parsed<ValuePattern> {
    let remedy = "Compare a value with a string, number, boolean or null, as in @Log(level = \"debug\").";
    let (mut key, mut equal) = ("value", true);
    if read_value(cursor.ahead()).is_none() {
        key = cursor.word();
        equal = !cursor.eat("!=");
        if equal {
            cursor.expect("=", remedy)?;
        }
    }
    cursor.start();
    match read_value(cursor.adjacent()) {
        None | Some((Literal::Array(_) | Literal::Object(_) | Literal::Undefined, _)) => {
            Err(cursor.expected("a value", remedy))
        }
        Some((value, length)) => {
            cursor.at += length;
            Ok(ValuePattern { key: key.into(), equal, value })
        }
    }
}
