//! What weaving adds to a class or takes from it: declared decorators, an implicit constructor, marks for run-time
//! tests, mixins, retained annotations and `staticinitialization`.

use weftwork_analysis::{Arguments, ClassMarks, Form, Member, PlaceId, Retained, RetainedOn, Slot};
use weftwork_config::Introduce;
use weftwork_facts::{Body, Decorator, Function, FunctionForm};
use weftwork_pointcut::Modifier;
use weftwork_text::literal::{join, quote};

use super::Planner;
use super::advice::Mode;
use super::functions::Execution;
use super::sites::Owner;
use crate::edits::{ClassEdit, FunctionEdit, Template};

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
        let analysis = self.analysis;
        let prepare = |(index, marks): (usize, &Option<ClassMarks>)| {
            let mut additions = Additions::default();
            if let Some(marks) = marks {
                marks.mixins.iter().for_each(|mixin| self.introduce(mixin, &mut additions));
                additions.early.extend(self.mark(marks));
                additions.early.extend(self.retain(index, &marks.retained));
                additions.constructor = self.implicit_constructor(index);
                additions.late.extend(self.static_initialization(index));
            }
            additions
        };
        analysis.classes.iter().enumerate().map(prepare).collect()
    }

    pub(super) fn plan_classes(&mut self, additions: Vec<Additions>) {
        let ledger = &self.file.ledger;
        let mut erased: Vec<Vec<(Slot, Arguments)>> = vec![Vec::new(); additions.len()];
        for (slot, arguments) in ledger.erased_decorators.values() {
            erased[slot.class].push((*slot, arguments.clone()));
        }
        let mut captured: Vec<_> = self.sites.slots.clone().into_iter().collect();
        captured.retain(|(slot, _)| !ledger.erased_decorators.contains_key(&slot.decorator.0));
        captured.sort_by_key(|(slot, _)| slot.decorator.0);

        for (index, (additions, erased)) in additions.into_iter().zip(erased).enumerate() {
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
            let statements = if slot.uses_own_class {
                &mut late
            } else if class.is_expression || slot.uses_private_name {
                &mut early
            } else {
                &mut before
            };
            statements.push(format!("{} = [$arguments{n}];", self.slot_variable(*slot)));
        }
        early.append(&mut additions.early);
        late.append(&mut additions.late);

        // A constructor makes TypeScript record parameter types, which would hide those of the base class.
        let is_kept = |decorator: &Decorator| !self.file.ledger.erases(decorator);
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

    fn implicit_constructor(&mut self, class: usize) -> Option<String> {
        let place = self.enter(PlaceId::ImplicitConstructor(class))?;
        let mut execution = Execution {
            function: &Function { form: FunctionForm::Constructor, ..Function::default() },
            body: &Body::default(),
            site: self.site(&place.shadow),
            mode: Mode::default(),
            statements: "",
            avoids_this: false,
            is_guarded: place.is_guarded(),
            edit: FunctionEdit::default(),
        };
        let code = self.execution(&mut execution, &place.actions);
        let call = if self.file.facts.classes[class].extends.is_some() { "super(...arguments);" } else { "" };
        Some(format!("constructor() {{ {call} {code} }}"))
    }

    fn static_initialization(&mut self, class: usize) -> Option<String> {
        let place = self.enter(PlaceId::StaticInitialization(class))?;
        Some(self.advised_block(place, ["this", "[]"], "", Mode::default()))
    }

    fn introduce(&mut self, rule: &Introduce, additions: &mut Additions) {
        let mixin = self.module.import(rule.module, &rule.export);
        additions.early.push(format!("{}(this, {mixin});", self.module.runtime("introduce")));
        // A private field runs for each instance, and leaves no property behind.
        let field = self.module.fresh("mixin");
        additions.fields.push(format!("#{field} = {}(this, {mixin});", self.module.runtime("adoptFields")));
    }

    /// Records which run-time tests the class passes.
    fn mark(&mut self, marks: &ClassMarks) -> Option<String> {
        let mut entries: Vec<_> =
            marks.types.iter().map(|pattern| format!("[{}]", quote(&pattern.to_string()))).collect();
        for (pattern, annotation) in &marks.annotations {
            entries.push(format!("[{}, {}]", quote(&format!("@{pattern}")), self.annotation_literal(annotation)));
        }
        (!entries.is_empty()).then(|| format!("{}(this, [{}]);", self.module.runtime("mark"), entries.join(", ")))
    }

    /// Records the annotations that `annotationsOf` lists.
    fn retain(&mut self, class: usize, retained: &[Retained]) -> Option<String> {
        let file = self.file;
        let mut entries = Vec::new();
        let mut guards_data = false;
        for Retained { on, annotation } in retained {
            // A guard on data must reach it also in a private field, and in an object that only has the class as its type.
            let is_guard = file.config.is_guard(&annotation.name.name);
            guards_data |= is_guard && !matches!(kind_of(*on), "method" | "parameter");
            let read = match on {
                RetainedOn::Member(field) if is_guard && field.form == Form::Value && field.name.starts_with('#') => {
                    format!(", (it) => it{}", self.module.member(&field.name, true))
                }
                _ => String::new(),
            };
            entries.push(format!("[{{ {} }}, {}{read}]", retained_place(*on), self.annotation_literal(annotation)));
        }
        // Overloads repeat a member's annotations.
        entries.dedup();
        let name = &file.classes[class].name;
        let home = if guards_data { format!(", {}, {}", quote(name), quote(file.path)) } else { String::new() };
        (!entries.is_empty())
            .then(|| format!("{}(this, [{}]{home});", self.module.runtime("retain"), entries.join(", ")))
    }
}

fn kind_of(on: RetainedOn) -> &'static str {
    match on {
        RetainedOn::Class => "class",
        RetainedOn::Member(member) if member.form == Form::Value => "field",
        RetainedOn::Member(member) if member.is_accessor() => "accessor",
        RetainedOn::Member(_) => "method",
        RetainedOn::Parameter(..) => "parameter",
    }
}

/// `kind: "parameter", member: "save", static: false, index: 0`
fn retained_place(on: RetainedOn) -> String {
    let of_member =
        |member: &Member| format!(", member: {}, static: {}", quote(&member.name), member.has(Modifier::Static));
    let rest = match on {
        RetainedOn::Class => String::new(),
        RetainedOn::Member(member) => of_member(member),
        RetainedOn::Parameter(member, position) => format!("{}, index: {position}", of_member(member)),
    };
    format!("kind: \"{}\"{rest}", kind_of(on))
}
