import type { BlockForm, Reactive } from "@weftwork/engine";

/** Where the code of one script lies in a component's text. */
export interface Script {
  start: number;
  end: number;
  form: BlockForm;
  reactive?: Reactive;
}

/** Gives nothing where the framework is not installed for `file`, and throws what its parser throws. */
export type Finder = (file: string, text: string) => Script[] | undefined;

/** The same lines and columns, with no content. */
export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}
