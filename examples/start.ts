// What `npm start` runs: the paper's own test, and then a real flow.
import './taylor-couette.js';
import './drag.js';
