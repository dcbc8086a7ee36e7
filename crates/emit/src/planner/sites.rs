//! Sites: the part of a join point that is the same at every run of a place.
//!
//! ```js
//! function _Bank_deposit() { return '{"kind":"execution","name":"deposit","declaringType":"Bank",…}'; }
//! ```
//!
//! A function is hoisted, which an import cycle needs, and costs nothing until advice asks for the signature. The
//! runtime calls it once. A site that depends on computed values is declared beside the class or key that computes
//! them, since each evaluation of that may differ.
//!
//! A site that is only text is written as JSON. As an object it would be most of the nodes that weaving adds, and each
//! pass of the compiler would go over them.

use rustc_hash::FxHashMap;
use weftwork_analysis::{Annotation, Arguments, Form, Parameter, Shadow, Slot};
use weftwork_facts::{Context, FunctionForm, Span};
use weftwork_pointcut::{Kind, Modifier};
use weftwork_text::literal::{Literal, join, quote};

use super::Planner;
use crate::edits::KeyEdit;

pub type SiteId = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Class(usize),
    Key(Span),
}

#[derive(Default)]
pub struct Sites {
    all: Vec<Site>,
    of_function: FxHashMap<usize, SiteId>,
    /// The variables that hold computed arguments.
    pub slots: FxHashMap<Slot, String>,
    /// Each computed key that is captured: its variable, its context, and whether to convert it at once.
    keys: Vec<(Span, String, Context, bool)>,
    /// Declarators to put before each owner.
    declarators: FxHashMap<Owner, Vec<String>>,
}

struct Site {
    name: String,
    /// As `JoinPoint.toString` has it, unless a key is computed.
    description: Option<String>,
    /// The properties that are known from the start.
    fixed: Properties,
    parameters: Vec<Parameter>,
    /// The member's, its class's, and others that advice binds.
    annotations: [Vec<Annotation>; 3],
    enclosing: Option<SiteId>,
    key: Option<(Span, Context)>,
}

/// Each key with the code of its value.
type Properties = Vec<(&'static str, String)>;

const ANNOTATION_LISTS: [&str; 3] = ["annotations", "classAnnotations", "otherAnnotations"];

impl Planner<'_> {
    pub(super) fn site(&mut self, shadow: &Shadow) -> SiteId {
        if let Some(&known) = shadow.function.and_then(|function| self.sites.of_function.get(&function)) {
            return known;
        }
        let (file, member) = (self.file, &*shadow.member);
        let enclosing = file.enclosing_executions(&shadow.context).next().map(|execution| self.site(&execution));
        let declaring = shadow.declaring_type();
        let key = shadow.function.zip(shadow.computed).map(|(function, span)| {
            let function = &file.facts.functions[function];
            // The key of an assignment is converted only after its value is evaluated.
            let converts = function.member_of.is_some() || function.form == FunctionForm::Method;
            (span, self.capture_key(span, function.context, converts), function.context)
        });

        let mut fixed = vec![("kind", quote(shadow.kind.name())), ("name", quote(&member.name))];
        fixed.extend(key.as_ref().map(|(_, variable, _)| ("key", variable.clone())));
        fixed.extend(declaring.map(|name| ("declaringType", quote(name))));
        fixed.extend([("file", quote(file.path)), ("line", file.source.line(shadow.at).to_string())]);
        let is_member = declaring.is_some() && shadow.is_declared && member.form != Form::Class;
        let modifiers = Modifier::ALL
            .into_iter()
            .filter(|&m| if is_member { member.has(m) } else { member.modifiers.contains(&m) });
        fixed.extend(list("modifiers", modifiers.map(|modifier| quote(modifier.name()))));
        fixed.extend(member.ty.as_ref().map(|ty| ("returnType", quote(&ty.text))));
        fixed.extend(list("throws", member.throws.iter().map(|ty| quote(&ty.text))));

        let of_class = file.declaring_annotations(shadow);
        let is_annotated = !member.annotations.is_empty() || !of_class.is_empty();
        if let Some(function) = shadow.function.filter(|_| is_annotated) {
            let namesakes = self.namesakes_before(function, declaring);
            fixed.extend((namesakes > 0).then(|| ("namesakes", namesakes.to_string())));
            fixed.extend(
                (!self.file.runs_once(&shadow.context) && declaring.is_none()).then(|| ("closure", "true".into())),
            );
        }
        let prefix = if shadow.kind == Kind::Execution { "" } else { shadow.kind.name() };
        let name = self.module.fresh(&format!("{prefix} {} {}", declaring.unwrap_or_default(), member.name));
        let annotations = [member.annotations.clone(), of_class, Vec::new()];
        let key = key.map(|(span, _, context)| (span, context));
        self.sites.all.push(Site {
            name,
            description: shadow.computed.is_none().then(|| shadow.describe()),
            fixed,
            parameters: member.parameters.clone(),
            annotations,
            enclosing,
            key,
        });
        self.sites.of_function.extend(shadow.function.map(|function| (function, self.sites.all.len() - 1)));
        self.sites.all.len() - 1
    }

    /// How many earlier functions of the file have its name and its class's, and share an annotation with it.
    fn namesakes_before(&self, function: usize, declaring: Option<&str>) -> usize {
        let file = self.file;
        let names_of = |index: usize| {
            let of_class =
                file.facts.functions[index].member_of.into_iter().flat_map(|it| &file.classes[it].annotations);
            file.functions[index].annotations.iter().chain(of_class).map(|annotation| &annotation.name.name)
        };
        let is_namesake = |&other: &usize| {
            file.functions[other].name == file.functions[function].name
                && names_of(other).any(|name| names_of(function).any(|own| own == name))
                && file.facts.functions[other].body.is_some()
                && file.execution_shadow(other).is_some_and(|shadow| shadow.declaring_type() == declaring)
        };
        (0..function).filter(is_namesake).count()
    }

    pub(super) fn site_name(&self, site: SiteId) -> String {
        self.sites.all[site].name.clone()
    }

    /// The code of one of its fixed properties.
    pub(super) fn site_constant(&self, site: SiteId, key: &str) -> Option<&str> {
        self.sites.all[site].fixed.iter().find(|(known, _)| *known == key).map(|(_, value)| value.as_str())
    }

    pub(super) fn site_description(&self, site: SiteId) -> &str {
        self.sites.all[site].description.as_deref().unwrap_or_default()
    }

    pub(super) fn parameter_count(&self, site: SiteId) -> usize {
        self.sites.all[site].parameters.len()
    }

    /// Nothing of it is computed, so it is declared at the top level.
    pub(super) fn is_plain_site(&self, site: SiteId) -> bool {
        let site = &self.sites.all[site];
        let mut annotations = site.annotations.iter().chain(site.parameters.iter().map(|it| &it.annotations)).flatten();
        site.description.is_some()
            && annotations.all(|annotation| annotation.slot().is_none())
            && site.enclosing.is_none_or(|outer| self.is_plain_site(outer))
    }

    pub(super) fn add_to_site(&mut self, site: SiteId, key: &'static str, text: &str) {
        self.sites.all[site].fixed.push((key, quote(text)));
    }

    /// The place of an annotation among all those of the site, which gains it if need be.
    pub(super) fn annotation_position(&mut self, site: SiteId, annotation: &Annotation) -> usize {
        let site = &mut self.sites.all[site];
        let count = site.annotations.iter().flatten().count();
        site.annotations.iter().flatten().position(|known| known == annotation).unwrap_or_else(|| {
            site.annotations[2].push(annotation.clone());
            count
        })
    }

    /// The variable that holds a computed key once it has been evaluated.
    pub(super) fn capture_key(&mut self, span: Span, context: Context, converts: bool) -> String {
        if let Some((_, variable, ..)) = self.sites.keys.iter().find(|(known, ..)| *known == span) {
            return variable.clone();
        }
        let variable = self.declare_variable("key", Owner::Key(span), &context);
        self.sites.keys.push((span, variable.clone(), context, converts));
        variable
    }

    pub(super) fn slot_variable(&mut self, slot: Slot) -> String {
        self.sites.slots.get(&slot).cloned().unwrap_or_else(|| {
            let variable = self.declare_variable(
                "arguments",
                Owner::Class(slot.class),
                &self.file.facts.classes[slot.class].context,
            );
            self.sites.slots.insert(slot, variable.clone());
            variable
        })
    }

    fn declare_variable(&mut self, hint: &str, owner: Owner, context: &Context) -> String {
        let variable = self.module.fresh(hint);
        match self.file.runs_once(context) {
            true => self.module.append(&format!("var {variable};")),
            false => self.sites.declarators.entry(owner).or_default().push(variable.clone()),
        }
        variable
    }

    pub(super) fn take_declaration(&mut self, owner: Owner) -> Option<String> {
        self.sites.declarators.remove(&owner).map(|declarators| format!("let {};", declarators.join(", ")))
    }

    pub(super) fn write_sites(&mut self) {
        // An enclosing site always comes before those that it encloses.
        let mut owners: Vec<Option<(Owner, Span)>> = Vec::new();
        let sites = std::mem::take(&mut self.sites.all);
        for site in &sites {
            let annotations =
                site.annotations.iter().chain(site.parameters.iter().map(|parameter| &parameter.annotations));
            let classes = annotations
                .flatten()
                .filter_map(Annotation::slot)
                .map(|slot| (Owner::Class(slot.class), self.file.facts.classes[slot.class].context));
            let own = classes.chain(site.key.map(|(span, context)| (Owner::Key(span), context)));
            let own =
                own.filter(|(_, context)| !self.file.runs_once(context)).map(|(owner, context)| (owner, context.block));
            let owner = own.chain(site.enclosing.and_then(|outer| owners[outer])).max_by_key(|(_, block)| block.0);
            owners.push(owner);

            let mut annotations = site.annotations.iter().chain(site.parameters.iter().map(|it| &it.annotations));
            let is_text = site.key.is_none() && site.enclosing.is_none() && annotations.all(Vec::is_empty);
            let mut properties = self.site_properties(site, is_text);
            properties.extend(site.enclosing.map(|outer| ("enclosing", sites[outer].name.clone())));
            let mut literal = object(&properties, is_text);
            if is_text {
                literal = format!("'{}'", literal.replace('\\', "\\\\").replace('\'', "\\'"));
            }
            match owner {
                Some((owner, _)) => {
                    self.sites.declarators.entry(owner).or_default().push(format!("{} = () => ({literal})", site.name))
                }
                None => self.module.append(&format!("function {}() {{ return {literal}; }}", site.name)),
            }
        }
    }

    fn site_properties(&mut self, site: &Site, as_json: bool) -> Properties {
        let mut properties = site.fixed.clone();
        let mut parameters = Vec::new();
        for parameter in &site.parameters {
            let mut own = vec![("name", quote(&parameter.name))];
            own.extend(parameter.ty.as_ref().map(|ty| ("type", quote(&ty.text))));
            own.extend(parameter.is_rest.then(|| ("rest", "true".into())));
            own.extend(self.annotation_list("annotations", &parameter.annotations));
            parameters.push(object(&own, as_json));
        }
        properties.extend(list("parameters", parameters));
        for (key, annotations) in ANNOTATION_LISTS.into_iter().zip(&site.annotations) {
            properties.extend(self.annotation_list(key, annotations));
        }
        properties
    }

    fn annotation_list(&mut self, key: &'static str, annotations: &[Annotation]) -> Option<(&'static str, String)> {
        list(key, annotations.iter().map(|annotation| self.annotation_literal(annotation)))
    }

    pub(super) fn annotation_literal(&mut self, annotation: &Annotation) -> String {
        let name = &annotation.name.name;
        let mut properties = vec![("name", quote(name))];
        match &annotation.arguments {
            Arguments::Literal(arguments) => properties.extend(list("args", arguments)),
            Arguments::Computed { starts_with_object, slot: Some(slot) } => {
                properties.push(("computed", format!("() => {}", self.slot_variable(*slot))));
                properties.push(("spreads", starts_with_object.to_string()));
            }
            Arguments::Computed { slot: None, .. } => {}
        }
        if let Some(declared) = self.file.config.declaration_of(&annotation.name) {
            properties.extend(
                (!declared.defaults.is_empty())
                    .then(|| ("defaults", Literal::Object(declared.defaults.clone()).to_string())),
            );
            properties.extend(list("is", declared.is.iter().map(|parent| quote(parent))));
        }
        object(&properties, false)
    }

    pub(super) fn plan_keys(&mut self) {
        for (span, variable, _, converts) in std::mem::take(&mut self.sites.keys) {
            let key = if converts { format!("{}($key)", self.module.runtime("propertyKey")) } else { "$key".into() };
            let code = self.module.expression(&format!("{variable} = {key}"));
            let declare = self.take_declaration(Owner::Key(span)).map(|statement| self.module.template(statement));
            self.plan.keys.push(KeyEdit { span, code, declare });
        }
    }
}

fn object(properties: &Properties, as_json: bool) -> String {
    match as_json {
        true => format!("{{{}}}", join(properties.iter().map(|(key, value)| format!("\"{key}\":{value}")), ",")),
        false => format!("{{ {} }}", join(properties.iter().map(|(key, value)| format!("{key}: {value}")), ", ")),
    }
}

/// A property that holds a list, unless the list is empty.
fn list<T: std::fmt::Display>(key: &'static str, items: impl IntoIterator<Item = T>) -> Option<(&'static str, String)> {
    Some(join(items, ",")).filter(|items| !items.is_empty()).map(|items| (key, format!("[{items}]")))
}
