#!/usr/bin/env node
import './check-platform.cjs';
import {refreshDist} from './refresh-dist.js';

await refreshDist();
await import('../../dist/harness/cli/main.js');
