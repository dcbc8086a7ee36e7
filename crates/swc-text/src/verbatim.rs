//! Replaces what weaving left alone by markers, for which the writer copies the source text.

use std::mem::take;
use std::ops::Range;

use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitMut, VisitMutWith, VisitWith};
use weftwork_engine::plan::Plan;
use weftwork_engine::skip_trivia;
use weftwork_swc_syntax::Source;

use crate::comments::Comments;
use crate::parentheses;

/// What a marker's name starts with. The position of its piece follows.
pub const MARKER: &str = "\0\u{10ffff}";

#[derive(Clone)]
pub enum Piece {
    /// An expression, a type or a part of JSX.
    Inline(Range<usize>),
    /// Statements or class members. The semicolon that is printed after their marker is kept if the last one lacks it.
    Lines { range: Range<usize>, lacks_semicolon: bool },
    /// The comments before the statement or member at this offset.
    Comments(usize),
    /// Those before the parenthesis that ends a call. Its marker is one more argument, whose comma is taken back.
    BeforeParenthesis(usize),
}

pub struct Splicer<'s> {
    source: Source<'s>,
    comments: &'s Comments<'s>,
    /// The offsets of the decorators that are gone, in order. Every other change leaves a node with no source text.
    erased: Vec<usize>,
    pub pieces: Vec<Piece>,
}

/// The source that some nodes cover, and whether weaving made any of them.
struct Extent {
    lo: BytePos,
    hi: BytePos,
    is_woven: bool,
}

impl Visit for Extent {
    fn visit_span(&mut self, span: &Span) {
        self.is_woven |= span.lo == span.hi;
        (self.lo, self.hi) = (self.lo.min(span.lo), self.hi.max(span.hi));
    }

    fn visit_expr(&mut self, node: &Expr) {
        if !self.is_woven {
            node.visit_children_with(self);
        }
    }

    fn visit_stmt(&mut self, node: &Stmt) {
        if !self.is_woven {
            node.visit_children_with(self);
        }
    }

    /// In a loop, as a long sum is as deep as it is long. So it is in the splicer.
    fn visit_bin_expr(&mut self, node: &BinExpr) {
        for it in std::iter::successors(Some(node), |it| it.left.as_bin()) {
            self.visit_span(&it.span);
            self.visit_expr(&it.right);
            if self.is_woven || !it.left.is_bin() {
                return self.visit_expr(&it.left);
            }
        }
    }

    // These can be empty as they are written, or are never changed.
    fn visit_tpl_element(&mut self, _: &TplElement) {}

    fn visit_jsx_empty_expr(&mut self, _: &JSXEmptyExpr) {}

    fn visit_ts_type(&mut self, _: &TsType) {}
}

/// What stands on lines of its own.
trait Item: Sized + Spanned + VisitWith<Extent> {
    fn marked(marker: Ident) -> Self;
    fn ends_with_block(&self) -> bool;
}

impl Item for Stmt {
    fn marked(marker: Ident) -> Self {
        ExprStmt { span: DUMMY_SP, expr: marker.into() }.into()
    }

    fn ends_with_block(&self) -> bool {
        match self {
            Stmt::If(it) => it.alt.as_ref().unwrap_or(&it.cons).ends_with_block(),
            Stmt::For(ForStmt { body, .. })
            | Stmt::ForIn(ForInStmt { body, .. })
            | Stmt::ForOf(ForOfStmt { body, .. })
            | Stmt::Labeled(LabeledStmt { body, .. })
            | Stmt::While(WhileStmt { body, .. })
            | Stmt::With(WithStmt { body, .. }) => body.ends_with_block(),
            Stmt::Decl(declaration) => is_block(declaration),
            _ => matches!(self, Stmt::Block(_) | Stmt::Switch(_) | Stmt::Try(_)),
        }
    }
}

fn is_block(declaration: &Decl) -> bool {
    match declaration {
        Decl::Fn(it) => it.function.body.is_some(),
        Decl::TsModule(it) => it.body.is_some(),
        _ => matches!(declaration, Decl::Class(_) | Decl::TsEnum(_) | Decl::TsInterface(_)),
    }
}

impl Item for ModuleItem {
    fn marked(marker: Ident) -> Self {
        Stmt::marked(marker).into()
    }

    fn ends_with_block(&self) -> bool {
        match self {
            ModuleItem::Stmt(statement) => statement.ends_with_block(),
            ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => is_block(&export.decl),
            ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) => {
                export.decl.as_fn_expr().is_none_or(|it| it.function.body.is_some())
            }
            _ => false,
        }
    }
}

impl Item for ClassMember {
    fn marked(marker: Ident) -> Self {
        ClassProp { key: PropName::Ident(marker.into()), ..ClassProp::default() }.into()
    }

    fn ends_with_block(&self) -> bool {
        match self {
            ClassMember::Constructor(it) => it.body.is_some(),
            ClassMember::Method(ClassMethod { function, .. })
            | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => function.body.is_some(),
            _ => self.is_static_block(),
        }
    }
}

impl<'s> Splicer<'s> {
    pub fn new(source: Source<'s>, comments: &'s Comments<'s>, plan: &Plan) -> Self {
        let mut erased: Vec<_> = plan.classes.iter().flat_map(|edit| edit.erased.iter().copied()).collect();
        erased.sort_unstable();
        Self { source, comments, erased, pieces: Vec::new() }
    }

    /// The node's text, unless weaving has changed it.
    fn untouched(&self, node: &impl VisitWith<Extent>) -> Option<Range<usize>> {
        let mut extent = Extent { lo: BytePos(u32::MAX), hi: BytePos(0), is_woven: false };
        node.visit_with(&mut extent);
        let range = self.source.offset(extent.lo)..self.source.offset(extent.hi);
        let next_erased = self.erased.get(self.erased.partition_point(|&at| at < range.start));
        (!extent.is_woven && !range.is_empty() && next_erased.is_none_or(|&at| at >= range.end)).then_some(range)
    }

    fn marker(&mut self, piece: Piece) -> Ident {
        self.pieces.push(piece);
        Ident::new_no_ctxt(format!("{MARKER}{}", self.pieces.len() - 1).into(), DUMMY_SP)
    }

    fn lines(&self, item: &impl Item, range: Range<usize>) -> Piece {
        Piece::Lines {
            lacks_semicolon: !item.ends_with_block() && !self.source.text[..range.end].ends_with(';'),
            range,
        }
    }

    /// Neighbours that are both untouched become one piece, with the blank lines between them.
    fn list<T: Item + VisitMutWith<Self>>(&mut self, list: &mut Vec<T>) {
        let mut last: Option<Range<usize>> = None;
        for mut item in take(list) {
            let Some(mut range) = self.untouched(&item) else {
                let span = item.span();
                let start = self.source.offset(span.lo);
                if span.lo != span.hi && !self.comments.before(start).is_empty() {
                    list.push(T::marked(self.marker(Piece::Comments(start))));
                }
                item.visit_mut_with(self);
                list.push(item);
                last = None;
                continue;
            };
            let gap = |last: &Range<usize>| self.source.text.get(last.end..range.start);
            if let Some(last) = last.filter(|last| gap(last).is_some_and(|gap| skip_trivia(gap).is_empty())) {
                range.start = last.start;
                self.pieces.pop();
                list.pop();
            }
            list.push(T::marked(self.marker(self.lines(&item, range.clone()))));
            last = Some(range);
        }
    }
}

impl VisitMut for Splicer<'_> {
    fn visit_mut_module_items(&mut self, list: &mut Vec<ModuleItem>) {
        self.list(list);
    }

    fn visit_mut_stmts(&mut self, list: &mut Vec<Stmt>) {
        self.list(list);
    }

    fn visit_mut_class_members(&mut self, list: &mut Vec<ClassMember>) {
        self.list(list);
    }

    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        // A block's printer starts the line for an `else` or a `while`.
        match self.untouched(node).filter(|_| !node.is_block()) {
            Some(range) => *node = Stmt::marked(self.marker(self.lines(node, range))),
            None => {
                parentheses::in_statement(node);
                node.visit_mut_children_with(self);
            }
        }
    }

    fn visit_mut_module_decl(&mut self, node: &mut ModuleDecl) {
        parentheses::in_module_declaration(node);
        node.visit_mut_children_with(self);
    }

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        if node.is_seq() {
            parentheses::wrap(node);
        }
        self.operand(node);
    }

    fn visit_mut_bin_expr(&mut self, node: &mut BinExpr) {
        self.visit_mut_expr(&mut node.right);
        let mut first = &mut *node.left;
        while first.is_bin() && self.untouched(first).is_none() {
            parentheses::in_expression(first);
            let Expr::Bin(inner) = first else { return };
            self.visit_mut_expr(&mut inner.right);
            first = &mut inner.left;
        }
        self.visit_mut_expr(first);
    }

    fn visit_mut_paren_expr(&mut self, node: &mut ParenExpr) {
        self.operand(&mut node.expr);
    }

    fn visit_mut_expr_stmt(&mut self, node: &mut ExprStmt) {
        self.operand(&mut node.expr);
    }

    fn visit_mut_call_expr(&mut self, node: &mut CallExpr) {
        // A call that takes the place of another gets the comments before that, such as `@__PURE__`.
        let span = node.span;
        node.visit_mut_children_with(self);
        node.span = span;
        // webpack reads the comments in an `import()`, wherever they stand there.
        let end = self.source.offset(span.hi).saturating_sub(1);
        if span.lo < span.hi && !self.comments.before(end).is_empty() {
            node.args.push(Expr::from(self.marker(Piece::BeforeParenthesis(end))).into());
        }
    }

    fn visit_mut_member_expr(&mut self, node: &mut MemberExpr) {
        parentheses::before_link(&mut node.obj);
        node.visit_mut_children_with(self);
    }

    /// Its links may follow others of the chain with no parentheses.
    fn visit_mut_opt_chain_base(&mut self, node: &mut OptChainBase) {
        match node {
            OptChainBase::Member(member) => {
                parentheses::before_optional_link(&mut member.obj);
                member.visit_mut_children_with(self);
            }
            OptChainBase::Call(call) => {
                parentheses::before_optional_link(&mut call.callee);
                call.visit_mut_children_with(self);
            }
            #[cfg(swc_ast_unknown)]
            _ => {}
        }
    }

    fn visit_mut_class(&mut self, node: &mut Class) {
        node.super_class.iter_mut().for_each(|base| parentheses::before_optional_link(base));
        node.visit_mut_children_with(self);
    }

    fn visit_mut_decorator(&mut self, node: &mut Decorator) {
        parentheses::in_decorator(&mut node.expr);
        node.visit_mut_children_with(self);
    }

    fn visit_mut_jsx_element_child(&mut self, node: &mut JSXElementChild) {
        match self.untouched(node) {
            Some(range) => {
                let raw = self.marker(Piece::Inline(range)).sym;
                *node = JSXText { span: DUMMY_SP, value: Default::default(), raw }.into();
            }
            None => node.visit_mut_children_with(self),
        }
    }

    fn visit_mut_ts_type(&mut self, node: &mut TsType) {
        // The span of `x is T` can start at the colon before it.
        if node.is_ts_type_predicate() {
            return node.visit_mut_children_with(self);
        }
        let span = self.source.span(node.span());
        let type_name = self.marker(Piece::Inline(span.0..span.1)).into();
        *node = TsTypeRef { span: DUMMY_SP, type_name, type_params: None }.into();
    }

    /// A node that only stands at a woven place must not get the comments there. The writer knows it
    /// by a position past the end of the source.
    fn visit_mut_span(&mut self, span: &mut Span) {
        if span.lo == span.hi && !span.is_dummy() {
            span.lo = span.lo + BytePos(self.source.text.len() as u32 + 1);
            span.hi = span.lo;
        }
    }

    fn visit_mut_tpl_element(&mut self, _: &mut TplElement) {}
}

impl Splicer<'_> {
    /// An expression that may be a sequence.
    fn operand(&mut self, node: &mut Expr) {
        // The printer has rules of its own for what follows a number.
        let is_leaf = matches!(node, Expr::Ident(_) | Expr::Lit(Lit::Num(_)) | Expr::This(_));
        match (!is_leaf).then(|| self.untouched(node)).flatten() {
            Some(range) => *node = self.marker(Piece::Inline(range)).into(),
            None => {
                parentheses::in_expression(node);
                node.visit_mut_children_with(self);
            }
        }
    }
}
