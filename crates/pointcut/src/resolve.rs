//! Expands named pointcuts, and turns the names in `bind` into variables.

use std::collections::BTreeSet;
use std::ops::Range;

use weftwork_diagnostics::{Fault, nearest};
use weftwork_text::words::is_identifier;

use crate::cursor::MAX_NESTING;
use crate::parse::{resembles_designator, unknown_designator};
use crate::{AnnotationPattern, Designator, Item, Kind, Operand, PRIMITIVES, Pointcut, TypePattern};

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    /// The index of the aspect that defines it, unless the config does.
    pub aspect: Option<usize>,
    /// The aspect's class, by which other aspects can refer to it.
    pub class: Option<String>,
    pub module: Option<usize>,
    pub parameters: Vec<Parameter>,
    pub body: Pointcut,
}

#[derive(Debug, Clone)]
pub struct Parameter {
    pub name: String,
    pub ty: TypePattern,
}

/// Where a pointcut is written.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub aspect: Option<usize>,
    /// The module whose exports `if` names.
    pub module: Option<usize>,
}

/// A fault in the pointcut itself, or in the definition with the given index.
pub type Failure = (Option<usize>, Fault);

type Variables = Vec<(String, Operand<TypePattern>)>;

/// Each designator that it expands to is taken from `budget`.
pub fn resolve(
    pointcut: &Pointcut,
    parameters: &[Parameter],
    origin: Origin,
    definitions: &[Definition],
    budget: &mut usize,
) -> Result<Pointcut, Failure> {
    let operand = |p: &Parameter| Operand { pattern: p.ty.clone(), variables: vec![p.name.clone()] };
    let variables = parameters.iter().map(|parameter| (parameter.name.clone(), operand(parameter))).collect();
    Resolver { definitions, stack: Vec::new(), budget, depth: 0, reference: None }.expand(pointcut, &variables, origin)
}

/// The variables that are bound whichever alternative matches.
pub fn bound_variables(pointcut: &Pointcut) -> BTreeSet<&str> {
    fn of<P>(operand: &Operand<P>) -> BTreeSet<&str> {
        operand.variables.iter().map(String::as_str).collect()
    }
    match pointcut {
        Pointcut::And(parts) => parts.iter().flat_map(bound_variables).collect(),
        Pointcut::Or(parts) => parts.iter().map(bound_variables).reduce(|a, b| &a & &b).unwrap_or_default(),
        Pointcut::Not(_) => BTreeSet::new(),
        Pointcut::Primitive(designator, _) => match &**designator {
            Designator::Annotated(_, operand) => of(operand),
            Designator::This(operand) | Designator::Target(operand) => of(operand),
            Designator::Args(items) => items.iter().filter_map(Item::one).flat_map(of).collect(),
            Designator::AnnotatedArgs(items) => items.iter().filter_map(Item::one).flat_map(of).collect(),
            Designator::Cflow { entry, .. } => bound_variables(entry),
            _ => BTreeSet::new(),
        },
    }
}

struct Resolver<'a> {
    definitions: &'a [Definition],
    /// The definitions being expanded, outermost first.
    stack: Vec<usize>,
    budget: &'a mut usize,
    depth: usize,
    /// The outermost reference being expanded. Designators take its range, so that all ranges are of one text.
    reference: Option<Range<usize>>,
}

impl Resolver<'_> {
    fn expand(&mut self, pointcut: &Pointcut, variables: &Variables, origin: Origin) -> Result<Pointcut, Failure> {
        self.depth += 1;
        let mut each = |parts: &[Pointcut]| -> Result<_, Failure> {
            parts.iter().map(|part| self.expand(part, variables, origin)).collect()
        };
        let expanded = match pointcut {
            Pointcut::And(parts) => Pointcut::And(each(parts)?),
            Pointcut::Or(parts) => Pointcut::Or(each(parts)?),
            Pointcut::Not(inner) => Pointcut::Not(Box::new(self.expand(inner, variables, origin)?)),
            Pointcut::Primitive(designator, range) => self.primitive(designator, range, variables, origin)?,
        };
        self.depth -= 1;
        Ok(expanded)
    }

    fn primitive(
        &mut self,
        designator: &Designator,
        range: &Range<usize>,
        variables: &Variables,
        origin: Origin,
    ) -> Result<Pointcut, Failure> {
        let place = self.reference.clone().unwrap_or(range.clone());
        if *self.budget == 0 || self.depth > 2 * MAX_NESTING {
            *self.budget = 0;
            let cause = "With their names expanded, the config's pointcuts are too many or nest too deep.";
            return Err((None, Fault::new(place, cause, "Refer to fewer named pointcuts.")));
        }
        *self.budget -= 1;
        let owner = self.stack.last().copied();
        let fail = |cause: String, remedy: String| (owner, Fault::new(range.clone(), cause, remedy));
        let value = |operand: &Operand<TypePattern>| match substitute(&operand.pattern, variables) {
            Some(bound) => Ok(bound),
            None => match operand.pattern.as_word().filter(|word| looks_like_variable(word)) {
                Some(word) => {
                    Err(fail(format!("\"{word}\" is neither a type nor a bound name."), bind_remedy(word, variables)))
                }
                None => Ok(operand.clone()),
            },
        };
        let annotation = |operand: &Operand<AnnotationPattern>| {
            Ok(substitute(&operand.pattern.name, variables).map_or(operand.clone(), |bound| Operand {
                pattern: AnnotationPattern { name: bound.pattern, ..operand.pattern.clone() },
                variables: bound.variables,
            }))
        };
        let resolved = match designator {
            Designator::Named(name, arguments) => {
                let arguments = arguments.iter().map(|argument| value(&Operand::new(argument.clone())));
                return self.reference(name, arguments.collect::<Result<_, _>>()?, range, origin);
            }
            Designator::This(operand) => Designator::This(value(operand)?),
            Designator::Target(operand) => Designator::Target(value(operand)?),
            Designator::Args(items) => Designator::Args(map_items(items, value)?),
            Designator::Annotated(holder, operand) => Designator::Annotated(*holder, annotation(operand)?),
            Designator::AnnotatedArgs(items) => Designator::AnnotatedArgs(map_items(items, annotation)?),
            Designator::If { export, .. } => match origin.module {
                Some(module) => Designator::If { export: export.clone(), module },
                None => {
                    return Err(fail(
                        "if(...) needs an aspect's module.".into(),
                        "Use it in the pointcut of an advice.".into(),
                    ));
                }
            },
            Designator::Cflow { below, entry } => match self.expand(entry, variables, origin)? {
                Pointcut::Primitive(inner, _) if *inner == Designator::AdviceExecution => Designator::AdviceExecution,
                entry => {
                    let entry = entry.with_default_kind();
                    let kinds = entry.kinds().unwrap_or_default();
                    if let Some(kind) =
                        [Kind::Handler, Kind::StaticInitialization].into_iter().find(|&kind| kinds.has(kind))
                    {
                        let cause =
                            format!("A {} join point is an instant, so no code runs in its control flow.", kind.name());
                        return Err(fail(cause, "Use the execution that holds it.".into()));
                    }
                    Designator::Cflow { below: *below, entry }
                }
            },
            other => other.clone(),
        };
        Ok(Pointcut::Primitive(Box::new(resolved), place))
    }

    fn reference(
        &mut self,
        name: &str,
        arguments: Vec<Operand<TypePattern>>,
        range: &Range<usize>,
        origin: Origin,
    ) -> Result<Pointcut, Failure> {
        let owner = self.stack.last().copied();
        let fail = |cause: String, remedy: String| Err((owner, Fault::new(range.clone(), cause, remedy)));
        let Some(index) = self.find(name, origin) else { return Err((owner, self.unknown(name, range.clone()))) };
        let definition = &self.definitions[index];
        if let Some(first) = self.stack.iter().position(|&open| open == index) {
            let cycle: Vec<_> =
                self.stack[first..].iter().chain([&index]).map(|&n| self.definitions[n].name.as_str()).collect();
            return fail(
                format!("Named pointcuts form a cycle: {}.", cycle.join(" -> ")),
                "Remove one of these references.".into(),
            );
        }
        if arguments.len() != definition.parameters.len() {
            let cause =
                format!("\"{name}\" takes {} argument(s), not {}.", definition.parameters.len(), arguments.len());
            return fail(
                cause,
                "Give one for each parameter. Parameters are defined in the name, as in \"byId(id)\".".into(),
            );
        }
        let variables = definition.parameters.iter().zip(arguments).map(|(parameter, argument)| {
            let pattern = match (parameter.ty.clone(), argument.pattern) {
                (TypePattern::Any, only) | (only, TypePattern::Any) => only,
                (declared, given) if declared == given => declared,
                (declared, given) => TypePattern::And(vec![declared, given]),
            };
            (parameter.name.clone(), Operand { pattern, variables: argument.variables })
        });

        let outer = self.reference.clone();
        self.reference.get_or_insert(range.clone());
        self.stack.push(index);
        let origin = Origin { aspect: definition.aspect, module: definition.module.or(origin.module) };
        let expanded = self.expand(&definition.body, &variables.collect(), origin);
        self.stack.pop();
        self.reference = outer;
        expanded
    }

    fn find(&self, name: &str, origin: Origin) -> Option<usize> {
        let position = |accepts: &dyn Fn(&Definition) -> bool| self.definitions.iter().position(accepts);
        match name.rsplit_once('.') {
            Some((class, name)) => position(&|d| d.name == name && d.class.as_deref() == Some(class)),
            None => position(&|d| d.name == name && d.aspect == origin.aspect)
                .or(position(&|d| d.name == name && d.aspect.is_none())),
        }
    }

    fn unknown(&self, name: &str, range: Range<usize>) -> Fault {
        let names: Vec<String> = self
            .definitions
            .iter()
            .flat_map(|d| d.class.iter().map(|class| format!("{class}.{}", d.name)).chain([d.name.clone()]))
            .filter(|known| known != name)
            .collect();
        let remedy = match nearest(name, names.iter().map(String::as_str)) {
            Some(known) => format!("Did you mean \"{known}\"?"),
            None if resembles_designator(name) => return unknown_designator(name, range),
            None => format!("Define \"{name}\" under \"pointcuts\" in the config."),
        };
        Fault::new(range, format!("Unknown pointcut \"{name}\"."), remedy)
    }
}

fn substitute(pattern: &TypePattern, variables: &Variables) -> Option<Operand<TypePattern>> {
    let word = pattern.as_word()?;
    variables.iter().find(|(name, _)| name == word).map(|(_, operand)| operand.clone())
}

fn looks_like_variable(word: &str) -> bool {
    is_identifier(word) && word.starts_with(char::is_lowercase) && !PRIMITIVES.contains(&word)
}

fn bind_remedy(word: &str, variables: &Variables) -> String {
    match nearest(word, variables.iter().map(|(name, _)| name.as_str()).chain(PRIMITIVES)) {
        Some(known) => format!("Did you mean \"{known}\"?"),
        None => format!("To pass it to the advice, add \"bind\": {{ \"{word}\": \"*\" }}."),
    }
}

fn map_items<T>(items: &[Item<T>], map: impl Fn(&T) -> Result<T, Failure>) -> Result<Vec<Item<T>>, Failure> {
    items.iter().map(|item| item.one().map_or(Ok(Item::Gap), |one| map(one).map(Item::One))).collect()
}
