/** Names and messages that come from students must not bring control characters to the terminal. Layout stays. */
export const printable = (text: string): string => text.replaceAll(/[^\P{Cc}\n\t]/gu, '?');

export const printableLine = (text: string): string => printable(text).replaceAll(/[\n\t]/g, '?');
