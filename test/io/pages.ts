export const page = (body: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">${body}</svg>`;

const square = '<rect x="10" y="10" width="60" height="60"/>';
const corner = (style: string) =>
  `<path d="M20 80L50 20L80 80" fill="none" stroke="#000" stroke-width="12" ${style}/>`;

/** A name, the drawing, and points that are solid and that are fluid. CI also holds each against Chromium, pixel by pixel. */
export const DRAWINGS = [
  [
    'a stroke round a fill',
    '<circle cx="50" cy="50" r="20" stroke="#000" stroke-width="10"/>',
    [
      [74.9, 50],
      [70, 50],
    ],
    [[75.1, 50]],
  ],
  [
    'a frame',
    '<rect x="20" y="20" width="60" height="60" fill="#fff" stroke="navy" stroke-width="10"/>',
    [[15.5, 15.5]],
    [[26, 26]],
  ],
  ['a mitre', corner(''), [[50, 8]], [[19, 83]]],
  ['a mitre past its limit', corner('stroke-miterlimit="2" stroke-linecap="square"'), [[19, 83]], [[50, 16]]],
  [
    'round joins and caps',
    corner('style="stroke-linejoin:round;stroke-linecap:round"'),
    [
      [50, 15],
      [20, 85],
    ],
    [[50, 13]],
  ],
  [
    'a stretched stroke',
    '<path d="M5 20Q15 60 25 20" transform="scale(3 1)" fill="none" stroke="#000" stroke-width="6"/>',
    [[45, 42]],
    [[45, 44]],
  ],
  [
    'a light stroke',
    `${square}<line x1="0" y1="40" x2="99" y2="40" stroke="ivory" stroke-width="2"/>`,
    [[40, 42]],
    [[40, 40]],
  ],
  [
    'a stroke under its fill',
    '<rect x="20" y="20" width="40" height="40" fill="white" stroke="#000" stroke-width="10" paint-order="stroke"/>',
    [[17, 40]],
    [[22, 40]],
  ],
  [
    'an off-white ground',
    '<rect width="100" height="100" fill="#eee"/><circle cx="50" cy="50" r="20"/>',
    [[50, 50]],
    [[5, 5]],
  ],
  [
    'a grey ground',
    '<rect width="100" height="100" fill="#aaa"/><circle cx="50" cy="50" r="20"/>',
    [[50, 50]],
    [[5, 5]],
  ],
  ['the edge of the page', '<rect x="80" y="10" width="90" height="20"/>', [[99, 20]], [[101, 20]]],
  [
    'newer colours',
    `${square}<circle cx="30" cy="30" r="9" fill="rgb(255 255 255 / 90%)"/><circle cx="50" cy="50" r="9" fill="#fff2"/>`,
    [[50, 50]],
    [[30, 30]],
  ],
  [
    'faint paint',
    `${square}<g opacity="40%"><circle cx="85" cy="85" r="9" fill-opacity=".3"/></g>`,
    [[50, 50]],
    [[85, 85]],
  ],
  [
    'a dark gradient',
    '<linearGradient id="g"><stop stop-color="#300"/><stop offset="1" stop-color="#004"/></linearGradient><circle cx="50" cy="50" r="20" fill="url(#g)"/>',
    [[50, 50]],
    [[5, 5]],
  ],
  [
    'the cascade',
    `<style>g > .a{fill:#fff} .a{fill:#000} #b{fill:#fff!important}</style>${square}<g><circle class="a" cx="30" cy="30" r="9"/></g><circle id="b" style="fill:red" cx="50" cy="50" r="9"/>`,
    [[60, 20]],
    [
      [30, 30],
      [50, 50],
    ],
  ],
  [
    'a switch',
    `<switch><g requiredExtensions="x"/>${square}<circle cx="85" cy="85" r="9"/></switch>`,
    [[50, 50]],
    [[85, 85]],
  ],
  [
    'a clip',
    `<clipPath id="c"><circle cx="10" cy="10" r="40"/></clipPath><g transform="translate(10)" clip-path="url(#c)">${square}</g>`,
    [[55, 15]],
    [
      [60, 50],
      [15, 15],
    ],
  ],
  [
    'a nested page',
    '<svg x="10" y="10" width="80" height="20" viewBox="0 0 10 10" preserveAspectRatio="xMaxYMin"><rect width="50%" height="300%"/></svg>',
    [[75, 25]],
    [
      [85, 25],
      [75, 35],
    ],
  ],
  [
    'an origin',
    '<rect width="20" height="10" transform="rotate(90)" transform-origin="center"/>',
    [[95, 15]],
    [[5, 5]],
  ],
];
