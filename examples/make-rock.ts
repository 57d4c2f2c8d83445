// Writes the made-up scan that the manual reads: 96 x 96 x 96 bytes, with 0 in the pores.
import { writeFileSync } from 'node:fs';
import { sandstone } from './sandstone.js';

writeFileSync('rock.raw', sandstone(96));
