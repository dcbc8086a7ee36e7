export const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#d8dce2, #353b45); --quiet: light-dark(#5c6573, #9aa4b2);
  --mark: light-dark(#fff6d6, #38321c); --bad: light-dark(#b3261e, #ff8a80); --link: light-dark(#1a56c4, #8ab4ff); }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin-bottom: 0; } h2 { margin-top: 2.5rem; } h3 { margin: 0; font-size: 1rem; }
a { color: var(--link); text-decoration: none; } a:hover { text-decoration: underline; }
code, pre, .source td { font: 13px/1.5 ui-monospace, monospace; }
.quiet { color: var(--quiet); } .bad { color: var(--bad); font-weight: 600; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; }
.grid th, .grid td { border: 1px solid var(--line); padding: .3rem .7rem; text-align: left; vertical-align: top; }
.grid .count { text-align: center; font-variant-numeric: tabular-nums; }
.grid td.filled { background: hsl(var(--hue) 70% 55% / .25); }
.chip { border-left: 4px solid hsl(var(--hue) 70% 50%); background: hsl(var(--hue) 70% 55% / .18); border-radius: 3px;
  padding: 0 .4rem; color: inherit; display: inline-block; }
section { border: 1px solid var(--line); border-radius: 6px; margin: 1.2rem 0; content-visibility: auto; contain-intrinsic-size: auto 30rem; }
section header { display: flex; justify-content: space-between; padding: .5rem .8rem; border-bottom: 1px solid var(--line); }
.source { width: 100%; tab-size: 2; }
.source th { font: inherit; font-size: 12px; color: var(--quiet); text-align: right; vertical-align: top; width: 1%; padding: 1px .8rem; user-select: none; }
.source td { white-space: pre-wrap; overflow-wrap: anywhere; padding: 0; }
.advised, .note { background: var(--mark); }
.source .note td { font: 13px/1.9 system-ui, sans-serif; white-space: normal; padding: 0 0 .3rem 1.5rem; }
.note .chip { line-height: 1.5; margin-left: .4rem; }
:target { outline: 2px solid var(--link); scroll-margin-top: 4rem; }
pre { overflow-x: auto; }
`;
