import {pathToFileURL} from 'node:url';
import {chromium} from 'playwright-core';
import {findTool} from '../../host/requirements.js';

const flags = [
	'--disable-gpu',
	'--disable-quic',
	'--disable-background-networking',
	'--disable-component-update',
	'--disable-sync',
];

export const phone = {viewport: {width: 340, height: 700}, hasTouch: true, isMobile: true};

/** Opens a file without a network. `problems` collects the page's errors, and its requests for anything but files. */
export const openPage = async (t, file, options = {}) => {
	const browser = await chromium.launch({executablePath: findTool('chromium'), args: flags});
	t.teardown(() => browser.close());
	const page = await browser.newPage({offline: true, ...options});
	const problems = [];
	page.on('pageerror', error => problems.push(error.message));
	page.on('request', request => request.url().startsWith('file:') || problems.push(request.url()));
	await page.goto(pathToFileURL(file).href, {timeout: 0});
	return {page, problems};
};

export const chartOptions = (page, id) =>
	page.evaluate(`JSON.parse(JSON.stringify(echarts.getInstanceByDom(document.getElementById('${id}')).getOption()))`);

/** The texts of the cells of each row. */
export const rowsOf = (page, selector) =>
	page.locator(selector).evaluateAll(rows => rows.map(row => [...row.cells].map(cell => cell.textContent)));
