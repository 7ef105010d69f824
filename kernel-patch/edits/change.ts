/** One file's contents before and after, as Latin-1 so that any byte survives. `undefined` is no file. */
export type Change = {path: string; before: string | undefined; after: string | undefined};
