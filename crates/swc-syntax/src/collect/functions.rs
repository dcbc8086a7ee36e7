//! Describes functions of every form, and the object literals that name them.

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts::{self, Body, Context, FunctionForm, This};
use weftwork_engine::pointcut::Modifier;

use super::collector::{Collector, Naming, anchored};
use super::scopes::{Binding, name_key};
use super::types::describe_annotation;
use super::uses::pass_uses_out;
use crate::comments::token_end;
use crate::syntax::keys::key_name;
use crate::syntax::names::{declared_names, mentions_any, redeclared_parameters};
use crate::syntax::nodes::{
    address, as_directive, directive_count, is_super_statement, is_use_strict, says_remote, unwrap,
};
use crate::syntax::parameters::{Parts, Target};

/// What SWC's several kinds of function node have in common.
pub struct FunctionNode<'n> {
    pub address: usize,
    pub span: Span,
    pub form: FunctionForm,
    /// The name that a function expression gives itself.
    pub own_name: Option<&'n Ident>,
    pub parameters: Vec<Parts<'n>>,
    pub return_type: Option<&'n TsTypeAnn>,
    pub statements: Option<&'n [Stmt]>,
    /// The body of an arrow that has no block.
    pub expression: Option<&'n Expr>,
}

impl<'n> FunctionNode<'n> {
    /// One with no body.
    pub fn signature<N: Spanned>(
        node: &N,
        form: FunctionForm,
        parameters: Vec<Parts<'n>>,
        return_type: Option<&'n TsTypeAnn>,
    ) -> Self {
        Self {
            address: address(node),
            span: node.span(),
            form,
            own_name: None,
            parameters,
            return_type,
            statements: None,
            expression: None,
        }
    }
}

pub fn modifiers_of(accessibility: Option<Accessibility>, flags: &[(bool, Modifier)]) -> Vec<Modifier> {
    let access = accessibility.map(|accessibility| match accessibility {
        Accessibility::Private => Modifier::Private,
        Accessibility::Protected => Modifier::Protected,
        _ => Modifier::Public,
    });
    access.into_iter().chain(flags.iter().filter_map(|&(present, modifier)| present.then_some(modifier))).collect()
}

impl Collector<'_> {
    pub(super) fn plain_function(
        &mut self,
        function: &Function,
        id: Option<&Ident>,
        mut naming: Naming,
        is_declaration: bool,
    ) {
        let is_own = is_declaration || naming.is_default;
        naming.at = naming.at.or(id.map(|id| self.start(id)));
        if let Some(id) = id.filter(|_| is_own) {
            (naming.key, naming.is_default) = (name_key(&id.sym), false);
        }
        naming.marks.anchors.push(self.start(function));
        self.function(function, FunctionForm::Function, id.filter(|_| !is_own), naming);
    }

    pub(super) fn function(
        &mut self,
        function: &Function,
        form: FunctionForm,
        own_name: Option<&Ident>,
        mut naming: Naming,
    ) {
        naming.modifiers.extend(modifiers_of(
            None,
            &[(function.is_async, Modifier::Async), (function.is_generator, Modifier::Generator)],
        ));
        let signature = FunctionNode::signature(
            function,
            form,
            function.params.iter().map(Parts::of_parameter).collect(),
            function.return_type.as_deref(),
        );
        self.collect_function(
            FunctionNode { own_name, statements: function.body.as_ref().map(|body| &body.stmts[..]), ..signature },
            naming,
        );
    }

    pub(super) fn arrow(&mut self, arrow: &ArrowExpr, mut naming: Naming) {
        naming.modifiers.extend(arrow.is_async.then_some(Modifier::Async));
        naming.marks.anchors.push(self.start(arrow));
        let signature = FunctionNode::signature(
            arrow,
            FunctionForm::Arrow,
            arrow.params.iter().map(Parts::of_pattern).collect(),
            arrow.return_type.as_deref(),
        );
        let statements = Some(arrow.body.as_function_body().map_or(&[][..], |body| &body.stmts));
        self.collect_function(
            FunctionNode { statements, expression: arrow.body.as_expr().map(|body| &**body), ..signature },
            naming,
        );
    }

    /// Gives the position of its fact.
    pub(super) fn collect_function(&mut self, node: FunctionNode, naming: Naming) -> usize {
        let facts::Span(start, end) = self.span(&node.span);
        let at = naming.at.unwrap_or(start);
        let fact = facts::Function {
            span: facts::Span(at.min(start), end),
            at,
            form: node.form,
            key: if naming.is_default { name_key("default") } else { naming.key },
            own_name: node.own_name.map(|name| name.sym.to_string()),
            is_variable: naming.is_variable,
            is_assigned_to_this: naming.is_assigned_to_this,
            is_unnamed: naming.is_unnamed,
            passed_to: naming.passed_to,
            in_loop_head: self.is_in_loop_head(),
            member_of: naming.member_of,
            owner: naming.owner,
            modifiers: naming.modifiers,
            marks: naming.marks,
            parameters: node
                .parameters
                .iter()
                .map(|parameter| self.describe_parameter(parameter, start, naming.member_of))
                .collect(),
            return_type: describe_annotation(self.source, node.return_type),
            context: self.context,
            body: None,
        };
        let index = self.facts.functions.len();
        self.facts.functions.push(fact);
        self.nodes.functions.push(node.address);
        self.facts.functions[index].body =
            node.statements.map(|statements| self.collect_body(&node, statements, index));
        index
    }

    fn describe_parameter(
        &mut self,
        parameter: &Parts,
        function_start: usize,
        class: Option<usize>,
    ) -> facts::Parameter {
        // A comment before `x => …` is the arrow's.
        let anchors =
            Some(self.start(&parameter.span)).into_iter().filter(|&anchor| anchor != function_start).collect();
        let class_name = self.decorated_class_name(class, parameter.decorators);
        facts::Parameter {
            name: parameter.name().map(|name| name.sym.to_string()),
            span: self.span_of_target(parameter),
            ty: describe_annotation(self.source, parameter.ty),
            is_object_pattern: matches!(parameter.target, Target::Pattern(Pat::Object(_))) && !parameter.is_rest,
            parts: self.pattern_parts(parameter.target),
            has_default: parameter.default.is_some(),
            is_rest: parameter.is_rest,
            is_property: parameter.property.is_some(),
            modifiers: parameter
                .property
                .map(|it| modifiers_of(it.accessibility, &[(it.readonly, Modifier::Readonly)]))
                .unwrap_or_default(),
            marks: self.collect_marks(anchors, parameter.decorators, class_name.as_deref()),
        }
    }

    /// Of the name or pattern alone. SWC's own span may take in the `?` and the type after it.
    fn span_of_target(&self, parameter: &Parts) -> facts::Span {
        let facts::Span(start, end) = match parameter.target {
            Target::Name(name) => self.span(&name.id),
            Target::Pattern(pattern) => self.span(pattern),
        };
        let text = self.source.text;
        let end_before = |offset| token_end(text, &self.facts.comments, offset);
        let end = parameter.ty.map_or(end, |ty| end_before(end.min(self.start(ty))));
        let is_optional = text.get(start..end).is_some_and(|written| written.ends_with('?'));
        facts::Span(start, if is_optional { end_before(end - 1) } else { end })
    }

    fn collect_body(&mut self, node: &FunctionNode, statements: &[Stmt], index: usize) -> Body {
        let fact = &self.facts.functions[index];
        let directive_count = directive_count(statements);
        let says_strict = statements[..directive_count].iter().any(is_use_strict);
        let is_derived = node.form == FunctionForm::Constructor
            && fact.member_of.is_some_and(|class| self.facts.classes[class].extends.is_some());
        let super_index = statements.iter().position(is_super_statement).filter(|_| is_derived);
        let is_top_level = self.context.function.is_none() && node.form != FunctionForm::Method;
        let is_remote = fact.modifiers.contains(&Modifier::Async)
            && (says_remote(statements.iter()) || (self.says_remote && is_top_level));
        let this = match fact.member_of {
            _ if is_remote => This::Absent,
            _ if node.form == FunctionForm::Arrow => self.context.this,
            _ if is_derived => This::Unready,
            None => This::Unknown,
            Some(_) if fact.modifiers.contains(&Modifier::Static) => This::Class,
            Some(_) => This::Instance,
        };
        let strict = self.context.strict || says_strict || fact.member_of.is_some();
        let class = fact.member_of.or(self.context.class);
        let context =
            Context { function: Some(index), class, this, strict, once: false, block: fact.span, ..self.context };

        let visit_all = |it: &mut Self| {
            node.parameters.iter().for_each(|parameter| it.scopes.declare_parameter(parameter));
            node.own_name.iter().for_each(|name| it.scopes.declare(&name.sym, Binding::default()));
            it.scopes.declare_statements(statements);
            it.scopes.hoist(statements);
            node.parameters.iter().for_each(|parameter| it.collect_parameter(parameter));
            node.expression.iter().for_each(|expression| expression.visit_with(it));
            statements[..directive_count].iter().for_each(|directive| it.collect_directive(directive));
            for (position, statement) in statements.iter().enumerate().skip(directive_count) {
                statement.visit_with(it);
                if Some(position) == super_index {
                    it.context.this = This::Instance;
                }
            }
        };
        let body = self.resolving_reads(context.block.0, &node.parameters, |collector| {
            collector.in_body(|collector| collector.in_scope(context, visit_all))
        });

        if node.form == FunctionForm::Arrow {
            pass_uses_out(&body, &mut self.body);
        }
        let declared = declared_names(statements);
        let is_plain = |at: usize| {
            let (before, after) = statements.split_at(at + 1);
            !self.documented.contains(&self.start(&statements[at]))
                && !mentions_any(&declared_names(after), |mentions| before.visit_with(mentions))
        };
        let result = node.expression.or_else(|| statements.last()?.as_return_stmt()?.arg.as_deref()).map(unwrap);
        let directives = statements.iter().map_while(as_directive);
        Body {
            uses_callee: body.uses_callee && body.uses_arguments,
            uses_own_name: node.own_name.is_some_and(|name| {
                mentions_any(std::slice::from_ref(&name.sym), |mentions| {
                    node.parameters.iter().for_each(|parameter| mentions.add_parameter(parameter));
                    statements.visit_with(mentions);
                })
            }),
            directives: directives.map(|text| text.value.to_string_lossy().into()).collect(),
            says_strict,
            gives_object: matches!(
                result,
                Some(Expr::Object(_) | Expr::Arrow(_) | Expr::Fn(_) | Expr::Class(_) | Expr::New(_))
            ),
            is_remote,
            hides_arguments: declared
                .iter()
                .chain(node.parameters.iter().flat_map(Parts::names).map(|name| &name.sym))
                .any(|name| name == "arguments"),
            declares_functions: statements
                .iter()
                .any(|statement| matches!(statement, Stmt::Decl(Decl::Fn(it)) if it.function.body.is_some())),
            clashes_with_parameters: (node.form == FunctionForm::Arrow || is_remote)
                && mentions_any(&declared, |mentions| {
                    node.parameters.iter().for_each(|parameter| mentions.add_parameter(parameter))
                }),
            redeclared_parameters: redeclared_parameters(&node.parameters, statements).len(),
            has_plain_super_call: super_index.is_some_and(is_plain),
            ..body
        }
    }

    /// The key of a member or property, and where it is written. A computed one is walked as code.
    pub(super) fn collect_key(&mut self, key: &PropName) -> Naming {
        key.visit_with(self);
        self.note_key(key_name(key).as_deref());
        let at = key.as_computed().map_or(self.start(key), |computed| self.start(unwrap(&computed.expr)));
        Naming { key: self.scopes.key(key), at: Some(at), ..Naming::default() }
    }

    /// Where the object is a CommonJS module's exports, so are its functions.
    pub(super) fn collect_object(&mut self, object: &ObjectLit, holder: Naming) {
        let name = holder.key.name().map(String::from);
        let owner = if name.as_deref() == Some("prototype") { holder.owner } else { name };
        let is_exports = holder.is_default && !self.facts.module_syntax;
        for property in &object.props {
            let Some(property) = property.as_prop() else {
                property.visit_with(self);
                continue;
            };
            self.collect_definition(property);
            let (key, function, accessor) = match &**property {
                Prop::KeyValue(pair) => (&pair.key, None, None),
                Prop::Method(method) => (&method.key, Some(&method.function), None),
                Prop::Getter(getter) => (&getter.key, Some(&getter.function), Some(Modifier::Get)),
                Prop::Setter(setter) => (&setter.key, Some(&setter.function), Some(Modifier::Set)),
                other => {
                    other.visit_children_with(self);
                    self.note_key(other.as_shorthand().map(|name| name.sym.as_str()));
                    let name = other.as_shorthand().filter(|_| is_exports).map(|name| name.sym.to_string());
                    self.facts.exported_keys.extend(name.clone());
                    self.facts.exported.extend(name);
                    continue;
                }
            };
            let modifiers = is_exports.then_some(Modifier::Export).into_iter().chain(accessor).collect();
            let naming = Naming {
                marks: anchored([self.start(property)]),
                modifiers,
                owner: owner.clone(),
                ..self.collect_key(key)
            };
            self.facts.exported_keys.extend(naming.key.name().filter(|_| is_exports).map(String::from));
            if let Some(function) = function {
                self.function(function, FunctionForm::Method, None, naming);
            } else if let Prop::KeyValue(pair) = &**property {
                self.facts
                    .exported
                    .extend(pair.value.as_ident().filter(|_| is_exports).map(|name| name.sym.to_string()));
                self.value(&pair.value, Some(naming));
            }
        }
    }
}
