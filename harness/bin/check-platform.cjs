// In old syntax, so that an old Node.js gets as far as this message.
const wanted = require('../../package.json').engines.node.replace('>=', '');

if (process.platform !== 'linux') {
	console.error(`aufair runs only on Linux, and this is ${process.platform}.`);
	console.error('Use a Linux virtual machine or container, or on Windows WSL 2.');
	process.exit(3);
}

if (process.versions.node.localeCompare(wanted, 'en', {numeric: true}) < 0) {
	console.error(`aufair needs Node.js ${wanted} or later, and this is ${process.versions.node}.`);
	console.error("Debian 12's own is too old. Debian 13's will do, and so will one from nodejs.org.");
	process.exit(3);
}
