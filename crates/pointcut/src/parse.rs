//! Parses the operators and designators of a pointcut. `parse_pattern` reads what stands inside a designator.

use weftwork_diagnostics::{Fault, nearest, suggest};

use crate::cursor::{Cursor, Parsed};
use crate::parse_pattern::{annotation_name, annotation_patterns, gap_or, member, type_pattern};
use crate::{Designator, Holder, Kind, Operand, Pointcut, TypePattern};

/// Each designator, with an example of its use.
const DESIGNATORS: [(&str, &str); 24] = [
    ("execution", "execution(* Bank.*(..))"),
    ("call", "call(* console.log(..))"),
    ("get", "get(* Account.balance)"),
    ("set", "set(* Account.balance)"),
    ("local", "local(number total)"),
    ("handler", "handler(TypeError)"),
    ("statement", "statement(@Quiet)"),
    ("staticinitialization", "staticinitialization(*Service)"),
    ("within", "within(src.service..*)"),
    ("withincode", "withincode(* Bank.deposit(..))"),
    ("line", "line(12..20)"),
    ("this", "this(Bank)"),
    ("target", "target(Account)"),
    ("args", "args(string, ..)"),
    ("cflow", "cflow(execution(* handle(..)))"),
    ("cflowbelow", "cflowbelow(execution(* handle(..)))"),
    ("adviceexecution", "adviceexecution()"),
    ("if", "if(isEnabled), where the aspect's module exports isEnabled"),
    ("@annotation", "@annotation(Log)"),
    ("@within", "@within(Service)"),
    ("@withincode", "@withincode(Log)"),
    ("@this", "@this(Service)"),
    ("@target", "@target(Service)"),
    ("@args", "@args(Entity, ..)"),
];

/// Designators that AspectJ or Spring has and JavaScript has no use for.
const FOREIGN: [(&str, &str); 3] = [
    ("initialization", "Use execution(new(..))."),
    ("preinitialization", "Use call(new(..)) to run before a constructor."),
    ("bean", "Name the class instead, as in within(BankService)."),
];

pub fn parse(text: &str) -> Parsed<Pointcut> {
    whole(text, or, "Join pointcuts with && or ||, and check the parentheses.")
}

pub fn parse_type(text: &str) -> Parsed<TypePattern> {
    whole(text, type_pattern, "Write one type pattern, such as Account, Model+ or string[].")
}

fn whole<T>(text: &str, parse: fn(&mut Cursor) -> Parsed<T>, remedy: &str) -> Parsed<T> {
    let mut cursor = Cursor::new(text)?;
    let parsed = parse(&mut cursor)?;
    if cursor.ahead().is_empty() { Ok(parsed) } else { Err(cursor.expected("the end", remedy)) }
}

fn or(cursor: &mut Cursor) -> Parsed<Pointcut> {
    cursor.chain(|cursor| cursor.eat("||") || cursor.eat_keyword("or"), and, Pointcut::Or)
}

fn and(cursor: &mut Cursor) -> Parsed<Pointcut> {
    cursor.chain(|cursor| cursor.eat("&&") || cursor.eat_keyword("and"), unary, Pointcut::And)
}

fn unary(cursor: &mut Cursor) -> Parsed<Pointcut> {
    if cursor.eat("!") || cursor.eat_keyword("not") {
        return Ok(Pointcut::Not(Box::new(cursor.nested(unary)?)));
    }
    if cursor.eat("(") {
        let inner = cursor.nested(or)?;
        cursor.expect(")", "Close each parenthesis that you open.")?;
        return Ok(inner);
    }
    primitive(cursor)
}

fn primitive(cursor: &mut Cursor) -> Parsed<Pointcut> {
    let start = cursor.start();
    let mut name = String::from(if cursor.eat("@") { "@" } else { "" });
    name += cursor.word();
    while cursor.eat_adjacent(".") {
        name = format!("{name}.{}", cursor.word());
    }
    let range = start..cursor.at;
    if name.is_empty() {
        return Err(cursor.expected("a designator", "A pointcut looks like execution(* Bank.*(..))."));
    }
    let example = DESIGNATORS.iter().find(|(known, _)| *known == name).map(|(_, example)| example);
    if example.is_none() && (name.starts_with('@') || !is_reference(cursor.clone())) {
        return Err(unknown_designator(&name, range));
    }
    let remedy = || match example {
        Some(example) => format!("Write it like {example}."),
        None => format!("For a function, write execution(* {name}(..)). Refer to a named pointcut as {name}()."),
    };
    let in_parentheses = |cursor: &mut Cursor| {
        cursor.expect("(", "")?;
        let designator = cursor.nested(|cursor| designator(cursor, &name))?;
        cursor.expect(")", "").map(|()| designator)
    };
    let designator = in_parentheses(cursor)
        .map_err(|fault| if fault.remedy.is_empty() { Fault { remedy: remedy(), ..fault } } else { fault })?;
    Ok(Pointcut::Primitive(Box::new(designator), range))
}

/// Whether what follows an unknown name could be the arguments of a named pointcut.
fn is_reference(mut cursor: Cursor) -> bool {
    !cursor.eat("(") || (cursor.list(type_pattern).is_ok() && cursor.eat(")"))
}

pub fn resembles_designator(name: &str) -> bool {
    nearest(name, DESIGNATORS.iter().chain(&FOREIGN).map(|(known, _)| *known)).is_some()
}

pub fn is_designator(name: &str) -> bool {
    DESIGNATORS.iter().any(|(known, _)| *known == name) || ["and", "or", "not"].contains(&name)
}

pub fn unknown_designator(name: &str, range: std::ops::Range<usize>) -> Fault {
    let known = DESIGNATORS.map(|(known, _)| known);
    let remedy = match FOREIGN.iter().find(|(foreign, _)| *foreign == name) {
        Some((_, remedy)) => remedy.to_string(),
        None if name.starts_with('@')
            && name[1..].starts_with(char::is_uppercase)
            && !known.contains(&&*name.to_lowercase()) =>
        {
            format!("To pick out annotated code, write @annotation({}).", &name[1..])
        }
        None => suggest(name, &known),
    };
    Fault::new(range, format!("Unknown designator \"{name}\"."), remedy)
}

fn designator(cursor: &mut Cursor, name: &str) -> Parsed<Designator> {
    let annotated = |cursor: &mut Cursor, holder| {
        cursor.eat("@");
        Ok(Designator::Annotated(holder, Operand::new(annotation_name(cursor, false)?)))
    };
    match name {
        "execution" => Ok(Designator::Member(Kind::Execution, member(cursor, true)?)),
        "call" => Ok(Designator::Member(Kind::Call, member(cursor, true)?)),
        "get" => Ok(Designator::Member(Kind::Get, member(cursor, false)?)),
        "set" => Ok(Designator::Member(Kind::Set, member(cursor, false)?)),
        "local" => local(cursor),
        "handler" => type_pattern(cursor).map(Designator::Handler),
        "staticinitialization" => type_pattern(cursor).map(Designator::StaticInitialization),
        "statement" => match annotation_patterns(cursor)? {
            none if none.is_empty() => Err(cursor.expected("an annotation", "")),
            annotations => Ok(Designator::Statement(annotations)),
        },
        "within" => type_pattern(cursor).map(Designator::Within),
        "withincode" => member(cursor, true).map(Designator::WithinCode),
        "line" => lines(cursor),
        "this" => type_pattern(cursor).map(Operand::new).map(Designator::This),
        "target" => type_pattern(cursor).map(Operand::new).map(Designator::Target),
        "args" => operands(cursor, type_pattern).map(Designator::Args),
        "cflow" | "cflowbelow" => Ok(Designator::Cflow { below: name == "cflowbelow", entry: or(cursor)? }),
        "adviceexecution" => Ok(Designator::AdviceExecution),
        "if" => match cursor.word() {
            "" => Err(cursor.expected("the name of an export", "")),
            export => Ok(Designator::If { export: export.into(), module: 0 }),
        },
        "@annotation" => annotated(cursor, Holder::Subject),
        "@within" => annotated(cursor, Holder::EnclosingClass),
        "@withincode" => annotated(cursor, Holder::EnclosingCode),
        "@this" => annotated(cursor, Holder::This),
        "@target" => annotated(cursor, Holder::Target),
        "@args" => operands(cursor, |cursor| annotation_name(cursor, false)).map(Designator::AnnotatedArgs),
        _ => Ok(Designator::Named(name.into(), cursor.list(type_pattern)?)),
    }
}

fn local(cursor: &mut Cursor) -> Parsed<Designator> {
    let start = cursor.start();
    let pattern = member(cursor, false)?;
    if pattern.declaring != TypePattern::Any {
        let remedy = "Limit it with within(...) or withincode(...) instead.";
        return Err(Fault::new(start..cursor.at, "A variable has no declaring type.", remedy));
    }
    Ok(Designator::Member(Kind::Local, pattern))
}

fn lines(cursor: &mut Cursor) -> Parsed<Designator> {
    let number = |cursor: &mut Cursor| {
        let mut before = cursor.clone();
        cursor.word().parse::<usize>().ok().filter(|&line| line > 0).ok_or_else(|| before.expected("a line number", ""))
    };
    let start = cursor.start();
    let first = number(cursor)?;
    let last = if cursor.eat("..") { number(cursor)? } else { first };
    if last < first {
        return Err(Fault::new(start..cursor.at, "This range holds no line.", format!("Write line({last}..{first}).")));
    }
    Ok(Designator::Line(first, last))
}

fn operands<P>(cursor: &mut Cursor, pattern: fn(&mut Cursor) -> Parsed<P>) -> Parsed<Vec<super::Item<Operand<P>>>> {
    let start = cursor.start();
    let items = cursor.list(|cursor| gap_or(cursor, |cursor| pattern(cursor).map(Operand::new)))?;
    if items.iter().filter(|item| item.one().is_none()).count() > 1 {
        let remedy = "Keep one, or match written types with execution(* *(.., Type, ..)).";
        return Err(Fault::new(start..cursor.at, "A list of arguments can hold only one \"..\".", remedy));
    }
    Ok(items)
}
