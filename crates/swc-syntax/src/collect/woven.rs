//! Tells whether a weaver has been over a file, also when a compiler has been over it since.

use swc_core::ecma::ast::*;

use super::collector::Collector;
use crate::syntax::chain::{as_access, flatten};
use crate::syntax::keys::last_name;
use crate::syntax::nodes::unwrap;

pub const JOIN_POINT_CLASS: &str = "WovenJoinPoint";

fn is_runtime(module: &Str) -> bool {
    matches!(module.value.as_str(), Some("weftwork/runtime" | "weftwork-runtime/runtime"))
}

impl Collector<'_> {
    pub(super) fn note_import(&mut self, import: &ImportDecl) {
        if !is_runtime(&import.src) {
            return;
        }
        self.pending.loads_runtime = true;
        self.facts.is_woven |=
            import.specifiers.iter().filter_map(ImportSpecifier::as_named).any(|specifier| match &specifier.imported {
                Some(name) => *name.atom() == JOIN_POINT_CLASS,
                None => specifier.local.sym == JOIN_POINT_CLASS,
            });
    }

    /// `import runtime = require("weftwork/runtime")`
    pub(super) fn note_import_equals(&mut self, import: &TsImportEqualsDecl) {
        let source = import.module_ref.as_ts_external_module_ref();
        self.pending.loads_runtime |= source.is_some_and(|source| is_runtime(&source.expr));
    }

    /// Bundlers rename `require`, and AMD and SystemJS take a list of modules. So any call that is given the runtime's
    /// name counts.
    pub(super) fn note_load(&mut self, arguments: &[ExprOrSpread]) {
        let names_runtime =
            |item: &ExprOrSpread| matches!(unwrap(&item.expr), Expr::Lit(Lit::Str(module)) if is_runtime(module));
        self.pending.loads_runtime |= arguments.iter().any(|argument| match unwrap(&argument.expr) {
            Expr::Array(modules) => modules.elems.iter().flatten().any(names_runtime),
            _ => names_runtime(argument),
        });
    }

    /// A compiler drops the import where all advice is inlined, but each copy has `if (….length < 0) throw [_site, …]`.
    pub(super) fn note_condition(&mut self, node: &IfStmt) {
        self.facts.is_woven |=
            is_negative_length(&node.test) && thrown_site(&node.cons).is_some_and(|site| site.sym.starts_with('_'));
    }

    pub(super) fn decide_if_woven(&mut self) {
        self.facts.is_woven |= self.pending.loads_runtime && self.pending.reads_join_point_class;
    }
}

/// `….length < 0`
fn is_negative_length(test: &Expr) -> bool {
    let Expr::Bin(BinExpr { op: BinaryOp::Lt, left, right, .. }) = unwrap(test) else { return false };
    matches!(unwrap(right), Expr::Lit(Lit::Num(limit)) if limit.value == 0.0)
        && as_access(left).is_some()
        && last_name(left).as_deref() == Some("length")
}

/// The `_site` of `throw [_site, …]`.
fn thrown_site(branch: &Stmt) -> Option<&Ident> {
    let statement = branch.as_block().map_or(Some(branch), |block| block.stmts.first())?;
    let first = unwrap(&statement.as_throw()?.arg).as_array()?.elems.first()?.as_ref()?;
    unwrap(flatten(&first.expr).base?).as_ident().filter(|_| first.spread.is_none())
}
