//! What weaving adds to a class or takes from it: declared decorators, an implicit constructor, marks for run-time
//! tests, mixins, retained annotations and `staticinitialization`.

use super::advice::Mode;
use super::functions::Execution;
use super::sites::Owner;
use super::{ClassEdit, FunctionEdit, Planner, Template};
use crate::config::Demands;
use crate::diagnostic::Severity;
use crate::facts::{Body, Class, Function, FunctionForm};
use crate::literal::{join, quote};
use crate::model::{Annotation, Arguments, Form, Home, Slot, TypeName};
use crate::pointcut::Kind;
use crate::pointcut::{Modifier, TypePattern};
use crate::text::is_identifier_char;

/// What goes into one class.
#[derive(Default)]
pub struct Additions {
    /// Statements to run before the class's own statics, and after them.
    early: Vec<String>,
    late: Vec<String>,
    fields: Vec<String>,
    constructor: Option<String>,
}

impl Planner<'_> {
    pub(super) fn prepare_classes(&mut self) -> Vec<Additions> {
        let mut has_constructor = vec![false; self.file.classes.len()];
        for function in self.file.facts.functions.iter().filter(|function| function.form == FunctionForm::Constructor) {
            function.member_of.into_iter().for_each(|class| has_constructor[class] = true);
        }
        let classes = &self.file.facts.classes;
        let prepare = |(index, class): (usize, &Class)| {
            let mut additions = Additions::default();
            if !class.ambient && self.file.is_woven(class.span.1 - 1) {
                self.file.current.set(self.file.implicit_constructor_shadow(index).at);
                self.check_shared_members(index);
                let mixins = self.introduce(index, &mut additions);
                additions.early.extend(self.marks(index, &mixins).into_iter().chain(self.retained(index)));
                additions.constructor = (!has_constructor[index]).then(|| self.implicit_constructor(index)).flatten();
                additions.late.extend(self.static_initialization(index));
            }
            additions
        };
        classes.iter().enumerate().map(prepare).collect()
    }

    pub(super) fn plan_classes(&mut self, additions: Vec<Additions>) {
        let mut erased: Vec<Vec<(Slot, Arguments)>> = vec![Vec::new(); additions.len()];
        for (slot, arguments) in self.file.erased_decorators.take() {
            if erased[slot.class].iter().all(|(known, _)| *known != slot) {
                erased[slot.class].push((slot, arguments));
            }
        }
        let mut captured: Vec<_> = self.sites.slots.clone().into_iter().collect();
        captured.retain(|(slot, _)| erased[slot.class].iter().all(|(other, _)| other != slot));
        captured.sort_by_key(|(slot, _)| slot.decorator.0);

        for (index, (additions, mut erased)) in additions.into_iter().zip(erased).enumerate() {
            erased.sort_by_key(|(slot, _)| slot.decorator.0);
            let mut edit = self.class_edit(index, additions, &erased);
            for (slot, variable) in captured.iter().filter(|(slot, _)| slot.class == index) {
                edit.captured.push((slot.decorator.0, self.module.expression(&format!("{variable} = [$arguments]"))));
            }
            if edit != (ClassEdit { index, ..ClassEdit::default() }) {
                self.plan.classes.push(edit);
            }
        }
    }

    fn class_edit(&mut self, index: usize, mut additions: Additions, erased: &[(Slot, Arguments)]) -> ClassEdit {
        let class = &self.file.facts.classes[index];
        let (mut before, mut early, mut late) = (Vec::new(), Vec::new(), Vec::new());
        for (n, (slot, _)) in
            erased.iter().enumerate().filter(|(_, (_, arguments))| matches!(arguments, Arguments::Computed { .. }))
        {
            // The arguments are evaluated once, as the decorator's were: before the class, unless they need it.
            let text = self.file.source.slice(slot.decorator);
            let names_class = text.split(|c| !is_identifier_char(c)).any(|word| Some(word) == class.name.as_deref());
            let statements = if names_class {
                &mut late
            } else if class.is_expression || text.contains(".#") {
                &mut early
            } else {
                &mut before
            };
            statements.push(format!("{} = [$arguments{n}];", self.slot_variable(*slot)));
        }
        early.append(&mut additions.early);
        late.append(&mut additions.late);

        // A constructor makes TypeScript record parameter types, which would hide those of the base class.
        let is_kept =
            |decorator: &crate::facts::Decorator| erased.iter().all(|(slot, _)| slot.decorator != decorator.span);
        let hides_metadata =
            additions.constructor.is_some() && class.extends.is_some() && class.marks.decorators.iter().any(is_kept);
        let decorator = hides_metadata.then(|| self.module.runtime("inheritParameterTypes"));
        let declare = join(self.take_declaration(Owner::Class(index)).into_iter().chain(before), " ");
        ClassEdit {
            index,
            declare: (!declare.is_empty()).then(|| self.module.template(declare)),
            first: self.members(&early, additions.fields),
            last: self.members(&late, additions.constructor.into_iter().collect()),
            decorator: decorator.map(|name| self.module.expression(&name)),
            erased: erased.iter().map(|(slot, _)| slot.decorator.0).collect(),
            captured: Vec::new(),
            inserted: self.insertions.remove(&index).unwrap_or_default(),
        }
    }

    fn members(&mut self, statements: &[String], mut members: Vec<String>) -> Option<Template> {
        // A static block would fail a build that compiles class fields but not those.
        if !statements.is_empty() {
            members.push(format!("static #{} = (() => {{ {} }})();", self.module.fresh("woven"), statements.join(" ")));
        }
        (!members.is_empty())
            .then(|| self.module.expression(&format!("class extends Object {{ {} }}", members.join(" "))))
    }

    /// Advice that goes by the file alone would miss what other files do with a member.
    fn check_shared_members(&self, class: usize) {
        let file = self.file;
        let local =
            file.config.advice.iter().filter(|advice| advice.is_local && self.annotated_classes.contains(&class));
        for advice in local {
            let names = advice.pointcut.annotation_names();
            for member in file.classes[class].members.iter().filter(|it| !it.has(Modifier::Private)) {
                let (verb, noun) = match member.form {
                    Form::Value if advice.kinds.has(Kind::Set) => ("write", "field"),
                    Form::Value if advice.kinds.has(Kind::Get) => ("read", "field"),
                    Form::Function if advice.kinds.has(Kind::Call) => ("call", "method"),
                    _ => continue,
                };
                let own = member.annotations.iter().filter(|it| file.config.watching(&it.name).is_some());
                for name in own.flat_map(|it| file.config.lineage(&it.name.name)).filter(|it| names.contains(it)) {
                    let cause =
                        format!("Other files can {verb} {}, so its @{name} needs the project index.", member.name);
                    let remedy = format!("Run `weftwork compile` before the build, or make the {noun} private.");
                    file.report(Severity::Error, file.current.get(), cause, remedy);
                }
            }
        }
    }

    fn implicit_constructor(&mut self, class: usize) -> Option<String> {
        let shadow = self.file.implicit_constructor_shadow(class);
        let actions = Some(self.actions(&shadow)).filter(|actions| !actions.is_empty())?;
        let function = Function { form: FunctionForm::Constructor, ..Function::default() };
        let (body, site, edit) = (Body::default(), self.site(&shadow), FunctionEdit::default());
        let code = self.execution(
            &mut Execution {
                function: &function,
                body: &body,
                site,
                mode: Mode::default(),
                statements: "",
                avoids_this: false,
                edit,
            },
            &actions,
        );
        let call = if self.file.facts.classes[class].extends.is_some() { "super(...arguments);" } else { "" };
        Some(format!("constructor() {{ {call} {code} }}"))
    }

    fn static_initialization(&mut self, class: usize) -> Option<String> {
        let shadow = self.file.class_shadow(class);
        let actions = Some(self.actions(&shadow)).filter(|actions| !actions.is_empty())?;
        Some(self.advised_block(&shadow, &actions, ["this", "[]"], "", Mode::default()))
    }

    /// Gives the names of the mixins, which then count as supertypes.
    fn introduce(&mut self, class: usize, additions: &mut Additions) -> Vec<TypeName> {
        let (file, name) = (self.file, self.file.class_name(class));
        let at = file.facts.classes[class].at.unwrap_or(file.facts.classes[class].span.0);
        let rules = file
            .config
            .introduce
            .iter()
            .filter(|rule| file.decides(&rule.place, at, &file.match_name(&rule.classes, &name)));
        let introduce = |rule: &crate::config::Introduce| {
            let mixin = self.module.import(rule.module, &rule.export);
            additions.early.push(format!("{}(this, {mixin});", self.module.runtime("introduce")));
            // A private field runs for each instance, and leaves no property behind.
            additions.fields.push(format!(
                "#{} = {}(this, {mixin});",
                self.module.fresh("mixin"),
                self.module.runtime("adoptFields")
            ));
            TypeName::new(&rule.export, Home::Global)
        };
        rules.map(introduce).collect()
    }

    /// Records which run-time tests the class passes, so that they need neither its name nor its interfaces.
    fn marks(&mut self, class: usize, mixins: &[TypeName]) -> Option<String> {
        let (file, name) = (self.file, self.file.class_name(class));
        let implements = !file.facts.classes[class].implements.is_empty();
        let passes = |pattern: &&TypePattern| {
            (implements && matches!(pattern, TypePattern::Subtypes(_)) && file.matches_name(pattern, &name))
                || mixins.iter().chain([&name]).any(|name| file.is_subtype(pattern, name))
        };
        // Subclasses have the mark of their base through its prototype, so only the first class of a lineage needs one.
        let starts = |pattern: &&TypePattern| {
            let TypePattern::Subtypes(base) = pattern else { return false };
            !file.config.demands.tested_types.contains(pattern) && file.matches_name(base, &name)
        };
        let Demands { tested_types, lineages, .. } = &file.config.demands;
        let mut marks: Vec<_> = tested_types
            .iter()
            .filter(passes)
            .chain(lineages.iter().filter(starts))
            .map(|pattern| format!("[{}]", quote(&pattern.to_string())))
            .collect();
        for pattern in &file.config.demands.tested_annotations {
            let annotations = file.demand(file.class_annotations(&name)).unwrap_or_default();
            let carries = |annotation: &&Annotation| {
                file.has_annotations(std::slice::from_ref(pattern), std::slice::from_ref(annotation))
            };
            if let Some(annotation) = annotations.iter().find(carries) {
                marks.push(format!(
                    "[{}, {}]",
                    quote(&format!("@{pattern}")),
                    self.annotation_literal(annotation, file.current.get())
                ));
            }
        }
        (!marks.is_empty()).then(|| format!("{}(this, [{}]);", self.module.runtime("mark"), marks.join(", ")))
    }

    /// Records the annotations that are declared with `retain`, for `annotationsOf`.
    fn retained(&mut self, class: usize) -> Option<String> {
        let (file, name) = (self.file, self.file.class_name(class));
        file.config.annotations.iter().find(|declared| declared.retain)?;
        let is_retained = |annotation: &&Annotation| {
            let retains = |name: &str| file.config.declaration(name).is_some_and(|declared| declared.retain);
            let declared = file.config.declaration_of(&annotation.name);
            declared.is_some_and(|declared| declared.retain || declared.is.iter().any(|parent| retains(parent)))
        };
        let of_class = file.demand(file.class_annotations(&name)).unwrap_or_default();
        let mut places = vec![("kind: \"class\"".to_string(), of_class, None)];
        for member in &file.classes[class].members {
            let kind = if member.form == Form::Value {
                "field"
            } else if member.is_accessor() {
                "accessor"
            } else {
                "method"
            };
            let place = format!("member: {}, static: {}", quote(&member.name), member.has(Modifier::Static));
            places.push((
                format!("kind: \"{kind}\", {place}"),
                file.member_annotations(&name, member),
                Some(member).filter(|it| it.form == Form::Value && it.name.starts_with('#')),
            ));
            let parameters = member.parameters.iter().enumerate();
            places.extend(parameters.map(|(n, parameter)| {
                (format!("kind: \"parameter\", {place}, index: {n}"), parameter.annotations.clone(), None)
            }));
        }
        let (mut entries, mut has_guard) = (Vec::new(), false);
        for (place, annotations, private) in &places {
            for annotation in annotations.iter().filter(is_retained) {
                // A guard on data must reach it also in a private field, and in an object that only has the class as its type.
                let is_guard = file.config.is_guard(&annotation.name.name);
                has_guard |=
                    is_guard && !place.starts_with("kind: \"method") && !place.starts_with("kind: \"parameter");
                let member = private.filter(|_| is_guard).map(|it| self.module.member(&it.name, true));
                let read = member.map_or(String::new(), |member| format!(", (it) => it{member}"));
                entries.push(format!(
                    "[{{ {place} }}, {}{read}]",
                    self.annotation_literal(annotation, file.current.get())
                ));
            }
        }
        // Overloads repeat a member's annotations.
        entries.dedup();
        let home = if has_guard { format!(", {}, {}", quote(&name.name), quote(file.path)) } else { String::new() };
        (!entries.is_empty())
            .then(|| format!("{}(this, [{}]{home});", self.module.runtime("retain"), entries.join(", ")))
    }
}
