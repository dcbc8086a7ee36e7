//! Finds the clause of a pointcut that a shadow fails, and what about the shadow fails it.

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_analysis::Matcher;
use weftwork_analysis::Obstacle;
use weftwork_analysis::Place;
use weftwork_analysis::Reach;
use weftwork_analysis::{Annotation, File, Form, Shadow, Type};
use weftwork_config::Advice;
use weftwork_pointcut::{
    AnnotationPattern, Designator, Holder, Kind, MemberPattern, Modifier, NamePattern, Pointcut, TypePattern,
};
use weftwork_text::literal::join;

use super::distance::{self, FAR, STEP};

#[derive(Serialize, JsonSchema)]
pub struct Miss {
    pub advice: usize,
    /// There is none where the pointcut matches, and something else keeps the advice away.
    clause: Option<String>,
    cause: String,
    pub distance: usize,
}

/// A cause and its distance.
type Fault = (String, usize);

pub struct Explainer<'f> {
    file: &'f File<'f>,
    matcher: Matcher<'f>,
}

impl<'f> Explainer<'f> {
    pub fn new(file: &'f File<'f>) -> Self {
        Self { file, matcher: Matcher::new(file, Reach::File) }
    }

    pub fn miss(&self, advice: &Advice, place: &Place) -> Miss {
        let shadow = &place.shadow;
        let unwoven = || {
            let cause = match place.obstacle.filter(|_| self.file.is_woven(shadow.at)) {
                Some(Obstacle::With) => "it is inside `with`",
                Some(obstacle) => obstacle.why(),
                None => "it is under @NoWeave",
            };
            (None, (cause.into(), 0))
        };
        let failed = self.failure(&advice.pointcut, &advice.text, shadow).map(|(clause, fault)| (Some(clause), fault));
        let (clause, (cause, distance)) = failed.unwrap_or_else(unwoven);
        Miss { advice: advice.id, clause, cause, distance }
    }

    fn failure(&self, pointcut: &Pointcut, text: &str, shadow: &Shadow) -> Option<(String, Fault)> {
        let residue = self.matcher.match_shadow(pointcut, shadow).residue;
        if let Some(unknown) = residue.unknown().filter(|_| residue.clone().surely().is_never()) {
            return Some((text.into(), (format!("it cannot be decided, as {}", unknown.why()), 1)));
        }
        if !residue.is_never() {
            return None;
        }
        let failures =
            |parts: &[Pointcut]| parts.iter().filter_map(|part| self.failure(part, text, shadow)).collect::<Vec<_>>();
        match pointcut {
            Pointcut::And(parts) => failures(parts)
                .into_iter()
                .reduce(|(clause, (cause, near)), (_, (_, more))| (clause, (cause, near + more))),
            Pointcut::Or(parts) => failures(parts).into_iter().min_by_key(|(_, (_, distance))| *distance),
            Pointcut::Not(_) => Some((spelled(pointcut, text), ("it matches what is ruled out".into(), 2 * STEP))),
            Pointcut::Primitive(designator, _) => {
                let (causes, distances): (Vec<_>, Vec<_>) = self.faults(designator, shadow).into_iter().unzip();
                Some((spelled(pointcut, text), (causes.join(", and "), distances.into_iter().sum())))
            }
        }
    }

    fn faults(&self, designator: &Designator, shadow: &Shadow) -> Vec<Fault> {
        if let Some(kind) = designator.kind().filter(|&kind| kind != shadow.kind) {
            let is_twin = |a, b| [kind, shadow.kind] == [a, b] || [kind, shadow.kind] == [b, a];
            let further = match designator {
                Designator::Member(_, pattern)
                    if is_twin(Kind::Call, Kind::Execution) || is_twin(Kind::Get, Kind::Set) =>
                {
                    self.member_faults(pattern, shadow).iter().map(|(_, distance)| distance).sum()
                }
                _ => FAR,
            };
            return vec![(format!("its kind is {}, not {}", shadow.kind.name(), kind.name()), 2 * STEP + 5 + further)];
        }
        vec![match designator {
            Designator::Member(_, pattern) => return self.member_faults(pattern, shadow),
            Designator::Within(pattern) | Designator::StaticInitialization(pattern) => {
                self.scope_fault(pattern, shadow)
            }
            Designator::WithinCode(pattern) => {
                let own = Some(shadow.clone()).filter(|shadow| shadow.kind == Kind::Execution);
                own.or_else(|| self.file.enclosing_executions(&shadow.context).next()).map_or_else(
                    || ("it is outside any named function".into(), FAR),
                    |code| {
                        let distance = self.member_faults(pattern, &code).iter().map(|(_, distance)| distance).sum();
                        (format!("it is in {}", code.describe()), distance)
                    },
                )
            }
            Designator::Line(..) => (format!("it is on line {}", self.file.source.line(shadow.at)), STEP),
            Designator::Statement(patterns) => annotation_fault("it", patterns, &shadow.member.annotations),
            Designator::Annotated(Holder::Subject, operand) => {
                annotation_fault("it", std::slice::from_ref(&operand.pattern), &shadow.member.annotations)
            }
            Designator::Annotated(Holder::EnclosingClass, operand) => match shadow.context.class {
                Some(class) => annotation_fault(
                    "its class",
                    std::slice::from_ref(&operand.pattern),
                    &self.file.classes[class].annotations,
                ),
                None => ("it is outside any class".into(), FAR),
            },
            Designator::Annotated(Holder::EnclosingCode, _) => {
                ("no function around it has that annotation".into(), FAR)
            }
            Designator::This(_) | Designator::Annotated(Holder::This, _) => ("it has no such `this`".into(), STEP),
            Designator::Target(_) | Designator::Annotated(Holder::Target, _) => ("it has no such target".into(), STEP),
            _ if shadow.kind == Kind::Execution => (parameters(shadow), STEP),
            _ => ("its arguments cannot be those".into(), STEP),
        }]
    }

    fn member_faults(&self, pattern: &MemberPattern, shadow: &Shadow) -> Vec<Fault> {
        let member = &*shadow.member;
        // Each part is tried alone, in a pattern that is otherwise sure to match.
        let accessor = [Modifier::Get, Modifier::Set].into_iter().filter(|&it| member.has(it)).map(|it| (it, true));
        let open = MemberPattern {
            annotations: Vec::new(),
            modifiers: accessor.collect(),
            ty: TypePattern::Any,
            declaring: TypePattern::Any,
            name: if shadow.computed.is_some() { "*".into() } else { member.name.clone() },
            parameters: None,
            throws: Vec::new(),
        };
        let fails = |part: MemberPattern| self.matcher.match_member(&part, shadow).is_never();
        let mut faults = Vec::new();

        if fails(MemberPattern { name: pattern.name.clone(), ..open.clone() }) {
            faults.push(match (member.form, distance::of_name(&pattern.name, &member.name)) {
                (Form::Constructor, _) if pattern.name == "constructor" => ("a constructor is named `new`".into(), 1),
                (Form::Constructor, _) => ("only the name `new` matches a constructor".into(), FAR),
                (_, distance) => (format!("its name is {}", member.name), distance),
            });
        }
        if fails(MemberPattern { declaring: pattern.declaring.clone(), ..open.clone() }) {
            let subtypes = TypePattern::Subtypes(Box::new(pattern.declaring.clone()));
            let is_subtype =
                shadow.declaring.name.as_ref().is_some_and(|name| self.matcher.is_subtype(&subtypes, name));
            faults.push(match shadow.declaring_type() {
                Some(name) if is_subtype => (format!("its declaring type is {name}, a subtype: write {subtypes}"), 1),
                Some(name) => (
                    format!("its declaring type is {name}, in {}", self.file.path),
                    self.type_distance(&pattern.declaring, name),
                ),
                None => (
                    format!("it has no declaring type, and is in {}", self.file.path),
                    self.type_distance(&pattern.declaring, ""),
                ),
            });
        }
        for &(modifier, wanted) in
            pattern.modifiers.iter().filter(|&&(modifier, wanted)| member.has(modifier) != wanted)
        {
            faults.push((format!("it is {}`{}`", if wanted { "not " } else { "" }, modifier.name()), STEP));
        }
        let asks_for_accessor = pattern.modifiers.iter().any(|it| matches!(it, (Modifier::Get | Modifier::Set, true)));
        if shadow.kind == Kind::Execution && member.is_accessor() && !asks_for_accessor {
            faults.push(("an accessor matches only where `get` or `set` is written".into(), STEP));
        }
        if fails(MemberPattern { ty: pattern.ty.clone(), ..open.clone() }) {
            let what = if pattern.parameters.is_some() { "return type" } else { "type" };
            let unwritten = if self.file.config.uses_checker { "inferred to be another" } else { "not written" };
            let written = member.ty.as_ref().map_or(unwritten, |ty| &ty.text);
            faults.push((format!("its {what} is {written}"), STEP));
        }
        if fails(MemberPattern { parameters: pattern.parameters.clone(), ..open.clone() }) {
            let count = shadow.argument_count.filter(|_| shadow.kind == Kind::Call && !shadow.is_declared);
            faults.push((
                count.map_or_else(
                    || parameters(shadow),
                    |n| format!("its declaration is unknown, and the count of its arguments is {n}"),
                ),
                STEP,
            ));
        }
        if fails(MemberPattern { annotations: pattern.annotations.clone(), ..open.clone() }) {
            faults.push(annotation_fault("it", &pattern.annotations, &member.annotations));
        }
        if fails(MemberPattern { throws: pattern.throws.clone(), ..open }) {
            let thrown = join(member.throws.iter().map(|ty| &ty.text), ", ");
            faults
                .push((format!("its @throws tags name {}", if thrown.is_empty() { "nothing" } else { &thrown }), STEP));
        }
        faults
    }

    fn scope_fault(&self, pattern: &TypePattern, shadow: &Shadow) -> Fault {
        let class = shadow.context.class.map_or("", |class| &self.file.classes[class].name);
        let cause = if class.is_empty() {
            format!("it is in {}", self.file.path)
        } else {
            format!("it is in {class}, in {}", self.file.path)
        };
        match pattern {
            TypePattern::Name(NamePattern { module: Some(glob), .. })
                if self.file.path.starts_with(&format!("{}/", glob.source.trim_end_matches('/'))) =>
            {
                (format!("{cause}; for the files in a folder, write '{}/**'", glob.source.trim_end_matches('/')), 1)
            }
            _ => (cause, self.type_distance(pattern, class)),
        }
    }

    /// `name` is a class of this file, a receiver's type, or empty.
    fn type_distance(&self, pattern: &TypePattern, name: &str) -> usize {
        match pattern {
            TypePattern::Name(pattern) => {
                let module = pattern.module.as_ref().filter(|glob| !self.file.input.name.matches(glob));
                let last = pattern.segments.last().and_then(|last| last.one());
                let of_module =
                    module.map_or(0, |glob| distance::of_name(&glob.source.replace("**/", "*"), self.file.path));
                let of_name =
                    last.map_or(0, |last| if name.is_empty() { 3 * STEP } else { distance::of_name(last, name) });
                of_module + of_name
            }
            TypePattern::Subtypes(inner) => self.type_distance(inner, name).min(3 * STEP),
            TypePattern::Or(parts) => parts.iter().map(|part| self.type_distance(part, name)).min().unwrap_or(FAR),
            _ => 2 * STEP,
        }
    }
}

/// A clause as `text` writes it. One that a named pointcut stands for is printed, with that name.
fn spelled(clause: &Pointcut, text: &str) -> String {
    match clause {
        Pointcut::Not(inner) if matches!(**inner, Pointcut::Primitive(..)) => format!("!{}", spelled(inner, text)),
        Pointcut::Primitive(designator, range) => {
            let written = text.get(range.start..).filter(|_| !range.is_empty()).map_or("", leading_designator);
            let printed = designator.to_string();
            let keyword = |spelling: &'_ str| spelling.split('(').next().map(|word| word.trim().to_string());
            match written {
                "" => "the default kind, execution".into(),
                _ if keyword(written) == keyword(&printed) => written.into(),
                _ => format!("{printed} of {written}"),
            }
        }
        _ => clause.to_string(),
    }
}

/// Up to the parenthesis that closes the first.
fn leading_designator(text: &str) -> &str {
    let (mut depth, mut quote) = (0, None);
    for (at, c) in text.char_indices() {
        match (c, quote) {
            (_, Some(open)) if c == open => quote = None,
            ('"' | '\'', None) => quote = Some(c),
            ('(', None) => depth += 1,
            (')', None) if depth == 1 => return &text[..=at],
            (')', None) => depth -= 1,
            _ => {}
        }
    }
    text
}

fn parameters(shadow: &Shadow) -> String {
    let typed = |name: &str, ty: Option<&Type>| ty.map_or(name.into(), |ty| format!("{name}: {}", ty.text));
    let each = shadow.member.parameters.iter().map(|parameter| {
        let annotations = join(parameter.annotations.iter().map(|it| format!("@{} ", it.name.name)), "");
        annotations + &typed(&parameter.name, parameter.ty.as_ref())
    });
    format!("its parameters are ({})", join(each, ", "))
}

fn annotation_fault(holder: &str, patterns: &[AnnotationPattern], annotations: &[Annotation]) -> Fault {
    let names = || annotations.iter().map(|annotation| annotation.name.name.as_str());
    let of_pattern = |pattern: &AnnotationPattern| match (&pattern.name, pattern.negated) {
        (TypePattern::Name(name), false) => {
            let wanted = name.segments.last().and_then(|last| last.one()).map_or("*", String::as_str);
            names().map(|name| distance::of_name(wanted, name)).min().unwrap_or(FAR)
        }
        _ => 2 * STEP,
    };
    let distance = patterns.iter().map(of_pattern).sum();
    let is_about_values = patterns.iter().any(|pattern| !pattern.values.is_empty()) && distance <= patterns.len();
    let cause = match join(names().map(|name| format!("@{name}")), " ") {
        list if list.is_empty() => format!("{holder} has no annotation"),
        list if is_about_values => format!("{holder} has {list} with other values"),
        list => format!("{holder} has {list}"),
    };
    (cause, distance)
}
