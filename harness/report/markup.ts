import {createHash} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {packagePath} from '../host/paths.js';

/** Text that is HTML already. */
export class Markup {
	constructor(readonly text: string) {}
}

type Value = Markup | string | number | undefined | Value[];

/** Tags a template of HTML. Every value becomes text, unless it came from this tag too. */
export const markup = (strings: TemplateStringsArray, ...values: Value[]): Markup =>
	new Markup(String.raw({raw: strings}, ...values.map(value => textOf(value))));

const textOf = (value: Value): string => {
	if (Array.isArray(value)) {
		return value.map(each => textOf(each)).join('');
	}

	return value instanceof Markup
		? value.text
		: `${value ?? ''}`.replaceAll(/[&<>"']/g, sign => `&#${sign.codePointAt(0)};`);
};

/** A whole page, in the report's style. It runs no script but the given one. */
export const page = (title: string, body: Markup, script?: string): string => {
	const allowed = script && `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
	const style = ['style.css', 'grades.css'].map(name =>
		readFileSync(packagePath('harness/report/page', name), 'utf8'),
	);
	return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${allowed}">
<title>${title}</title>
<style>${new Markup(style.join(''))}</style>
${body}${script && markup`<script>${new Markup(script)}</script>`}
</html>
`.text;
};
