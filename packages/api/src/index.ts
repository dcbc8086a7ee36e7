export {
  annotationsAt,
  annotationsOf,
  asCaller,
  aspectOf,
  asyncStorage,
  classesNamed,
  provideAspect,
  setAspectFactory,
} from "@weftwork/runtime";
export type {
  Annotation,
  AnnotationPlace,
  AnnotationValues,
  AspectClass,
  AspectFactory,
  JoinPoint,
  JoinPointKind,
  Parameter,
  Signature,
} from "@weftwork/runtime";
export * from "./annotation.js";
export * from "./aspect.js";
export * from "./assert-woven.js";
export * from "./config.js";
