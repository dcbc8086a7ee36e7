//! The kinds of diagnostic, with those that only the TypeScript side gives. docs/diagnostics.md has an entry for each.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Lists each code once, so that `ALL` cannot lack one.
macro_rules! codes {
    (fatal { $($fatal:ident = $fatal_name:literal,)* } adjustable { $($other:ident = $other_name:literal,)* }) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
        pub enum Code {
            $(#[serde(rename = $fatal_name)] $fatal,)*
            $(#[serde(rename = $other_name)] $other,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$fatal,)* $(Code::$other,)*];

            pub fn name(self) -> &'static str {
                [$($fatal_name,)* $($other_name,)*][self as usize]
            }

            /// No right output can be made after such an error, so nothing lowers it.
            pub fn is_fatal(self) -> bool {
                matches!(self, $(Code::$fatal)|*)
            }
        }
    };
}

codes! {
    fatal {
        CannotInline = "cannot-inline",
        ComputedValues = "computed-values",
        ConfigNotFound = "config-not-found",
        FileAccess = "file-access",
        HostSetup = "host-setup",
        InternalError = "internal-error",
        InvalidConfig = "invalid-config",
        InvalidOption = "invalid-option",
        InvalidPointcut = "invalid-pointcut",
        MissingIndex = "missing-index",
        MissingPackage = "missing-package",
        StaleCompilation = "stale-compilation",
        SyntaxError = "syntax-error",
    }
    adjustable {
        AdviceBeforeSuper = "advice-before-super",
        AdviceNotWoven = "advice-not-woven",
        AnnotationInProse = "annotation-in-prose",
        AnnotationWithoutEffect = "annotation-without-effect",
        AspectLeftOut = "aspect-left-out",
        AspectsNotListed = "aspects-not-listed",
        AssumedEnvironment = "assumed-environment",
        AsyncAdvice = "async-advice",
        BindOrder = "bind-order",
        ConstructorName = "constructor-name",
        Declared = "declared",
        DecoratorBeforeGuard = "decorator-before-guard",
        ExtraArgument = "extra-argument",
        FileLeftOut = "file-left-out",
        FunctionInspected = "function-inspected",
        GuardAsValue = "guard-as-value",
        GuardNotInherited = "guard-not-inherited",
        HiddenArguments = "hidden-arguments",
        IgnoredAnnotation = "ignored-annotation",
        InvalidIgnore = "invalid-ignore",
        MissingExport = "missing-export",
        MissingModule = "missing-module",
        MisspeltAnnotation = "misspelt-annotation",
        NonLiteralArgument = "non-literal-argument",
        ReactTooling = "react-tooling",
        RepeatedAnnotation = "repeated-annotation",
        RuntimePackage = "runtime-package",
        SecondConfig = "second-config",
        TrailingAnnotation = "trailing-annotation",
        UndecidedMatch = "undecided-match",
        UnguardedMember = "unguarded-member",
        UnknownParameter = "unknown-parameter",
        UnknownType = "unknown-type",
        UnmatchedAdvice = "unmatched-advice",
        UnsettledPromise = "unsettled-promise",
        UntestableType = "untestable-type",
        UnwovenCode = "unwoven-code",
        WrongTarget = "wrong-target",
        YieldedAnnotation = "yielded-annotation",
    }
}

impl Code {
    pub fn named(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// What to do about `name`, which is no code.
    pub fn remedy_for(name: &str) -> String {
        match crate::suggestion::nearest(name, Code::ALL.iter().map(|code| code.name())) {
            Some(meant) => format!("Did you mean \"{meant}\"?"),
            None => "`weftwork check` shows the code of each message, and docs/diagnostics.md lists them.".into(),
        }
    }
}
