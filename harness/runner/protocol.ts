/** `aufair test` passes its settings to ava in the environment, and gets events back as JSON lines. */
import {writeSync} from 'node:fs';
import type {Settings} from '../test-case/settings.js';
import type {SuiteEvent} from '../results/events.js';

export const settingsVariable = 'AUFAIR_SUITE';
const eventDescriptor = 3;

export const readSettings = (): Settings => JSON.parse(process.env[settingsVariable] ?? '') as Settings;

export const send = (event: SuiteEvent): void => {
	const line = Buffer.from(`${JSON.stringify(event)}\n`);
	for (let sent = 0; sent < line.length;) {
		sent += writeSync(eventDescriptor, line, sent);
	}
};
