//! Finds the other names that a file gives to types and values.

use swc_core::ecma::ast::*;
use weftwork_engine::facts::{Alias, TypeForm, TypeParameter};

use super::collector::Collector;
use super::types::type_form;
use crate::syntax::nodes::dotted_path;

impl Collector<'_> {
    /// `type A = …`
    pub(super) fn note_type_alias(&mut self, alias: &TsTypeAliasDecl) {
        let describe = |parameter: &TsTypeParam| TypeParameter {
            name: parameter.name.sym.to_string(),
            default: parameter.default.as_ref().map(|ty| type_form(ty, 0)).unwrap_or_default(),
        };
        self.facts.aliases.push(Alias {
            name: alias.id.sym.to_string(),
            parameters: alias.type_params.iter().flat_map(|list| &list.params).map(describe).collect(),
            target: type_form(&alias.type_ann, 0),
        });
    }

    /// `const A = b.c`
    pub(super) fn note_constant_alias(&mut self, name: &Ident, value: &Expr) {
        if let Some(path) = dotted_path(value) {
            let target = TypeForm::Named(path.join("."), Vec::new());
            self.facts.aliases.push(Alias { name: name.sym.to_string(), parameters: Vec::new(), target });
        }
    }
}
