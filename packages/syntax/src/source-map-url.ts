/** The URL of a file's own source map. As ECMA-426 has it, only the comments that end the file count. */
export function sourceMapUrlOf(source: string): string | undefined {
  if (!source.includes("sourceMappingURL=")) return undefined;
  for (const line of source.split(/\r\n?|\n/).reverse()) {
    const comment = line.trim();
    // A line with a quote may be the end of a string.
    if (comment !== "" && (!comment.startsWith("//") || /["'`]|\*\//.test(comment))) return undefined;
    const url = /^\/\/[#@] sourceMappingURL=(\S+)/.exec(comment)?.[1];
    if (url) return url;
  }
  return undefined;
}
