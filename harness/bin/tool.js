// Runs one of the checkout's own programs from current code: node harness/bin/tool.js bench [ARGUMENT...]
import {refreshDist} from './refresh-dist.js';

const [name] = process.argv.splice(2, 1);
await refreshDist();
await import(`../../dist/harness/tools/${name}/main.js`);
