//! A plugin that does nothing, which the benchmarks compare with.

use swc_core::ecma::ast::Program;
use swc_core::plugin::metadata::TransformPluginProgramMetadata;
use swc_core::plugin::plugin_transform;

#[plugin_transform]
fn process(program: Program, _: TransformPluginProgramMetadata) -> Program {
    program
}
