//! Finds declarations: in this file, or through the project index.
//!
//! A lookup that an import stops, for want of an index, gives that import's name as its error.

use weftwork_config::names::is_built_in;
use weftwork_pointcut::Modifier;

use super::{Annotation, Declared, File, Form, Home, Member, Trail, TypeName};

pub type Lookup<T> = Result<Option<T>, String>;

/// The annotations of a class or a member, with those that it inherits.
#[derive(Default)]
pub struct Carried {
    pub annotations: Vec<Annotation>,
    /// The import that hides a supertype from which it may inherit more.
    pub hidden_base: Option<String>,
}

impl File<'_> {
    /// Nothing for what is not imported, or where there is no index.
    pub(crate) fn trail(&self, home: &Home) -> Option<&Trail> {
        self.input.index?.trail(home)
    }

    pub fn has_index(&self) -> bool {
        self.input.index.is_some()
    }

    /// The type in the lineage of `name` whose own supertypes are not known, if there is one.
    pub fn broken_lineage(&self, name: &TypeName) -> Option<String> {
        let is_checked = |name: &TypeName| matches!(self.declared(name), Ok(Some(declared)) if declared.is_checked);
        let breaks = |ancestor: &TypeName, declared: Option<&Declared>| match (declared, &ancestor.home) {
            (Some(it), _) => {
                (it.has_computed_base && !it.is_checked) || (it.form == Form::Value && it.supertypes.is_empty())
            }
            (None, Home::Import { module, .. }) if !module.starts_with("node:") && !ancestor.home.is_module() => {
                self.input.index.is_some_and(|index| index.trail(&ancestor.home).is_none_or(Trail::ends_unseen))
            }
            (None, Home::File { id: None, .. }) => !ancestor.name.is_empty(),
            _ => false,
        };
        let find = |ancestor: &TypeName, declared| breaks(ancestor, declared).then(|| ancestor.written.join("."));
        (!is_checked(name)).then(|| self.find_in_lineage(name, find).ok().flatten())?
    }

    /// Whether a class of this file descends from a global that is not the language's own. The project may declare it.
    pub fn extends_unknown_global(&self, name: &TypeName) -> bool {
        let base_of = |name: &TypeName| {
            let Home::File { path, id: Some(id) } = &name.home else { return None };
            let class = self.facts.classes.get(*id).filter(|_| path == self.path)?;
            self.reference_name(class.extends.as_ref()?, &class.context)
        };
        // Classes may extend each other in a cycle.
        let root = std::iter::successors(base_of(name), base_of).take(self.classes.len()).last();
        root.is_some_and(|it| it.home == Home::Global && !is_built_in(&it.name) && !it.name.ends_with("Error"))
    }

    pub fn declared(&self, name: &TypeName) -> Lookup<&Declared> {
        match (&name.home, self.input.index) {
            (Home::File { path, id }, _) if path == self.path => Ok(id.and_then(|id| self.classes.get(id))),
            (Home::Checked { position }, _) => Ok(self.checked_types.get(*position)),
            (Home::Import { module, .. }, None) if !module.starts_with("node:") => Err(name.written.join(".")),
            (home, index) => Ok(index.and_then(|index| index.find(home))),
        }
    }

    /// The first answer for `name` or a supertype of it, nearest first.
    pub fn find_in_lineage<'f, T>(
        &'f self,
        name: &TypeName,
        mut find: impl FnMut(&TypeName, Option<&'f Declared>) -> Option<T>,
    ) -> Lookup<T> {
        let (mut lineage, mut next, mut stopped) = (vec![name.clone()], 0, None);
        while let Some(name) = lineage.get(next).cloned() {
            let declared = self.declared(&name).unwrap_or_else(|import| {
                stopped.get_or_insert(import);
                None
            });
            if let Some(found) = find(&name, declared) {
                return Ok(Some(found));
            }
            let error = (name.home == Home::Global && name.name.ends_with("Error"))
                .then(|| TypeName::new("Error", Home::Global));
            for supertype in declared.iter().flat_map(|declared| &declared.supertypes).chain(&error) {
                if !lineage.contains(supertype) {
                    lineage.push(supertype.clone());
                }
            }
            next += 1;
        }
        stopped.map_or(Ok(None), Err)
    }

    /// Of several that have the name, the last is taken: that is the implementation of an overloaded method.
    pub fn member(&self, owner: &TypeName, is_static: bool, accepts: impl Fn(&Member) -> bool) -> Lookup<&Member> {
        let mut is_static = is_static;
        self.find_in_lineage(owner, |_, declared| {
            // What is read from an exported variable is a member of its value.
            is_static &= declared?.form == Form::Class;
            let members = declared.filter(|declared| declared.form == Form::Class)?.members.iter();
            members.rev().find(|member| member.has(Modifier::Static) == is_static && accepts(member))
        })
    }

    /// A class's annotations, with the `inherited` ones of its supertypes.
    pub fn class_annotations(&self, name: &TypeName) -> Lookup<Carried> {
        let Some(declared) = self.declared(name)? else { return Ok(None) };
        Ok(Some(self.with_inherited(&declared.annotations, name, |ancestor| vec![&ancestor.annotations])))
    }

    /// A member's annotations, with the `inherited` ones of the members that it overrides or implements.
    pub fn member_annotations(&self, owner: &TypeName, member: &Member) -> Carried {
        self.with_inherited(&member.annotations, owner, |ancestor| {
            let same = |other: &&Member| {
                other.name == member.name && other.has(Modifier::Static) == member.has(Modifier::Static)
            };
            ancestor
                .members
                .iter()
                .filter(same)
                .filter(|_| member.form != Form::Constructor)
                .map(|other| &other.annotations)
                .collect()
        })
    }

    pub fn has_inherited_annotations(&self) -> bool {
        self.config.annotations.iter().any(|declaration| declaration.inherited)
    }

    fn with_inherited<'f>(
        &'f self,
        own: &[Annotation],
        owner: &TypeName,
        of: impl Fn(&'f Declared) -> Vec<&'f Vec<Annotation>>,
    ) -> Carried {
        let mut all = own.to_vec();
        let mut hidden_base = None;
        if self.has_inherited_annotations() {
            let searched = self.find_in_lineage::<()>(owner, |_, ancestor| {
                for annotation in of(ancestor?).into_iter().flatten() {
                    let is_inherited =
                        self.config.declaration_of(&annotation.name).is_some_and(|declared| declared.inherited);
                    if is_inherited && all.iter().all(|nearer| nearer.name.name != annotation.name.name) {
                        all.push(annotation.clone());
                    }
                }
                None
            });
            hidden_base = searched.err();
        }
        Carried { annotations: all, hidden_base }
    }
}
