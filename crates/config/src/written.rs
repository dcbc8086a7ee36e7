//! The config as it is written. The reader takes its keys from here, and `npm run generate` makes `schema.json` and the
//! public types from the same lists.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use weftwork_diagnostics::{Code, Level};

use crate::config::When;
use crate::package;

/// A type that only stands for its schema.
macro_rules! shape {
    ($name:ident as $title:literal, inline: $inline:literal, |$generator:pat_param| $schema:expr) => {
        pub struct $name;

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                $title.into()
            }

            fn inline_schema() -> bool {
                $inline
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    };
}

/// An object with these keys and no others. The last part is what else its schema says.
macro_rules! object {
    ($name:ident as $title:literal { $($(#[doc = $doc:literal])? $key:literal: $ty:ty,)* } { $($rules:tt)* }) => {
        shape!($name as $title, inline: false, |generator| json_schema!({
            "type": "object",
            "additionalProperties": false,
            "properties": { $($key: (described(generator.subschema_for::<$ty>(), concat!($($doc)?))),)* },
            $($rules)*
        }));

        impl $name {
            pub const KEYS: &[&str] = &[$($key),*];
        }
    };
}

fn described(mut schema: Schema, description: &str) -> Schema {
    if !description.is_empty() {
        schema.insert("description".into(), description.trim().into());
    }
    schema
}

pub const TARGETS: [&str; 7] = ["class", "method", "function", "field", "parameter", "variable", "statement"];

pub const TYPES: [&str; 2] = ["written", "checker"];

type Named<T> = BTreeMap<String, T>;

shape!(Target as "AnnotationTarget", inline: false, |_| json_schema!({ "enum": TARGETS }));
shape!(Values as "Values", inline: true, |_| json_schema!({ "type": "object" }));
shape!(Order as "Order", inline: true, |_| json_schema!({ "type": "number", "default": 0 }));
shape!(Indexed as "Indexed", inline: true, |_| json_schema!({ "enum": [true, false, "auto"] }));
shape!(Types as "Types", inline: true, |_| json_schema!({ "enum": TYPES }));
shape!(Runtime as "Runtime", inline: true, |_| json_schema!({ "enum": package::ALL }));
shape!(Levels as "Levels", inline: true, |_| {
    let level = json_schema!({ "enum": Level::ALL.map(Level::name) });
    let adjustable = Code::ALL.iter().filter(|code| !code.is_fatal());
    json_schema!({
        "type": "object",
        "additionalProperties": false,
        "properties": adjustable.map(|code| (code.name(), level.clone())).collect::<BTreeMap<_, _>>(),
    })
});
shape!(Pointcut as "Pointcut", inline: true, |_| json_schema!({
    "type": "string",
    "examples": ["execution(public * *(..))", "@annotation(Log)", "set(* Account.balance)"],
}));
shape!(Bindings as "Bindings", inline: true, |it| json_schema!({
    "anyOf": [it.subschema_for::<Named<String>>(), it.subschema_for::<Vec<Named<String>>>()],
}));
shape!(AspectEntry as "AspectEntry", inline: true, |it| json_schema!({
    "anyOf": [{ "type": "string" }, it.subschema_for::<Aspect>()],
}));

object!(Config as "ConfigKeys" {
    /// Globs from the config's folder. The default is all but `node_modules`; naming a dependency weaves it.
    "include": Vec<String>,
    /// Globs of files that are never woven.
    "exclude": Vec<String>,
    /// Named pointcuts. A name may have parameters: `"byId(id: string)"`.
    "pointcuts": Named<Pointcut>,
    /// Declared annotations, by name. They are erased from the output.
    "annotations": Named<Annotation>,
    /// A string is a module of `@Aspect` classes.
    "aspects": Vec<AspectEntry>,
    "declare": Vec<Declaration>,
    /// With `"checker"`, pointcuts go by the types that the project's TypeScript infers. The default is `"written"`.
    "types": Types,
    /// The package that woven code imports. With `"weftwork-runtime"`, `weftwork` can be a dev dependency.
    "runtime": Runtime,
    /// The level of each code of docs/diagnostics.md. It cannot lower an error about a guard.
    "rules": Levels,
    "$schema": String,
} {});

object!(Annotation as "AnnotationConfig" {
    /// JSON values that its arguments are laid over.
    "defaults": Values,
    /// Where it may be written. Anywhere else is a build error.
    "targets": Vec<Target>,
    /// Annotations that it also counts as.
    "is": Vec<String>,
    /// Subclasses, and members that override or implement the annotated one, have it too.
    "inherited": bool,
    /// `annotationsOf` lists it at run time.
    "retain": bool,
    /// Writing it twice on one thing is a build error.
    "once": bool,
    /// Its advice reads all that are written on one thing, with `annotationsAt`.
    "repeatable": bool,
    /// It is a guard: where it would have no effect, the build fails.
    "required": bool,
    /// The option whose keys name parameters. The build checks them.
    "byParameter": String,
    /// The option that takes the path to a name, where it is written on one that a parameter takes out of its object.
    "byPath": String,
    /// The package that exports it. A decorator of this name that is imported from elsewhere is another annotation.
    "from": String,
} {});

object!(Aspect as "AspectKeys" {
    /// A path from the config's folder, or a package.
    "module": String,
    /// Lower is further out. The default is 0.
    "order": Order,
    /// Leave it out for a module of `@Aspect` classes.
    "advice": Vec<Advice>,
    /// The build environments in which it is woven, such as `production`. The default is all.
    "environments": Vec<String>,
    /// The exported class whose methods `use` names.
    "class": String,
    /// Named pointcuts for this aspect.
    "pointcuts": Named<Pointcut>,
    /// It is no fault if its advice matches nothing. This is the default for a package of `@Aspect` classes.
    "optional": bool,
    /// Its advice are guards: where one would have no effect, the build fails.
    "required": bool,
    /// With `"auto"`, its advice needs the project index only once a file has an annotation that it asks for.
    "indexed": Indexed,
    /// For `"weftwork/aspects"`: the ready-made annotations that have a meaning. The default is all.
    "only": Vec<String>,
} {
    "required": ["module"],
});

object!(Advice as "AdviceKeys" {
    /// Called as `(jp, ...bound)`.
    "before": Pointcut,
    /// Called as `(jp, ...bound)`, however the join point ends.
    "after": Pointcut,
    /// Called as `(jp, result, ...bound)`.
    "afterReturning": Pointcut,
    /// Called as `(jp, error, ...bound)`. The error goes on.
    "afterThrowing": Pointcut,
    /// Called as `(jp, ...bound)`. Its result replaces the join point's.
    "around": Pointcut,
    /// An export of the aspect's module, or a method of its `class`.
    "use": String,
    /// The names that the pointcut binds, each with its type or annotation. The advice gets them in this order.
    "bind": Bindings,
    /// A type pattern that the result must match.
    "returning": String,
    /// A type pattern that the error must match.
    "throwing": String,
    /// After advice waits for a promise that a function returns without being `async`.
    "await": bool,
    /// Copies the function into each woven place, where it costs about what hand-written code does.
    "inline": bool,
} {
    "required": ["use"],
    "oneOf": (When::ALL.map(|when| json_schema!({ "required": [when.name()] }))),
    "dependencies": { "returning": ["afterReturning"], "throwing": ["afterThrowing"] },
});

/// Each form of declaration, and the other keys that it takes.
pub const FORMS: [(&str, &[&str]); 4] =
    [("error", &["message"]), ("warning", &["message"]), ("annotate", &["with"]), ("introduce", &["module", "use"])];

object!(Declaration as "DeclareKeys" {
    /// Fails the build wherever this matches.
    "error": Pointcut,
    /// Warns wherever this matches.
    "warning": Pointcut,
    /// A type pattern for classes, or a pointcut for functions and fields.
    "annotate": String,
    /// A type pattern for the classes that gain the mixin's members.
    "introduce": String,
    /// What to tell the author of such code.
    "message": String,
    /// An annotation as in a comment, such as `@Log({ level: 'debug' })`.
    "with": String,
    /// A path from the config's folder, or a package.
    "module": String,
    /// The exported mixin class.
    "use": String,
} {
    "oneOf": (FORMS.map(|(form, others)| json_schema!({ "required": ([&[form], others].concat()) }))),
});
