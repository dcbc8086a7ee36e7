//! Weaves variable declarations: the `local` join points of their variables, and the reads of an object pattern.
//!
//! ```js
//! const { total } = order;
//! // becomes
//! const total = (({ total: _total } = order), _initialize(_local, site, this, "total", _total));
//! ```

use super::writes::{Access, Place};
use super::{DeclarationEdit, Planner, named_value};
use crate::diagnostic::Severity;
use crate::facts::{Declaration, Key};
use crate::literal::{join, quote};
use crate::pointcut::Kind;

impl Planner<'_> {
    pub(super) fn plan_declarations(&mut self) {
        let fixed = self.fixed_constants();
        for (index, declaration) in self.file.facts.declarations.iter().enumerate() {
            let mut edit = DeclarationEdit { index, ..DeclarationEdit::default() };
            let declarators = if fixed.contains(&index) {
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
        let Access { function, leading, has_around, .. } = self.variable_accesses(declaration).pop()??;
        if has_around {
            let cause = format!(
                "Around advice cannot change {}: an enum or a hoisted call needs its value as written.",
                variable.name
            );
            self.file.report(
                Severity::Warning,
                variable.at,
                cause,
                "Put /** @NoWeave */ before it, or give that code a constant of its own.",
            );
        }
        let (initialize, name) = (self.module.runtime("initialize"), quote(&variable.name));
        edit.after = Some(self.module.template(format!("{initialize}({function}, {leading}, {name}, $0);")));
        Some("$0 = $value".into())
    }

    fn declarators(&mut self, declaration: &Declaration, edit: &mut DeclarationEdit) -> Option<String> {
        let accesses = self.variable_accesses(declaration);
        let view = self.view(declaration);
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

    fn variable_accesses(&mut self, declaration: &Declaration) -> Vec<Option<Access>> {
        let (file, context) = (self.file, &declaration.context);
        let access = |variable: &crate::facts::Variable| {
            if !declaration.tangled {
                return self.variable_access(variable, context, Place::Supplied);
            }
            if !self
                .actions(&file.code_shadow(Kind::Local, variable.at, *context, file.variable(variable, context)))
                .is_empty()
            {
                let cause = format!(
                    "The first value of {} is not woven: its declaration uses its own variables, or is a `using` loop.",
                    variable.name
                );
                file.report(Severity::Warning, variable.at, cause, "Declare it in a statement of its own.");
            }
            None
        };
        declaration.variables.iter().map(access).collect()
    }

    /// The value, seen through an object that runs the advice as the pattern reads each key.
    fn view(&mut self, declaration: &Declaration) -> Option<String> {
        let file = self.file;
        let receiver =
            (!declaration.reads.is_empty()).then(|| file.receiver(&declaration.value, &declaration.context))?;
        let readers = declaration.reads.iter().filter_map(|(name, at)| {
            let key = Key::Name { name: name.clone(), private: false };
            let get = self.access(
                &file.access_shadow(Kind::Get, *at, declaration.context, &receiver, &key),
                Place::Property(&key),
            )?;
            Some(format!("[{0}, (target) => {1}({2}, target, {0})]", quote(name), get.function, get.leading))
        });
        let readers = Some(join(readers, ", ")).filter(|readers| !readers.is_empty())?;
        Some(format!("{}($value, [{readers}])", self.module.runtime("view")))
    }
}
