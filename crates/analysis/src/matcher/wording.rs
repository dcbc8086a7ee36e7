//! Says a residue in words.

use std::fmt::{Display, Formatter, Result};

use weftwork_text::literal::join;

use super::{Residue, Test, Value};

impl Display for Residue {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let operand = |part: &Residue| match part {
            Residue::And(_) | Residue::Or(_) => format!("({part})"),
            _ => part.to_string(),
        };
        match self {
            Residue::Always => f.write_str("true"),
            Residue::Never => f.write_str("false"),
            Residue::Not(inner) => write!(f, "not ({inner})"),
            Residue::And(parts) => f.write_str(&join(parts.iter().map(operand), " and ")),
            Residue::Or(parts) => f.write_str(&join(parts.iter().map(operand), " or ")),
            Residue::Test(test) => test.fmt(f),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Test::Type(value, pattern) => write!(f, "{value} is {pattern}"),
            Test::IsInstance(value) => write!(f, "{value} is an instance"),
            Test::Exists(value) => write!(f, "{value} exists"),
            Test::Name(pattern) => write!(f, "the key is {pattern}"),
            Test::ArgumentCount { count, or_more } => {
                write!(f, "args.length {} {count}", if *or_more { ">=" } else { "is" })
            }
            Test::AnnotationValue(annotation, wanted) => {
                let verb = if wanted.equal { "is" } else { "is not" };
                write!(f, "{} of @{} {verb} {}", wanted.key, annotation.name.name, wanted.value)
            }
            Test::InFlow(key) => write!(f, "it is in {key}"),
            Test::Unknown(unknown) => f.write_str(&unknown.why()),
            Test::InAdvice => f.write_str("advice is running"),
            Test::If { export, .. } => write!(f, "{export}(jp)"),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Value::This => f.write_str("this"),
            Value::Target => f.write_str("the target"),
            Value::Argument(n) => write!(f, "args[{n}]"),
            Value::ArgumentFromEnd(n) => write!(f, "args.at(-{n})"),
            Value::Annotation(annotation) => write!(f, "@{}", annotation.name.name),
            Value::Mark(value, key) => write!(f, "{key} on the class of {value}"),
            Value::Flow(key, _) => write!(f, "a value of {key}"),
            Value::Either(_, first, second) => write!(f, "{first} or {second}"),
        }
    }
}
