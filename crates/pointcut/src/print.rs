//! Prints pointcuts in one spelling, which parses back to the same tree. Emitted code uses it to name run-time tests.

use std::fmt::{Display, Formatter, Result};

use weftwork_text::literal::join;

use crate::{
    AnnotationPattern, Designator, Holder, MemberPattern, NamePattern, Operand, ParameterPattern, Pointcut, TypePattern,
};

impl Display for Pointcut {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let operand = |part: &Pointcut| match part {
            Pointcut::And(_) | Pointcut::Or(_) => format!("({part})"),
            _ => part.to_string(),
        };
        match self {
            Pointcut::And(parts) => f.write_str(&join(parts.iter().map(operand), " && ")),
            Pointcut::Or(parts) => f.write_str(&join(parts.iter().map(operand), " || ")),
            Pointcut::Not(inner) => write!(f, "!{}", operand(inner)),
            Pointcut::Primitive(designator, _) => designator.fmt(f),
        }
    }
}

impl Display for Designator {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Designator::Member(kind, pattern) => write!(f, "{}({pattern})", kind.name()),
            Designator::Handler(pattern) => write!(f, "handler({pattern})"),
            Designator::StaticInitialization(pattern) => write!(f, "staticinitialization({pattern})"),
            Designator::Statement(annotations) => write!(f, "statement({})", prefix(annotations).trim_end()),
            Designator::AnyExecution => f.write_str("execution"),
            Designator::Within(pattern) => write!(f, "within({pattern})"),
            Designator::WithinCode(pattern) => write!(f, "withincode({pattern})"),
            Designator::Line(first, last) => write!(f, "line({first}..{last})"),
            Designator::Annotated(holder, operand) => {
                let name = match holder {
                    Holder::Subject => "annotation",
                    Holder::EnclosingClass => "within",
                    Holder::EnclosingCode => "withincode",
                    Holder::This => "this",
                    Holder::Target => "target",
                };
                write!(f, "@{name}({operand})")
            }
            Designator::This(operand) => write!(f, "this({operand})"),
            Designator::Target(operand) => write!(f, "target({operand})"),
            Designator::Args(items) => write!(f, "args({})", join(items, ", ")),
            Designator::AnnotatedArgs(items) => write!(f, "@args({})", join(items, ", ")),
            Designator::Cflow { below, entry } => write!(f, "cflow{}({entry})", if *below { "below" } else { "" }),
            Designator::AdviceExecution => f.write_str("adviceexecution()"),
            Designator::If { export, module: 0 } => write!(f, "if({export})"),
            Designator::If { export, module } => write!(f, "if({export}#{module})"),
            Designator::Named(name, arguments) => write!(f, "{name}({})", join(arguments, ", ")),
        }
    }
}

impl<P: Display> Display for Operand<P> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        self.variables.iter().try_for_each(|variable| write!(f, "{variable}: "))?;
        self.pattern.fmt(f)
    }
}

impl Display for MemberPattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&prefix(&self.annotations))?;
        for (modifier, present) in &self.modifiers {
            write!(f, "{}{} ", if *present { "" } else { "!" }, modifier.name())?;
        }
        match &self.ty {
            TypePattern::Any => f.write_str("* ")?,
            ty => write!(f, "({ty}) ")?,
        }
        if self.declaring != TypePattern::Any {
            match self.declaring.as_word().filter(|word| word.starts_with(char::is_uppercase)) {
                Some(_) => write!(f, "{}.", self.declaring)?,
                None => write!(f, "({}).", self.declaring)?,
            }
        }
        f.write_str(&self.name)?;
        if let Some(parameters) = &self.parameters {
            write!(f, "({})", join(parameters, ", "))?;
        }
        if self.throws.is_empty() { Ok(()) } else { write!(f, " throws {}", join(&self.throws, ", ")) }
    }
}

impl Display for ParameterPattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self.annotations.is_empty() {
            true => f.write_str(&operand(&self.ty)),
            false => write!(f, "{}({})", prefix(&self.annotations), self.ty),
        }
    }
}

impl Display for TypePattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            TypePattern::Any => f.write_str("*"),
            TypePattern::Name(name) => name.fmt(f),
            TypePattern::Subtypes(inner) => write!(f, "{}+", operand(inner)),
            TypePattern::Array(inner) => write!(f, "{}[]", operand(inner)),
            TypePattern::Union(parts) => f.write_str(&join(parts.iter().map(operand), " | ")),
            TypePattern::Annotated(annotations, inner) => write!(f, "{}{}", prefix(annotations), operand(inner)),
            TypePattern::Not(inner) => write!(f, "!{}", operand(inner)),
            TypePattern::And(parts) => f.write_str(&join(parts.iter().map(operand), " && ")),
            TypePattern::Or(parts) => f.write_str(&join(parts.iter().map(operand), " || ")),
        }
    }
}

impl Display for NamePattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let module = self.module.iter().map(|glob| {
            let quote = if glob.source.contains('\'') { '"' } else { '\'' };
            format!("{quote}{}{quote}", glob.source)
        });
        let segments = self.segments.iter().map(|segment| segment.one().cloned().unwrap_or_default());
        f.write_str(&join(module.chain(segments), "."))?;
        self.arguments.iter().try_for_each(|arguments| write!(f, "<{}>", join(arguments, ", ")))
    }
}

/// Prints what follows the `@`.
impl Display for AnnotationPattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&operand(&self.name))?;
        let values = self.values.iter().map(|v| format!("{} {}= {}", v.key, if v.equal { "" } else { "!" }, v.value));
        if self.values.is_empty() { Ok(()) } else { write!(f, "({})", join(values, ", ")) }
    }
}

fn prefix(annotations: &[AnnotationPattern]) -> String {
    join(annotations.iter().map(|pattern| format!("{}@{pattern} ", if pattern.negated { "!" } else { "" })), "")
}

fn operand(pattern: &TypePattern) -> String {
    match pattern {
        TypePattern::Any | TypePattern::Name(_) | TypePattern::Subtypes(_) | TypePattern::Array(_) => {
            pattern.to_string()
        }
        _ => format!("({pattern})"),
    }
}
