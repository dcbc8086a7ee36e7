//! Prints a rewritten program, with the engine's imports before its code and the engine's helpers after.

use std::io;
use std::mem::take;

use swc_core::common::sync::Lrc;
use swc_core::common::{DUMMY_SP, SourceMap, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::codegen::{Config, Emitter, Node};
use swc_core::ecma::visit::VisitMutWith;
use weftwork_engine::facts::Span;
use weftwork_engine::plan::Plan;
use weftwork_swc_syntax::Source;

use crate::comments::Comments;
use crate::verbatim::Splicer;
use crate::writer::Writer;
use crate::{Options, Printed};

pub fn print(
    program: Program,
    source: Source,
    comments: &[Span],
    plan: &Plan,
    options: Options,
) -> io::Result<Printed> {
    let (shebang, mut body) = match program {
        Program::Module(module) => (module.shebang, module.body),
        Program::Script(script) => (script.shebang, script.body.into_iter().map(ModuleItem::Stmt).collect()),
        #[cfg(swc_ast_unknown)]
        _ => return Err(io::Error::other("The program is neither a module nor a script.")),
    };
    if options.hoists_exports {
        export_temporaries(&mut body);
    }
    let comments = Comments::new(source.text, comments, &plan.comments);
    let as_directive = |item: &ModuleItem| {
        let statement = item.as_stmt()?.as_expr()?;
        statement.expr.as_lit()?.is_str().then_some(statement.span)
    };
    let directives: Vec<_> = body.iter().map_while(as_directive).collect();
    let after_shebang = shebang.as_ref().map_or(0, |line| source.text.find("#!").unwrap_or(0) + 2 + line.len());
    let mut parts = [body.drain(..directives.len()).collect(), body];
    let mut splicer = Splicer::new(source, &comments, plan);
    parts.iter_mut().for_each(|part: &mut Vec<ModuleItem>| part.visit_mut_with(&mut splicer));

    let writer = Writer::new(source, splicer.pieces, comments, options);
    let mut emitter =
        Emitter { cfg: Config::default(), cm: Lrc::new(SourceMap::default()), comments: None, wr: writer };
    shebang.iter().for_each(|line| emitter.wr.lines(&format!("#!{line}")));
    emitter.wr.file_comments(after_shebang);
    // Of this and a `@ts-check`, the last one holds.
    if options.unchecked {
        emitter.wr.lines("// @ts-nocheck");
    }
    let [head, code] = parts;
    head.into_iter().try_for_each(|item| emit(item, &mut emitter))?;
    directives.last().into_iter().for_each(|last| emitter.wr.file_comments(source.offset(last.hi)));
    let (imports, helpers) = (&plan.code[..plan.templates.start], &plan.code[plan.templates.end..]);
    // The helpers are hoisted, so they can stand where a line is shared already.
    let (before, after) = if options.keeps_lines { (helpers, "") } else { ("", helpers) };
    [imports, before].iter().for_each(|code| emitter.wr.statements(code));
    code.into_iter().try_for_each(|item| emit(item, &mut emitter))?;
    emitter.wr.statements(after);
    emitter.wr.remaining_comments();
    Ok(emitter.wr.finish())
}

/// The variables that weaving has declared for an export must go where that goes.
fn export_temporaries(body: &mut [ModuleItem]) {
    let mut is_for_export = false;
    for item in body.iter_mut().rev() {
        match item {
            ModuleItem::Stmt(Stmt::Decl(added)) if is_for_export && added.span().is_dummy() => {
                *item = ExportDecl { span: DUMMY_SP, decl: added.clone() }.into();
            }
            _ => is_for_export = item.is_module_decl(),
        }
    }
}

/// SWC would print decorators after `export default`, where older compilers refuse them.
fn emit(mut item: ModuleItem, emitter: &mut Emitter<Writer, SourceMap>) -> io::Result<()> {
    if let ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) = &mut item
        && let DefaultDecl::Class(ClassExpr { class, .. }) = &mut export.decl
    {
        take(&mut class.decorators).iter().try_for_each(|decorator| decorator.emit_with(emitter))?;
    }
    item.emit_with(emitter)?;
    emitter.wr.end_statement();
    Ok(())
}
