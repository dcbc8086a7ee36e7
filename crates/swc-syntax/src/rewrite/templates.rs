//! The engine's code as nodes, and the filling of its holes.

use std::cell::OnceCell;
use std::mem::take;

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, DUMMY_SP, Span, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::parser::{Parser, StringInput, Syntax};
use swc_core::ecma::visit::{Visit, VisitMut, VisitMutWith, VisitWith};
use weftwork_engine::plan::{HOOK_PREFIX, Template};

use crate::syntax::nodes::{is_anonymous, unwrap};

/// The names in templates that nothing declares. Later passes know them by their context.
const GLOBALS: [&str; 4] = ["arguments", "exports", "module", "require"];

pub enum Hole {
    /// The only kind that can fill several holes.
    Name(Ident),
    Expression(Expr),
    Pattern(Pat),
    Parameters(Vec<Pat>),
    Arguments(Vec<ExprOrSpread>),
    Statements(Vec<Stmt>),
    Template(Tpl),
    /// The position for `at{n}`.
    Place(BytePos),
}

/// By name, without the `$`.
#[derive(Default)]
pub struct Holes(FxHashMap<String, Hole>);

impl Holes {
    pub fn with(mut self, name: impl Into<String>, hole: Hole) -> Self {
        self.set(name, hole);
        self
    }

    pub fn set(&mut self, name: impl Into<String>, hole: Hole) {
        self.0.insert(name.into(), hole);
    }

    pub fn value(value: Expr) -> Self {
        Self::default().with("value", Hole::Expression(value))
    }

    /// Holes `{prefix}0` and up.
    pub fn numbered(mut self, prefix: &str, names: impl IntoIterator<Item = Option<Ident>>) -> Self {
        self.0.extend(
            names.into_iter().enumerate().filter_map(|(n, name)| Some((format!("{prefix}{n}"), Hole::Name(name?)))),
        );
        self
    }
}

pub struct Templates {
    bodies: Vec<Vec<Stmt>>,
    pub header: Vec<ModuleItem>,
    pub footer: Vec<ModuleItem>,
    contexts: Contexts,
    /// The first hole that nothing has filled.
    unfilled: OnceCell<String>,
}

/// Those that the host's resolver has given to the file's own names.
#[derive(Clone, Copy, Default)]
pub struct Contexts {
    pub unresolved: SyntaxContext,
    pub top_level: SyntaxContext,
}

impl Templates {
    pub fn parse(code: &str, contexts: Contexts) -> Result<Self, String> {
        let input = StringInput::new(code, BytePos(1), BytePos(1 + code.len() as u32));
        let parsed = Parser::new(Syntax::default(), input, None).parse_module();
        let mut header = parsed.map_err(|error| format!("The woven code does not parse: {}", error.kind().msg()))?.body;
        let middle = header.iter().position(|item| matches!(item, ModuleItem::Stmt(Stmt::Decl(Decl::Class(_)))));
        let mut footer = middle.map(|middle| header.split_off(middle + 1)).unwrap_or_default();
        let members = header.pop().and_then(|item| Some(item.stmt()?.decl()?.class()?.class.body)).unwrap_or_default();
        let bodies = members.into_iter().filter_map(|member| Some(member.method()?.function.body?.stmts)).collect();

        let mut filler = Filler { holes: &mut Holes::default(), place: DUMMY_SP, contexts };
        header.visit_mut_with(&mut filler);
        footer.visit_mut_with(&mut filler);
        Ok(Self { bodies, header, footer, contexts, unfilled: OnceCell::new() })
    }

    pub fn statements(&self, template: Option<Template>, place: BytePos, holes: &mut Holes) -> Vec<Stmt> {
        let mut statements = template.and_then(|template| self.bodies.get(template)).cloned().unwrap_or_default();
        let mut named = HoleNames(Vec::new());
        statements.visit_with(&mut named);
        if let Some(name) = named.first_unfilled(holes) {
            self.unfilled.get_or_init(|| name);
        }
        statements.visit_mut_with(&mut Filler { holes, place: Span::new(place, place), contexts: self.contexts });
        statements
    }

    /// For once all is rewritten. The error is a cause.
    pub fn check_filled(&self) -> Result<(), String> {
        self.unfilled.get().map_or(Ok(()), |name| Err(format!("Nothing fills the hole {name} of a template.")))
    }

    pub fn statement(&self, template: Template, place: BytePos, holes: &mut Holes) -> Stmt {
        self.statements(Some(template), place, holes).pop().unwrap_or_default()
    }

    pub fn expression(&self, template: Template, place: BytePos, holes: &mut Holes) -> Expr {
        self.statement(template, place, holes)
            .expr()
            .and_then(|statement| statement.expr.paren())
            .map(|paren| *paren.expr)
            .unwrap_or_default()
    }
}

/// The holes that a template has, once for each use.
struct HoleNames(Vec<Atom>);

impl Visit for HoleNames {
    fn visit_ident(&mut self, ident: &Ident) {
        self.0.extend(ident.sym.starts_with('$').then(|| ident.sym.clone()));
    }
}

impl HoleNames {
    fn first_unfilled(&self, holes: &Holes) -> Option<String> {
        let is_unfilled = |&(n, name): &(usize, &Atom)| match holes.0.get(&name[1..]) {
            Some(Hole::Name(_) | Hole::Place(_)) => false,
            other => other.is_none() || self.0[..n].contains(name),
        };
        self.0.iter().enumerate().find(is_unfilled).map(|(_, name)| name.to_string())
    }
}

pub fn identifier(name: &str) -> Ident {
    Ident::new_no_ctxt(name.into(), DUMMY_SP)
}

pub fn block(stmts: Vec<Stmt>) -> Stmt {
    Stmt::Block(BlockStmt { stmts, ..BlockStmt::default() })
}

/// `[value][0]`
fn shield(value: &mut Expr) {
    let obj = ArrayLit { span: DUMMY_SP, elems: vec![Some(take(value).into())] }.into();
    let prop = MemberProp::Computed(ComputedPropName { span: DUMMY_SP, expr: 0.0.into() });
    *value = MemberExpr { span: DUMMY_SP, obj, prop }.into();
}

/// Each method visits the template's own nodes first, so that it never walks into what fills a hole.
struct Filler<'h> {
    holes: &'h mut Holes,
    /// The position of the woven place, for stack traces. Few nodes take it: with an input source map, SWC keeps
    /// only the last of those that share a position.
    place: Span,
    contexts: Contexts,
}

impl Filler<'_> {
    fn take(&mut self, name: &str, suits: fn(&Hole) -> bool) -> Option<Hole> {
        let name = name.strip_prefix('$')?;
        match self.holes.0.get(name).filter(|hole| suits(hole))? {
            Hole::Name(ident) => Some(Hole::Name(Ident { optional: false, ..ident.clone() })),
            Hole::Place(position) => Some(Hole::Place(*position)),
            _ => self.holes.0.remove(name),
        }
    }

    fn take_pattern(&mut self, name: &BindingIdent) -> Option<Pat> {
        match self.take(&name.sym, |hole| matches!(hole, Hole::Name(_) | Hole::Pattern(_)))? {
            Hole::Name(ident) => Some(ident.into()),
            Hole::Pattern(pattern) => Some(pattern),
            _ => None,
        }
    }

    fn take_parameters(&mut self, only: Option<&Pat>) -> Option<Vec<Pat>> {
        match self.take(&only?.as_ident()?.sym, |hole| matches!(hole, Hole::Parameters(_)))? {
            Hole::Parameters(parameters) => Some(parameters),
            _ => None,
        }
    }

    fn take_arguments(&mut self, first: Option<&ExprOrSpread>) -> Option<Vec<ExprOrSpread>> {
        match self.take(&first?.expr.as_ident()?.sym, |hole| matches!(hole, Hole::Arguments(_)))? {
            Hole::Arguments(arguments) => Some(arguments),
            _ => None,
        }
    }
}

impl VisitMut for Filler<'_> {
    fn visit_mut_span(&mut self, span: &mut Span) {
        *span = DUMMY_SP;
    }

    fn visit_mut_ident(&mut self, ident: &mut Ident) {
        ident.span = DUMMY_SP;
        if GLOBALS.contains(&&*ident.sym) {
            ident.ctxt = self.contexts.unresolved;
        } else if ident.sym.starts_with(HOOK_PREFIX) {
            // SWC's Fast Refresh follows only the hooks that it knows to be in scope.
            ident.ctxt = self.contexts.top_level;
        }
    }

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        let callee = expr.as_call().and_then(|call| call.callee.as_expr()?.as_ident()).map(|callee| callee.sym.clone());
        if let Some(Hole::Place(position)) =
            callee.and_then(|callee| self.take(&callee, |hole| matches!(hole, Hole::Place(_))))
        {
            let outer = std::mem::replace(&mut self.place, Span::new(position, position));
            *expr = take(expr)
                .call()
                .and_then(|mut call| call.args.pop())
                .map(|argument| *argument.expr)
                .unwrap_or_default();
            expr.visit_mut_with(self);
            self.place = outer;
            return;
        }
        let assigns_variable =
            expr.as_assign().and_then(|it| it.left.as_ident()).is_some_and(|name| !name.sym.starts_with('$'));
        expr.visit_mut_children_with(self);
        match expr {
            Expr::Ident(ident) => {
                match self.take(&ident.sym, |hole| matches!(hole, Hole::Name(_) | Hole::Expression(_))) {
                    Some(Hole::Name(name)) => *ident = name,
                    Some(Hole::Expression(filling)) => *expr = filling,
                    _ => {}
                }
            }
            // A function must not take its name from one of the template's variables.
            Expr::Assign(assignment) if assigns_variable && is_anonymous(&assignment.right) => {
                shield(&mut assignment.right)
            }
            Expr::Call(CallExpr { callee: Callee::Expr(callee), .. }) => {
                callee
                    .as_mut_ident()
                    .into_iter()
                    .filter(|name| name.span.is_dummy())
                    .for_each(|name| name.span = self.place);
            }
            Expr::Member(MemberExpr { prop: MemberProp::Ident(IdentName { span, .. }), .. })
            | Expr::New(NewExpr { span, .. })
            | Expr::Assign(AssignExpr { span, .. }) => *span = self.place,
            _ => {}
        }
    }

    fn visit_mut_pat(&mut self, pat: &mut Pat) {
        pat.visit_mut_children_with(self);
        if let Some(filling) = pat.as_ident().and_then(|name| self.take_pattern(name)) {
            *pat = filling;
        }
    }

    fn visit_mut_assign_target(&mut self, target: &mut AssignTarget) {
        target.visit_mut_children_with(self);
        if let Some(filling) = target.as_ident().and_then(|name| self.take_pattern(name)?.try_into().ok()) {
            *target = filling;
        }
    }

    fn visit_mut_params(&mut self, parameters: &mut Vec<Param>) {
        parameters.visit_mut_children_with(self);
        if let Some(filling) = self.take_parameters(parameters.first().map(|only| &only.pat)) {
            *parameters = filling.into_iter().map(Param::from).collect();
        }
    }

    fn visit_mut_pats(&mut self, parameters: &mut Vec<Pat>) {
        parameters.visit_mut_children_with(self);
        if let Some(filling) = self.take_parameters(parameters.first()) {
            *parameters = filling;
        }
    }

    fn visit_mut_expr_or_spreads(&mut self, arguments: &mut Vec<ExprOrSpread>) {
        let filling = self.take_arguments(arguments.first());
        arguments.visit_mut_children_with(self);
        // V8 cannot parse `f(["a"], [b] = c)`, which an assignment's operands can become.
        let is_destructuring =
            |argument: &&mut ExprOrSpread| unwrap(&argument.expr).as_assign().is_some_and(|it| it.left.is_pat());
        arguments.iter_mut().filter(is_destructuring).for_each(|argument| shield(&mut argument.expr));
        if let Some(filling) = filling {
            arguments.splice(..1, filling);
        }
    }

    fn visit_mut_array_lit(&mut self, array: &mut ArrayLit) {
        let filling = self.take_arguments(array.elems.first().and_then(Option::as_ref));
        array.visit_mut_children_with(self);
        if let Some(filling) = filling {
            array.elems.splice(..1, filling.into_iter().map(Some));
        }
    }

    fn visit_mut_tpl(&mut self, template: &mut Tpl) {
        let name = template.quasis.first().map(|only| only.raw.clone()).unwrap_or_default();
        if let Some(Hole::Template(filling)) = self.take(&name, |hole| matches!(hole, Hole::Template(_))) {
            *template = filling;
        }
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        let hole = statements
            .iter()
            .position(|statement| statement.as_expr().is_some_and(|it| it.expr.is_ident_ref_to("$body")));
        statements.visit_mut_children_with(self);
        if let Some((at, Hole::Statements(filling))) = hole.and_then(|at| Some((at, self.take("$body", |_| true)?))) {
            statements.splice(at..=at, filling);
        }
    }
}
