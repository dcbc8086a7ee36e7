import { annotation } from "weftwork";

export const Audited = annotation<{ value: string }>();
