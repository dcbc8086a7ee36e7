//! Weaves variable declarations: the `local` join points of their variables, and the reads of an object pattern.
//!
//! ```js
//! const { total } = order;
//! // becomes
//! const total = (({ total: _total } = order), _initialize(_local, site, this, "total", _total));
//! ```

use weftwork_analysis::PlaceId;
use weftwork_facts::{Declaration, Key};
use weftwork_text::literal::{join, quote};

use super::writes::{Access, Storage};
use super::{Planner, named_value};
use crate::edits::DeclarationEdit;

impl Planner<'_> {
    pub(super) fn plan_declarations(&mut self) {
        for (index, declaration) in self.file.facts.declarations.iter().enumerate() {
            let mut edit = DeclarationEdit { index, ..DeclarationEdit::default() };
            let declarators = if declaration.is_fixed {
                self.fixed(declaration, &mut edit)
            } else {
                self.declarators(declaration, &mut edit)
            };
            if let Some(declarators) = declarators {
                edit.code = self.module.template(format!("var {declarators};"));
                self.plan.declarations.push(edit);
            }
        }
    }

    /// A compiler must see the value, so the advice follows in a statement of its own.
    fn fixed(&mut self, declaration: &Declaration, edit: &mut DeclarationEdit) -> Option<String> {
        let variable = declaration.variables.first()?;
        let Access { function, leading, .. } = self.access(PlaceId::Variable(edit.index, 0), Storage::Supplied)?;
        let (initialize, name) = (self.module.runtime("initialize"), quote(&variable.name));
        edit.after = Some(self.module.template(format!("{initialize}({function}, {leading}, {name}, $0);")));
        Some("$0 = $value".into())
    }

    fn declarators(&mut self, declaration: &Declaration, edit: &mut DeclarationEdit) -> Option<String> {
        let variables = (0..declaration.variables.len()).map(|n| PlaceId::Variable(edit.index, n));
        let accesses: Vec<_> = variables.map(|variable| self.access(variable, Storage::Supplied)).collect();
        let view = self.view(edit.index, declaration);
        if accesses.iter().all(Option::is_none) {
            return view.map(|view| format!("$pattern = {view}"));
        }
        edit.item = declaration.in_loop_head.then(|| self.module.fresh("item"));
        let value = edit.item.clone().or(view).unwrap_or("$value".into());

        let mut declarators = Vec::new();
        for (n, (variable, access)) in declaration.variables.iter().zip(&accesses).enumerate() {
            let name = quote(&variable.name);
            let mut initial = if variable.names_value { named_value(&name) } else { value.clone() };
            if declaration.is_pattern {
                edit.defaults.push(variable.names_value.then(|| self.module.expression(&initial)));
                initial = self.module.fresh(&variable.name);
                edit.renames.push(initial.clone());
            }
            if let Some(Access { function, leading, .. }) = access {
                // A `var` may hold a value already.
                let previous = if declaration.is_var { format!(", () => ${n}") } else { String::new() };
                initial = format!(
                    "{}({function}, {leading}, {name}, {initial}{previous})",
                    self.module.runtime("initialize")
                );
            }
            declarators.push(if declaration.is_pattern && n == 0 {
                format!("$0 = ($pattern = {value}, {initial})")
            } else {
                format!("${n} = {initial}")
            });
        }
        edit.declare = self.declare_temporaries(&edit.renames);
        Some(declarators.join(", "))
    }

    /// The value, seen through an object that runs the advice as the pattern reads each key.
    fn view(&mut self, index: usize, declaration: &Declaration) -> Option<String> {
        let readers = declaration.reads.iter().enumerate().filter_map(|(n, (name, _))| {
            let key = Key::Name { name: name.clone(), private: false };
            let get = self.access(PlaceId::PatternRead(index, n), Storage::Property(&key))?;
            Some(format!("[{0}, (target) => {1}({2}, target, {0})]", quote(name), get.function, get.leading))
        });
        let readers = Some(join(readers, ", ")).filter(|readers| !readers.is_empty())?;
        Some(format!("{}($value, [{readers}])", self.module.runtime("view")))
    }
}
