//! `const x = value` → the engine's declarators.

use std::mem::take;

use swc_core::common::{DUMMY_SP, Spanned};
use swc_core::ecma::ast::*;
use weftwork_engine::plan::{DeclarationEdit, Template};

use super::rewriter::Rewriter;
use super::templates::{Hole, Holes, block, identifier};
use super::writes::in_full;
use crate::syntax::names::bound_by;
use crate::syntax::nodes::address;

type Renames<'e> = dyn Iterator<Item = (&'e String, &'e Option<Template>)> + 'e;

impl Rewriter<'_> {
    pub(super) fn rewrite_declarators(&mut self, list: &mut Vec<VarDeclarator>) {
        let in_statement = |declarator: &VarDeclarator| {
            self.declarations.get(&address(declarator)).is_some_and(|edit| edit.item.is_none())
        };
        if !list.iter().any(in_statement) {
            return;
        }
        let edits: Vec<_> = list.iter().map(|declarator| self.declarations.remove(&address(declarator))).collect();
        for (declarator, edit) in take(list).into_iter().zip(edits) {
            self.declare(edit.and_then(|edit| edit.declare), declarator.span.lo, &mut Holes::default());
            match edit {
                Some(edit) => list.extend(self.declarators(declarator, edit)),
                None => list.push(declarator),
            }
        }
    }

    /// `for (const x of xs) body` → `for (const _item of xs) { const x = …; body }`
    pub(super) fn rewrite_loop_head(&mut self, head: &mut ForHead, body: &mut Stmt) {
        let ForHead::VarDecl(head) = head else { return };
        let Some(edit) = head.decls.first().and_then(|declarator| self.declarations.remove(&address(declarator)))
        else {
            return;
        };
        let item = VarDeclarator {
            span: DUMMY_SP,
            name: identifier(edit.item.as_deref().unwrap_or_default()).into(),
            init: None,
            definite: false,
        };
        let mut moved = std::mem::replace(
            &mut **head,
            VarDecl { kind: VarDeclKind::Const, decls: vec![item], ..VarDecl::default() },
        );
        moved.decls =
            take(&mut moved.decls).into_iter().flat_map(|declarator| self.declarators(declarator, edit)).collect();
        let mut statements = self.templates.statements(edit.declare, moved.span.lo, &mut Holes::default());
        statements.extend([moved.into(), take(body)]);
        *body = block(statements);
    }

    fn declarators(&mut self, declarator: VarDeclarator, edit: &DeclarationEdit) -> Vec<VarDeclarator> {
        let (mut pattern, place) = (declarator.name, declarator.span.lo);
        let holes = Holes::value(declarator.init.map(|value| *value).unwrap_or_default());
        let mut holes = holes.numbered("", bound_by(&pattern).iter().map(|bound| Some(bound.id.id.clone())));
        self.following.extend(self.templates.statements(edit.after, place, &mut holes));
        if !edit.renames.is_empty() {
            self.rename(&mut pattern, &mut edit.renames.iter().zip(&edit.defaults));
        }
        let declaration =
            self.templates.statement(edit.code, place, &mut holes.with("pattern", Hole::Pattern(pattern)));
        declaration.decl().and_then(Decl::var).map(|declaration| declaration.decls).unwrap_or_default()
    }

    /// Makes the pattern the target of an assignment to the new names. Gives the template for a variable's default.
    fn rename(&mut self, pattern: &mut Pat, renames: &mut Renames) -> Option<Template> {
        match pattern {
            Pat::Ident(variable) => {
                let (name, default) = renames.next()?;
                *variable = Ident { span: variable.span(), ..identifier(name) }.into();
                return *default;
            }
            Pat::Assign(assign) => {
                let template = self.rename(&mut assign.left, renames);
                self.rewrite_default(template, &mut assign.right);
            }
            Pat::Rest(rest) => return self.rename(&mut rest.arg, renames),
            Pat::Array(array) => {
                array.type_ann = None;
                for element in array.elems.iter_mut().flatten() {
                    self.rename(element, renames);
                }
            }
            Pat::Object(object) => {
                object.type_ann = None;
                for property in &mut object.props {
                    if let ObjectPatProp::Assign(shorthand) = property {
                        *property = in_full(shorthand, shorthand.key.clone().into());
                    }
                    if let ObjectPatProp::KeyValue(KeyValuePatProp { value, .. })
                    | ObjectPatProp::Rest(RestPat { arg: value, .. }) = property
                    {
                        self.rename(value, renames);
                    }
                }
            }
            _ => {}
        }
        None
    }
}
