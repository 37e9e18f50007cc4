/** What can move a terminal's cursor, start an escape sequence, or reverse the text after it. */
const CONTROLS = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Shows control characters as `\u001b`. Line breaks too, so that a value cannot forge a line. */
export const printable = (text: string): string =>
  text.replace(CONTROLS, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`);
