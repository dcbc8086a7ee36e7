//! The entry that SWC loads. It only connects the host to `weftwork-swc-plugin`.

mod encoded;

// `plugin_transform` decodes and encodes whichever type has this name.
use encoded::Encoded as Program;
use swc_core::common::SyntaxContext;
use swc_core::common::comments::Comments;
use swc_core::common::errors::{HANDLER, SourceMapper};
use swc_core::plugin::metadata::{TransformPluginMetadataContextKind as Key, TransformPluginProgramMetadata};
use swc_core::plugin::plugin_transform;
use weftwork_swc_plugin::{Disk, Host, Source, weave};

#[plugin_transform]
fn process(mut program: Program, metadata: TransformPluginProgramMetadata) -> Program {
    // A program that is not from a file has no text to look up, and the lookup would abort.
    let file = Some(program.span())
        .filter(|span| !span.is_dummy())
        .map(|span| metadata.source_map.lookup_char_pos(span.lo).file);
    let host = Host {
        options: &metadata.get_transform_plugin_config().unwrap_or_default(),
        filename: metadata.get_context(&Key::Filename),
        cwd: metadata.get_context(&Key::Cwd).unwrap_or_default(),
        disk: Disk::new("/cwd"),
        environment: metadata.get_context(&Key::Env).filter(|name| !name.is_empty()).unwrap_or("development".into()),
        comments: metadata.comments.as_ref().map(|comments| comments as &dyn Comments),
        unresolved: &|| SyntaxContext::empty().apply_mark(metadata.unresolved_mark),
    };
    let source = file.as_ref().map(|file| Source { text: &file.src, start: file.start_pos });

    let mut warnings = String::new();
    for diagnostic in weave(&mut program, source, &host) {
        if diagnostic.is_error() {
            HANDLER.with(|handler| handler.err(&diagnostic.message));
        } else {
            // Each host shows one of these two, and drops the other.
            HANDLER.with(|handler| handler.warn(&diagnostic.message));
            warnings += &format!("warning: {}\n", diagnostic.message);
        }
    }
    // In one piece, as each write counts against the same limit as a read.
    eprint!("{warnings}");
    program
}
