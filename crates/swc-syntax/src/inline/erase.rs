//! Takes the types out of a function's text. It also makes the text mean the same on one line, which some hosts need.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::copy::Piece;
use weftwork_engine::diagnostic::Fault;
use weftwork_engine::{facts, skip_trivia};

use super::{Edit, Found, MOVE_IT};
use crate::Source;
use crate::comments::token_end;

pub fn edits(function: &Found, source: Source, comments: &[facts::Span]) -> Result<Vec<Edit>, Fault> {
    let mut eraser = Eraser { source, comments, edits: Vec::new(), fault: None };
    function.visit_with(&mut eraser);
    eraser.fault.map_or(Ok(eraser.edits), Err)
}

pub fn has_types(program: &Program) -> bool {
    struct Search(bool);
    impl Visit for Search {
        fn visit_ts_type(&mut self, _: &TsType) {
            self.0 = true;
        }
    }
    let mut search = Search(false);
    program.visit_with(&mut search);
    search.0
}

struct Eraser<'s> {
    source: Source<'s>,
    comments: &'s [facts::Span],
    edits: Vec<Edit>,
    fault: Option<Fault>,
}

impl Eraser<'_> {
    fn text(&self, span: Span) -> &str {
        &self.source.text[self.source.offset(span.lo)..self.source.offset(span.hi)]
    }

    fn replace(&mut self, from: BytePos, to: BytePos, text: &str) {
        self.edits.push((self.source.offset(from)..self.source.offset(to), vec![Piece::Text(text.into())]));
    }

    fn end_with_semicolon(&mut self, span: Span) {
        if !self.text(span).ends_with(';') {
            self.replace(span.hi, span.hi, ";");
        }
    }

    /// Also the `?` or `!` and the colon before it. The annotation's span may lack those, and the tree has no other for them.
    fn erase_type(&mut self, ty: Span) {
        let text = self.source.text;
        let mut start = token_end(text, self.comments, self.source.offset(ty.lo));
        if !self.text(ty).starts_with(':') && text[..start].ends_with(':') {
            start = token_end(text, self.comments, start - 1);
        }
        if text[..start].ends_with(['?', '!']) {
            start -= 1;
        }
        self.replace(self.source.position(start), ty.hi, "");
    }
}

impl Visit for Eraser<'_> {
    fn visit_ts_type_ann(&mut self, node: &TsTypeAnn) {
        self.erase_type(node.span);
    }

    fn visit_ts_type_param_decl(&mut self, node: &TsTypeParamDecl) {
        self.replace(node.span.lo, node.span.hi, "");
    }

    fn visit_ts_type_param_instantiation(&mut self, node: &TsTypeParamInstantiation) {
        self.replace(node.span.lo, node.span.hi, "");
    }

    fn visit_ts_type(&mut self, _: &TsType) {}

    fn visit_binding_ident(&mut self, node: &BindingIdent) {
        if node.optional && node.type_ann.is_none() {
            let name_end = self.source.offset(node.span.lo) + node.sym.len();
            let rest = skip_trivia(self.source.text.get(name_end..).unwrap_or_default());
            let mark = self.source.position(self.source.text.len() - rest.len());
            self.replace(mark, mark + BytePos(1), "");
        }
        node.visit_children_with(self);
    }

    fn visit_ts_as_expr(&mut self, node: &TsAsExpr) {
        node.expr.visit_with(self);
        self.replace(node.expr.span().hi, node.span.hi, "");
    }

    fn visit_ts_non_null_expr(&mut self, node: &TsNonNullExpr) {
        node.expr.visit_with(self);
        self.replace(node.expr.span().hi, node.span.hi, "");
    }

    fn visit_expr(&mut self, node: &Expr) {
        match node {
            Expr::TsSatisfies(TsSatisfiesExpr { expr, span, .. })
            | Expr::TsConstAssertion(TsConstAssertion { expr, span }) => {
                self.replace(expr.span().hi, span.hi, "");
            }
            Expr::TsTypeAssertion(it) => self.replace(it.span.lo, it.expr.span().lo, " "),
            Expr::TaggedTpl(it) if it.tpl.quasis.iter().any(|part| part.raw.contains('\n')) => {
                let range = self.source.offset(it.span.lo)..self.source.offset(it.span.hi);
                self.fault = Some(Fault::new(range, "it has a tagged template of several lines", MOVE_IT));
            }
            _ => {}
        }
        node.visit_children_with(self);
    }

    fn visit_stmt(&mut self, node: &Stmt) {
        match node {
            Stmt::Decl(Decl::TsInterface(_) | Decl::TsTypeAlias(_)) => {
                return self.replace(node.span().lo, node.span().hi, ";");
            }
            Stmt::Expr(_)
            | Stmt::Return(_)
            | Stmt::Throw(_)
            | Stmt::Break(_)
            | Stmt::Continue(_)
            | Stmt::Debugger(_)
            | Stmt::DoWhile(_)
            | Stmt::Decl(Decl::Var(_) | Decl::Using(_)) => self.end_with_semicolon(node.span()),
            _ => {}
        }
        node.visit_children_with(self);
    }

    fn visit_class_member(&mut self, node: &ClassMember) {
        if node.is_class_prop() || node.is_private_prop() {
            self.end_with_semicolon(node.span());
        }
        node.visit_children_with(self);
    }

    fn visit_tpl_element(&mut self, node: &TplElement) {
        self.escape_lines(node.span);
    }

    fn visit_str(&mut self, node: &Str) {
        self.escape_lines(node.span);
    }
}

impl Eraser<'_> {
    fn escape_lines(&mut self, span: Span) {
        let text = self.text(span).replace("\r\n", "\n");
        if text.contains('\n') {
            // A backslash before the end of a line joins it to the next.
            let is_continued = |line: &str| (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
            let escape = |line: &str| match line.strip_suffix('\n') {
                Some(line) if is_continued(line) => line[..line.len() - 1].to_string(),
                Some(line) => format!("{line}\\n"),
                None => line.into(),
            };
            self.replace(span.lo, span.hi, &text.split_inclusive('\n').map(escape).collect::<String>());
        }
    }
}
