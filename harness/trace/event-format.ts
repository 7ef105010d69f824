export type Field = {offset: number; size: number};

/** Where a tracepoint's fields are in its entries. */
export type EventFormat = {id: number; event: string; fields: Record<string, Field | undefined>};

/** Reads tracepoints' `format` files, one after the other. */
export const parseFormats = (formats: string): EventFormat[] => {
	const [, ...each] = formats.split(/^name: /m);
	return each.map(format => layoutOf(format));
};

const layoutOf = (format: string): EventFormat => {
	const fields: EventFormat['fields'] = {};
	for (const [, name = '', offset, size] of format.matchAll(/(\w+)(?:\[\w+\])?;\s*offset:(\d+);\s*size:(\d+);/g)) {
		fields[name] = {offset: Number(offset), size: Number(size)};
	}

	return {id: Number(/^ID: (\d+)/m.exec(format)?.[1]), event: format.slice(0, format.indexOf('\n')), fields};
};

export const refuse = ({event}: EventFormat, problem: string): never => {
	throw new Error(`The tracepoint ${event} ${problem}. docs/replay.md lists what is needed.`);
};

const fieldOf = (layout: EventFormat, name: string): Field =>
	layout.fields[name] ?? refuse(layout, `has no field "${name}"`);

export const numberIn = (data: Buffer, layout: EventFormat, name: string): number => {
	const {offset, size} = fieldOf(layout, name);
	return data.readIntLE(offset, size);
};

export const textIn = (data: Buffer, layout: EventFormat, name: string): string => {
	const {offset, size} = fieldOf(layout, name);
	return data.toString('utf8', offset, offset + size).split('\0')[0] ?? '';
};
