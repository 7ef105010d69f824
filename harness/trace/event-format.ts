export type Field = {offset: number; size: number};

/** Where a tracepoint's fields are in its entries. */
export type EventFormat = {id: number; event: string; fields: Record<string, Field | undefined>};

/** Parses the concatenated `format` files of some tracepoints. */
export const parseFormats = (formats: string): EventFormat[] => {
	const [, ...texts] = formats.split(/^name: /m);
	return texts.map(text => parseFormat(text));
};

const parseFormat = (text: string): EventFormat => {
	const fields: EventFormat['fields'] = {};
	for (const [, name = '', offset, size] of text.matchAll(/(\w+)(?:\[\w+\])?;\s*offset:(\d+);\s*size:(\d+);/g)) {
		fields[name] = {offset: Number(offset), size: Number(size)};
	}

	return {id: Number(/^ID: (\d+)/m.exec(text)?.[1]), event: text.slice(0, text.indexOf('\n')), fields};
};

export const refuse = ({event}: EventFormat, problem: string): never => {
	throw new Error(`The tracepoint ${event} ${problem}. docs/replay.md lists what is needed.`);
};

const fieldOf = (format: EventFormat, name: string): Field =>
	format.fields[name] ?? refuse(format, `has no field "${name}"`);

export const numberIn = (data: Buffer, format: EventFormat, name: string): number => {
	const {offset, size} = fieldOf(format, name);
	return data.readIntLE(offset, size);
};

export const textIn = (data: Buffer, format: EventFormat, name: string): string => {
	const {offset, size} = fieldOf(format, name);
	return data.toString('utf8', offset, offset + size).split('\0')[0] ?? '';
};
